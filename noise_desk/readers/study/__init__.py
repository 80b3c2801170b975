"""From cells to the inputs of a study."""
