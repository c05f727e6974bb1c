"""Limits on input, each well above real use. Past one, the answer is a short error."""

# One quantity
MAX_QUANTITY_CHARACTERS = 100
MAX_MAGNITUDE = 10**30

# A spec file
MAX_SPEC_BYTES = 500_000
MAX_SPEC_NESTING = 20
MAX_SPEC_VALUES = 50_000  # with YAML aliases expanded
MAX_YAML_ALIASES = 200
MAX_TEXT_CHARACTERS = 10_000

# A case table or a catalog
MAX_TABLE_BYTES = 1_000_000_000
MAX_TABLE_COLUMNS = 1_000
MAX_TABLE_CELLS = 100_000_000
MAX_XLSX_CELLS = 20_000_000
MAX_XLSX_ROWS = 1_048_576  # Excel's own
MAX_XLSX_UNPACKED_BYTES = 500_000_000
MAX_XLSX_PACKING_RATIO = 200
MAX_CATALOG_BYTES = 10_000_000
MAX_CATALOG_ROWS = 10_000
MAX_MATERIALS_LISTED = 1_000

# A spec's load cases
MAX_CASES = 10_000
MAX_SLOW_CASES = 50  # for a part that takes no arrays: a shaft line or a reducer

# A trade study
MAX_TRADE_ROWS = 500
