"""Tables that lie on their side or side by side, or keep units apart, brought into the usual shape."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from msgspec.structs import replace

from noise_desk.readers.sheets.looks import Looks
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.table.header import HEADER_WITHIN_ROWS, header_index, sense_of
from noise_desk.readers.table.roles import Role
from noise_desk.readers.table.sketch import looks_like_levels
from noise_desk.readers.table.titles import hint_in, names_a_level, recognise

_MOST_ROWS_BESIDE = 2000
_UNIT = re.compile(r"(?i)(?:h|hrs?|hours?|std|stunden?|min\w*|s|se[ck]\w*|%|db ?\(?[acz]?\)?)\.?(?: ?/ ?\w+)?")


def upright(sheet: Sheet) -> Sheet:
    """Its titles run down the first column, and each task has a column."""
    if len(sheet.rows) > HEADER_WITHIN_ROWS:
        return sheet
    filled = [[cell for cell in row if cell] for row in sheet.rows]
    levels = [row for row in filled if len(row) > 2 and names_a_level(row[0]) and sum(map(looks_like_levels, row)) > 1]
    header = header_index(sheet)
    if not levels or (
        header is not None and sense_of(sheet.rows[header])[0] == 2 and any(map(names_a_level, filled[header][1:]))
    ):
        return sheet
    wide = [at for at, row in enumerate(filled) if len(row) >= min(len(levels[0]) - 1, 3)]
    first, end = wide[0], wide[-1] + 1
    while end < len(filled) and len(filled[end]) > 1 and not filled[end][0].endswith(":"):
        end += 1
    table = [list(column) for column in zip_longest(*sheet.rows[first:end], fillvalue="")]
    looks = Looks(
        struck={(first + column, row - first) for row, column in sheet.looks.struck},
        hidden_rows={first + column for column in sheet.looks.hidden_columns},
        hidden_columns={row - first for row in sheet.looks.hidden_rows},
    )
    numbers = [sheet.row_number(at) for at in range(first, end)]
    rows = [*sheet.rows[:first], *table, *sheet.rows[end:]]
    return replace(
        sheet, rows=rows, line_numbers=(), delimiter="", looks=looks, turned=(range(first, first + len(table)), numbers)
    )


def stacked(sheet: Sheet) -> Sheet:
    """The same titles stand several times in the header. Columns before them belong to all."""
    if len(sheet.rows) > _MOST_ROWS_BESIDE or (index := header_index(sheet)) is None:
        return sheet
    titles = list(sheet.rows[index])
    repeated = next((title for title in titles if title and titles.count(title) > 1), None)
    starts = [place for place, title in enumerate(titles) if title == repeated]
    spans = list(pairwise([*starts, max(map(len, sheet.rows))]))
    headers = {tuple(filter(None, titles[start:end])) for start, end in spans}
    if len(headers) != 1 or len(header := headers.pop()) < 2 or not any(map(names_a_level, header)):
        return sheet
    shared = starts[0]
    has_own_times = any(Role.HOURS in (recognise(title).role, hint_in(title, holds_text=False)) for title in header)
    if not has_own_times and any(any(row[:shared]) for row in sheet.rows[index:]):
        return sheet
    count, own = len(sheet.rows), sheet.looks
    looks = Looks(
        hidden_rows={row + count * at for row in own.hidden_rows for at in range(len(spans))},
        is_filtered=own.is_filtered,
    )
    for at, (start, end) in enumerate(spans):
        shift = count * at
        looks.struck |= {(row + shift, column - start + shared) for row, column in own.struck if start <= column < end}
        looks.summarised |= {
            (row + shift, column - start + shared): range(rows.start + shift, rows.stop + shift)
            for (row, column), rows in own.summarised.items()
            if start <= column < end
        }
    rows = [
        [*row[:shared], *row[start:end]] * (any(row[start:end]) or not any(row[shared:]))
        for start, end in spans
        for row in sheet.rows
    ]
    return replace(
        sheet, rows=rows, line_numbers=[sheet.row_number(at) for at in range(count)] * len(spans), looks=looks
    )


def with_units_joined(sheet: Sheet) -> Sheet:
    """A column of nothing but units says what each figure to its left is in."""
    counts = Counter(
        (place, bool(_UNIT.fullmatch(unit)))
        for row in sheet.rows[:_MOST_ROWS_BESIDE]
        for place, (figure, unit) in enumerate(pairwise(row))
        if unit and figure[-1:].isdigit()
    )
    places = {place for (place, is_unit), count in counts.items() if is_unit and count > counts[place, False]}
    if not places:
        return sheet

    def joined(row: Sequence[str]) -> list[str]:
        pairs = enumerate(zip_longest(row, row[1:], fillvalue=""))
        return [
            f"{cell} {unit}" if place in places and unit and cell[-1:].isdigit() else cell
            for place, (cell, unit) in pairs
        ]

    return replace(sheet, rows=list(map(joined, sheet.rows)))
