"""Widgets that show results."""
