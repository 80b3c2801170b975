"""A first look at what a block's columns hold, and at the days that they would add up to."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from enum import Enum, auto
from functools import cache

from noise_desk.core.exposure.screening import PEAK_LIMITS
from noise_desk.core.records import name_key
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells, words
from noise_desk.readers.table.account import Block, Column, Ledger, Reason, Use
from noise_desk.readers.table.roles import Role
from noise_desk.readers.table.titles import names_a_level

Hours = Sequence[float | None]

USUAL_DAY_H = 8.0
SHORTEST_SHIFT_H, LONGEST_SHIFT_H = 5.5, 12.5
_MOST_ROWS, _MOST_CELLS = 2000, 30_000
_USUAL_LEVELS = (35, 145)


class Kind(Enum):
    EMPTY = auto()
    TEXT = auto()
    NUMBER = auto()
    CLOCK = auto()  # a time of day, or a duration
    PERIOD = auto()
    DATE = auto()


def looks_like_levels(text: str) -> bool:
    found = len(text) < 100 and re.match(r"\W{0,2}\d|ca\b", text) and attempt(cells.levels, text, "")
    return bool(found) and all(_USUAL_LEVELS[0] <= each.db <= _USUAL_LEVELS[1] for each in found or ())


def is_a_shift(hours: float) -> bool:
    return SHORTEST_SHIFT_H <= hours <= LONGEST_SHIFT_H


def are_shifts(sums: Sequence[float], least_share: float = 0.75) -> bool:
    return bool(sums) and sum(map(is_a_shift, sums)) >= least_share * len(sums)


def are_usual_days(sums: Sequence[float]) -> bool:
    return bool(sums) and sum(7 <= each <= 8.75 for each in sums) >= 0.75 * len(sums)


def are_whole_days(sums: Sequence[float]) -> bool:
    """So round that chance is unlikely."""
    return all(7 <= each <= 8.5 and abs(4 * each - round(4 * each)) < 0.01 for each in sums)


def day_of(parts: Sequence[float]) -> float:
    """Without a total that has slipped in."""
    total = 0.0
    for count, hours in enumerate(parts):
        total += 0 if count > 1 and abs(hours - total) < 1e-3 and total > 6 else hours
    return total


def _kind_of(text: str) -> Kind:
    if attempt(values.date, text) and not cells.is_bare_number(text):
        return Kind.DATE
    if (
        re.search(r"\d[:.]\d\d|uhr", text.casefold())
        and ":" in text + ":" * ("hr" in text)
        and attempt(cells.period, text)
    ):
        return Kind.PERIOD
    if re.search(r"\d:\d\d|uhr|[ap]m$", text.casefold()) and (attempt(cells.time, text) or attempt(cells.clock, text)):
        return Kind.CLOCK
    is_number = attempt(cells.levels, text, "") or attempt(cells.time, text) or attempt(cells.count, text) is not None
    return (
        Kind.NUMBER
        if is_number or re.fullmatch(r"[\d.,]+ ?(?:°\w?|€|e\+?\d+|\w+/(?:wo|week)\w*\.?)", text.casefold())
        else Kind.TEXT
    )


def _is_calibration(row: Sequence[str]) -> bool:
    has_tone = any(re.match(r"(?:9[34]|11[34])\b", cell) for cell in row)
    return has_tone and any(words.suggestion(cell) is Reason.CALIBRATION for cell in row[:3])


def _headings_with_sums(ledger: Ledger, block: Block) -> set[int]:
    """A row without a level whose figure is the sum of the rows below it, up to the next such row."""
    places = [each.place for each in block.columns if names_a_level(each.title)]
    runs: list[tuple[int, list[Sequence[str]]]] = []
    for index in block.body[:_MOST_ROWS] if places else ():
        row = ledger.sheet.rows[index]
        if not any("".join(row[place : place + 1]) for place in places):
            runs.append((index, []))
        elif runs:
            runs[-1][1].append(row)

    def amount(row: Sequence[str], place: int) -> float:
        time = attempt(cells.time, "".join(row[place : place + 1]))
        return time.amount if time else 0

    def is_sum(index: int, below: list[Sequence[str]]) -> bool:
        row = ledger.sheet.rows[index]
        parts = (
            (amount(row, place), [amount(each, place) for each in below])
            for place, cell in enumerate(row)
            if cell[:1].isdigit()
        )
        return any(
            own >= 1
            and sum(map(bool, others)) > 1
            and abs(own - sum(others)) < 0.01
            and (own >= SHORTEST_SHIFT_H or "%" in "".join(row))
            for own, others in parts
        )

    return {
        index
        for index, below in runs
        if is_sum(index, below) and not any(map(words.suggestion, ledger.sheet.rows[index]))
    }


class Sketch:
    """Of the rows that are likely to be readings or tasks."""

    def __init__(self, ledger: Ledger, block: Block) -> None:
        self.ledger, self.block = ledger, block
        self.indexes: list[int] = []
        self.sections: list[int] = []  # rises at each heading, gap or header
        rows, looks, first, section = ledger.sheet.rows, ledger.sheet.looks, block.first_header, 0
        most_rows = min(_MOST_ROWS, _MOST_CELLS // max(len(block.columns), 1))
        last, block.headings = first, _headings_with_sums(ledger, block)
        for index in block.body[: 3 * _MOST_ROWS]:
            row, answer = rows[index], ledger.answer_for(index)
            if index < first or len(self.indexes) == most_rows or answer is Use.IGNORE or index in block.headings:
                continue
            if not any(re.match(r"[\W\dc]{0,4}\d", cell) for cell in row) and sum(map(bool, row)) < 3:
                continue
            is_gone = index in looks.hidden_rows or any((index, at) in looks.struck for at in range(len(row)))
            if answer or not (is_gone or any(map(words.surely_no_reading, row)) or _is_calibration(row)):
                section += index != last + 1
                self.indexes.append(index)
                self.sections.append(section)
            last = index
        self.texts = cache(self._texts)
        self._keys = cache(self._keys_of)
        self.kind = cache(self._kind)
        self.levels = cache(self._levels)

    def _texts(self, place: int) -> list[str]:
        found = (
            row[place] if place < len(row) else "" for row in map(self.ledger.sheet.rows.__getitem__, self.indexes)
        )
        return ["" if cells.says_nothing(text) or text in cells.DITTO else text for text in found]

    def filled(self, column: Column) -> list[str]:
        return [text for text in self.texts(column.place) if text]

    def _kind(self, place: int) -> Kind:
        texts = [text for text in self.texts(place) if text and not cells.is_error(text)][:200]
        kinds = Counter(map(_kind_of, texts))
        if kinds[Kind.TEXT] > len(texts) / 2 or not texts:
            return Kind.TEXT if texts else Kind.EMPTY
        return next(kind for kind, _ in kinds.most_common() if kind is not Kind.TEXT)

    def _levels(self, place: int) -> list[list[float]]:
        return [
            [each.db for each in attempt(cells.levels, text, "") or () if 0 < each.db <= PEAK_LIMITS.highest]
            for text in self.texts(place)
        ]

    def holds_levels(self, column: Column) -> bool:
        filled = [text for text in self.filled(column) if not cells.is_error(text)]
        return self.kind(column.place) is Kind.NUMBER and sum(map(looks_like_levels, filled)) >= 0.6 * len(filled)

    def numbers(self, column: Column) -> list[float | None]:
        return [attempt(cells.count, text) if text else None for text in self.texts(column.place)]

    def counts_rows(self, column: Column) -> bool:
        numbers = [each for each in self.numbers(column) if each is not None]
        return (
            len(numbers) > 1
            and numbers == [numbers[0] + at for at in range(len(numbers))]
            and (len(numbers) > 3 or numbers[0] == 1)
        )

    def hours(self, column: Column, unit: str = "") -> list[float | None]:
        found = []
        for index, text in zip(self.indexes, self.texts(column.place), strict=True):
            own = self.block.as_titled_above(index, column)
            time = attempt(cells.time, text, unit or own.unit or column.unit or "h", own.clock_unit)
            found.append(time.hours(USUAL_DAY_H) if time else None)
        return found

    def keys(self, columns: Sequence[Column]) -> list[Hashable]:
        """An empty cell repeats the one above, until one to its left changes."""
        return self._keys(tuple(column.place for column in columns))

    def _keys_of(self, places: tuple[int, ...]) -> list[Hashable]:
        found: list[Hashable] = []
        last = [""] * len(places)
        for texts in zip(*map(self.texts, places), strict=True):
            for at, text in enumerate(texts):
                if text and name_key(text) != last[at]:
                    last[at:] = [name_key(text), *[""] * (len(places) - at - 1)]
            found.append(tuple(last))
        return found if places else [()] * len(self.indexes)

    def days(self, hours: Hours, groups: Sequence[Hashable], tasks: Sequence[Hashable] | None = None) -> list[float]:
        """Each group's sum. With `tasks`, a duration that a task repeats counts once."""
        parts: dict[Hashable, dict[Hashable, float]] = {}
        for at, each in enumerate(hours):
            if each:
                parts.setdefault(groups[at], {})[(tasks[at], each) if tasks else at] = each
        return [day_of(list(each.values())) for each in parts.values()]

    def begins_with_times(self, column: Column, hours: Hours) -> bool:
        """A column that changes between the readings of one task parts no groups."""
        keys = self.keys([column])
        return all(hours[at] or keys[at] == keys[at - 1] or not self._has_readings(at) for at in range(1, len(keys)))

    def _has_readings(self, at: int) -> bool:
        return any(self.levels(each.place)[at] for each in self.block.of(Role.LEVEL))

    def label_columns(self) -> list[Column]:
        never = (Role.STRATEGY, Role.LEVEL, Role.PEAK, Role.NOTE)
        return [
            column
            for column in self.block.columns
            if column.role in (Role.WORKPLACE, Role.WORKER)
            or (self.kind(column.place) in (Kind.TEXT, Kind.DATE) and column.role not in never)
        ][:12]

    def any_days(self, hours: Hours, test: Callable[[Sequence[float]], bool] = are_shifts) -> bool:
        """Whether the durations pass the test under any grouping of the rows that the table suggests."""
        labels = self.label_columns()
        groupings: list[Sequence[Hashable]] = [
            self.keys([]),
            self.sections,
            *(self.keys([column]) for column in labels),
        ]
        named = self.block.of(Role.TASK)[:1] or self.block.of(Role.POSITION)[:1]
        tasks = [None, *([self.keys(named)] if named else [])]
        return any(test(self.days(hours, groups, each)) for groups in groupings for each in tasks)
