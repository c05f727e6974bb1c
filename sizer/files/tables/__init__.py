"""Case tables and catalogs in CSV, TSV and XLSX.

`read` gives a `Table` of text, `columns` turns a column into numbers, and `write` saves results.
Importing those loads polars; `headers` does not.
"""
