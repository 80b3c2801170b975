"""Tables on paper: widths by content, repeated headers, rows kept whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from operator import itemgetter
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth

from noise_desk.document.blocks import Cell, Column, Tone
from noise_desk.document.cells import EMPTY
from noise_desk.document.colours import INKS, RULE
from noise_desk.writers.pdf.type_setting import STRONG, printable, set_cell

PADDING = 4.0
ROWS_KEPT_TOGETHER = 8
_SIZE = 8.5
_LONGEST_WHOLE_ROW = 700  # characters in a cell; a row that may be taller than a page must be allowed to break
_LONGEST_NAME_BESIDE = 45  # characters; longer names get a line of their own above their figures

Rows = Sequence[Sequence[Cell]]


def grid(rows: Sequence[list[Any]], widths: Sequence[float], *commands: Any, **options: Any) -> platypus.Table:
    common = [
        ("FONTNAME", (0, 0), (-1, -1), STRONG),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), PADDING) for side in ("LEFT", "RIGHT")),
        ("TOPPADDING", (0, 0), (-1, -1), 1.2),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 2.2),
    ]
    return platypus.Table(rows, widths, style=[*common, *commands], hAlign="LEFT", **options)


def may_break(cells: Iterator[Cell]) -> bool:
    return any(len(cell.text) + 40 * cell.text.count("\n") > _LONGEST_WHOLE_ROW for cell in cells)


def _paddings(columns: Sequence[Column]) -> list[float]:
    """Text keeps its distance from the figures on its left."""
    follows_figures = [False, *(left.is_numeric and not right.is_numeric for left, right in pairwise(columns))]
    return [(3 if each else 2) * PADDING for each in follows_figures]


def _widest(texts: set[str], by_word: bool) -> float:
    pieces = {piece for text in texts for piece in text[:400].replace(" ", "\n" if by_word else " ").split("\n")}
    return max((stringWidth(printable(piece), STRONG, _SIZE) for piece in pieces), default=0) + 0.5


def _widths(columns: Sequence[Column], rows: Rows, width: float) -> list[float]:
    """No word of a title or figure is broken. Room goes to other words, then to whole lines, then by weight."""
    least, words, wanted = [], [], []
    for place, (column, padding) in enumerate(zip(columns, _paddings(columns), strict=True)):
        texts = {column.title, *(row[place].text for row in rows)}
        least.append(min(_widest(texts if column.is_numeric else {column.title}, True) + padding, width / 6))
        words.append(min(_widest(texts, True) + padding, width / 5))
        wanted.append(min(_widest(texts, False) + padding, width))
    total_weight = sum(column.weight for column in columns)
    by_weight = [width * column.weight / total_weight for column in columns]
    widths = least
    for wishes in (words, list(map(min, wanted, by_weight)), wanted, by_weight):
        lacking = [max(wish - own, 0) for wish, own in zip(wishes, widths, strict=True)]
        part = min((width - sum(widths)) / (sum(lacking) or 1), 1)
        widths = [own + part * lack for own, lack in zip(widths, lacking, strict=True)]
    return widths


def _with_names_above(rows: Rows) -> tuple[Rows, dict[int, Cell]]:
    """The rows without their names, and the names by the row that they stand above."""
    names = {
        place: row[0] for place, row in enumerate(rows) if row[0].text and (not place or row[0] != rows[place - 1][0])
    }
    return [(Cell(""), *row[1:]) for row in rows], names


def _named_once(group: Rows) -> Rows:
    """A long group may go on overleaf, so each of its rows keeps the name."""
    return group if len(group) > ROWS_KEPT_TOGETHER else [group[0], *((EMPTY, *row[1:]) for row in group[1:])]


def table(columns: Sequence[Column], rows: Rows, width: float, is_grouped: bool = False) -> platypus.Table:
    is_breakable = may_break(cell for row in rows for cell in row)
    is_short = len(rows) <= ROWS_KEPT_TOGETHER and all(len(cell.text) < 120 for row in rows for cell in row)
    names: dict[int, Cell] = {}
    if len(columns) > 5 and not is_breakable and any(len(row[0].text) > _LONGEST_NAME_BESIDE for row in rows):
        rows, names = _with_names_above(rows)
    elif is_grouped:
        rows = [row for _, group in groupby(rows, itemgetter(0)) for row in _named_once(list(group))]
    widths, paddings = _widths(columns, rows, width), _paddings(columns)
    rooms = [own - padding for own, padding in zip(widths, paddings, strict=True)]

    def set_row(row: Sequence[Cell]) -> list[Any]:
        parts = zip(row, columns, rooms, strict=True)
        return [set_cell(cell, _SIZE, room, column.is_numeric) for cell, column, room in parts]

    body = [set_row([Cell(column.title, tone=Tone.MUTED) for column in columns])]
    commands: list[Any] = [
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LINEBELOW", (0, 0), (-1, 0), 0.5, HexColor(INKS[Tone.MUTED])),
        *([("NOSPLIT", (0, 0), (-1, -1))] if is_short else []),
    ]
    commands += [("LEFTPADDING", (at, 0), (at, -1), padding - PADDING) for at, padding in enumerate(paddings)]
    is_ruled = is_grouped or not is_short  # a few rows need no rules to lead the eye
    for place, row in enumerate(rows):
        if place and (place in names if names else is_ruled and row[0].text):
            commands.append(("LINEABOVE", (0, len(body)), (-1, len(body)), 0.25, HexColor(RULE)))
        if place in names:
            commands += [("SPAN", (0, len(body)), (-1, len(body))), ("NOSPLIT", (0, len(body)), (-1, len(body) + 1))]
            name = set_cell(replace(names[place], is_strong=True), _SIZE, width - 2 * PADDING)
            body.append([name, *[""] * (len(columns) - 1)])
        body.append(set_row(row))
    if is_grouped and not names and not is_breakable:
        starts = [*(place for place, row in enumerate(rows, 1) if row[0].text), len(body)]
        whole = ((first, end - 1) for first, end in pairwise(starts) if 1 < end - first <= ROWS_KEPT_TOGETHER)
        commands += [("NOSPLIT", (0, first), (0, last)) for first, last in whole]
    no_lone_rows = None if is_breakable or len(body) < 8 else (3, -2)
    return grid(body, widths, *commands, repeatRows=1, rowSplitRange=no_lone_rows, splitInRow=is_breakable)
