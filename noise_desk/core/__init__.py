"""Numbers in, numbers out: no Qt, no files, no sentences."""
