"""From bytes to cells with their formats, and what the text of a cell means."""
