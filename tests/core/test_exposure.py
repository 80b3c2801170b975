"""LEX,8h and its uncertainty: the published examples, and half-entered plans."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from plans import (
    ANNEX_E,
    ANNEX_E_2025,
    ANNEX_F,
    assessed,
    band,
    codes,
    finding,
    full_days,
    job,
    readings,
    task,
    task_plan,
    warnings,
    welder,
)
from pytest import approx

from noise_desk.core.exposure.day import exposure_points
from noise_desk.core.exposure.plan import KindOfDay, Reading, Strategy, Task, Week, Workplace
from noise_desk.core.law.setting import RULE_SETS
from noise_desk.core.law.week import assess_week


def figures(result):
    return result.day.lex_db, result.budget.expanded_db


def test_iso9612_2009_annex_d_welder():
    result = assessed(welder())
    assert (*figures(result), result.budget.u_db) == approx((84.294, 3.236, 1.961), abs=5e-4)
    shares = [each.share for each in result.day.tasks]
    assert (round(shares[0], 3), round(shares[1], 2), round(shares[2], 2)) == (0.007, 0.28, 0.71)
    assert result.accuracy.accuracy_class.number == 1
    assert not warnings(result)


def test_annex_d_without_the_duration_ranges():
    assert assessed(welder(ranges=False)).budget.expanded_db == approx(2.720, abs=5e-4)


def test_iso9612_2009_annex_e_job():
    result = assessed(job(*ANNEX_E, working_day_h=7.5, group_size=18))
    assert figures(result) == approx((88.159, 3.769), abs=5e-4)
    assert result.budget.terms[0].standard_u == approx(1.4, abs=0.05)


def test_iso9612_annex_f_forklift():
    result = assessed(full_days(*ANNEX_F, working_day_h=9.25))
    assert (*figures(result), result.budget.terms[0].standard_u) == approx((90.123, 3.432, 1.038), abs=5e-4)
    assert result.accuracy.accuracy_class.number == 2
    assert not warnings(result)


def test_iso9612_2025_annex_e_job():
    result = assessed(job(*ANNEX_E_2025, working_day_h=7.5, group_size=12), "2025")
    assert figures(result) == approx((86.196, 3.818), abs=5e-4)


def test_dguv_information_209_023_has_a_level_and_no_uncertainty():
    result = assessed(task_plan(task(5, 87.1), task(2, 89.3), task(1, 86.5)))
    assert result.day.lex_db == approx(87.702, abs=5e-4)
    assert (result.budget, band(result, "land").obstacle) == (None, "single-reading")
    assert "single-reading" in warnings(result)


@pytest.mark.parametrize(
    ("method", "lower", "upper"),
    [("land", 82.83, 87.61), ("din45645", 82.42, 86.16), ("vdi3723", 82.51, 85.45), ("bootstrap", 82.48, 85.59)],
)
def test_series_methods_extended_to_the_welder(method, lower, upper):
    found = band(assessed(welder()), method)
    assert (found.bounds.lower_db, found.bounds.upper_db) == approx((lower, upper), abs=5e-3)
    assert "extended-to-tasks" in found.traits


@pytest.mark.parametrize(("confidence", "factor"), [(0.95, 1.65), (0.9, 1.28155)])
def test_same_footing_is_sampling_only_at_one_confidence(confidence, factor):
    result = assessed(welder())
    bands = {each.method.id: each for each in result.on_same_footing(confidence)}
    sampling = math.hypot(*(term.contribution_db for term in result.budget.terms if term.source == "sampling"))
    assert bands["iso9612"].bounds.upper_db - result.day.lex_db == approx(factor * sampling, abs=1e-4)
    assert bands["trlv"] == band(result, "trlv")
    assert {each.confidence for each in bands.values()} == {confidence, None}


def test_a_task_without_a_lower_bound_leaves_the_day_without_one():
    assert band(assessed(task_plan(task(4, 64, 70, 76), task(4, 70, 70.5, 71))), "vdi3723").bounds.lower_db is None


@pytest.mark.parametrize(("share", "has_budget"), [(0.0499, True), (0.05, False), (0.0501, False)])
def test_single_readings_count_only_while_together_under_5_percent(share, has_budget):
    quiet = 90 + 10 * math.log10(share / 2 / (1 - share))
    result = assessed(task_plan(task(2, 90, 90, 90), task(2, quiet), task(2, quiet)))
    assert (result.budget is not None) == has_budget


def test_an_estimated_level_brings_its_own_uncertainty():
    estimate = Task(duration_h=2, estimated_level_db=75, estimated_u_db=3)
    result = assessed(task_plan(task(6, 85, 85, 85), estimate))
    share = result.day.tasks[1].share
    assert band(result, "din45645").bounds.upper_db - result.day.lex_db == approx(1.64485 * 3 * share, abs=1e-4)
    assert not warnings(result)
    assert "estimate-not-minor" in warnings(assessed(task_plan(task(6, 80, 80, 80), estimate)))
    unsure = assessed(task_plan(task(6, 85, 85, 85), replace(estimate, estimated_u_db=None)))
    assert (unsure.budget, warnings(unsure)) == (None, {"estimate-without-uncertainty"})


def test_observed_durations_give_the_mean_and_its_uncertainty():
    result = assessed(task_plan(task(None, 85, 86, 87, observed_durations_h=(7, 8, 9))))
    assert result.day.duration_h == 8
    assert result.budget.terms[1].standard_u == approx(1 / math.sqrt(3))


def test_the_largest_instrument_term_counts():
    def u2(*instruments):
        plan = full_days(*(Reading(level_db=85, instrument=each) for each in instruments), instrument="")
        return assessed(plan).budget.terms[1].standard_u

    assert [u2("class-1", "class-1"), u2("class-1", "class-2"), u2("class-1", "")] == [0.7, 1.5, 1.5]


def test_replaced_terms_need_a_reason():
    plan = full_days(85, 85, 85, instrument_u_db=0.3, position_u_db=0.4)
    assert (assessed(plan).budget.u_db, warnings(assessed(plan))) == (approx(math.hypot(1.5, 1)), {"reason-missing"})
    assert assessed(replace(plan, uncertainty_reason="ring test")).budget.u_db == approx(0.5)


@pytest.mark.parametrize(
    ("plan", "code"),
    [
        (Workplace(), "no-tasks"),
        (full_days(), "no-readings"),
        (task_plan(task(8)), "task-without-level"),
        (task_plan(task(None, 85)), "no-duration"),
        (task_plan(task(-1, 85)), "not-positive"),
        (task_plan(task(20, 85), task(4.1, 85)), "day-over-24-h"),
        (full_days(85, working_day_h=24.1), "out-of-range"),
        (full_days(85, 19.9), "out-of-range"),
        (full_days(85, 160.1), "out-of-range"),
        (full_days(85, math.nan), "out-of-range"),
        (full_days(85, Reading(unread={"level_db": "8x"})), "unreadable"),
        (task_plan(task(8, 85), readings=(Reading(level_db=99),)), "readings-without-task"),
    ],
)
def test_what_is_missing_or_wrong_gives_no_level_and_a_finding(plan, code):
    result = assessed(plan)
    assert result.day.lex_db is None
    assert code in warnings(result)
    assert "below" not in result.decision.verdicts.values()


def test_complete_tasks_can_already_reach_an_action_value():
    result = assessed(task_plan(task(4, 86, 86, 86), task(4)))
    assert list(result.decision.verdicts.values()) == ["assumed-exceeded", "undecided"]


@pytest.mark.parametrize(
    ("fields", "code"),
    [({"shortest_h": 7}, "range-incomplete"), ({"shortest_h": 5, "longest_h": 7}, "duration-outside-range")],
)
def test_a_faulty_range_gives_no_uncertainty(fields, code):
    result = assessed(task_plan(task(8, 85, 86, 87, **fields)))
    assert (result.budget, warnings(result)) == (None, {code})


def test_durations_must_add_up_to_the_working_day():
    assert "durations-under-8-h" in warnings(assessed(task_plan(task(7, 85, 85, 85))))
    assert not warnings(assessed(task_plan(task(7, 85, 85, 85), working_day_h=7)))
    assert not warnings(assessed(task_plan(task(24, 85, 85, 85), working_day_h=24)))
    assert finding(assessed(task_plan(task(9, 85, 85, 85), working_day_h=8)), "durations-differ-from-day")


@pytest.mark.parametrize(("hours", "severity"), [(9, "info"), (10, "info"), (10.1, "warning"), (21, "warning")])
def test_a_long_day_is_questioned_while_the_working_day_is_empty(hours, severity):
    result = assessed(task_plan(task(hours / 2, 80, 80, 80), task(hours / 2, 70, 70, 70)))
    assert finding(result, "durations-over-8-h").severity == severity


def test_a_reading_longer_than_its_task_and_a_task_named_twice_are_questioned():
    def found(minutes):
        return warnings(assessed(task_plan(task(1, *readings(80, 80, 80, minutes=minutes)), working_day_h=1)))

    assert (found(60), found(150)) == (set(), {"reading-longer-than-task"})
    twice = task_plan(task(4, 80, 80, 80, name="Sägen"), task(4, 80, 80, 80, name="SÄGEN "))
    assert warnings(assessed(twice)) == {"task-twice"}


def test_an_unstated_day_and_instrument_are_assumed_aloud():
    result = assessed(full_days(85, 85, 85, working_day_h=None, instrument=""))
    assert (result.day.lex_db, warnings(result)) == (85, {"working-day-assumed", "instrument-assumed"})


def test_an_excluded_reading_leaves_the_calculation_and_stays_on_record():
    result = assessed(full_days(85, 85, 85, Reading(level_db=999, peak_db=150, exclusion_reason="knock")))
    assert (result.day.lex_db, result.decision.peaks.highest_db, len(result.samples)) == (85, None, 4)
    assert "reading-excluded" in codes(result)
    assert not warnings(result)


def test_a_series_plan_pools_the_readings_of_its_tasks():
    assert assessed(welder(strategy=Strategy.JOB)).day.series.n == 10


@given(st.lists(st.tuples(st.floats(0.01, 4), st.floats(40, 120)), min_size=1, max_size=6))
def test_exposure_points_add_up_over_tasks(tasks):
    day = assessed(task_plan(*(task(hours, level) for hours, level in tasks))).day
    assert sum(exposure_points(each.contribution_db) for each in day.tasks) == approx(exposure_points(day.lex_db))
    assert exposure_points(85) == 100


def week_of(*days, rules="de"):
    kinds = tuple(KindOfDay(days_per_week=n, level_db=level, expanded_u_db=u) for n, level, u in days)
    return assess_week(Week(days=kinds), lambda _: None, RULE_SETS[rules])


@pytest.mark.parametrize(
    ("level", "u", "rules", "condition"),
    [
        (83, 2.04, "de", "met"),
        (83, 2.05, "de", "uncertain"),
        (85.04, 0, "de", "met"),
        (85.05, 0, "de", "not-met"),
        (85.05, 0, "eu", "met"),
        (70, None, "de", "uncertain"),
    ],
)
def test_the_weeks_legal_condition(level, u, rules, condition):
    assert week_of((5, level, u), rules=rules).condition == condition


@pytest.mark.parametrize(
    ("days", "code"), [([(5, None, 1)], "week-incomplete"), ([(4, 80, 1), (3.5, 80, 1)], "week-over-7-days")]
)
def test_a_faulty_week_has_no_level(days, code):
    assert (week_of(*days).lex_db, codes(week_of(*days))) == (None, {code})
