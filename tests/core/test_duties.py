"""Duties by the person's day, by the place, and by the limit at the ear."""

import pytest
from plans import BY_LEVEL, assessed, codes, finding, full_days, job, steady, task, task_plan

from noise_desk.core.exposure.plan import Reading
from noise_desk.core.law.setting import Rules

BY_PLACE = {"provide-protectors", "ensure-wearing", "mark-zones"}


def standings(result):
    return {each.duty.kind: each.standing for each in result.duties}


def applying(result):
    return {measure for measure, standing in standings(result).items() if standing == "applies"}


def test_german_duties_by_reaching_and_exceeding():
    assert applying(steady(79.9)) == set()
    assert applying(steady(80)) == {"inform"}
    assert applying(steady(80.1)) == {"inform", "provide-protectors", "medical-advice", "offer-hearing-check"}
    assert applying(steady(85)) - applying(steady(84.9)) == {"ensure-wearing", "mandatory-hearing-check"}
    assert applying(steady(85.1)) - applying(steady(85)) == {"mark-zones", "reduction-programme", "act-at-once"}


def test_the_eus_hearing_check_needs_the_upper_value_exceeded():
    assert applying(steady(60, 137, "eu")) - applying(steady(60, 136.9, "eu")) == {"ensure-wearing"}
    assert "right-to-hearing-check" in applying(steady(60, 137.1, "eu"))


@pytest.mark.parametrize("rules", [Rules.DE, Rules.EU, Rules.AT, Rules.FR])
def test_only_one_kind_of_hearing_check_applies(rules):
    assert [sum("hearing-check" in each for each in applying(steady(level, None, rules))) for level in (81, 95)] == [
        1,
        1,
    ]


def test_undecided_duties_are_not_ruled_out():
    result = assessed(full_days(Reading(level_db=70, peak_db=135)))
    assert list(standings(result).values()) == ["applies"] + ["not-ruled-out"] * 8
    assert not result.decision.is_complete


@pytest.mark.parametrize("rules", BY_LEVEL)
@pytest.mark.parametrize("loud", [(95, 95, 95), (85.1,) * 3, (Reading(level_db=70, peak_db=137.1), 70, 70)])
@pytest.mark.parametrize("hours", [0.5, 1 / 60])
def test_a_loud_place_is_a_zone_however_short_the_stay(rules, loud, hours):
    result = assessed(task_plan(task(hours, *loud), task(8 - hours, 70, 70, 70)), rules=rules)
    assert applying(result) >= BY_PLACE
    assert [place.zone for place in result.places] == ["applies", "does-not-apply"]


def test_the_persons_day_still_decides_the_other_duties():
    result = assessed(task_plan(task(0.5, 95, 95, 95), task(7.5, 70, 70, 70)))
    assert (round(result.day.lex_db, 1), result.decision.verdicts["upper"]) == (83.2, "below")
    assert not applying(result) & {"reduction-programme", "mandatory-hearing-check"}
    assert not applying(assessed(task_plan(task(0.5, 85, 85, 85), task(7.5, 70, 70, 70))))


def test_a_short_day_in_a_loud_place_and_a_loud_sample_of_a_quiet_day():
    assert applying(steady(88, working_day_h=1)) == BY_PLACE
    assert standings(assessed(job(*[78] * 19, 86)))["mark-zones"] == "not-ruled-out"


def test_the_limits_hold_without_a_protector():
    result = steady(95, 142, "eu")
    assert "act-at-once" in applying(result)
    assert finding(result, "over-limit-unprotected").figures == {"limit": 87, "needed_db": 8, "advised_db": 15}
    assert finding(result, "peak-over-limit-unprotected").figures == {"limit": 140, "needed_db": 2}


@pytest.mark.parametrize(
    ("level", "peak", "standing"),
    [(83, None, "does-not-apply"), (87, None, "not-ruled-out"), (87.1, None, "applies"), (70, 140.1, "applies")],
)
def test_acting_at_once_at_its_edges(level, peak, standing):
    assert standings(steady(level, peak, "eu"))["act-at-once"] == standing


def test_qualified_use_is_named_without_a_protector_and_for_a_short_task():
    assert "qualified-use-required" in codes(steady(112))
    assert "qualified-use-required" in codes(assessed(task_plan(task(0.1, 112), task(7.9, 70))))
    assert "qualified-use-required" not in codes(steady(112, qualified_use=True))


def test_people_at_particular_risk_are_named_where_any_duty_may_apply():
    assert list(steady(80).risk_groups) == ["under-18", "pregnant", "hearing-damaged"]
    assert (bool(steady(80, None, "eu").risk_groups), bool(steady(60).risk_groups)) == (True, False)
