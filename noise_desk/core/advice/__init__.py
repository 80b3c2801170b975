"""What more measuring would gain, and what would lower the exposure."""
