"""From cells to an account of every row and column, and from that to plans."""
