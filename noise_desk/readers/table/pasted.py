"""Cells from the clipboard."""

import re
from collections.abc import Sequence

from msgspec import Struct

from noise_desk.core.exposure.screening import LEVEL_LIMITS
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.sheet import split_text, too_many_rows
from noise_desk.wording.refusal import Refusal

MOST_PASTED_ROWS = 2000
_LEAST_CREST_DB = 10  # by which a real peak lies over the mean level


class Pasted(Struct, frozen=True):
    lines: Sequence[Sequence[str]]
    has_header: bool


def pasted_cells(text: str) -> Pasted:
    """A spreadsheet parts cells by tabs. Without any, semicolons do; a comma may be a decimal mark."""
    # The window starts without the table reader.
    from noise_desk.readers.table.header import header_index, sense_of
    from noise_desk.readers.table.reading import LARGEST_TABLE_MB, sheet_of_text

    if len(text) > LARGEST_TABLE_MB * 10**6:
        raise too_many_rows(MOST_PASTED_ROWS)
    try:
        sheet = sheet_of_text(text)
        if (index := header_index(sheet)) is not None and sense_of(sheet.rows[index])[0]:
            return Pasted((), has_header=True)
    except Refusal:
        text = text.replace('"', "″")  # a lone quotation mark is text
    delimiter = ";" if "\t" not in text and re.search(r"\d\s*;|;\s*\d", text) else "\t"
    return Pasted([line for line in split_text(text, delimiter, MOST_PASTED_ROWS).rows if any(line)], has_header=False)


def levels_in_one_line(lines: Sequence[Sequence[str]]) -> tuple[list[str], bool] | None:
    """Readings side by side, and whether they could as well be one reading's level, peak and length."""
    if len(lines) != 1:
        return None
    cells = [cell for cell in lines[0] if cell]
    if len(cells) == 1:
        cells = re.split(r",?\s+(?=\d)", cells[0])
    try:
        levels_db = [values.decibels(cell, "a") for cell in cells]
    except ValueError:
        return None
    if len(cells) < 2 or (len(cells) == len(lines[0]) <= 3 and min(levels_db) < LEVEL_LIMITS.lowest):
        return None
    return cells, len(cells) == len(lines[0]) <= 3 and levels_db[1] >= levels_db[0] + _LEAST_CREST_DB


def with_list_at(line: Sequence[str], place: int, leaves: int) -> list[str]:
    """A list is one cell of a grid but several of a spreadsheet: it takes the numbers that follow, less `leaves`."""
    end = place + 1
    while end < len(line) and line[end] and values.is_number(line[end]):
        end += 1
    end = max(end - leaves, place + 1)
    return [*line[:place], "; ".join(line[place:end]), *line[end:]] if len(line) > place else list(line)
