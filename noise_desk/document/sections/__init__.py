"""Each function turns a result into blocks. None of them decides anything."""
