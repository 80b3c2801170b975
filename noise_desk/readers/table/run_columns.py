"""A list in which each row stands for a whole day, such as a dosimeter's runs."""

import re
from collections.abc import Hashable
from statistics import median

from noise_desk.core.findings import Topic, info, warning
from noise_desk.readers.table import words
from noise_desk.readers.table.account import Answers, Basis, Column, Question
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.readers.table.sketch import (
    LONGEST_SHIFT_H,
    SHORTEST_SHIFT_H,
    USUAL_DAY_H,
    Hours,
    Kind,
    Sketch,
    are_shifts,
)
from noise_desk.readers.table.titles import words_of

SHORTEST_RUN_H = 3.0  # of a dosimeter that stands for a day


def stated_hours(hours: Hours | None) -> list[float]:
    return [each for each in hours or () if each]


def are_runs(sketch: Sketch, hours: Hours | None) -> bool:
    """Each row stands for a whole day."""
    block = sketch.block
    if any(each.basis is Basis.ANSWER for each in block.of(Role.TASK, Role.HOURS_PER_ROW)):
        return False
    if not stated_hours(hours):
        measured = stated_hours(sketch.hours(each[0], each[0].meaning.unit)) if (each := block.of(Role.MINUTES)) else []
        return bool(measured) and median(measured) >= SHORTEST_RUN_H and not block.of(Role.HOURS)
    stated = stated_hours(hours)
    if named := block.of(Role.TASK):
        groups = sketch.keys(block.of(Role.WORKPLACE))
        is_too_long = max(sketch.days(hours or (), groups, sketch.keys(named))) > LONGEST_SHIFT_H
        return (
            is_too_long
            and len(stated) == len(sketch.indexes)
            and min(stated) >= 4.5
            and max(stated) <= LONGEST_SHIFT_H
            and bool(block.of(Role.WORKER, Role.DATE))
        )
    return min(stated) >= SHORTEST_SHIFT_H or (
        len(stated) > 2 and min(stated) >= SHORTEST_RUN_H and are_shifts(stated, 0.6)
    )


def settle_runs(sketch: Sketch, hours: Hours | None, hints: dict[int, Role | None]) -> None:
    block, ledger = sketch.block, sketch.ledger
    for column in block.of(Role.TASK):
        if (
            not block.of(Role.WORKPLACE)
            and Role.WORKPLACE not in hints.values()
            and len(set(sketch.filled(column))) > 1
        ):
            question = Question(
                "Each row is a whole day's measurement. Does each entry here stand for a workplace of its own?"
            )
            raise ledger.about_column(question, column, Meaning(Role.WORKPLACE), Meaning(Role.NOTE))
        column.take(Role.NOTE)
    group_runs(sketch, hints)
    for column in block.of(Role.HOURS):
        if column.basis is Basis.ANSWER:
            continue
        found: dict[Hashable, list[float]] = {}
        for key, each in zip(sketch.keys(block.of(Role.WORKPLACE)), hours or (), strict=True):
            found.setdefault(key, []).extend([each] if each else [])
        differ = any(len(set(each)) > 1 for each in found.values())
        is_named = bool(re.search("expos|einwirk|arbeits|schicht|shift|tag|day", words_of(column.title)))
        repeated = [each[0] for each in found.values() if each and abs(each[0] - USUAL_DAY_H) > 0.01]
        offers = Meaning(Role.MINUTES, column.unit or "h"), Meaning(Role.WORKING_DAY, column.unit or "h")
        question = Question("Is this how long was measured, or the length of the working day?")
        if differ and is_named:
            raise ledger.about_column(question, column, *offers)
        if (
            block.of(Role.WORKING_DAY)
            or (block.states_working_day and not is_named)
            or (differ and column.title != "hours")
        ):
            column.take(Role.MINUTES, column.unit or "h")
            ledger.note(info(Topic.READ_AS_TIME_MEASURED, column=column.name))
        elif (
            repeated
            and not is_named
            and column.title != "hours"
            and block.of(Role.WORKER, Role.DATE)
            and not block.of(Role.MINUTES)
        ):
            finding = warning(Topic.READ_AS_WORKING_DAY, column=column.name, day_h=repeated[0])
            if column.basis < Basis.TITLE:
                raise ledger.about_column(question, column, *offers)
            ledger.doubt(ledger.about_column(question, column, *offers), finding)


def about_groups(sketch: Sketch, column: Column) -> Question:
    question = Question("The entries in this column divide the rows into groups. Is each a workplace of its own?")
    return sketch.ledger.about_column(question, column, Meaning(Role.WORKPLACE), Meaning(column.role))


def group_runs(sketch: Sketch, hints: dict[int, Role | None]) -> None:
    """Without parts of a day there are no sums to go by."""
    block = sketch.block
    free = [
        each for each in block.columns if each.is_open and (each.place in hints or sketch.kind(each.place) is Kind.TEXT)
    ]
    free += [each for each in block.of(Role.AREA) if each.basis < Basis.ANSWER]
    for column in sorted(free, key=lambda each: (hints.get(each.place) is not Role.WORKPLACE, each.place)):
        hint, named = hints.get(column.place) or column.role, block.of(Role.WORKPLACE)
        groups = sorted([*named, column], key=lambda each: each.place)
        splits = len(set(sketch.keys(groups))) > len(set(sketch.keys(named)))
        if hint is Role.AREA and named:
            column.take(Role.AREA)
            block.areas_part_workplaces = True
        elif hint in (Role.WORKPLACE, Role.AREA) and not named:
            column.take(Role.WORKPLACE)
        elif splits and column.title and not _is_harmless(sketch, column, has_workplaces=bool(named)):
            question = about_groups(sketch, column)
            raise question.offering(
                *(
                    Answers(columns={sketch.ledger.column_key(column): Meaning(role)})
                    for role in (Role.WORKER, Role.TASK)
                )
            )


def is_yes_or_no(sketch: Sketch, column: Column) -> bool:
    return all(re.fullmatch(r"ja|nein|yes|no|x|ok|[jny]", text.casefold()) for text in sketch.filled(column))


def _is_harmless(sketch: Sketch, column: Column, has_workplaces: bool) -> bool:
    """Remarks here and there, days, and the numbers of readings."""
    texts, filled = sketch.texts(column.place), sketch.filled(column)
    is_numbering = all(words.numbers_a_reading(text) or words.names_a_time(text) for text in filled)
    is_reference = len(set(filled)) == len(texts) and bool(has_workplaces or sketch.block.of(Role.WORKER, Role.DATE))
    is_sporadic = not texts[0] or len(set(filled)) == 1
    return (
        is_numbering
        or is_yes_or_no(sketch, column)
        or is_sporadic
        or (is_reference and (has_workplaces or all(re.search(r"\d", text) for text in filled)))
    )
