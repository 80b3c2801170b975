"""Results become one neutral document, and that becomes a PDF, a workbook, terminal text or a page."""
