"""Delimited text as bytes, cut into cells a block of rows at a time, so that a million rows need no Python loop."""

import codecs
import csv
from collections.abc import Iterator
from typing import Any

import numpy as np
from msgspec import Struct
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from noise_desk.readers.sheets import source
from noise_desk.readers.sheets.sheet import Sheet

Cells = NDArray[np.uint8]  # one row per cell, padded with zeros

_WIDEST_CELL = 48
_LONGEST_LINE = 100_000
_FIRST_BLOCK, _LARGEST_BLOCK = 1 << 14, 1 << 21


class Text(Struct, frozen=True):
    content: source.Content
    encoding: str = "utf-8"
    sheet_name: str = ""
    delimiter: str = ""  # where it is known

    def lines(self, offset: int = 0) -> Iterator[tuple[str, int]]:
        """Each with the offset of the next."""
        while offset < len(self.content):
            end = self._line_end(offset)
            line = self.content[offset : min(end, offset + _LONGEST_LINE)]
            yield source.decoded_as(line, self.encoding).lstrip("\ufeff").rstrip("\r\n\0\x1a"), end
            offset = end

    def _line_end(self, offset: int) -> int:
        size = 256
        while chunk := self.content[offset : offset + size]:
            if found := chunk.find(b"\n") + 1:
                return offset + found
            offset, size = offset + size, min(4 * size, _LARGEST_BLOCK)
        return len(self.content)

    def line_at(self, offset: int) -> str:
        return next(self.lines(offset), ("", 0))[0]

    def row_number(self, offset: int) -> int:
        return sum(chunk.count(b"\n") for chunk in source.chunks(self.content, offset)) + 1

    def blocks(self, offset: int, delimiter: str) -> Iterator["Block"]:
        """Small at first, since the table may be short."""
        size = _FIRST_BLOCK
        while offset < len(self.content):
            end = self._line_end(offset + size)
            yield Block(self.content[offset : min(end, offset + size + _LONGEST_LINE)], offset, delimiter)
            offset, size = end, min(4 * size, _LARGEST_BLOCK)


def text_of_bytes(content: source.Content) -> Text:
    encoding = source.encoding_of(content)
    source.check_is_text(content[:16_384].decode(encoding, "ignore"))
    if encoding.startswith(("utf-16", "utf-32")):
        pieces = codecs.iterdecode(source.chunks(content), encoding, "replace")
        content, encoding = b"".join(each.encode() for each in pieces), "utf-8"
    has_line_feeds = any(b"\n" in chunk for chunk in source.chunks(content))
    return Text(content if has_line_feeds else content[:].replace(b"\r", b"\n"), encoding)


def text_of_sheet(sheet: Sheet) -> Text:
    blanked = str.maketrans('\t\n\r"\0', "   ″\t")
    lines = ("\0".join(row).translate(blanked) for row in sheet.rows)
    return Text("\n".join(lines).encode("utf-8", "replace"), sheet_name=sheet.name, delimiter="\t")


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return line.split()
    line = line.replace("\r", " ").replace("\0", "")
    return [
        cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=delimiter != "\t"), [])
    ]


class Block:
    def __init__(self, content: bytes, offset: int, delimiter: str) -> None:
        content = content if content.endswith(b"\n") else content + b"\n"
        self._bytes = data = np.frombuffer(content + bytes(_WIDEST_CELL), np.uint8)
        self._ends = np.flatnonzero(data == ord("\n"))
        self._starts = np.concatenate(([0], self._ends[:-1] + 1))
        self.offsets = (self._starts + offset).astype(np.uint32)
        marks = np.flatnonzero(data == ord(delimiter))
        if delimiter == " ":  # aligned columns: only the first blank after a cell parts it from the next
            marks = marks[(data[marks - 1] != ord(" ")) & (data[marks - 1] != ord("\n")) & (marks > 0)]
        elif b'"' in content:
            quotes = np.flatnonzero(data == ord('"'))
            before_line = np.searchsorted(quotes, self._starts)[np.searchsorted(self._ends, marks)]
            marks = marks[(np.searchsorted(quotes, marks) - before_line) % 2 == 0]
        self._marks = np.append(marks, len(content))
        self._first_marks = np.searchsorted(self._marks, self._starts)

    def __len__(self) -> int:
        return len(self._starts)

    def column(self, place: int) -> Cells:
        def mark(number: int) -> Any:
            return np.minimum(self._marks[np.minimum(self._first_marks + number, len(self._marks) - 1)], self._ends)

        ends = mark(place)
        starts = np.minimum(mark(place - 1) + 1, ends) if place else self._starts
        widths = ends - starts
        width = min(-(-max(int(widths.max()), 1) // 8) * 8, _WIDEST_CELL)
        cells: Cells = sliding_window_view(self._bytes, width)[starts]
        cells *= np.arange(width, dtype=np.uint8) < np.minimum(widths, width).astype(np.uint8)[:, None]
        return cells
