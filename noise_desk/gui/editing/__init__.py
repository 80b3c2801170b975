"""Forms and grids that edit the project."""
