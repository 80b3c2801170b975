"""The sheets of a table together: tasks that were measured once, and sheets that only repeat results."""

import re
from collections.abc import Hashable, Sequence

from msgspec import Struct, field
from msgspec.structs import replace

from noise_desk.core.exposure.day import daily_level
from noise_desk.core.exposure.plan import Activity, Measured, Task, Workplace
from noise_desk.core.exposure.sharing import joined, parted
from noise_desk.core.findings import Topic, info
from noise_desk.core.law.setting import Setting
from noise_desk.core.records import name_key, new_id
from noise_desk.project.sharing import self_contained
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Answers, Ledger, Question, Reason, Use
from noise_desk.readers.table.plans import Planner
from noise_desk.readers.table.roles import DOSE_FIELDS, Role
from noise_desk.readers.table.sketch import looks_like_levels
from noise_desk.readers.table.titles import words_of

_OVERVIEW = re.compile(
    r"uebersicht|ueberblick|zusammenf|ergebnis|auswert|summary|overview|result|deckblatt|gesamt|kataster"
)
_AUXILIARY = re.compile(
    r"[ck]alib|legende|legend|hinweis|notes|geraete|instrument|ausloese|grenzwert|limits|hintergrund|background"
)


class Part(Struct, eq=False):
    """What one sheet has yielded."""

    ledger: Ledger
    planner: Planner
    workplaces: list[Workplace] = field(default_factory=list)
    question: Question | None = None

    def leave_out(self, reason: Reason) -> None:
        self.ledger.reason, self.workplaces, self.question = reason, [], None
        self.ledger.notes.clear()

    def about_sheet(self, question: Question, *uses: Use) -> Question:
        name = self.ledger.sheet.name
        return question.offering(*(Answers(sheets={name: use}) for use in uses)).at(sheet=name)


def _levels_of(task: Measured) -> list[float]:
    levels = (*(each.level_db for each in task.readings), getattr(task, "estimated_level_db", None))
    return [each for each in levels if each is not None]


def share_readings(parts: Sequence[Part]) -> tuple[Activity, ...]:
    """A task with a time and no level takes the readings of the one task of that name that has some.

    So do the tasks that a matrix has made of the same rows. They come joined with the activities that are returned.
    """
    measured: dict[str, list[Task]] = {}
    for task in (task for part in parts for workplace in part.workplaces for task in workplace.tasks):
        if _levels_of(task):
            measured.setdefault(name_key(task.name), []).append(task)
    owners = {task.id: each for part in parts for each in part.workplaces for task in each.tasks}
    # A list of measuring points may stand beside tables that have looked its levels up.
    lent = {
        task.id
        for tasks in measured.values()
        for task in tasks[:50]
        if task.duration_h is None
        and any(each.duration_h and _levels_of(each) == _levels_of(task) for each in tasks[:50])
    }

    origins = {name: tasks[0] for name, tasks in measured.items() if len({tuple(_levels_of(t)) for t in tasks}) == 1}
    first_of_rows: dict[Hashable, Task] = {}
    source_of: dict[str, Task] = {}
    for part in parts:
        for task in (task for workplace in part.workplaces for task in workplace.tasks):
            rows = part.planner.rows_of[task.id]
            if _levels_of(task) and rows[0].block.of(Role.GROUP_HOURS):
                key = (part, tuple(row.index for row in rows if row.levels), tuple(_levels_of(task)))
                source_of[task.id] = first_of_rows.setdefault(key, task)
            elif (
                not _levels_of(task)
                and not any(row.has_dose for row in rows)
                and task.duration_h
                and task.name
                and (found := origins.get(name_key(task.name)))
            ):
                source_of[task.id] = source_of[found.id] = found
                lent.add(found.id)
                part.ledger.note(info(Topic.READINGS_SHARED, name=task.name))
    activities = {
        source.id: parted(self_contained(source, owners[source.id]), new_id())[1]
        for source in {each.id: each for each in source_of.values()}.values()
    }

    def completed(task: Task) -> Task:
        if task.id not in source_of:
            return task
        activity = activities[source_of[task.id].id]
        return joined(replace(task, activity=activity.id), activity)

    for part in parts:
        whole = (replace(each, tasks=tuple(map(completed, each.tasks))) for each in part.workplaces)
        part.workplaces = [each for each in whole if _stands_alone(part, each, lent)]
    return tuple(activities.values())


def _stands_alone(part: Part, workplace: Workplace, lent: set[str]) -> bool:
    """A list of measured tasks without times has done its work once others have taken its readings."""
    rows_of, untimed = part.planner.rows_of, [task for task in workplace.tasks if task.duration_h is None]
    if not any(_levels_of(each) for each in (workplace, *workplace.tasks)) and not rows_of[workplace.id][0].block.of(
        Role.LEVEL, *DOSE_FIELDS
    ):
        part.ledger.fates |= {row.index: Reason.NO_LEVELS for row in rows_of[workplace.id]}
        return False
    if untimed and not lent:
        part.question = part.question or part.planner.without_duration(untimed[0].name, rows_of[untimed[0].id][0])
    for task in untimed:
        part.ledger.fates |= {row.index: Reason.NO_TIME for row in rows_of[task.id] if lent and task.id not in lent}
    return not untimed


def set_aside_overviews(parts: Sequence[Part]) -> None:
    """An overview gives one level for each workplace, and that is the result of other rows."""
    for part in parts:
        if not part.ledger.reason and name_key(part.ledger.sheet.name) not in map(name_key, part.ledger.answers.sheets):
            others = [each for other in parts if other is not part for each in other.workplaces]
            if others and len(parts) < 200:
                _judge_sheet(part, others, [other.ledger.sheet.name for other in parts if other is not part])
        _set_aside_results(part)


def _is_single(workplace: Workplace) -> bool:
    return len(workplace.all_readings) <= 1 and len(workplace.tasks) <= 1


def _is_one_of(level_db: float, results: Sequence[float | None]) -> bool:
    return any(each and abs(each - level_db) <= (0.5 if level_db.is_integer() else 0.15) for each in results)


def _judge_sheet(part: Part, others: Sequence[Workplace], sheet_names: Sequence[str]) -> None:
    ledger = part.ledger
    title = words_of(ledger.sheet.name)
    if (
        any(len(each.tasks) > 1 and all(task.duration_h for task in each.tasks) for each in part.workplaces)
        or len(ledger.sheet.rows) > 500
    ):
        return
    if _AUXILIARY.search(title) and not any(each.tasks for each in part.workplaces):
        part.leave_out(Reason.NO_BEARING)
        return
    names = {name_key(name) for name in (*sheet_names, *(each.name for each in others))}
    results = [daily_level(each, Setting()) for each in others]
    rows = [
        ledger.sheet.rows[at]
        for block in ledger.blocks
        for at in block.body
        if at > block.first_header and at not in ledger.fates
    ]
    stated = [
        (row, found)
        for row in rows
        if (
            found := [
                each.db for cell in row if looks_like_levels(cell) for each in attempt(cells.levels, cell, "") or ()
            ]
        )
    ]
    matches = [any(_is_one_of(each, results) for each in levels_db) for _, levels_db in stated]
    named = [any(name_key(cell) in names for cell in row if cell) for row, _ in stated]
    is_brief = 0 < len(stated) <= len(others) + 1 and (
        all(map(_is_single, part.workplaces)) or any(named) or bool(_OVERVIEW.search(title))
    )
    says_so = bool(_OVERVIEW.search(title))
    if is_brief and all(matches) and (says_so or all(named)):
        part.leave_out(Reason.OVERVIEW)
    elif stated and (
        (says_so and not all(_OVERVIEW.search(words_of(name)) for name in sheet_names))
        or (is_brief and (all(matches) or all(named)) and not all(map(_is_single, others)))
    ):
        question = Question(
            "This sheet could be an overview of results from the others. Does it hold readings of its own?"
        )
        part.question = part.about_sheet(question, Use.IGNORE, Use.USE)


def _set_aside_results(part: Part) -> None:
    """The same under a table, with a header of its own."""
    rows_of = part.planner.rows_of
    timed = [each for each in part.workplaces if len(each.tasks) > 1]
    blocks = {rows_of[each.id][0].block for each in timed}
    results = [daily_level(each, Setting()) for each in timed] if len(part.ledger.blocks) > 1 else []
    for workplace in list(part.workplaces) if results else ():
        rows, levels_db = rows_of[workplace.id], [each.level_db for each in workplace.all_readings if each.level_db]
        if (
            rows[0].block not in blocks
            and levels_db
            and not any(part.ledger.answer_for(row.index) for row in rows)
            and all(_is_one_of(each, results) for each in levels_db)
        ):
            part.ledger.fates |= {row.index: Reason.RESULT for row in rows}
            part.workplaces.remove(workplace)


def renamed(workplace: Workplace, part: Part, name: str) -> Workplace:
    """The only sheet's name says less than the file's."""
    first = part.planner.rows_of[workplace.id][0]
    is_unnamed = Role.WORKPLACE not in first.cells and not first.block.of(Role.GROUP_HOURS) and not first.group_levels
    return replace(workplace, name=name) if is_unnamed else workplace
