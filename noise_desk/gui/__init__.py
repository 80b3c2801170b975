"""The window. It shows results and edits the project; it decides nothing."""
