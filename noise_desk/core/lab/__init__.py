"""Studies: why the methods differ, and where a measuring body's uncertainties come from."""
