"""Results as neutral blocks and charts, for the window and the writers alike."""
