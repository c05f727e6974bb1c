"""Case tables and catalogs in CSV, TSV and XLSX.

`read` gives a `Table` of text, `numeric_columns` reads its numbers, and `write` saves results.
Importing those loads polars; `headers` does not.
"""
