"""Classes and verdicts on, just under and just over their edges."""

import math

import pytest
from plans import BY_LEVEL, assessed, band, codes, finding, full_days, steady, task, task_plan, warnings, welder
from pytest import approx

from noise_desk.core.exposure.accuracy import CLASSES, class_from_u
from noise_desk.core.law.verdicts import reported_bounds, reported_in_class, verdict_without_band
from noise_desk.core.statistics.levels import Bounds


@pytest.mark.parametrize(("u", "number"), [(1.999, 1), (2, 1), (2.001, 2), (4, 2), (4.001, 3), (6, 3), (6.001, None)])
def test_class_from_the_unrounded_u(u, number):
    assert getattr(class_from_u(u), "number", None) == number


@pytest.mark.parametrize(
    ("instrument", "estimate", "number"),
    [
        ("class-1", 1.5, 1),
        ("class-1", 1.51, 2),
        ("dosimeter", 1.5, 2),
        ("class-1", 3, 2),
        ("class-1", 3.1, 3),
        ("", 6, 3),
    ],
)
def test_for_an_estimate_the_worse_of_instrument_and_uncertainty_decides(instrument, estimate, number):
    plan = task_plan(task(8, 84), instrument=instrument, class_estimate_db=estimate, class_reason="same work daily")
    assert assessed(plan).accuracy.accuracy_class.number == number


def test_an_estimate_needs_a_reason_and_is_questioned_where_it_does_not_fit():
    assert assessed(task_plan(task(8, 84), class_estimate_db=3)).accuracy.accuracy_class is None
    result = assessed(full_days(64, 70, 76, class_estimate_db=6, class_reason="known"))
    assert {"class-estimate-not-task-based", "class-estimate-better-than-u"} <= codes(result)


@pytest.mark.parametrize(
    ("level", "verdict"), [(84.94, "below"), (84.95, "reached"), (85.04, "reached"), (85.05, "exceeded")]
)
def test_class_1_is_judged_on_the_printed_level(level, verdict):
    assert steady(level).decision.verdicts["upper"] == verdict


@pytest.mark.parametrize(
    ("low", "high", "verdict"),
    [
        (80, 84.94, "below"),
        (80, 84.95, "assumed-exceeded"),
        (80, 85, "assumed-exceeded"),
        (85.04, 90, "assumed-exceeded"),
        (85.05, 90, "exceeded"),
        (None, 99, "assumed-exceeded"),
        (None, 84, "below"),
    ],
)
def test_a_band_includes_its_ends(low, high, verdict):
    assert reported_bounds(Bounds(low, high), high).verdict(85) == verdict


@pytest.mark.parametrize(
    ("level", "verdict"),
    [(81.46, "below"), (81.5, "assumed-exceeded"), (88.49, "assumed-exceeded"), (88.5, "exceeded")],
)
def test_class_2_is_judged_in_whole_db(level, verdict):
    assert reported_in_class(level, CLASSES[1]).verdict(85) == verdict


def test_bgi_5053_84_db_in_class_2_does_not_clear_85():
    reported = reported_in_class(84, CLASSES[1])
    assert (reported.low_db, reported.high_db, reported.verdict(85)) == (81, 87, "assumed-exceeded")


@pytest.mark.parametrize(("level", "verdict"), [(None, "undecided"), (84.94, "undecided"), (84.95, "assumed-exceeded")])
def test_without_a_band(level, verdict):
    assert verdict_without_band(level, 85) == verdict


def test_a_band_that_misses_the_level_is_widened_to_it():
    result = assessed(full_days(*[70] * 29, 100))
    land = band(result, "land")
    assert land.bounds.upper_db < result.day.lex_db
    assert (land.reported.high_db, land.verdicts["upper"]) == (85.4, "assumed-exceeded")
    assert "not-normal" in codes(result)


def test_the_welder_is_below_85_in_germany_and_not_in_the_eu():
    german, european = assessed(welder()), assessed(welder(), rules="eu")
    assert (german.decision.governing.method.id, german.decision.verdicts["upper"]) == ("trlv", "below")
    assert (european.decision.governing.reported.high_db, european.decision.verdicts["upper"]) == (
        87.5,
        "assumed-exceeded",
    )
    assert "iso9612" in finding(german, "methods-disagree").figures["methods"]


def test_too_much_scatter_for_a_class_hands_over_to_iso():
    result = assessed(full_days(64, 70, 76))
    assert (result.decision.governing.method.id, result.decision.verdicts["upper"]) == ("iso9612", "assumed-exceeded")
    assert {"no-accuracy-class", "bound-useless"} <= codes(result)


@pytest.mark.parametrize(
    ("peak", "verdicts"),
    [
        (None, ["below", "below"]),
        (134.94, ["below", "below"]),
        (134.95, ["reached", "below"]),
        (135.05, ["exceeded", "below"]),
        (137, ["exceeded", "reached"]),
        (137.05, ["exceeded", "exceeded"]),
        (1370, ["undecided", "undecided"]),
    ],
)
def test_the_peak_alone_triggers(peak, verdicts):
    assert list(steady(70, peak).decision.verdicts.values()) == verdicts


@pytest.mark.parametrize("estimate", [3, 6])
@pytest.mark.parametrize(
    ("peak", "verdicts"),
    [(134.6, ["below", "below"]), (135.4, ["exceeded", "below"]), (137.4, ["exceeded", "exceeded"])],
)
def test_the_peak_is_judged_to_a_tenth_in_every_class(estimate, peak, verdicts):
    result = steady(70, peak, class_estimate_db=estimate, class_reason="known")
    assert list(result.decision.verdicts.values()) == verdicts


@pytest.mark.parametrize("rules", BY_LEVEL)
@pytest.mark.parametrize("estimate", [6.1, 10])
def test_an_estimate_beyond_the_classes_is_never_milder_than_class_3(rules, estimate):
    plan = task_plan(task(8, 82, 82.2, 82.4), instrument="class-1", class_estimate_db=estimate, class_reason="varies")
    result = assessed(plan, rules=rules)
    assert (result.decision.verdicts["upper"], result.accuracy.accuracy_class) == ("assumed-exceeded", None)
    assert result.decision.judged.high_db >= 82.2 + estimate - 1e-9


def test_one_meters_error_does_not_average_out_over_forty_tasks():
    result = assessed(task_plan(*[task(0.2, 84, 84, 84) for _ in range(40)]), rules="eu")
    figures = finding(result, "shared-instrument").figures
    assert (result.budget.expanded_db, figures["own_db"]) == approx((0.47, 0.47), abs=0.005)
    assert figures["shared_db"] == approx(1.65 * math.hypot(1.5, 1 / math.sqrt(40)))
    assert (result.decision.verdicts["upper"], figures["action_value"]) == ("below", 85)
    assert "shared-instrument" not in codes(assessed(task_plan(task(8, 84, 84, 84))))


@pytest.mark.parametrize(("peak", "is_near"), [(132, False), (132.1, True), (136.9, True), (137, False)])
def test_a_peak_less_than_3_db_under_an_action_value(peak, is_near):
    assert ("peak-near-action-value" in codes(steady(70, peak))) == is_near


def test_a_peak_under_its_level_is_questioned():
    assert "peak-under-level" in warnings(steady(90, 80))
