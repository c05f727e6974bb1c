"""Files in and out: encodings, tables, and writes that leave nothing half done."""
