"""What to do next: each piece of advice is checked by following it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace
from plans import (
    BY_LEVEL,
    assessed,
    band,
    full_days,
    louder,
    plans_near_action_values,
    readings,
    task,
    task_plan,
    welder,
    with_same_scatter,
)
from pytest import approx

from noise_desk.core.advice.levers import levers_of
from noise_desk.core.advice.outlook import goals_of
from noise_desk.core.law.rule_sets.germany import GERMANY
from noise_desk.core.law.rules import Action
from noise_desk.core.law.setting import Rules
from noise_desk.core.rounding import round_half_up


def goal(plan, aim, **setting):
    return next(each for each in goals_of(assessed(plan, **setting)) if each.aim == aim)


def test_fourteen_readings_are_needed_at_6_db():
    assert goal(full_days(64, 70, 76), "sampling-uncertainty").routes[0].added == ((None, 11),)


def test_the_advised_readings_reach_the_next_class_and_one_fewer_does_not():
    loud, quiet = task(4, 86, 89, 92), task(4, 80, 81, 82)
    ((advised, count),) = goal(task_plan(loud, quiet), "accuracy-class").routes[0].added

    def class_with(n):
        plan = task_plan(replace(loud, readings=readings(*with_same_scatter((86, 89, 92), n))), quiet)
        return assessed(plan).accuracy.accuracy_class.number

    assert (advised, class_with(3 + count), class_with(2 + count)) == (loud, 1, 2)


def test_a_class_1_meter_helps_where_no_number_of_readings_does():
    found = goal(full_days(81.5, 82.5, 83.5), "settle-verdict", rules="eu")
    assert (found.target, found.is_reachable_by_readings) == (80, False)
    assert [route.remedies for route in found.routes] == [("class-1-meter",)]


def test_better_durations_help():
    plan = task_plan(task(1, 94, 94, 94, shortest_h=0.5, longest_h=1.5), task(7, 60))
    assert [(route.remedies, route.added) for route in goal(plan, "accuracy-class").routes] == [
        (("exact-durations",), ())
    ]


def test_only_the_verdict_that_counts_is_advised_on():
    assert goals_of(assessed(welder())) == ()
    assert [(each.target, each.routes) for each in goals_of(assessed(welder(), rules="eu"))] == [(85, ())]


@pytest.mark.parametrize("levels", [(80, 83, 86), (79, 83, 87)])
def test_more_readings_settle_a_level_between_the_action_values(levels):
    goals = [
        each for each in goals_of(assessed(full_days(*levels, instrument="class-1"))) if each.aim == "settle-verdict"
    ]
    assert {(each.target, each.outcome, each.is_reachable_by_readings) for each in goals} == {
        (80, "exceeded", True),
        (85, "below", True),
    }


def test_no_reduction_is_read_off_a_band_that_tells_only_of_too_few_readings():
    result = assessed(full_days(64, 70, 76))
    assert (levers_of(result).reduction_for_verdict_db, band(result, "iso9612").is_useless) == ({}, True)


def test_the_welders_levers():
    levers = levers_of(assessed(welder()))
    assert (levers.points, levers.reduction_db) == (approx(85, abs=0.05), {"lower": 4.4, "upper": 0})
    assert levers.spans[1].by_action["lower"].longest_h is None  # grinding alone exceeds 80 dB(A)
    assert levers.spans[2].by_action["upper"].alone_h == approx(2.45, abs=0.02)


@pytest.mark.parametrize("rules", BY_LEVEL)
@given(plans_near_action_values(), st.sampled_from(list(Action)))
def test_the_advised_reduction_is_just_enough(rules, plan, action):
    def reduced(by_db):
        return assessed(louder(plan, -by_db), rules=rules)

    levers, value_db = levers_of(assessed(plan, rules=rules)), GERMANY.action_levels_db[action]
    by_db = levers.reduction_db[action]
    assert round_half_up(reduced(by_db).day.lex_db) < value_db
    assert by_db == 0 or round_half_up(reduced(by_db - 0.1).day.lex_db) >= value_db
    if by_db := levers.reduction_for_verdict_db.get(action):
        assert reduced(by_db).decision.level_verdicts[action] == "below"
        assert reduced(by_db - 0.1).decision.level_verdicts[action] != "below"


def followed(plan, route):
    added = {each.id if each else plan.id: count for each, count in route.added}

    def measured_more(span):
        levels = [each.level_db for each in span.readings]
        if span.id in added:
            span = replace(span, readings=readings(*with_same_scatter(levels, len(levels) + added[span.id])))
        is_exact = "exact-durations" in route.remedies and span is not plan and hasattr(span, "longest_h")
        return replace(span, shortest_h=None, longest_h=None) if is_exact else span

    instrument = "class-1" if "class-1-meter" in route.remedies else plan.instrument
    return replace(measured_more(plan), tasks=tuple(map(measured_more, plan.tasks)), instrument=instrument)


@pytest.mark.parametrize("rules", list(Rules))
@settings(max_examples=150)
@given(plans_near_action_values())
def test_every_advised_route_reaches_its_goal(rules, plan):
    for found in goals_of(assessed(plan, rules=rules)):
        for route in (each for each in found.routes if each.added is not None):
            result = assessed(followed(plan, route), rules=rules)
            if found.aim == "settle-verdict":
                action = next(each for each in Action if GERMANY.action_levels_db[each] == found.target)
                assert result.decision.level_verdicts[action] == found.outcome
            elif found.aim == "accuracy-class":
                assert result.accuracy.accuracy_class.number <= found.target
            else:
                assert result.budget.terms[0].standard_u <= found.target + 1e-9


@given(st.floats(86, 120), st.floats(60, 84))
def test_the_longest_time_and_a_tasks_reduction_keep_the_day_under_85(loud_db, quiet_db):
    loud, quiet = task(4, loud_db), task(4, quiet_db)
    leverage = levers_of(assessed(task_plan(loud, quiet))).spans[0].by_action["upper"]
    for changed in (replace(loud, duration_h=leverage.longest_h), louder(loud, -leverage.reduction_db)):
        assert round_half_up(assessed(task_plan(changed, quiet)).day.lex_db) < 85
