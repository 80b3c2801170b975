"""A table in the documented form, with any mix of strategies, is read whole and without a question."""

import math
from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from tables import account_for, levels_of

from noise_desk.core.findings import Topic
from noise_desk.readers.table.account import Answers

LEVELS = st.lists(st.integers(700, 990).map(lambda tenths: tenths / 10), min_size=1, max_size=5, unique=True)
HEADERS = ("workplace;strategy;task;hours;LAeq", "Arbeitsplatz;Strategie;Tätigkeit;Dauer;LAeq")


def lex(day):
    return 10 * math.log10(sum(hours / 8 * fmean(10 ** (each / 10) for each in levels) for hours, levels in day))


@st.composite
def workplaces(draw, name):
    strategy = draw(st.sampled_from(["task", "job", "full-day"]))
    repeats_name, repeats_task, repeats_hours, states_strategy = (draw(st.booleans()) for _ in range(4))
    if strategy == "task":
        durations = draw(st.sampled_from([(8,), (5, 3), (4, 4), (1.5, 5, 1.5), (2, 3, 2.5)]))
        day = [(hours, draw(LEVELS)) for hours in durations]
        tasks = ["Sägen", "Fräsen", "Montage"]
    else:
        day = [(draw(st.sampled_from([8, 7.5, 9.25])), draw(LEVELS))]
        tasks = [draw(st.sampled_from(["", "Band"])) if strategy == "job" else ""]
    rows = []
    for task, (hours, levels) in zip(tasks, day, strict=False):
        for number, level in enumerate(levels):
            cells = (
                name * (repeats_name or not rows),
                strategy * ((states_strategy or strategy == "job") and (repeats_name or not rows)),
                task * (repeats_task or not number),
                str(hours) * (repeats_hours or not number),
                str(level),
            )
            rows.append(";".join(cells))
    return rows, lex(day)


@settings(max_examples=300)
@given(st.sampled_from(HEADERS), st.tuples(*map(workplaces, ("Zuschnitt", "Versand", "Schlosser"))), st.integers(1, 3))
def test_a_documented_table_is_read_whole(header, site, count):
    rows = [row for own, _ in site[:count] for row in own]
    account = account_for("|".join([header, *rows]))
    assert account.question is None
    assert sum(len(each.all_readings) for each in account.workplaces) == len(rows)
    assert levels_of(account) == approx([level for _, level in site[:count]])


@pytest.mark.parametrize("header", ["task;hours;LAeq;worker", "Tätigkeit;Dauer;LAeq;Mitarbeiter"])
@pytest.mark.parametrize("last_h", [2, 3, 5])
def test_a_long_day_measured_on_several_workers_is_read_as_release_1_did(header, last_h):
    table = f"{header}|Sägen;3;91;Huber|Fräsen;2;86;Huber|Montage;2;79;Roth|Packen;{last_h};75;Roth"
    account = account_for(table, Answers(asks_doubts=False))
    assert account.question is None
    assert levels_of(account) == approx([lex([(3, [91]), (2, [86]), (2, [79]), (last_h, [75])])])
    assert Topic.READ_AS_ONE_DAY in {note.code for note in account.notes}
    assert account_for(table, Answers(asks_doubts=True)).question


def test_a_time_that_is_repeated_on_other_days_counts_once_as_in_release_1():
    table = "task;hours;LAeq;date;start|Sägen;4;91;2026-03-10;07:00|Sägen;4;89;{day};12:00"
    account = account_for(table.format(day="2026-03-11"), Answers(asks_doubts=False))
    assert account.question is None
    assert levels_of(account) == approx([lex([(4, [91, 89])])])
    assert account_for(table.format(day="2026-03-10"), Answers(asks_doubts=False)).question
