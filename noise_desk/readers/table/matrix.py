"""A matrix of tasks and groups: a column of times for each group."""

import re
from itertools import combinations

from noise_desk.readers.sheets.sheet import twin_columns
from noise_desk.readers.table.account import Answers, Basis, Question, Reason
from noise_desk.readers.table.day_sums import (
    NOT_DAILY,
    about_week,
    fitting_unit,
    may_be_time,
)
from noise_desk.readers.table.roles import DAILY_ROLES, Meaning, Role
from noise_desk.readers.table.rows import group_name
from noise_desk.readers.table.sketch import (
    Sketch,
)
from noise_desk.readers.table.titles import words_of


def settle_matrix(sketch: Sketch) -> bool:
    block = sketch.block
    chosen = block.of(Role.GROUP_HOURS)
    free = [
        each
        for each in block.columns
        if each.title
        and each.basis < Basis.TITLE
        and may_be_time(sketch, each)
        and (each.is_open or each.role in (Role.HOURS, Role.WORKPLACE))
    ]
    if not chosen and (len(free) < 2 or any(each.basis >= Basis.TITLE for each in block.of(*DAILY_ROLES))):
        return False
    units = {each.place: fitting_unit(sketch, each, as_a_whole=True) for each in free}
    fitting = [each for each in free if units[each.place]]
    # Groups share one unit, and are not titled as a duration beside others that are not.
    is_alike = len({(units[each.place], each.role is Role.HOURS) for each in fitting}) == 1
    if not chosen and (len(fitting) < 2 or not is_alike):
        return False
    if not chosen and all(
        re.search("mittag|morning|afternoon|pause|haelfte|half", words_of(each.title)) for each in fitting
    ):
        question = Question("Do these columns add up to one day, or does each stand for a group?")
        for role in (Role.HOURS, Role.GROUP_HOURS):
            question.offering(
                Answers(columns={sketch.ledger.column_key(each): Meaning(role, units[each.place]) for each in fitting})
            )
        raise sketch.ledger.about_column(question, fitting[0])
    common = next(iter([each.unit for each in chosen if each.unit] + [units[each.place] for each in fitting]), "h")
    for column in [*free, *block.of(Role.HOURS, Role.HOURS_PER_ROW)]:
        if re.search(r"summe|gesamt|total|\bsum\b", words_of(column.title)) and column.basis < Basis.ANSWER:
            column.leave_out(Reason.DERIVED)
        elif NOT_DAILY.search(words_of(column.title)):
            raise about_week(sketch, column, Role.GROUP_HOURS)
        elif (
            column in fitting
            or column not in free
            or (column.unit and column.unit == common)
            or (column.own_title and column.role)
        ):
            column.take(Role.GROUP_HOURS, units.get(column.place) or column.unit or common)
        else:
            question = Question("These numbers do not add up to a shift. Are they the times of a group all the same?")
            raise sketch.ledger.about_column(
                question, column, Meaning(Role.GROUP_HOURS, column.unit or common), Meaning()
            )
    for first, second in combinations(block.of(Role.GROUP_HOURS), 2):
        if group_name(first) == group_name(second):
            raise sketch.ledger.about_column(Question.of(twin_columns(first.name, second.name)), second, Meaning())
    return True
