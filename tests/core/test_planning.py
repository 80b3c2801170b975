"""What to do next: each piece of advice is checked by following it."""

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from plans import assessed, full_days, plans_near_action_values, readings, task, task_plan, welder
from pytest import approx

from noise_desk.core.exposure.levers import levers_of
from noise_desk.core.exposure.outlook import goals_of
from noise_desk.core.rounding import round_half_up
from noise_desk.core.statistics.levels import Series


def goal(plan, aim, **setting):
    return next(each for each in goals_of(assessed(plan, **setting)) if each.aim == aim)


def with_same_scatter(levels, n):
    series, shape = Series.of(levels), Series.of(range(n))
    spread = [(each - shape.mean_db) / shape.s_db * series.s_db for each in range(n)]
    return [each + series.leq_db - Series.of(spread).leq_db for each in spread]


def quieter(span, by_db):
    return replace(span, readings=tuple(replace(each, level_db=each.level_db - by_db) for each in span.readings))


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


def test_nothing_settles_the_welder_under_iso():
    assert [(each.method.short_name, each.target, each.routes) for each in goals_of(assessed(welder()))] == [
        ("ISO 9612", 85, ())
    ]


def test_the_welders_levers():
    levers = levers_of(assessed(welder()))
    assert (levers.points, levers.reduction_db) == (approx(85, abs=0.05), {"lower": 4.4, "upper": 0})
    assert levers.spans[1].by_action["lower"].longest_h is None  # grinding alone exceeds 80 dB(A)
    assert levers.spans[2].by_action["upper"].alone_h == approx(2.45, abs=0.02)


@given(plans_near_action_values(), st.sampled_from(["de", "eu"]))
def test_the_advised_reduction_is_just_enough(plan, rules):
    def reduced(by_db):
        tasks = tuple(quieter(each, by_db) for each in plan.tasks)
        return assessed(replace(quieter(plan, by_db), tasks=tasks), rules=rules)

    levers = levers_of(assessed(plan, rules=rules))
    by_db = levers.reduction_db["lower"]
    assert round_half_up(reduced(by_db).day.lex_db) < 80
    assert by_db == 0 or round_half_up(reduced(by_db - 0.1).day.lex_db) >= 80
    if 0 < (by_db := levers.reduction_for_verdict_db.get("lower", 0)) < 40:
        assert reduced(by_db).decision.governing.verdicts["lower"] == "below"


@given(st.floats(86, 120), st.floats(60, 84))
def test_the_longest_time_and_a_tasks_reduction_keep_the_day_under_85(loud_db, quiet_db):
    loud, quiet = task(4, loud_db), task(4, quiet_db)
    leverage = levers_of(assessed(task_plan(loud, quiet))).spans[0].by_action["upper"]
    for changed in (replace(loud, duration_h=leverage.longest_h), quieter(loud, leverage.reduction_db)):
        assert round_half_up(assessed(task_plan(changed, quiet)).day.lex_db) < 85
