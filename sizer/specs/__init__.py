"""Reading, validating and editing a spec, and an example of each part."""
