"""Logs whose titles are missing or unknown. The unit beside each value, or the user, says what the columns hold."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

import numpy as np

from noise_desk.readers.meter import shapes
from noise_desk.readers.meter.header import Header, is_number, is_timed_row, stamp_kind
from noise_desk.readers.meter.lines import Text, split
from noise_desk.readers.meter.titles import Kind, Title
from noise_desk.readers.sheets.sheet import DELIMITERS, Sheet
from noise_desk.wording.language import phrase

# A column's meaning by its code, which project files keep: the name on screen, and the title that it stands for.
PICKS = {
    "": (phrase("Leave out"), Title("")),
    "LAeq": ("LAeq", Title("LAeq", Kind.LEVEL, "a", interval_s=0)),
    "LCpeak": ("LCpeak", Title("LCpeak", Kind.PEAK, "c")),
    "date": (phrase("Date"), Title("Date", Kind.DATE)),
    "start": (phrase("Start"), Title("Start", Kind.TIME)),
    "end": (phrase("End"), Title("End", Kind.END_TIME)),
    "duration": (phrase("Duration"), Title("Duration", Kind.DURATION)),
    "instrument": (phrase("Instrument"), Title("Instrument", Kind.SOURCE)),
}
_PROBED_LINES = 400
_DB_A = re.compile(r"db ?\(?a\)?", re.IGNORECASE)
_LEAST_ROWS_OF_HISTORY = 10


def first_rows(text: Text) -> Sheet:
    """Cut at the delimiter that gives most rows of figures the same number of cells."""
    lines = [line[:2000] for line, _ in islice(text.lines(), _PROBED_LINES)]
    with_figures = [line for line in lines if re.search(r"\d", line)]

    def regularity(delimiter: str) -> bool:
        widths = Counter(len(split(line, delimiter)) for line in with_figures)
        return any(width > 1 and count >= len(with_figures) / 2 for width, count in widths.items())

    has_points = any("." in line for line in with_figures[-5:]) or any(":" in line for line in with_figures[-5:])
    candidates = [each for each in (*DELIMITERS, " ") if each != "," or has_points]
    delimiter = text.delimiter or next(filter(regularity, candidates), "\t")
    return Sheet(text.sheet_name, [split(line, delimiter) for line in lines], delimiter)


def suggested_picks(sheet: Sheet) -> list[str]:
    """The times, which their form gives away. Which figure is the LAeq only the user knows."""
    row = next((row for row in reversed(sheet.rows[:-1] or sheet.rows) if any(map(is_number, row))), ())
    kinds = list(map(stamp_kind, row))
    codes = {kinds.index(kind): code for kind, code in ((Kind.DATE, "date"), (Kind.TIME, "start")) if kind in kinds}
    return [codes.get(place, "") for place in range(max(map(len, sheet.rows), default=0))]


def looks_like_history(sheet: Sheet, longest_step_s: float) -> bool:
    if "start" not in (picks := suggested_picks(sheet)):
        return False
    cells = ("".join(row[picks.index("start") :][:1]) for row in sheet.rows[-4 * _LEAST_ROWS_OF_HISTORY :])
    times_s = [shapes.stamps(shapes.as_cells(cell), shapes.Notation())[1][0] for cell in cells]
    steps = Counter(round(later - earlier) for earlier, later in pairwise(times_s) if np.isfinite(later - earlier))
    return any(
        0 <= step <= longest_step_s and count >= max(_LEAST_ROWS_OF_HISTORY, steps.total() / 2)
        for step, count in steps.items()
    )


def picked_header(text: Text, picks: Sequence[str]) -> Header | None:
    """The table begins at the first row that has a level and a time where the user has picked them."""
    titles = tuple(PICKS.get(code, PICKS[""])[1] for code in picks)
    sheet, offset = first_rows(text), 0
    for row, (_, next_offset) in zip(sheet.rows, text.lines(), strict=False):
        cells = [(title.kind, cell) for title, cell in zip(titles, [*row, *[""] * len(titles)], strict=False)]
        has_level = any(kind is Kind.LEVEL and is_number(cell) for kind, cell in cells)
        if has_level and all(stamp_kind(cell) or is_number(cell) for kind, cell in cells if kind is Kind.TIME):
            return Header(titles, sheet.delimiter, offset, is_in_file=False)
        offset = next_offset
    return None


def header_by_unit(text: Text, line: str, offset: int) -> Header | None:
    """A row such as “02-11-2026, 10:00:00, 84.0, dBA” needs no header."""
    if not _DB_A.search(line[:200]) or not is_timed_row(line, text):
        return None
    for delimiter in text.delimiter or DELIMITERS:
        cells = split(line, delimiter)
        titles = [Title("", stamp_kind(cell)) for cell in cells]
        levels = [
            place for place, pair in enumerate(pairwise(cells)) if is_number(pair[0]) and _DB_A.fullmatch(pair[1])
        ]
        if len(levels) == 1 and not any(re.search("[a-z]{3}", cell.casefold()) for cell in cells[: levels[0]]):
            titles[levels[0]] = Title(cells[levels[0] + 1], Kind.LEVEL, "a", is_sampled=True, parts=(levels[0] + 1,))
            return Header(tuple(titles), delimiter, offset, is_in_file=False)
    return None
