"""All groups together: who stands where, what causes it, and what is still to do."""
