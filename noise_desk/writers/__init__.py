"""A document as PDF, workbook or terminal text, and results as JSON."""
