"""Exports of sound level meters: one general reader, and what is peculiar to some makes."""
