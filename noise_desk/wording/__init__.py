"""German and English: numbers, names, and findings as sentences."""
