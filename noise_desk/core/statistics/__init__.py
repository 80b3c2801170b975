"""Confidence bounds on one series of levels."""
