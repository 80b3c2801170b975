"""The tables of a text, as columns of values. What stands between them is kept for the summary."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from msgspec import Struct, field
from msgspec.structs import replace
from numpy.typing import NDArray

from noise_desk.core.progress import Progress
from noise_desk.readers.meter import shapes, spread
from noise_desk.readers.meter.header import Header, header_at, names_level
from noise_desk.readers.meter.lines import Block, Text
from noise_desk.readers.meter.makes import Make
from noise_desk.readers.meter.titles import Kind
from noise_desk.readers.meter.untitled import header_by_unit, picked_header
from noise_desk.readers.sheets.sheet import too_many_rows
from noise_desk.wording.refusal import Refusal

MOST_ROWS = 12_000_000
MOST_MEASUREMENTS = 1000
MOST_TEXT_LINES = 5000  # before a table, or between two
TIME_KINDS = (Kind.DATE, Kind.TIME, Kind.END_DATE, Kind.END_TIME, Kind.DURATION)
_DOTTED_CLOCK = re.compile(rb'[ "]*\d\d?\.\d\d\.\d\d\b')  # 14.30.00; beside a date column it is no date
_MOST_COLUMNS_OF_A_KIND = 16

Key = tuple[str, int]  # what was parsed, and from which column


class Table(Struct):
    text: Text
    header: Header
    lines_above: list[str]
    columns: dict[Key, NDArray[Any]] = field(default_factory=dict)
    notations: dict[int, shapes.Notation] = field(default_factory=lambda: defaultdict(shapes.Notation))
    is_one_of_several: bool = False

    @property
    def offsets(self) -> NDArray[np.uint32]:
        return self.columns["offset", 0]

    def places(self, parsed_as: str, *kinds: Kind) -> list[int]:
        return [place for place in self.header.places(*kinds) if (parsed_as, place) in self.columns]

    @property
    def first_row_number(self) -> int:
        return self.text.row_number(int(self.offsets[0]))

    def keep(self, rows: Any) -> None:
        for key in self.columns:  # one at a time, which needs less memory
            self.columns[key] = self.columns[key][rows]

    def by_source(self) -> Iterator["Table"]:
        """The rows of each meter or wearer."""
        sources = [self.columns["name", place] for place in self.places("name", Kind.SOURCE)]
        sources = [each for each in sources if (each != each[0]).any()]
        if not sources:
            yield self
            return
        filled = (each[np.maximum.accumulate(np.where(each != 0, np.arange(len(each)), 0))] for each in sources)
        keys = np.bitwise_xor.reduce([each * (2 * at + 1) for at, each in enumerate(filled)])
        if len(distinct := np.unique(keys)) > MOST_MEASUREMENTS:
            raise too_many_measurements()
        for key in distinct:
            own = keys == key
            yield replace(
                self, columns={name: values[own] for name, values in self.columns.items()}, is_one_of_several=True
            )

    def forget_times(self) -> None:
        times = self.header.places(*TIME_KINDS)
        self.columns = {
            key: values
            for key, values in self.columns.items()
            if key[0] not in ("date", "clock", "number") or key[1] not in times
        }


def too_many_measurements() -> Refusal:
    return Refusal("The file holds more measurements than the limit of {limit}.", limit=MOST_MEASUREMENTS)


def tables_of(text: Text, make: Make, picks: Sequence[str], progress: Progress) -> tuple[list[Table], list[str]]:
    """And the lines of a text that has no table."""
    tables: list[Table] = []
    lines: list[str] = []
    reader, rows, offset = text.lines(), 0, 0
    picked = picked_header(text, picks) if picks else None
    while len(lines) < MOST_TEXT_LINES and (found := next(reader, None)):
        line, next_offset = found
        if picks:
            header = picked if picked and picked.body_offset == offset else None
        else:
            header = header_at(text, make.in_common_words(line), lines[-1] if lines else "", next_offset, make)
            header = header or (None if tables else header_by_unit(text, line, offset))
        offset = next_offset
        if header is None:
            lines.append(line)
            continue
        if len(tables) >= MOST_MEASUREMENTS:
            raise too_many_measurements()
        tables.append(Table(text, header, lines))
        reader, lines = text.lines(_read_body(tables[-1], MOST_ROWS - rows, progress)), []
        rows += len(tables[-1].columns.get(("offset", 0), ()))
    return [table for table in tables if table.columns], lines


def _read_body(table: Table, most_rows: int, progress: Progress) -> int:
    """Up to the next header. Returns the offset after the last row of data."""
    text, collected = table.text, _Collected()
    end, rows, text_lines = table.header.body_offset, 0, 0
    is_after_text = False
    for block in text.blocks(end, table.header.delimiter):
        progress(block.offsets[0] / len(text.content))
        columns = _parsed(block, table)
        is_data = _is_data(columns, table)
        is_last_block = False
        for row in np.flatnonzero(~is_data).tolist():
            line = text.line_at(int(block.offsets[row]))
            text_lines += bool(line.strip())
            if text_lines > 100 * MOST_TEXT_LINES:
                raise Refusal("Too many rows hold neither a time nor a level.").at(row=text.row_number(end))
            if table.header.is_in_file and (names_level(line, text) or spread.VALUE_AND_UNIT.search(line)):
                is_data[row:], is_last_block = False, True
                break
        columns["after_text", 0] = np.concatenate(([is_after_text], ~is_data[:-1]))
        is_after_text = not is_data[-1]
        if is_data.any():
            collected.add({key: values if is_data.all() else values[is_data] for key, values in columns.items()})
            end = next(text.lines(int(block.offsets[is_data][-1])))[1]
        if (rows := rows + int(is_data.sum())) > most_rows:
            raise too_many_rows(MOST_ROWS)
        if is_last_block:
            break
    table.columns = collected.columns()
    return end


class _Collected:
    """Columns that grow in place. One that never has a value takes no memory, and is left out."""

    def __init__(self) -> None:
        self._rows = 0
        self._buffers: dict[Key, tuple[bytearray, np.dtype[Any]]] = {}

    def add(self, columns: dict[Key, NDArray[Any]]) -> None:
        for key, values in columns.items():
            if key not in self._buffers and (key[0] in ("offset", "after_text") or _has_value(key, values).any()):
                blank = np.array(np.nan if values.dtype == float else 0, values.dtype)
                self._buffers[key] = bytearray(blank.tobytes()) * self._rows, values.dtype
            if key in self._buffers:
                self._buffers[key][0].extend(values.tobytes())
        self._rows += len(columns["offset", 0])

    def columns(self) -> dict[Key, NDArray[Any]]:
        return {key: np.frombuffer(buffer, dtype) for key, (buffer, dtype) in self._buffers.items()}


def _parsed(block: Block, table: Table) -> dict[Key, NDArray[Any]]:
    columns: dict[Key, NDArray[Any]] = {("offset", 0): block.offsets}
    for kind in Kind:
        for place in table.header.places(kind)[:_MOST_COLUMNS_OF_A_KIND]:
            title = table.header.titles[place]
            if kind in (Kind.LEVEL, Kind.PEAK) and title.weighting not in ("", "a" if kind is Kind.LEVEL else "c"):
                continue
            cells = block.column(place)
            if kind is Kind.TIME and table.header.places(Kind.DATE) and _DOTTED_CLOCK.match(cells[0].tobytes()):
                cells[cells == ord(".")] = ord(":")
            if kind in TIME_KINDS:
                notation = table.notations[place]
                dates, seconds = (
                    spread.stamps(block, title, notation) if title.parts else shapes.stamps(cells, notation)
                )
                columns["date", place], columns["clock", place] = dates, seconds
                is_parsed = title.parts or (dates > 0).all() or not np.isnan(seconds).any()
                columns["number", place] = np.broadcast_to(np.nan, len(block)) if is_parsed else shapes.numbers(cells)
            elif kind in (Kind.LEVEL, Kind.PEAK):
                columns["flag", place], columns["under", place] = np.zeros((2, len(block)), bool)
                columns["number", place] = shapes.numbers(cells, columns["flag", place], columns["under", place])
                if title.parts:
                    columns["number", place][spread.is_in_other_unit(block, title)] = np.nan
            elif kind in (Kind.NAME, Kind.SOURCE):
                columns["name", place] = shapes.identities(cells)
            elif kind is not Kind.UNKNOWN_PEAK:
                columns["flag", place] = shapes.flags(cells)
    return columns


def _has_value(key: Key, values: NDArray[Any]) -> NDArray[np.bool_]:
    return ~np.isnan(values) if key[0] in ("clock", "number") else np.asarray(values != 0)


def _is_data(columns: dict[Key, NDArray[Any]], table: Table) -> NDArray[np.bool_]:
    """A row with a level, or with a time where the first columns have theirs."""
    times = table.header.places(Kind.TIME, Kind.END_TIME)[:1]
    keys = [("number", place) for place in table.header.places(Kind.LEVEL)] + [("clock", place) for place in times]
    is_data = np.zeros(len(columns["offset", 0]), bool)
    for key in keys:
        if key in columns:
            is_data |= _has_value(key, columns[key])
    return is_data
