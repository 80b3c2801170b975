"""The document as a workbook that calculates."""
