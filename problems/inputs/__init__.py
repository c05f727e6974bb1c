"""How a part declares its fields, loads, dimensions and material, and reports their faults."""
