"""Blocks as text for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from noise_desk.document.blocks import Block, Facts, Heading, KeyFigures, Paragraph, Table

_WIDTH = 110
_GAP = "  "


def as_text(blocks: Iterable[Block]) -> str:
    """Charts and pictures have no text form; their figures stand in the tables."""
    return "\n\n".join(filter(None, ("\n".join(_lines(block)) for block in blocks)))


def _plain(text: str) -> str:
    """No control character of a user's text reaches the terminal."""
    return "".join(each if each.isprintable() or each == "\u00a0" else " " for each in text)


def _lines(block: Block) -> Iterator[str]:
    match block:
        case Heading(text, level):
            yield _plain(text)
            if level < 3:
                yield "=-"[level - 1] * min(len(text), _WIDTH)
        case Paragraph(text):
            yield from (line.replace("\u00a0", " ") for line in textwrap.wrap(_plain(text), _WIDTH))
        case Facts(pairs) | KeyFigures(pairs):
            yield from _grid([(label, cell.text) for label, cell in pairs], (False, False))
        case Table(columns, rows):
            texts = [[column.title for column in columns], *([cell.text for cell in row] for row in rows)]
            yield from _grid(texts, [column.is_numeric for column in columns], has_header=True)


def _grid(rows: Sequence[Sequence[str]], is_numeric: Sequence[bool], has_header: bool = False) -> Iterator[str]:
    plain = [[_plain(text) for text in row] for row in rows]
    widths = [max(1, *map(len, column)) for column in zip(*plain, strict=True)]
    room = _WIDTH - len(_GAP) * (len(widths) - 1)
    widths = [min(width, room) for width in widths]
    while sum(widths) > room:
        widths[widths.index(max(widths))] -= 1
    for place, row in enumerate(plain):
        wrapped = [textwrap.wrap(text, width) or [""] for text, width in zip(row, widths, strict=True)]
        for line in zip_longest(*wrapped, fillvalue=""):
            parts = zip(line, widths, is_numeric, strict=True)
            aligned = _GAP.join(text.rjust(width) if right else text.ljust(width) for text, width, right in parts)
            yield aligned.rstrip().replace("\u00a0", " ")
        if has_header and place == 0:
            yield _GAP.join("-" * width for width in widths)
