"""From spot readings on a floor plan to a noise map and its zones."""
