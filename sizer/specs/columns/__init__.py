"""A table whose headers are paths into a spec, as a batch and a spec's `cases` read one."""
