"""Published examples, recomputed by the code that assesses."""
