import pytest
from documents import pdf_text
from plans import assessed, codes, full_days, task, task_plan
from pytest import approx

from noise_desk.core.exposure.plan import WorkCategory
from noise_desk.core.law.rating import impulse_db
from noise_desk.document.protocol.options import Options
from noise_desk.project.model import Project
from noise_desk.wording.language import language
from noise_desk.writers.export import protocol_pdf

HIGH, MEDIUM, LOW = WorkCategory


def test_the_impulse_adjustment_starts_at_3_db_and_ends_at_6():
    assert [impulse_db(each) for each in (2.9, 3.0, 4.4, 8.0)] == [0, 3, 4.4, 6]


@pytest.mark.parametrize(("category", "limit"), [(HIGH, 55), (MEDIUM, 70)])
def test_a_limit_just_under_on_and_just_over(category, limit):
    found = [assessed(full_days(limit + step, category=category)).ratings[0].verdict for step in (-0.1, 0, 0.1)]
    assert found == ["below", "reached", "exceeded"]


def test_each_activity_of_an_hour_and_under_80_db_is_rated_over_its_own_time():
    plan = task_plan(
        task(2, 54, 55, 56, name="Calls", laieq_db=65, tone_db=3),
        task(0.5, 60),
        task(1, 80),
        task(4.5, 72, category=LOW),
        category=HIGH,
    )
    result = assessed(plan)
    calls, filing = result.ratings
    assert (calls.level_db, calls.verdict, filing.level_db, filing.verdict) == (
        approx(55.08 + 9, abs=0.01),
        "exceeded",
        72,
        None,
    )
    assert all(each.bounds.upper_db > calls.level_db for each in calls.bands)
    assert {"too-short-for-rating", "too-loud-for-rating", "adjustments-not-capped", "rating-over-limit"} <= codes(
        result
    )
    text = pdf_text(protocol_pdf(Project(workplaces=(plan,)), language("en"), Options()))
    assert ("too loud for the concentration" in text, "55.1 6.0 3.0 64.1 55" in text) == (True, True)


def test_an_unmeasured_impulse_is_pointed_out_where_it_could_matter_and_a_mistyped_one_gives_no_level():
    assert ["impulse-not-measured" in codes(assessed(full_days(each, category=HIGH))) for each in (49, 49.1)] == [
        False,
        True,
    ]
    assert assessed(full_days(50, category=HIGH, laieq_db=550)).ratings[0].verdict == "undecided"
    assert assessed(full_days(50)).ratings == ()
