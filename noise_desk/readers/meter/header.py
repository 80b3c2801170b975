"""Finds a table's header, which may span several rows, and the columns that matter."""

import re
from collections.abc import Sequence
from itertools import islice, zip_longest

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from noise_desk.readers.meter import shapes, spread
from noise_desk.readers.meter.lines import Text, split
from noise_desk.readers.meter.makes import Make
from noise_desk.readers.meter.titles import Kind, Title, recognise
from noise_desk.readers.sheets.sheet import DELIMITERS, split_by_decimal_comma

MAY_NAME_LEVEL = re.compile(
    r"[eä]q|db|lat\b|\bla ?\d+ ?m?s|\bla ?\d+ ?(?:min|h)|l[acz][fs]|\blp|spl|level|pegel", re.IGNORECASE
)
_TITLE_WITH_UNIT = re.compile(r"\S+(?: +(?:[(\[]\S*|dB\S*))?")
_PROBED_LINES, _PROBED_CELLS = 30, 6
_MOST_COLUMNS = 2000


class Header(Struct, frozen=True):
    titles: tuple[Title, ...]
    delimiter: str
    body_offset: int
    is_in_file: bool = True

    def places(self, *kinds: Kind) -> list[int]:
        return [place for place, title in enumerate(self.titles) if title.kind in kinds]


def is_number(cell: str) -> bool:
    return bool(cell) and not np.isnan(shapes.numbers(shapes.as_cells(cell))[0])


def stamp_kind(cell: str) -> Kind | None:
    dates, seconds = shapes.stamps(shapes.as_cells(cell), shapes.Notation())
    return Kind.TIME if not np.isnan(seconds[0]) else Kind.DATE if dates[0] else None


def is_timed_row(line: str, text: Text) -> bool:
    """Whether it looks like a row of a time history: a time, and then a number."""
    for delimiter in text.delimiter or DELIMITERS:
        cells = split(line, delimiter)[:_PROBED_CELLS]
        kinds = list(map(stamp_kind, cells))
        if Kind.TIME in kinds and any(map(is_number, cells[kinds.index(Kind.TIME) + 1 :])):
            return True
    return False


def names_level(line: str, text: Text) -> tuple[list[str], str] | None:
    """The cells and the delimiter of a line that may be a header."""
    if not MAY_NAME_LEVEL.search(line):
        return None
    best, best_score = None, (0, 0)
    for delimiter in text.delimiter or [each for each in DELIMITERS if each in line] or "; ":
        bare = line.lstrip("#")
        cells = (_TITLE_WITH_UNIT.findall(bare) if delimiter == " " else split(bare, delimiter))[:_MOST_COLUMNS]
        kinds = [recognise(cell).kind for cell in cells]
        levels = [place for place, kind in enumerate(kinds) if kind is Kind.LEVEL]
        score = (sum(kind not in (None, Kind.UNKNOWN_PEAK) for kind in kinds), delimiter != " " and len(cells))
        # "LAeq, 85.3" is a line of a summary.
        if (
            levels
            and score > best_score
            and not any(map(is_number, cells[levels[0] + 1 : levels[0] + 2] if len(set(kinds) - {None}) < 2 else ()))
        ):
            best, best_score = (cells, delimiter), score
    return best


def header_at(text: Text, line: str, line_above: str, next_offset: int, make: Make) -> Header | None:
    if (named := names_level(spread.line_with_unit(line, text, next_offset), text)) is None:
        return None
    cells, delimiter = named
    rows, body_offset = [cells], next_offset
    following = [(split(each, delimiter), end) for each, end in islice(text.lines(next_offset), _PROBED_LINES)]
    for row, end in following[:3]:
        if any(is_number(cell) or stamp_kind(cell) for cell in row[:_MOST_COLUMNS]) or names_level(
            delimiter.join(row), text
        ):
            break
        rows.append(row)
        body_offset = end
    above = split(line_above, delimiter)
    titles = [_title(parts) for parts in islice(zip_longest(*rows, fillvalue=""), _MOST_COLUMNS)]
    titles = spread.with_unit_columns(spread.with_parted_stamps(_with_row_above(titles, above)))
    body = [row for row, end in following if end > body_offset]
    levels = [place for place, title in enumerate(titles) if title.kind is Kind.LEVEL]
    filled = [row for row in body if any(is_number(row[place]) for place in levels if place < len(row))]
    is_timed = any(title.kind in (Kind.TIME, Kind.END_TIME, Kind.DURATION) for title in titles)
    if not levels or not (is_timed or (body and body[0] in filled)):
        return None
    if (
        delimiter == ","
        and any(any(row[len(titles) :]) for row in filled)
        and not any("." in row[levels[0]] for row in filled)
    ):
        raise split_by_decimal_comma().at(row=text.row_number(body_offset))
    if delimiter == " " and any(len(row) > len(titles) for row in filled):
        return None  # a title with a blank, or a stamp with one: the columns cannot be told
    if filled and not any(title.kind in (Kind.TIME, Kind.END_TIME) for title in titles):
        titles = _with_untitled_stamps(titles, filled[0])
    return Header(tuple(_with_markers(_with_sources(titles, filled), make)), delimiter, body_offset)


def _title(parts: Sequence[str]) -> Title:
    """The rows below the name hold units, or the names of other columns."""
    joined, first = recognise(" ".join(filter(None, parts))), recognise(next(filter(None, parts), ""))
    is_band_or_percentile = any(re.search(r"\d", part) for part in parts[1:])
    return joined if joined.kind or is_band_or_percentile else first


def _with_row_above(titles: list[Title], above: list[str]) -> list[Title]:
    """It may say Start and Stop over pairs of columns, or a profile's weighting."""
    is_end = False
    for place, (title, cell) in enumerate(zip(titles, [*above, *[""] * len(titles)], strict=False)):
        if cell:
            is_end = recognise(cell).kind is Kind.END_TIME and not any(map(stamp_kind, above))
        if is_end and title.kind in (Kind.DATE, Kind.TIME):
            titles[place] = replace(title, kind=Kind.END_DATE if title.kind is Kind.DATE else Kind.END_TIME)
        elif not title.weighting and (profile := re.search(r"\(([ACZ])[,)]", cell)):
            titles[place] = replace(title, weighting=profile[1].lower())
    return titles


def _with_untitled_stamps(titles: list[Title], row: list[str]) -> list[Title]:
    """Titles in an unknown language: a column is known by its first cell."""
    return [
        replace(title, kind=stamp_kind(cell))
        if title.kind in (None, Kind.DATE) and not title.parts and title.text.lower() != "timer"
        else title
        for title, cell in zip(titles, [*row, *[""] * len(titles)], strict=False)
    ]


def _with_sources(titles: list[Title], rows: Sequence[Sequence[str]]) -> list[Title]:
    """Whatever its title, a column whose few entries take turns tells several meters apart."""
    for place, title in enumerate(titles):
        entries = ["".join(row[place : place + 1]) for row in rows]
        count = len(set(entries))
        takes_turns = 1 < count <= len(entries) / 2 and all(entries) and entries[count:] == entries[:-count]
        is_figure = any(re.fullmatch(r"-?\d+[.,]\d+", each) for each in entries)
        if title.kind in (None, Kind.NAME) and takes_turns and not is_figure and not MAY_NAME_LEVEL.search(title.text):
            titles[place] = replace(title, kind=Kind.SOURCE)
            break
    return titles


def _with_markers(titles: list[Title], make: Make) -> list[Title]:
    texts = [title.text for title in titles]
    if make.markers_between and set(make.markers_between) <= set(texts):
        for place in range(*map(texts.index, make.markers_between)):
            titles[place] = replace(titles[place], kind=Kind.MARKER)
    return titles
