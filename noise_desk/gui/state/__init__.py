"""The open project with its undo history and live results, work in the background, and preferences."""
