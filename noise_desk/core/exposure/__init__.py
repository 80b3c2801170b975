"""From a measurement plan to a decision."""
