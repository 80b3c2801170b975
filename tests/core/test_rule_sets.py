"""Each trigger of each country, just under, on and just over its value."""

import datetime

import pytest
from documents import pdf_text
from msgspec.structs import replace
from plans import assessed, codes, full_days, task, task_plan, welder

from noise_desk.core.exposure.equipment import Protector, ProtectorKind
from noise_desk.core.exposure.plan import KindOfDay, NoiseKind, Reading, Week
from noise_desk.core.law.setting import RULE_SETS, Rules
from noise_desk.core.law.week import assess_week
from noise_desk.core.site.census import band_of
from noise_desk.document.protocol.options import Options
from noise_desk.project.example import example_project
from noise_desk.project.joinery import joinery_project
from noise_desk.project.model import Project
from noise_desk.wording.language import language
from noise_desk.writers.export import protocol_pdf

EN = language("en")
TRIGGERS = {  # the level, the peak, whether reaching counts, and the duties
    "at": (
        (80, 135, False, "inform provide-protectors offer-hearing-check-if-at-risk"),
        (
            85,
            137,
            False,
            "ensure-wearing mandatory-hearing-check keep-register mark-zones reduction-programme act-at-once",
        ),
    ),
    "gb": (
        (80, 135, True, "assess-risk inform provide-protectors"),
        (85, 137, True, "issue-protectors ensure-wearing mark-zones reduction-programme"),
        (87, 140, False, "act-at-once"),
    ),
    "fr": (
        (80, 135, True, "inform"),
        (80, 135, False, "provide-protectors right-to-hearing-check"),
        (85, 137, True, "ensure-wearing"),
        (85, 137, False, "mark-zones reduction-programme"),
        (87, 140, False, "act-at-once"),
    ),
}
CERTAIN = {"instrument_u_db": 0, "position_u_db": 0, "uncertainty_reason": "none at all"}


def certain(rules, level, peak=None):
    plan = task_plan(task(8, *(Reading(level_db=level, peak_db=peak) for _ in range(3))), **CERTAIN)
    return assessed(plan, rules=Rules(rules))


def applying(result):
    return {each.duty.kind for each in result.duties if each.standing == "applies"}


@pytest.mark.parametrize("by_peak", [False, True], ids=["level", "peak"])
@pytest.mark.parametrize(("rules", "trigger"), [(rules, each) for rules, own in TRIGGERS.items() for each in own])
def test_a_trigger_just_under_on_and_just_over(rules, trigger, by_peak):
    level, peak, on_reaching, duties = trigger
    results = [certain(rules, 70, peak + step) if by_peak else certain(rules, level + step) for step in (-0.1, 0, 0.1)]
    wanted = set(duties.split())
    assert [applying(each) & wanted for each in results] == [set(), wanted if on_reaching else set(), wanted]


def test_exactly_85_is_a_zone_in_britain_and_within_the_limit_in_austria():
    short = task_plan(task(0.5, 85, 85, 85), task(7.5, 60, 60, 60))
    assert [assessed(short, rules=each).places[0].zone for each in (Rules.GB, Rules.AT)] == [
        "applies",
        "does-not-apply",
    ]
    assert [band_of(certain(each, 85)) for each in ("gb", "at", "fr")] == ["upper", "lower", "upper"]


def test_british_surveillance_has_no_figure_so_no_level_makes_it_apply():
    assert [each.standing for each in certain("gb", 95).duties if each.duty.kind == "health-surveillance"] == [
        "not-ruled-out"
    ]


@pytest.mark.parametrize(
    ("rules", "stated", "at_ear"), [("gb", None, 75), ("at", None, 76), ("fr", None, 76), ("gb", 0, 71)]
)
def test_an_allowance_that_is_no_law_is_a_default_that_is_pointed_out(rules, stated, at_ear):
    muffs = Protector(kind=ProtectorKind.MUFFS, m_db=24)
    plan = full_days(
        95,
        95,
        95,
        protector=muffs.id,
        noise_kind=NoiseKind.HIGH_OR_MEDIUM_FREQUENCY,
        allowance_db=stated,
        qualified_use=True,
    )
    result = assessed(plan, rules=Rules(rules), protectors=(muffs,))
    assert (result.protection.lex_at_ear_db, "allowance-assumed" in codes(result)) == (
        pytest.approx(at_ear),
        stated is None,
    )


def test_the_week_has_each_countrys_condition():
    week = Week(days=(KindOfDay(days_per_week=5, level_db=86, expanded_u_db=0),))
    assert [
        assess_week(week, lambda _: None, RULE_SETS[each]).condition for each in (Rules.AT, Rules.FR, Rules.GB)
    ] == ["not-met", "met", None]


def test_france_asks_for_new_measurements_within_five_years():
    plan = full_days(Reading(level_db=80, date=datetime.date(2024, 2, 29)), 81, review_date=datetime.date(2035, 1, 1))
    assert [str(assessed(plan, rules=each).review_date) for each in (Rules.FR, Rules.DE)] == [
        "2029-02-28",
        "2035-01-01",
    ]


@pytest.mark.parametrize("rules", [Rules.GB, Rules.OSHA, Rules.NIOSH])
def test_a_foreign_protocol_holds_nothing_german(rules):
    projects = (example_project(EN), joinery_project(EN, datetime.date(2026, 5, 4)))
    text = " ".join(pdf_text(protocol_pdf(replace(each, rules=rules), EN, Options())) for each in projects)
    german = (
        "TRLV",
        "DIN ",
        "VDI",
        "§",
        "ArbSchV",
        "ccuracy class",
        "German",
        "DGUV",
        "IFA",
        "Heiß",
        "30 years",
        "2003/10",
    )
    assert [each for each in german if each in text] == []


def test_the_words_follow_the_rules_and_all_rules_stand_side_by_side():
    project = Project(workplaces=(welder(),), rules=Rules.AT)
    text = pdf_text(protocol_pdf(project, language("de"), Options()))
    assert ("Expositionsgrenzwert: 85 dB(A)" in text, "berer Auslösewert" in text) == (True, False)
    text = pdf_text(protocol_pdf(project, EN, Options(with_all_rules=True)))
    assert "the day counts as “over 85 dB(A)”. Germany: “80 to 85 dB(A)”." in text
