"""The rows of a block as values. A cell that cannot be read stops the import only if its row counts."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from msgspec import Struct, field

from noise_desk.core.exposure.equipment import InstrumentKind
from noise_desk.core.exposure.screening import screen_value
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.sheet import split_by_decimal_comma
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells, words
from noise_desk.readers.table.account import Basis, Block, Column, Ledger, Question, Use
from noise_desk.readers.table.cells import Level, Time
from noise_desk.readers.table.roles import DAILY_ROLES, DOSE_FIELDS, DURATION_ROLES, NAMING_ROLES, Meaning, Role
from noise_desk.readers.table.sketch import USUAL_DAY_H, looks_like_levels
from noise_desk.readers.table.titles import without_unit
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import phrase
from noise_desk.wording.refusal import Refusal, shortened

NAME_JOINT = " – "
_SCREENED_AS = {
    **dict.fromkeys(DAILY_ROLES, "duration_h"),
    Role.HOURS_MIN: "shortest_h",
    Role.HOURS_MAX: "longest_h",
    Role.WORKING_DAY: "working_day_h",
    Role.MINUTES: "minutes",
    Role.LEVEL: "level_db",
    Role.PEAK: "peak_db",
    Role.GROUP_SIZE: "group_size",
    **DOSE_FIELDS,
    Role.ESTIMATE: "estimated_level_db",
    Role.ESTIMATE_U: "estimated_u_db",
}
_EXPECTED = {
    **dict.fromkeys(DURATION_ROLES, phrase("“{text}” is no duration. Write it like 1.5, 1:30 or 90 min.")),
    **dict.fromkeys((Role.START, Role.END), phrase("“{text}” is no time of day. Write it like 14:30.")),
    **dict.fromkeys((Role.GROUP_SIZE, Role.COUNT), phrase("“{text}” is no whole number.")),
    Role.PERIOD: phrase("“{text}” is no period. Write it like 07:00–09:30."),
    Role.LEVEL: phrase("“{text}” is no level in dB(A)."),
    **dict.fromkeys((Role.ESTIMATE, Role.ESTIMATE_U), phrase("“{text}” is no figure in dB.")),
    **dict.fromkeys(DOSE_FIELDS, phrase("“{text}” is no dose in per cent and no Lavg in dB.")),
    Role.PEAK: phrase("“{text}” is no peak level in dB(C)."),
    Role.DATE: phrase("“{text}” is no date. Write it like 2026-03-31 or 31.03.2026."),
    Role.STRATEGY: phrase("“{text}” is no strategy. Write task, job or full-day."),
}
_WITHOUT_BEARING = (Role.DATE, Role.START, Role.END, Role.PERIOD, Role.MINUTES, Role.GROUP_SIZE)
_LOOKS_LIKE_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?\.\s?[a-zä]{3}$", re.IGNORECASE)
_SPLIT_DECIMAL = re.compile(r"(?:^|,)\d+,\d")
_WIDEST_CELL_DB = 15  # more, and the second figure is likely a peak


class Row(Struct):
    index: int
    block: Block
    levels: list[Level] = field(default_factory=list)
    time: Time | None = None
    is_own_part: bool = False  # its time adds to that of other rows of its task
    group_times: dict[str, Time] = field(default_factory=dict)
    group_levels: dict[str, list[Level]] = field(default_factory=dict)
    cells: dict[Role, Any] = field(default_factory=dict)  # the other filled cells
    stated_day_h: float | None = None  # by a line of text
    instrument: str = ""  # a kind or an id
    fault: Question | None = None
    notes: list[Finding] = field(default_factory=list)  # said if the row counts

    @property
    def has_figures(self) -> bool:
        return bool(self.levels or self.time or self.group_times or Role.PEAK in self.cells or self.has_dose)

    @property
    def has_dose(self) -> bool:
        return any(role in self.cells for role in DOSE_FIELDS)

    @property
    def hours(self) -> float | None:
        return self.time.hours(USUAL_DAY_H) if self.time else None


def group_name(column: Column) -> str:
    title = without_unit(column.own_title or column.title)
    return re.sub(r"(?i)^l ?p?,? ?a?,? ?eq\W+(?=\w)", "", title) or column.letter


def refusal_for(fault: Finding) -> Refusal:
    return Refusal("{cause}", cause=partial(sentence, fault))


def rows_of(ledger: Ledger, block: Block) -> Iterator[Row]:
    return _RowReader(ledger, block).rows()


class _RowReader:
    def __init__(self, ledger: Ledger, block: Block) -> None:
        self._ledger, self._block, self._sheet = ledger, block, ledger.sheet
        self._used = sorted((column for column in block.columns if column.role), key=lambda each: each.stands_in)
        body = [self._sheet.rows[index] for index in block.body if index > block.first_header]
        self._rows_are_equally_long = len({len(row) for row in body if any(row)}) == 1
        dates = [column.place for column in block.of(Role.DATE)]
        proofs = {values.day_comes_first(row[at]) for row in body for at in dates if at < len(row)} - {None}
        self._day_first = proofs.pop() if len(proofs) == 1 else ledger.answers.day_first
        self._periods_count = not block.of(*DAILY_ROLES, Role.HOURS_MAX) and (
            bool(block.of(Role.TASK)) or block.periods_are_tasks
        )

    def rows(self) -> Iterator[Row]:
        header_index = self._block.first_header
        for index in self._block.body:
            header_index = index - 1 if index - 1 in self._block.headers else header_index
            if any(texts := self._sheet.rows[index]):
                yield Row(index, self._block) if index < header_index else self._row(index, texts, header_index)

    def _row(self, index: int, texts: Sequence[str], header_index: int) -> Row:
        row = Row(index, self._block)
        width = len(self._sheet.rows[header_index]) if header_index >= 0 else len(texts)
        # A delimiter at the end of every row is harmless.
        is_too_long = any(texts[width:]) or (len(texts) > width and not self._rows_are_equally_long)
        if is_too_long and self._sheet.delimiter == "," and _SPLIT_DECIMAL.search(",".join(texts)):
            row.fault = self._ledger.about_row(Question.of(split_by_decimal_comma()), index)
        for column in self._used:
            text = texts[column.place] if column.place < len(texts) else ""
            if column.role in (Role.LEVEL, Role.PEAK) and text[:1].isalpha() and cells.says_nothing(text):
                row.notes.append(
                    info(Topic.CELL_NOT_READ, column=column.name, row=self._sheet.row_number(index), text=text)
                )
            if cells.says_nothing(text) or text in cells.DITTO or (column.stands_in and row.levels):
                continue
            if (
                column.role is Role.LEVEL
                and (index, column.place) in self._sheet.looks.struck
                and not self._ledger.answer_for(index)
            ):
                row.notes.append(info(Topic.CELL_STRUCK, row=self._sheet.row_number(index), text=text))
                continue
            try:
                self._read_cell(column, text, row)
            except Refusal as refusal:
                self._fail(row, column, text, refusal)
        self._settle_time(row)
        return row

    def _fail(self, row: Row, column: Column, text: str, refusal: Refusal) -> None:
        has_bearing = column.role not in _WITHOUT_BEARING or (
            self._periods_count and column.role in (Role.START, Role.END, Role.PERIOD)
        )
        is_gap = column.role is Role.LEVEL and self._is_remark_among_readings(row, column, text)
        if is_gap or (column.basis < Basis.TITLE and not has_bearing):
            row.notes.append(
                warning(Topic.CELL_NOT_READ, column=column.name, row=self._sheet.row_number(row.index), text=text)
            )
        elif row.fault is None:
            offers = [Meaning()] * (column.role not in (Role.LEVEL, *DAILY_ROLES))
            question = self._ledger.about_column(Question.of(refusal), column, *offers)
            row.fault = self._ledger.about_row(question, row.index, Use.IGNORE)

    def _is_remark_among_readings(self, row: Row, column: Column, text: str) -> bool:
        """“Battery flat” stands for a reading that was not taken. “Overload” stands for a loud one."""
        texts = self._sheet.rows[row.index]
        others = (
            texts[each.place] for each in self._block.of(Role.LEVEL) if each is not column and each.place < len(texts)
        )
        is_words = bool(re.fullmatch(r"[^\W\d][^\d#=<>]{3,}", text)) and not re.search(
            "(?i)über|over|laut|loud|hoch|high|wie|same", text
        )
        return is_words and any(map(looks_like_levels, others))

    def _read_cell(self, column: Column, text: str, row: Row) -> None:
        role = column.role or Role.NOTE
        if cells.is_error(text) and role in _EXPECTED:
            cause = (
                phrase("The cell {cell} holds a formula without a result. Open the workbook, recalculate and save it.")
                if text.startswith("=")
                else phrase("The cell {cell} shows the error {text}. Put it right in the workbook.")
            )
            raise Refusal(cause, cell=f"{column.letter}{self._sheet.row_number(row.index)}", text=shortened(text))
        try:
            self._take(column, role, text, row)
        except ValueError:
            if role in _SCREENED_AS and _LOOKS_LIKE_DATE.match(text):
                raise Refusal(
                    "“{text}” is a date. The spreadsheet has probably turned a number into one.", text=shortened(text)
                ) from None
            raise Refusal(_EXPECTED[role], text=shortened(text)) from None

    def _take(self, column: Column, role: Role, text: str, row: Row) -> None:
        found = row.cells
        match role:
            case Role.LEVEL:
                levels = cells.levels(text)
                if levels and max(each.db for each in levels) - min(each.db for each in levels) > _WIDEST_CELL_DB:
                    raise Refusal(
                        "The figures in “{text}” lie too far apart for readings of one task. Give each its own cell.",
                        text=shortened(text),
                    )
                _screen(role, *(each.db for each in levels))
                row.levels += levels
                if column.names_group:
                    row.group_levels[group_name(column)] = list(levels)
            case Role.PEAK:
                peaks = [*cells.levels(text, "c"), *([found[role]] if role in found else [])]
                _screen(role, *(each.db for each in peaks))
                found[role] = max(peaks, key=lambda each: each.db)
            case _ if role in DURATION_ROLES:
                self._take_time(column, role, text, row)
            case Role.ESTIMATE | Role.ESTIMATE_U:
                found[role] = values.decibels(text)
                _screen(role, found[role])
            case _ if role in DOSE_FIELDS:
                found[role] = values.decibels(text) if "LAVG" in role.name else values.quantity(text.rstrip("% \u00a0"))
                _screen(role, found[role])
            case Role.COUNT:
                found[role] = cells.count(text)
            case Role.GROUP_SIZE:
                found[role] = values.whole_number(text)
                _screen(role, found[role])
            case Role.STRATEGY:
                found[role] = cells.choice_named(role, text)
            case Role.START | Role.END:
                found[role] = cells.clock(text)
            case Role.PERIOD:
                found[Role.START], found[Role.END] = cells.period(text)
            case Role.DATE:
                found[role], start = values.date_and_time(text, self._day_first is not False)
                if self._day_first is None and values.date_and_time(text, day_first=False)[0] != found[role]:
                    row.notes.append(info(Topic.DATE_ORDER_ASSUMED, text=text))
                if start and (start.hour or start.minute):
                    found.setdefault(Role.START, start)
            case _ if role in NAMING_ROLES:
                if not (role is Role.TASK and words.numbers_a_reading(text) and not self._has_time(row)):
                    found.setdefault(role, {})[column.place] = " ".join(text.split())
            case _:
                found[role] = "; ".join(filter(None, (found.get(role), " ".join(text.split()))))

    def _has_time(self, row: Row) -> bool:
        texts = self._sheet.rows[row.index]
        return self._periods_count or any(
            "".join(texts[each.place : each.place + 1]) for each in self._block.of(*DAILY_ROLES)
        )

    def _take_time(self, column: Column, role: Role, text: str, row: Row) -> None:
        nearest = self._block.as_titled_above(row.index, column)
        unit = nearest.unit or column.meaning.unit
        clock_unit = values.MINUTES if column.basis is Basis.ANSWER and unit == "min" else nearest.clock_unit
        time = cells.time(text, unit, clock_unit)
        if unit in ("min", "s") and clock_unit == values.HOURS and re.fullmatch(r"\d+:\d\d", text):
            row.notes.append(info(Topic.CLOCK_READ_AS_HOURS, column=column.title, text=text))
        if time.is_share and role not in DAILY_ROLES:
            raise ValueError(text)
        if role is Role.GROUP_HOURS and (fact := words.states_of_groups(self._ledger.label(row.index))):
            value = cells.time(text).amount if fact is Role.WORKING_DAY else values.whole_number(text)
            _screen(fact, value)
            self._block.group_facts[group_name(column), fact] = value
        elif role is Role.GROUP_HOURS:
            if time.amount:
                _screen(role, time.hours(USUAL_DAY_H))
                row.group_times[group_name(column)] = time
        elif role in DAILY_ROLES:
            total = Time(row.time.amount + time.amount, time.is_share) if row.time else time
            if row.time and row.time.is_share != time.is_share:
                raise ValueError(text)
            if time.amount:
                _screen(role, time.hours(USUAL_DAY_H), total.hours(USUAL_DAY_H))
            row.time, row.is_own_part = total, role is Role.HOURS_PER_ROW
        else:
            row.cells[role] = float(f"{time.amount * 60:.15g}") if role is Role.MINUTES else time.amount
            _screen(role, row.cells[role])

    def _settle_time(self, row: Row) -> None:
        found = row.cells
        if Role.START in found and Role.END in found:
            length_h = cells.hours_between(found[Role.START], found[Role.END])
            if self._periods_count and length_h:
                row.time, row.is_own_part = Time(length_h), True
            elif row.time and abs(length_h - row.time.amount) < 0.01 and self._block.of(Role.TASK):
                row.is_own_part = True
            elif length_h and not self._block.of(Role.MINUTES):
                found[Role.MINUTES] = float(f"{60 * length_h:.15g}")
        if (
            row.time is None
            and not self._block.of(*DAILY_ROLES)
            and Role.HOURS_MIN in found
            and Role.HOURS_MAX in found
        ):
            row.time = Time((found[Role.HOURS_MIN] + found[Role.HOURS_MAX]) / 2)
        if row.time and Role.COUNT in found:
            row.time = row.time.times(found[Role.COUNT])


def _screen(role: Role, *numbers: float) -> None:
    for number in numbers:
        for fault in screen_value(None, _SCREENED_AS[role], number):
            raise refusal_for(fault)


def instrument_kind(text: str) -> InstrumentKind | None:
    """Also where a model's name says it: “XL2 (Klasse 1)”."""
    parts = (text, *re.findall(r"(?i)(?:klasse|class|kl\.?|type?) ?[12]\b|\w*dos[ie]meter", text))
    kinds = (attempt(cells.choice_named, Role.INSTRUMENT, part) for part in parts)
    return next((InstrumentKind(kind) for kind in kinds if kind), None)
