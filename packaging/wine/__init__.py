"""Runs Noise Desk's Windows side on Debian, under Wine."""
