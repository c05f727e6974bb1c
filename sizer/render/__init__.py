"""An answer as text, a sheet, plots, sketches or DXF. Nothing here solves anything."""
