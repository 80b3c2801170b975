"""Each sampling rule on, just under and just over its edge."""

import datetime

import pytest
from plans import (
    ANNEX_E,
    ANNEX_E_2025,
    assessed,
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

from noise_desk.core.exposure.campaign import campaign_for, job_total_h, workers_to_sample
from noise_desk.core.exposure.equipment import Instrument, InstrumentKind, Round
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import NoisePattern, Reading, Strategy

DAY = datetime.date(2026, 3, 2)


def on_workers(*levels, workers=2, **fields):
    return [Reading(level_db=level, worker=f"W{place % workers}", **fields) for place, level in enumerate(levels)]


@pytest.mark.parametrize(
    ("edition", "levels", "expected"),
    [
        ("2009", (80, 80), {"too-few-readings"}),
        ("2009", (80.1, 81, 83.0), set()),
        ("2009", (80.1, 81, 83.1), {"spread-add-readings"}),
        ("2009", (80.1, 81, 83.1, 81, 81), {"spread-add-readings"}),
        ("2009", (80.1, 81, 83.1, 81, 81, 81), set()),
        ("2009", (80, 80, 80, 90), set()),
        ("2025", (80.1, 81, 83.1), set()),
        ("2025", (80.1, 81, 83.2), {"spread-split-task"}),
        ("2025", (80.1, 81, 81, 81, 81, 83.2), {"spread-split-task"}),
        ("2025", on_workers(80, 80, 80, 80), {"too-few-readings"}),
        ("2025", on_workers(80.1, 81, 81, 81, 85.1), set()),
        ("2025", on_workers(80.1, 81, 81, 81, 85.2), {"spread-split-task"}),
    ],
)
def test_count_and_spread_of_a_task(edition, levels, expected):
    assert warnings(assessed(task_plan(task(8, *levels)), edition)) == expected


@pytest.mark.parametrize(
    ("edition", "hours", "fields", "shortest"),
    [
        ("2009", 8, {}, 5),
        ("2009", 0.05, {}, 3),
        ("2009", 8, {"pattern": NoisePattern.CYCLIC, "cycle_minutes": 2}, 6),
        ("2009", 8, {"pattern": NoisePattern.CYCLIC, "cycle_minutes": 0.5}, 5),
        ("2025", 8, {"pattern": NoisePattern.CYCLIC, "cycle_minutes": 0.5}, 3),
    ],
)
def test_length_of_a_task_reading(edition, hours, fields, shortest):
    def is_too_short(minutes):
        plan = task_plan(task(hours, *readings(85, 85, 85, minutes=minutes), **fields))
        return "reading-too-short" in warnings(assessed(plan, edition))

    assert [is_too_short(shortest + step) for step in (-0.1, 0, 0.1)] == [True, False, False]


def test_steady_noise_and_minor_tasks_are_free():
    plan = task_plan(task(7, *readings(90, 90, 90, minutes=1), pattern=NoisePattern.STEADY), task(1, 60, 70))
    assert not warnings(assessed(plan, "2025"))


@pytest.mark.parametrize(
    ("strategy", "edges"),
    [
        (Strategy.TASK, {2: 1, 3: 2, 5: 2, 6: 3, 11: 3, 12: 4, 15: 4, 16: 5, 20: 5, 21: 6}),
        (Strategy.JOB, {2: 1, 3: 2, 5: 2, 6: 3, 9: 3, 10: 4, 14: 4, 15: 5, 20: 5, 21: 7, 30: 7, 31: 9}),
        (Strategy.FULL_DAY, {50: 9, 51: 12, 75: 12, 76: 15, 100: 15, 101: 20}),
    ],
)
def test_workers_to_sample(strategy, edges):
    assert {size: workers_to_sample(strategy, Edition.ISO_2025, size) for size in edges} == edges


def test_too_few_workers_is_a_warning_only_where_the_edition_demands_them():
    one = on_workers(*[85] * 6, workers=1, minutes=400)
    assert "more-workers-recommended" in codes(assessed(task_plan(task(8, *one), group_size=3), "2025"))
    assert not warnings(assessed(task_plan(task(8, *one), group_size=3), "2025"))
    assert warnings(assessed(full_days(*one, group_size=3), "2025")) == {"too-few-workers"}
    assert not warnings(assessed(full_days(*one, group_size=2), "2025"))
    assert not warnings(assessed(full_days(*one, group_size=3), "2009"))


def test_total_time_of_a_job():
    sizes = (1, 5, 6, 15, 16, 40, 41)
    assert [job_total_h(Edition.ISO_2009, size) for size in sizes] == [5, 5, 5.5, 10, 10.25, 16.25, 17]
    assert [job_total_h(Edition.ISO_2025, size) for size in sizes] == [6, 10, 11, 20, 20.75, 38.75, 40]


@pytest.mark.parametrize(
    ("edition", "minutes", "group", "expected"),
    [
        ("2009", [75] * 4, 5, {"too-few-readings"}),
        ("2009", [60] * 5, 5, set()),
        ("2009", [60] * 4 + [59], 5, {"total-time-too-short"}),
        ("2025", [60] * 6, 1, set()),
        ("2025", [60.1] * 6, 1, {"sample-length"}),
        ("2025", [15] * 24, 1, set()),
        ("2025", [14.9] * 25, 1, {"sample-length"}),
        ("2025", [60] * 6 + [59], 1, set()),
        ("2025", [60] * 6 + [58.9], 1, {"samples-unequal"}),
    ],
)
def test_job_samples(edition, minutes, group, expected):
    plan = job(*(Reading(level_db=85, minutes=each) for each in minutes), group_size=group)
    assert warnings(assessed(plan, edition)) == expected


def test_the_published_plans_meet_their_edition():
    assert not warnings(assessed(job(*readings(*ANNEX_E, minutes=120), group_size=18)))
    assert not warnings(assessed(job(*on_workers(*ANNEX_E_2025, workers=4, minutes=60), group_size=12), "2025"))
    assert warnings(assessed(welder(), "2025")) == {"spread-split-task"}


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ((85, 85), {"too-few-readings"}),
        ((80.1, 81.5, 83.0), set()),
        ((80.1, 81.6, 83.1), {"spread-add-days"}),
        ((80.1, 81.6, 83.1, 81.6), {"spread-add-days"}),
        ((80.1, 81.6, 83.1, 81.6, 81.6), set()),
    ],
)
def test_full_days(levels, expected):
    assert warnings(assessed(full_days(*levels))) == expected


@pytest.mark.parametrize(("minutes", "expected"), [(359.9, {"day-not-covered"}), (360, set())])
def test_a_full_day_covers_75_percent(minutes, expected):
    assert warnings(assessed(full_days(*readings(85, 85, 85, minutes=minutes)), "2025")) == expected


@pytest.mark.parametrize(("s", "is_high"), [(3.99, False), (4, False), (4.01, True)])
def test_c1u1_over_3_5(s, is_high):
    plan = full_days(85, 85 - s, 85 - s, 85 - s, 85 + s, 85 + s, 85 + s)  # n = 7: Table C.4 has 3.5 at s = 4
    assert ("sampling-uncertainty-high" in warnings(assessed(plan))) == is_high
    assert ("sampling-uncertainty-too-high" in warnings(assessed(plan, "2025"))) == is_high


@pytest.mark.parametrize(("after", "counted"), [(94.5, 4), (94.6, 4), (93.6, 4), (94.61, 3), (93.59, 3)])
def test_drift_over_half_a_db_voids_the_readings_tied_to_the_check(after, counted):
    meter = Instrument(kind=InstrumentKind.CLASS_1)
    check = Round(date=DAY, instrument=meter.id, before_db=94.1, after_db=after)
    plan = full_days(85, 85, 85, Reading(level_db=85, date=DAY), instrument=meter.id)
    result = assessed(plan, instruments=(meter,), calibrations=(check,))
    assert (result.day.series.n, "calibration-drift" in warnings(result)) == (counted, counted == 3)


@pytest.mark.parametrize(
    ("checked", "is_overdue"), [((2024, 3, 3), False), ((2024, 3, 2), False), ((2024, 3, 1), True)]
)
def test_laboratory_check_every_two_years(checked, is_overdue):
    meter = Instrument(kind=InstrumentKind.CLASS_1, laboratory_check=datetime.date(*checked))
    result = assessed(full_days(*readings(85, 85, 85, date=DAY), instrument=meter.id), "2025", instruments=(meter,))
    assert ("laboratory-check-overdue" in codes(result)) == is_overdue


def test_rules_that_could_not_be_checked_share_one_line():
    result = assessed(job(*[85] * 5), "2025")
    assert [each.code for each in result.findings].count("not-checked") == 1
    assert len(finding(result, "not-checked").figures["rules"]) == 5


@pytest.mark.parametrize("edition", list(Edition))
@pytest.mark.parametrize("strategy", list(Strategy))
@pytest.mark.parametrize("group", [1, 3, 12, 18, 41, 200])
def test_a_plan_measured_as_advised_shows_no_warning(edition, strategy, group):
    advice = campaign_for(strategy, edition, group, 8)
    minutes = 60 * advice.total_h / advice.readings if advice.total_h else advice.shortest_minutes
    taken = on_workers(*[85] * advice.readings, workers=advice.workers or 1, minutes=minutes)
    plan = task_plan(task(8, *taken), strategy=strategy, group_size=group, working_day_h=8)
    assert not warnings(assessed(plan, edition))


@pytest.mark.parametrize(("second_start_s", "is_cut"), [(300, True), (359, True), (360, False)])
def test_one_stretch_cut_into_readings_fakes_a_small_scatter(second_start_s, is_cut):
    stretches = [
        Reading(level_db=85, log="a", log_start_s=start_s, log_end_s=start_s + 300) for start_s in (0, second_start_s)
    ]
    assert ("stretch-cut" in codes(assessed(task_plan(task(8, *stretches))))) is is_cut
    assert "stretch-cut" not in codes(assessed(task_plan(task(4, stretches[0]), task(4, stretches[1]))))


@pytest.mark.parametrize(
    ("date", "is_untied"), [(None, True), (datetime.date(2026, 3, 10), False), (datetime.date(2026, 3, 11), False)]
)
def test_a_check_that_may_belong_to_the_readings_does_not_go_unnoticed(date, is_untied):
    meter = Instrument(kind=InstrumentKind.CLASS_1)
    check = Round(date=datetime.date(2026, 3, 10), instrument=meter.id, before_db=114, after_db=112.5)
    workplace = full_days(*readings(80, 81, 82, date=date), instrument=meter.id)
    assert (
        "calibration-not-tied" in codes(assessed(workplace, instruments=(meter,), calibrations=(check,)))
    ) is is_untied
