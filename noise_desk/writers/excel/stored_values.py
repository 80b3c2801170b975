"""openpyxl writes a formula without its result. A mail preview or a script needs the result too."""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from xml.sax.saxutils import escape

from openpyxl import Workbook

_FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"([^>]*)>(<f>[^<]*</f>)<v ?(?:/>|></v>)')


def with_stored_values(workbook: Workbook, by_sheet: Sequence[Mapping[str, object]]) -> bytes:
    plain, completed = io.BytesIO(), io.BytesIO()
    workbook.save(plain)
    by_member = {f"xl/worksheets/sheet{number}.xml": values for number, values in enumerate(by_sheet, 1)}
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(completed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, _completed(content, by_member[name]) if name in by_member else content)
    return completed.getvalue()


def _completed(sheet_xml: bytes, values: Mapping[str, object]) -> bytes:
    def with_value(cell: re.Match[str]) -> str:
        value = values[cell[1]]
        kind = ' t="str"' if isinstance(value, str) else ""
        return f'<c r="{cell[1]}"{cell[2]}{kind}>{cell[3]}<v>{escape(str(value))}</v>'

    return _FORMULA_CELL.sub(with_value, sheet_xml.decode()).encode()
