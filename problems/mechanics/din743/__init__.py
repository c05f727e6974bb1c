"""DIN 743 (2012), from public transcriptions of it. Units are mm and MPa, and lg is log10."""
