"""Workbooks from cells by (row, column), both counted from 1."""

import io
import zipfile
from xml.sax.saxutils import escape

import openpyxl

_ODS_SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def xlsx_bytes(cells):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for (row, column), value in cells.items():
        book.active.cell(row, column, value)
    book.save(buffer)
    return buffer.getvalue()


def ods_bytes(cells):
    """Gaps are repeated empty rows and cells, as LibreOffice writes them."""
    xml, last_row = "", 0
    for row in sorted({row for row, _ in cells}):
        empty = (
            f'<table:table-row table:number-rows-repeated="{row - last_row - 1}"><table:table-cell/></table:table-row>'
        )
        xml, last_row, last_column = xml + empty * (row > last_row + 1) + "<table:table-row>", row, 0
        for column in sorted(column for at, column in cells if at == row):
            gap, value, last_column = column - last_column - 1, cells[row, column], column
            kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
            xml += f'<table:table-cell table:number-columns-repeated="{gap}"/>' * bool(gap)
            xml += (
                f"<table:table-cell office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"
            )
        xml += '<table:table-cell table:number-columns-repeated="1000"/></table:table-row>'
    body = f'<table:table table:name="One">{xml}</table:table>'
    body = f"<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body>"
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {_ODS_SPACES}>{body}</office:document-content>")
    return buffer.getvalue()
