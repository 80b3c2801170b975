"""One file of data per rule set."""
