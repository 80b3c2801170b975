"""Rows of a readings table, gathered into workplaces and tasks."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from noise_desk.core.exposure.equipment import Instrument
from noise_desk.core.exposure.plan import Reading, Strategy, Task, Workplace
from noise_desk.core.exposure.screening import HOURS_PER_DAY
from noise_desk.core.findings import Topic, error, info, warning
from noise_desk.core.records import name_key
from noise_desk.core.rounding import denoised
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Basis, Ledger, Question, Reason, Use
from noise_desk.readers.table.cells import Time
from noise_desk.readers.table.roles import DAILY_ROLES, NAMING_ROLES, Meaning, Role
from noise_desk.readers.table.row_readings import check_length, readings_of
from noise_desk.readers.table.rows import NAME_JOINT, Row, group_name, instrument_kind, refusal_for
from noise_desk.readers.table.sketch import LONGEST_SHIFT_H, USUAL_DAY_H, is_a_shift
from noise_desk.wording.refusal import Refusal, shortened

_HALF_A_SECOND_H = 0.5 / 3600


def _grouped(rows: Sequence[Row], key: Callable[[Row], Hashable]) -> list[list[Row]]:
    groups: dict[Hashable, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return list(groups.values())


def _fill_down(rows: Sequence[Row], role: Role) -> None:
    """Joins the columns of one role. An empty cell repeats the one above, until one to its left changes."""
    last: dict[int, str] = {}
    for row in rows:
        for place, text in sorted(row.cells.get(role, {}).items()):
            if name_key(text) != name_key(last.get(place, "")):
                last = {at: each for at, each in last.items() if at < place} | {place: text}
        if last:
            row.cells[role] = NAME_JOINT.join(dict.fromkeys(last.values()))


def _key(row: Row, role: Role) -> str:
    return name_key(row.cells.get(role, ""))


class Planner:
    """Of one sheet. Meters that are named by their model join `instruments`, which all sheets share."""

    def __init__(self, ledger: Ledger, instruments: dict[str, Instrument]) -> None:
        self._ledger, self._instruments = ledger, instruments
        self.rows_of: dict[str, list[Row]] = {}  # by the id of a task or a workplace

    def workplaces(self, rows: Sequence[Row]) -> list[Workplace]:
        for row in rows:
            if row.fault:
                raise row.fault
            for note in row.notes:
                self._ledger.note(note)
        found: list[Workplace] = []
        for part in _grouped(
            rows, lambda row: (bool(row.block.of(Role.GROUP_HOURS)), row.block.has_times, bool(row.block.of(Role.TASK)))
        ):
            for role in NAMING_ROLES[:2]:
                _fill_down(part, role)
            by_name = _grouped(
                part, lambda row: (_key(row, Role.AREA) * row.block.areas_part_workplaces, _key(row, Role.WORKPLACE))
            )
            for group in by_name:
                _fill_down(group, Role.TASK)
                found += self._of_matrix(group) if group[0].block.of(Role.GROUP_HOURS) else self._of_rows(group)
        return found

    def _of_rows(self, rows: list[Row]) -> Iterator[Workplace]:
        if groups := [group_name(each) for each in rows[0].block.columns if each.names_group]:
            for name in groups:
                own = [replace(row, levels=row.group_levels.get(name, []), cells=dict(row.cells)) for row in rows]
                if any(row.levels for row in own):
                    full_name = NAME_JOINT.join(filter(None, (rows[0].cells.get(Role.WORKPLACE), name)))
                    yield self._workplace(full_name, [row for row in own if row.levels or row.time])
        elif not self._is_mere_text(rows):
            yield self._workplace(rows[0].cells.get(Role.WORKPLACE, self._ledger.sheet.name), rows)

    def _of_matrix(self, rows: list[Row]) -> Iterator[Workplace]:
        block = rows[0].block
        for column in block.of(Role.GROUP_HOURS):
            name, own = group_name(column), []
            facts = {role: value for (group, role), value in block.group_facts.items() if group == name}
            for task in _grouped(rows, lambda row: _key(row, Role.TASK)):
                if any(name in row.group_times for row in task):
                    own += [replace(row, time=row.group_times.get(name), cells=row.cells | facts) for row in task]
            if own:
                yield self._workplace(name, own)
        for task in _grouped(rows, lambda row: _key(row, Role.TASK)):
            if not any(row.group_times for row in task):
                self._ledger.fates |= {row.index: Reason.NO_TIME if row.levels else Reason.TEXT for row in task}

    def _is_mere_text(self, rows: Sequence[Row]) -> bool:
        is_text = not any(row.has_figures for row in rows)
        if is_text or all(row.time and not row.time.amount for row in rows):
            self._ledger.fates |= {row.index: Reason.TEXT if is_text else Reason.NO_TIME for row in rows}
            return True
        return False

    def _at(self, refusal: Refusal, row: Row, *uses: Use) -> Question:
        return self._ledger.about_row(Question.of(refusal), row.index, *uses)

    def _once(self, rows: Sequence[Row], *roles: Role) -> Any:
        stated = [(row, role, row.cells[role]) for row in rows for role in roles if role in row.cells]
        for row, role, value in stated[1:]:
            first = stated[0][2]
            if abs(value - first) > _HALF_A_SECOND_H if isinstance(value, float) else value != first:
                number = self._ledger.sheet.row_number(stated[0][0].index)
                question = Question("The value differs from that in row {row}. It can be stated only once.", row=number)
                for column in row.block.of(role)[:1]:
                    other = Role.HOURS_PER_ROW if Role.TASK in row.cells else Role.MINUTES
                    self._ledger.about_column(
                        question, column, Meaning(other, column.meaning.unit) if role is Role.HOURS else Meaning()
                    )
                raise self._ledger.about_row(question, row.index, Use.IGNORE)
        return stated[0][2] if stated else None

    def _workplace(self, name: str, rows: list[Row]) -> Workplace:
        names_tasks = any(Role.TASK in row.cells or row.is_own_part for row in rows)
        strategy = self._once(rows, Role.STRATEGY) or (Strategy.TASK if names_tasks else Strategy.FULL_DAY)
        common_instrument = self._common_instrument(rows)
        stated_day_h = next((row.stated_day_h for row in rows if row.stated_day_h), None)
        working_day_h = self._once(rows, Role.WORKING_DAY) or stated_day_h
        if working_day_h == stated_day_h != USUAL_DAY_H and working_day_h:
            self._ledger.note(info(Topic.WORKING_DAY_FROM_TEXT, day_h=working_day_h))
        for row in rows:
            if row.time:
                row.cells[Role.HOURS] = float(f"{row.time.hours(working_day_h or USUAL_DAY_H):.15g}")
                if row.time.is_share:
                    self._ledger.note(info(Topic.SHARES_OF_DAY, day_h=working_day_h or USUAL_DAY_H))
        tasks: list[Task] = []
        readings: list[Reading] = []
        if strategy is Strategy.TASK:
            headings = [row for row in rows if names_tasks and Role.TASK not in row.cells and not row.levels]
            working_day_h = self._once(headings, Role.HOURS) or working_day_h
            parts = [row for row in rows if not names_tasks or Role.TASK in row.cells or row.levels]
            tasks = self._tasks(name, parts, common_instrument, working_day_h)
        else:
            working_day_h = self._once(rows, Role.HOURS, Role.WORKING_DAY) or stated_day_h
            readings = [
                each for row in rows for each in readings_of(self._ledger, row, common_instrument, keeps_task=True)
            ]
            if any(Role.HOURS_MIN in row.cells or Role.HOURS_MAX in row.cells for row in rows):
                self._ledger.notes.append(info(Topic.RANGE_IGNORED, name=name))
        areas = {row.cells.get(Role.AREA, "") for row in rows}
        workplace = Workplace(
            name=name,
            area=areas.pop() if len(areas) == 1 else "",
            strategy=strategy,
            tasks=tuple(tasks),
            readings=tuple(readings),
            working_day_h=working_day_h,
            group_size=self._group_size(rows),
            instrument=common_instrument,
        )
        self.rows_of[workplace.id] = rows
        return workplace

    def _group_size(self, rows: Sequence[Row]) -> int | None:
        """A column that only hints at a headcount may give one for each task."""
        sizes = {row.cells[Role.GROUP_SIZE] for row in rows if Role.GROUP_SIZE in row.cells}
        if len(sizes) > 1 and (
            hinted := [each for each in rows[0].block.of(Role.GROUP_SIZE) if each.basis < Basis.TITLE]
        ):
            self._ledger.note(info(Topic.COLUMNS_IGNORED, column=hinted[0].name, columns=(hinted[0].name,)))
            return None
        size: int | None = self._once(rows, Role.GROUP_SIZE)
        return size

    def _common_instrument(self, rows: Sequence[Row]) -> str:
        last = ""
        for row in rows:
            if text := row.cells.get(Role.INSTRUMENT):
                last = self._instrument(text)
            row.instrument = last
        used = {row.instrument for row in rows if row.levels}
        return used.pop() if len(used) == 1 else ""

    def _instrument(self, text: str) -> str:
        try:
            return cells.choice_named(Role.INSTRUMENT, text)
        except ValueError:
            meter = Instrument(name=text, kind=instrument_kind(text))
            return self._instruments.setdefault(name_key(text), meter).id

    def _tasks(self, name: str, rows: list[Row], common_instrument: str, working_day_h: float | None) -> list[Task]:
        tasks, total_h = [], 0.0
        groups = _grouped(rows, lambda row: _key(row, Role.TASK))
        self._check_repeats(groups, working_day_h)
        for group in groups:
            parts = _own_parts(group)
            for number, part in enumerate(parts, 1):
                if self._is_mere_text(part):
                    continue
                task = self._task(part, _part_name(part[0], number, len(parts)), common_instrument, working_day_h)
                tasks.append(task)
                self.rows_of[task.id] = part
                total_h += task.duration_h or 0
                if denoised(total_h) > HOURS_PER_DAY:
                    raise self._about_sum(
                        refusal_for(error(Topic.DAY_OVER_24_H, total_h=total_h)), part[0], confirms=False
                    )
        if rows:
            self._check_sum(name, rows, total_h, working_day_h)
        return tasks

    def _about_sum(self, refusal: Refusal, row: Row, confirms: bool) -> Question:
        question = self._at(refusal, row)
        for column in (row.block.of(*DAILY_ROLES) or row.block.of(Role.END, Role.PERIOD))[:1]:
            others = [Meaning(column.role, "min")] * (column.meaning.unit == "h")
            self._ledger.about_column(question, column, *[column.meaning] * confirms, *others, Meaning())
        return question

    def _check_sum(self, name: str, rows: Sequence[Row], total_h: float, working_day_h: float | None) -> None:
        """A table in the documented form gets a finding for an odd sum. For any other, it shows a misunderstanding."""
        block = rows[0].block
        timed = block.of(*DAILY_ROLES) or block.of(Role.END, Role.PERIOD)
        is_documented = (
            all(each.basis is Basis.TITLE for each in block.of(*DAILY_ROLES, Role.TASK))
            and block.of(Role.HOURS)
            and not any(row.time and row.time.is_share for row in rows)
        )
        is_odd = total_h > (working_day_h or LONGEST_SHIFT_H - 1) + 1 or (total_h < 2 and not block.of(*DAILY_ROLES))
        shares = sum(
            {
                (_key(row, Role.TASK), row.time.amount): row.time.amount
                for row in rows
                if row.time and row.time.is_share
            }.values()
        )
        if (
            timed
            and (is_odd or shares > 1.02)
            and not is_documented
            and all(each.basis < Basis.ANSWER for each in timed)
        ):
            cause = Refusal(
                "The times of “{name}” add up to {hours}. Is that one working day?",
                name=shortened(name),
                hours=lambda lang: lang.duration(total_h),
            )
            raise self._about_sum(cause, rows[0], confirms=True)

    def _check_repeats(self, groups: Sequence[Sequence[Row]], working_day_h: float | None) -> None:
        """A task that states the same time in several rows: once, as documented, or each time?"""
        timed = [[row for row in group if row.time] for group in groups]
        repeated = next((rows for rows in timed if len(rows) > 1 and not rows[0].is_own_part), None)
        columns = repeated[0].block.of(Role.HOURS) if repeated else []
        if not repeated or not columns or columns[0].basis is Basis.ANSWER or len({row.hours for row in repeated}) > 1:
            return
        once, each = (sum(row.cells[Role.HOURS] for rows in timed for row in rows[:end]) for end in (1, None))
        day_h = working_day_h or USUAL_DAY_H
        if abs(each - day_h) >= abs(once - day_h):
            return
        first, second = repeated[:2]
        others_between = any(first.index < row.index < second.index for rows in timed for row in rows)
        are_apart = others_between or first.cells.get(Role.START) != second.cells.get(Role.START)
        name, unit = shortened(first.cells.get(Role.TASK, "")), columns[0].meaning.unit
        question = Question("“{name}” states its time in several rows. Does it count once, or for each row?", name=name)
        self._ledger.about_column(question, columns[0], Meaning(Role.HOURS, unit), Meaning(Role.HOURS_PER_ROW, unit))
        self._ledger.about_row(question, second.index)
        on_own_days = all(
            len({row.cells.get(Role.DATE) for row in rows} - {None}) == len(rows) for rows in timed if len(rows) > 1
        )
        if are_apart and not on_own_days and is_a_shift(each) and abs(each - day_h) <= 0.5:
            raise question
        if are_apart or abs(each - day_h) < 0.01:
            self._ledger.doubt(question, warning(Topic.TIME_COUNTS_ONCE, name=name))

    def _task(self, rows: list[Row], name: str, common_instrument: str, working_day_h: float | None) -> Task:
        first = rows[0]
        if not name and first.block.of(Role.TASK) and Role.STRATEGY not in first.cells and not first.is_own_part:
            raise self._at(
                Refusal("The reading belongs to no task. Name the task in its first row."), first, Use.IGNORE
            )
        duration_h, shortest_h, longest_h = (
            self._once(rows, role) for role in (Role.HOURS, Role.HOURS_MIN, Role.HOURS_MAX)
        )
        time = next((row.time for row in rows if row.time), Time(0))
        if time.longest and shortest_h is None and longest_h is None:
            time = time.times((working_day_h or USUAL_DAY_H) if time.is_share else 1)
            shortest_h, longest_h = time.shortest, time.longest
        if duration_h is None and first.block.has_times:
            raise self.without_duration(name, first)
        if (shortest_h is None) != (longest_h is None):
            raise self._at(refusal_for(error(Topic.RANGE_INCOMPLETE)), first)
        if (
            duration_h
            and shortest_h is not None
            and not denoised(shortest_h) <= denoised(duration_h) <= denoised(longest_h)
        ):
            raise self._at(refusal_for(error(Topic.DURATION_OUTSIDE_RANGE)), first)
        for row in rows:
            check_length(self._ledger, row, duration_h)
        readings = tuple(
            each for row in rows for each in readings_of(self._ledger, row, common_instrument, keeps_task=False)
        )
        return Task(
            name=name,
            duration_h=duration_h,
            shortest_h=shortest_h,
            longest_h=longest_h,
            readings=readings,
            estimated_level_db=self._once(rows, Role.ESTIMATE),
            estimated_u_db=self._once(rows, Role.ESTIMATE_U),
        )

    def without_duration(self, name: str, row: Row) -> Question:
        question = Question("The task “{name}” has no duration. State its hours per day.", name=shortened(name))
        if not row.block.has_times:
            for column in row.block.of(Role.MINUTES)[:1]:
                self._ledger.about_column(question, column, Meaning(Role.HOURS, column.meaning.unit))
            for column in row.block.of(Role.TASK)[:1]:
                self._ledger.about_column(question, column, Meaning(Role.WORKPLACE))
            question.column = None
        return self._ledger.about_row(question, row.index, *[Use.IGNORE] * row.block.has_times)


def _own_parts(rows: list[Row]) -> list[list[Row]]:
    """Each time of a task is a part of the day, with the readings in and below its row."""
    parts: list[list[Row]] = []
    for row in rows:
        if not parts or (
            row.is_own_part
            and any(each.time for each in parts[-1])
            and (Role.START not in row.cells or row.cells[Role.START] != parts[-1][0].cells.get(Role.START))
        ):
            parts.append([])
        parts[-1].append(row)
    return parts


def _part_name(row: Row, number: int, count: int) -> str:
    name, start, end = (row.cells.get(role, "") for role in (Role.TASK, Role.START, Role.END))
    if count == 1 and (name or not row.is_own_part):
        return str(name)
    part = f"{start:%H:%M}–{end:%H:%M}" if start != "" and end != "" else str(number)
    return f"{name} ({part})" if name else part
