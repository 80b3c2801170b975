"""How far a workbook's cells reach, from its bytes. calamine lays out the whole rectangle, or aborts the process."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator

from msgspec import Struct

from noise_desk.wording.refusal import Refusal

LARGEST_UNPACKED_MB = 250
MOST_CELLS = 20_000_000
_FILLED_CELL = re.compile(rb"""c (?:[^>]*? )??r=["']([A-Z]{1,3})(\d+)[^>]*(?<!/)>\s*<(?!/)""")
_ODS_START = re.compile(rb"<table:table(-row)?\b(?!-)([^>]*)>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")
_XLSB_DIMENSION = b"\x94\x01\x10"  # the record BrtWsDim


class Extent(Struct, frozen=True):
    rows: int = 0
    columns: int = 0

    def including(self, row: int, column: int) -> "Extent":
        return Extent(max(self.rows, row), max(self.columns, column))


def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * int(26**place) for place, letter in enumerate(reversed(letters)))


def check_cells(extents: list[Extent]) -> None:
    if sum(each.rows * each.columns for each in extents) > MOST_CELLS:
        widest = max(extents, key=lambda each: each.rows * each.columns)
        raise Refusal(
            "A sheet has content as far as row {row} and column {column}, and the workbook spans more cells than the "
            "limit of {limit}. Delete what lies far outside the table.",
            row=widest.rows,
            column=column_letters(widest.columns),
            limit=MOST_CELLS,
        )


def check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED_MB * 10**6:
            raise Refusal("Unpacked, the file is larger than the limit of {limit} MB.", limit=LARGEST_UNPACKED_MB)
        extents: list[Extent] = []
        for name in archive.namelist():
            if name == "content.xml":
                extents += _of_ods(archive.read(name))
            elif name.lower().endswith(".xml") and not name.endswith("sharedStrings.xml"):
                extents.append(_of_xlsx(archive, name))
            elif "worksheets/" in name and name.endswith(".bin"):
                extents.append(_of_xlsb(archive, name))
            check_cells(extents)


def _of_xlsx(archive: zipfile.ZipFile, name: str) -> Extent:
    extent, tail = Extent(), b""
    with archive.open(name) as file:
        while chunk := file.read(1 << 22):
            # Cells stand in order, so a row can be skipped up to its last number.
            ends = (
                row[max(row.rfind(b"<c ", 0, max(row.rfind(b"<v>"), 0)), 0) :]
                for row in (tail + chunk).split(b"</row>")
            )
            if cells := _FILLED_CELL.findall(b"".join(ends)):
                columns, rows = map(set, zip(*cells, strict=True))
                extent = extent.including(max(int(row[:18]) for row in rows), max(map(column_number, columns)))
            tail = chunk[-200:]
    return extent


def _of_xlsb(archive: zipfile.ZipFile, name: str) -> Extent:
    with archive.open(name) as file:
        _, _, after = file.read(4096).partition(_XLSB_DIMENSION)
    _, last_row, _, last_column = struct.unpack("<4I", after[:16].ljust(16, b"\0"))
    return Extent(last_row + 1, last_column + 1)


def _of_ods(xml: bytes) -> Iterator[Extent]:
    """A few bytes can repeat a row or a cell a million times. Only those up to the last value count."""
    extent, row = Extent(), 0
    for start in _ODS_START.finditer(xml):
        if not start[1]:
            yield extent
            extent, row = Extent(), 0
            continue
        row += int((_ODS_REPEATS.findall(start[2]) or [1])[0])
        end = start.end() if start[2].endswith(b"/") else xml.find(b"</table:table-row>", start.end())
        last_value = max(xml.rfind(mark, start.end(), end) for mark in (b"office:value", b"<text:p", b"table:formula"))
        if last_value > 0:
            cells = xml[start.end() : xml.find(b">", last_value)]
            count = cells.count(b"<table:table-cell") + cells.count(b"<table:covered-table-cell")
            extent = extent.including(row, count + sum(int(each) - 1 for each in _ODS_REPEATS.findall(cells)))
    yield extent
