"""Tables on paper: widths by content, repeated headers, rows kept whole."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from operator import itemgetter
from typing import Any

from msgspec.structs import replace
from reportlab import platypus
from reportlab.lib.colors import HexColor

from noise_desk.document.blocks import Cell, Column, Tone
from noise_desk.document.cells import EMPTY
from noise_desk.document.colours import INKS, RULE
from noise_desk.writers.pdf.rows import Placed, Row, Rows
from noise_desk.writers.pdf.type_setting import STRONG, set_cell, set_text, width_of

PADDING = 4.0
ROWS_KEPT_TOGETHER = 9
_SIZE = 8.5
_LONGEST_WHOLE_ROW = 700  # characters in a cell; a row that may be taller than a page must be allowed to break
_LONGEST_NAME_BESIDE = 80  # characters; longer names get a line of their own above their figures

_HEADER_RULE, _RULE = (INKS[Tone.MUTED], 0.5), (RULE, 0.25)

Cells = Sequence[Sequence[Cell]]


def grid(rows: Sequence[list[Any]], widths: Sequence[float], *commands: Any, **options: Any) -> platypus.Table:
    common: list[Any] = [
        ("FONT", (0, 0), (-1, -1), STRONG, _SIZE, _SIZE),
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
    return max((width_of(piece, STRONG, _SIZE) for piece in pieces), default=0) + 0.5


def _widths(columns: Sequence[Column], rows: Cells, width: float) -> list[float]:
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


def _with_names_above(rows: Cells) -> tuple[Cells, dict[int, Cell]]:
    """The rows without their names, and the names by the row that they stand above."""
    names = {
        place: row[0] for place, row in enumerate(rows) if row[0].text and (not place or row[0] != rows[place - 1][0])
    }
    return [(Cell(""), *row[1:]) for row in rows], names


def _named_once(group: Cells) -> Cells:
    """A long group may go on overleaf, so each of its rows keeps the name."""
    return group if len(group) > ROWS_KEPT_TOGETHER else [group[0], *((EMPTY, *row[1:]) for row in group[1:])]


def table(columns: Sequence[Column], rows: Cells, width: float, is_grouped: bool = False) -> platypus.Flowable:
    is_breakable = may_break(cell for row in rows for cell in row)
    is_short = len(rows) <= ROWS_KEPT_TOGETHER and all(len(cell.text) < 120 for row in rows for cell in row)
    names: dict[int, Cell] = {}
    if len(columns) > 5 and not is_breakable and any(len(row[0].text) > _LONGEST_NAME_BESIDE for row in rows):
        rows, names = _with_names_above(rows)
    elif is_grouped:
        rows = [row for _, group in groupby(rows, itemgetter(0)) for row in _named_once(list(group))]
    widths, paddings = _widths(columns, rows, width), _paddings(columns)
    header = [Cell(column.title, tone=Tone.MUTED) for column in columns]
    if is_breakable:
        return breakable([header, *rows], widths, _SIZE, [column.is_numeric for column in columns], has_header=True)
    places = [
        (end - own + padding - PADDING, own - padding, column.is_numeric)
        for end, own, padding, column in zip(accumulate(widths), widths, paddings, columns, strict=True)
    ]

    def placed(row: Sequence[Cell]) -> list[Placed]:
        pairs = zip(row, places, strict=True)
        return [
            (set_cell(cell, _SIZE, room, is_right), left, room) for cell, (left, room, is_right) in pairs if cell.text
        ]

    body = [Row(placed(header), _HEADER_RULE, is_header=True)]
    for place, row in enumerate(rows):
        is_ruled = not names and (is_grouped or not is_short) and bool(row[0].text)  # a few rows need no rules
        if place in names:
            name = set_cell(replace(names[place], is_strong=True), _SIZE, width - 2 * PADDING)
            body.append(Row([(name, PADDING, width - 2 * PADDING)], _RULE, joins_next=True))
        elif is_grouped and not names and not row[0].text:
            body[-1].joins_next = True
        body.append(Row(placed(row), _RULE if is_ruled else None, joins_next=is_short))
    return Rows(body, width)


def plain(rows: Cells, widths: Sequence[float], size: float) -> platypus.Flowable:
    """Without a header and without rules."""
    if may_break(cell for row in rows for cell in row):
        return breakable(rows, widths, size, [False] * len(widths))
    places = [(end - own + PADDING, own - 2 * PADDING) for end, own in zip(accumulate(widths), widths, strict=True)]
    return Rows(
        [
            Row(
                [
                    (set_cell(cell, size, room), left, room)
                    for cell, (left, room) in zip(row, places, strict=True)
                    if cell.text
                ]
            )
            for row in rows
        ],
        sum(widths),
    )


def breakable(
    rows: Cells, widths: Sequence[float], size: float, are_right: Sequence[bool], has_header: bool = False
) -> platypus.Table:
    """For rows that may be taller than a page."""
    texts = [
        [
            set_text(cell.text, size, cell.tone, cell.is_strong, is_right)
            for cell, is_right in zip(row, are_right, strict=True)
        ]
        for row in rows
    ]
    rule = ("LINEBELOW", (0, 0), (-1, -1), _RULE[1], HexColor(_RULE[0]))
    return grid(texts, widths, rule, repeatRows=int(has_header), splitInRow=True)
