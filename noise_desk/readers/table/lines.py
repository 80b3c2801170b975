"""Rows of text: headings that name a workplace, the length of a shift, footnotes and remarks."""

import re
from collections.abc import Callable, Sequence

from msgspec import Struct, field
from msgspec.structs import replace

from noise_desk.core.findings import Topic, info
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells, words
from noise_desk.readers.table.account import Block, Ledger, Question, Reason, Use
from noise_desk.readers.table.header import HEADER_WITHIN_ROWS, header_index, sense_of
from noise_desk.readers.table.roles import NAMING_ROLES, Role
from noise_desk.readers.table.rows import Row
from noise_desk.readers.table.sketch import LONGEST_SHIFT_H, USUAL_DAY_H, is_a_shift
from noise_desk.readers.table.titles import hint_in

_FOOTNOTE = re.compile(rf"({cells.FOOTNOTE_MARK})[ :=]*(\D.*)", re.DOTALL)
_LONGEST_HEADING = 90
HEADING = -1  # its place among the columns that name a workplace


class _Section(Struct):
    lines: list[Row] = field(default_factory=list)  # the text above it
    rows: list[Row] = field(default_factory=list)
    name: str = ""
    heading: int | None = None

    @property
    def hours(self) -> float:
        return _day_of(self.rows)


def _day_of(rows: Sequence[Row]) -> float:
    parts = {(row.index if row.is_own_part else str(row.cells.get(Role.TASK)), row.hours or 0) for row in rows}
    return sum(hours for _, hours in parts)


def line_of(ledger: Ledger, index: int) -> str:
    return " ".join(filter(None, ledger.sheet.rows[index]))


def without_lines(ledger: Ledger, rows: Sequence[Row]) -> list[Row]:
    """The rows of the table proper, with what the lines around them say."""
    sections = [_Section()]
    for at, row in enumerate(rows):
        is_line = _is_line(ledger, row, rows[at - 1] if at else None, rows[at + 1 : at + 3])
        last = sections[-1]
        if last.rows and (is_line or _follows_break(ledger, last.rows[-1], row)):
            sections.append(last := _Section())
        (last.lines if is_line else last.rows).append(row)
        if is_line:
            ledger.fates[row.index] = Reason.TEXT
    _read_footnotes(ledger, sections)
    _read_headings(ledger, [each for each in sections if each.rows])
    _read_working_days(ledger, sections)
    return [row for section in sections for row in section.rows]


def _follows_break(ledger: Ledger, above: Row, row: Row) -> bool:
    between = range(above.index + 1, row.index)
    ends = (Reason.TOTAL, Reason.RESULT)
    return any(
        at in row.block.headers or not any(ledger.sheet.rows[at]) or ledger.fates.get(at) in ends for at in between
    )


def _is_line(ledger: Ledger, row: Row, above: Row | None, below: Sequence[Row]) -> bool:
    answer, filled = ledger.answer_for(row.index), [cell for cell in ledger.sheet.rows[row.index] if cell]
    if row.index < row.block.first_header or answer in (Use.HEADING, Use.WORKING_DAY):
        return True
    if row.levels or row.group_times or answer:
        return False
    if words.working_days_in(line_of(ledger, row.index)) and not (
        row.time and Role.WORKPLACE in row.cells and Role.TASK not in row.cells
    ):
        return not _names_those_below(row, below)
    if row.fault:
        if len(filled) < 3 and any(row.index + step in row.block.headers for step in (1, 2)):
            return not any(cell[0].isdigit() or cells.is_error(cell) for cell in filled)
        is_apart = not above or above.index < row.index - 1 or above.index in ledger.fates
        is_in_first_column = (
            len(filled) == 1 and not filled[0][0].isdigit() and not cells.is_error(filled[0]) and len(filled[0]) > 8
        )
        return (
            filled[0].endswith(":")
            or is_in_first_column
            or (
                is_apart
                and not any(each.levels for each in below)
                and not any(map(cells.is_error, filled))
                and above is not None
            )
        )
    if row.has_figures:
        return row.index in row.block.headings and not _names_those_below(row, below)
    return not _names_those_below(row, below) and (
        len(filled) == 1 or not row.cells.keys() - {*NAMING_ROLES, Role.NOTE} or filled[0].endswith(":")
    )


def _names_those_below(row: Row, below: Sequence[Row]) -> bool:
    following = next((each for each in below if each.has_figures), None)
    named = [(role, place) for role in NAMING_ROLES for place in row.cells.get(role, ())]
    return following is not None and any(place not in following.cells.get(role, ()) for role, place in named)


def _read_footnotes(ledger: Ledger, sections: Sequence[_Section]) -> None:
    for line in (line for section in sections for line in section.lines):
        if found := _FOOTNOTE.fullmatch(line_of(ledger, line.index)):
            ledger.fates[line.index] = Reason.FOOTNOTE
            ledger.footnotes[found[1].strip("()[]⁽⁾")] = found[2]


def _find_heading(ledger: Ledger, section: _Section) -> None:
    """The line that says “Workplace: …”, or else the last one that states nothing else."""
    candidates = []
    for line in section.lines:
        text, answer = line_of(ledger, line.index), ledger.answer_for(line.index)
        key, colon, rest = text.partition(": ")
        is_keyed = hint_in(key, True) in (Role.WORKPLACE, Role.AREA, Role.WORKER)
        is_plain = len(text) <= _LONGEST_HEADING and (
            is_keyed or not colon or (not hint_in(key, True) and not hint_in(key, False))
        )
        if answer is Use.HEADING or (
            is_plain and ledger.fates[line.index] is Reason.TEXT and Role.NOTE not in line.cells
        ):
            name = rest if colon and is_keyed else ledger.label(line.index) if line.time else text
            candidates.append((answer is Use.HEADING, hint_in(key, True) is Role.WORKPLACE, line.index, name))
    if candidates:
        *_, section.heading, section.name = max(candidates)
    else:
        section.name = section.rows[0].block.own_names.get(section.rows[0].index - 1, "")
    section.name = section.name.strip(" :")


def _read_headings(ledger: Ledger, sections: list[_Section]) -> None:
    for section in sections:
        _find_heading(ledger, section)
    if not sections:
        return
    block = sections[0].rows[0].block
    headed = _joined(sections, lambda each: bool(each.name))
    if block.of(Role.WORKPLACE, Role.GROUP_HOURS):
        _take_as_areas(ledger, headed, block)
    elif any(each.heading is not None and ledger.answer_for(each.heading) for each in headed) or _part_the_table(
        ledger, headed
    ):
        _name(ledger, _confirmed(ledger, headed), Role.WORKPLACE)
    elif (
        len(sections) > 1
        and _day_of([row for each in sections for row in each.rows]) > LONGEST_SHIFT_H
        and all(is_a_shift(each.hours) for each in sections)
        and block.of(Role.TASK)
    ):
        for number, section in enumerate(sections, 1):
            section.name = section.name or f"{ledger.sheet.name} {number}".strip()
        ledger.note(info(Topic.BLOCKS_ARE_WORKPLACES, count=len(sections)))
        _name(ledger, sections, Role.WORKPLACE)


def _joined(sections: Sequence[_Section], begins: Callable[[_Section], bool]) -> list[_Section]:
    joined: list[_Section] = []
    for section in sections:
        if not joined or begins(section):
            joined.append(replace(section, rows=list(section.rows)))
        else:
            joined[-1].rows += section.rows
    return joined


def _has_tasks(sections: Sequence[_Section]) -> bool:
    return any(row.time and (Role.TASK in row.cells or row.is_own_part) for each in sections for row in each.rows)


def _part_the_table(ledger: Ledger, headed: Sequence[_Section]) -> bool:
    if len(headed) < 2:
        return False
    are_days = all(words.names_a_time(each.name) for each in headed[1:])
    if not _has_tasks(headed):
        return not are_days
    whole = _day_of([row for each in headed for row in each.rows])
    if all(is_a_shift(each.hours) for each in headed):
        return not (are_days and abs(whole - headed[0].hours) < 0.01) or bool(
            re.search("schicht|shift", headed[1].name.casefold())
        )
    return not is_a_shift(whole) and not are_days


def _confirmed(ledger: Ledger, headed: Sequence[_Section]) -> list[_Section]:
    """A line in the middle of a day, or unlike the first heading, may be a mere remark."""
    has_tasks, kept = _has_tasks(headed), [headed[0]]

    def stands_over_header(section: _Section) -> bool:
        return any(at in section.rows[0].block.headers for at in range(section.heading or 0, section.rows[0].index))

    for section in headed[1:]:
        if has_tasks:
            is_doubtful = kept[-1].hours + section.hours <= 10
        else:
            is_doubtful = not headed[0].name or stands_over_header(headed[0]) != stands_over_header(section)
        if is_doubtful and section.heading is not None and not ledger.answer_for(section.heading):
            question = Question(
                "Does “{text}” name the workplace of the rows below it?", text=ledger.label(section.heading)
            )
            if ledger.ask_row(question, section.heading, Use.HEADING, Use.IGNORE) is Use.IGNORE:
                kept[-1].rows += section.rows
                continue
        kept.append(section)
    return kept


def _take_as_areas(ledger: Ledger, headed: Sequence[_Section], block: Block) -> None:
    are_areas = len(headed) > 1 and all(each.name and Role.WORKPLACE in each.rows[0].cells for each in headed)
    if are_areas and not block.of(Role.AREA) and not any(words.names_a_time(each.name) for each in headed):
        _name(ledger, headed, Role.AREA)
        for row in (each.rows[0] for each in headed):
            row.block.areas_part_workplaces = not _has_tasks(headed) or all(each.hours >= 5.5 for each in headed)


def _name(ledger: Ledger, sections: Sequence[_Section], role: Role) -> None:
    for section in sections:
        if section.name:
            section.rows[0].cells.setdefault(role, {})[HEADING] = section.name
        if section.heading is not None:
            ledger.fates[section.heading] = Use.HEADING


def working_day_on_cover(sheets: Sequence[Sheet]) -> float | None:
    """The one length of a shift that the sheets without a column of levels state."""
    covers = (sheet for sheet in sheets if (index := header_index(sheet)) is None or not sense_of(sheet.rows[index])[0])
    lines = (" ".join(filter(None, row)) for sheet in covers for row in sheet.rows[:HEADER_WITHIN_ROWS])
    stated = {
        _hours(each) for line in lines if not words.mentions_a_break(line) for each in words.working_days_in(line)
    } - {None}
    return stated.pop() if len(stated) == 1 else None


def states_working_day(ledger: Ledger, block: Block) -> bool:
    ends = (*block.body[:15], *block.body[-10:])
    return bool(ledger.general_day_h) or any(words.working_days_in(line_of(ledger, index)) for index in ends)


def _read_working_days(ledger: Ledger, sections: Sequence[_Section]) -> None:
    """A shift's length holds for the rows below it. Under the table, it holds for those that have none."""
    rows = [row for section in sections for row in section.rows]
    has_bearing = any(
        row.time.is_share if row.time else row.levels and not row.block.of(Role.TASK) for row in rows
    ) or any(each.is_share for row in rows for each in row.group_times.values())
    titles = (column.title for block in ledger.blocks for column in block.of(Role.HOURS, Role.GROUP_HOURS))
    general = current = next(
        (_hours(found[0]) for title in titles if (found := words.working_days_in(title))), ledger.general_day_h
    )
    for number, section in enumerate(sections):
        stated = [each for line in section.lines if (each := _working_day(ledger, line.index, has_bearing))]
        is_headed = any(ledger.fates.get(line.index) is Use.HEADING for line in section.lines)
        if (
            number == 0
            and stated
            and (
                not is_headed
                or (ledger.fates.get(stated[0][1]) is not Use.HEADING and stated[0][1] < ledger.blocks[0].first_header)
            )
        ):
            general = stated[0][0]
        current = stated[-1][0] if stated else general if is_headed else current
        for row in section.rows or rows:
            if current and not (row.block.of(Role.HOURS) and not row.block.of(Role.TASK)):
                row.stated_day_h = current if section.rows else row.stated_day_h or current


def _hours(text: str) -> float | None:
    time = attempt(cells.time, text)
    return time.amount if time and 3 <= time.amount <= 24 else None


def _working_day(ledger: Ledger, index: int, has_bearing: bool) -> tuple[float, int] | None:
    text = line_of(ledger, index)
    found = [hours for each in words.working_days_in(text) if (hours := _hours(each))]
    is_sure = len(found) == 1 and not (words.mentions_a_break(text) and not re.search("eff|net", text.casefold()))
    if not found and (period := attempt(cells.period, words.shift_period_in(text))):
        found = [hours for hours in [cells.hours_between(*period)] if hours != USUAL_DAY_H]
    if not found or not (is_sure or has_bearing):
        return None
    if not is_sure and ledger.answer_for(index) is not Use.WORKING_DAY:
        question = Question(
            "Is the effective working day {hours}, as “{text}” suggests? If the line is left out, it is 8 h.",
            hours=lambda lang: lang.duration(found[0]),
            text=ledger.label(index),
        )
        if ledger.ask_row(question, index, Use.WORKING_DAY, Use.IGNORE) is Use.IGNORE:
            return None
    if ledger.fates[index] is not Use.HEADING:
        ledger.fates[index] = Use.WORKING_DAY
    return found[0], index
