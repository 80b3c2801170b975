"""The sentence that says what to do, and the way through the job."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from plans import BY_LEVEL, assessed, full_days, steady, task, task_plan, welder, with_same_scatter
from sites import joinery

from noise_desk.core.advice.outlook import way_to_clear
from noise_desk.core.exposure.plan import Reading, Task
from noise_desk.core.law.rules import Action
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.site.census import ExposureBand, band_of, missing_h
from noise_desk.core.site.measures import Effect, Measure
from noise_desk.core.site.steps import Step, StepState, way_through
from noise_desk.document.blocks import Table, Tone
from noise_desk.document.protocol.summary import summary
from noise_desk.document.sections.lead import agreement, lead
from noise_desk.document.sections.survey import to_do
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.wording.language import language

ENGLISH = language("en")
UNCERTAIN_DAYS = (81, 83, 85)


def told(result):
    headline, sentences, _ = lead(result, ENGLISH)
    return " ".join((headline, *sentences)).replace("\u00a0", " ")


def survey_of(*workplaces):
    return Results().of_site(Project(workplaces=workplaces))


def test_an_uncertain_day_is_treated_as_over_or_measured_further():
    text = told(assessed(full_days(*UNCERTAIN_DAYS, name="Fitters")))
    assert text.startswith(
        "Treat “Fitters” as over 85 dB(A). That takes wearing hearing protection, mandatory hearing checks and a "
        "noise reduction programme."
    )
    assert text.endswith("that takes 8 more days.")


def test_the_days_that_it_names_do_clear_the_value_and_one_fewer_does_not():
    ((_, added),) = way_to_clear(assessed(full_days(*UNCERTAIN_DAYS)), Action.UPPER).added
    verdicts = [
        assessed(full_days(*with_same_scatter(UNCERTAIN_DAYS, 3 + more))).decision.verdicts[Action.UPPER]
        for more in (added - 1, added)
    ]
    assert verdicts == [Verdict.ASSUMED_EXCEEDED, Verdict.BELOW]


@pytest.mark.parametrize(
    ("level", "peak", "start", "tone"),
    [
        (70, None, "“A” stays under 80 dB(A). No duty arises", Tone.GOOD),
        (82, None, "“A” is over 80 dB(A). That takes providing protectors, offering hearing checks and", Tone.CAUTION),
        (85, None, "“A” reaches 85 dB(A).", Tone.ALERT),
        (91, None, "“A” is over 85 dB(A). That takes wearing hearing protection", Tone.ALERT),
        (70, 136, "“A” is over 135 dB(C).", Tone.CAUTION),
        (70, 140, "“A” is over 137 dB(C).", Tone.ALERT),
    ],
)
def test_the_headline_names_the_value_that_decides(level, peak, start, tone):
    result = steady(level, peak, name="A")
    assert told(result).startswith(start)
    assert lead(result, ENGLISH).tone is tone


def test_measuring_more_is_not_offered_where_it_cannot_help():
    by_peak = assessed(full_days(Reading(level_db=80.5, peak_db=140), 83, 86))
    assert "Or show" not in told(by_peak) + told(assessed(full_days(83, 86, 89)))


def test_a_close_case_and_a_single_reading_are_named():
    assert "A close case: with the full uncertainty, 85 dB(A) is possible." in told(assessed(welder()))
    assert "measure at least three times" in told(assessed(full_days(82)))


def test_a_day_with_hours_missing_gets_no_all_clear():
    short = task_plan(task(5, 81.2, 82.5, 80.9), name="A")
    assert told(assessed(short)).startswith("The day of “A” is not complete yet. 3:00 h of the working day are missing")
    assert "No duty" not in told(assessed(short))
    assert told(assessed(replace(short, working_day_h=5))).startswith("“A” stays under 80 dB(A).")
    assert told(assessed(task_plan(task(5, 95, 95, 95), name="A"))).startswith("“A” is over 85 dB(A).")
    assert missing_h(assessed(replace(short, working_day_h=4))) == 0


def test_what_is_certain_is_said_while_a_task_has_no_level():
    text = told(assessed(task_plan(task(4, 95, 95, 95), Task(duration_h=4), name="A")))
    assert text.startswith("Treat “A” as over 85 dB(A).")
    assert told(assessed(task_plan(name="A"))).startswith("“A” has no result yet.")


@given(
    st.lists(st.floats(60, 105), min_size=1, max_size=6),
    st.sampled_from([2, 5, 8]),
    st.sampled_from([*BY_LEVEL, "osha", "niosh"]),
)
def test_only_a_whole_day_under_every_value_is_green(levels, hours, rules):
    result = assessed(task_plan(task(hours, *levels)), rules=rules)
    is_clear = band_of(result) is ExposureBand.BELOW and hours == 8
    assert (lead(result, ENGLISH).tone is Tone.GOOD) == is_clear
    assert "No duty" not in told(result) or hours == 8
    assert "{" not in " ".join(lead(result, language("de")).sentences)


def test_whether_the_methods_agree():
    assert agreement(assessed(full_days(95, 96, 97, 96)), ENGLISH).text.startswith("All ways of calculating lead")
    assert agreement(assessed(welder()), ENGLISH).text.startswith("Other ways of calculating are stricter about 85")
    assert agreement(assessed(task_plan()), ENGLISH) is None


@pytest.mark.parametrize(
    ("workplaces", "step"),
    [
        ((), Step.ACTIVITIES),
        ((task_plan(Task(duration_h=8)),), Step.ACTIVITIES),
        ((task_plan(task(None, 70, 71, 72)),), Step.GROUPS),
        ((task_plan(task(5, 70, 71, 72)),), Step.GROUPS),
        ((full_days(82),), Step.RESULTS),
        ((full_days(90, 91, 92),), Step.MEASURES),
        ((full_days(70, 71, 72),), Step.PROTOCOL),
    ],
)
def test_the_next_step_is_the_first_that_waits(workplaces, step):
    way = way_through(survey_of(*workplaces), is_protocol_written=False)
    assert way.next_step is step
    assert list(way.states.values()).count(StepState.NEXT) == 1


def test_the_job_ends_with_a_protocol_that_is_no_draft():
    quiet = survey_of(full_days(70, 71, 72))
    assert way_through(quiet, is_protocol_written=True).next_step is None
    assert way_through(quiet, is_protocol_written=True, is_draft=True).next_step is Step.PROTOCOL
    assert way_through(quiet, is_protocol_written=True).states[Step.MEASURES] is StepState.NOT_NEEDED


def test_a_measure_on_the_shared_machine_settles_the_step_for_its_groups():
    project = joinery()
    assert way_through(Results().of_site(project), False).next_step is Step.MEASURES
    hood = Measure(name="Hood", effects=(Effect(source=project.activities[0].id, reduction_db=6),))
    assert way_through(Results().of_site(replace(project, measures=(hood,))), False).next_step is Step.PROTOCOL


def test_the_overview_names_conditions_peaks_and_missing_hours():
    brief = task_plan(task(0.5, 88, 88, 88), task(7.5, 60, 60, 60), name="Brief")
    banging = full_days(Reading(level_db=90, peak_db=136), 90, 90, name="Banging")
    lists = to_do(survey_of(brief, banging, task_plan(task(5, 70, 70, 70), name="Short")), datetime.date.min, ENGLISH)
    found = {title: [each.text.replace("\u00a0", " ") for each in mentions] for title, mentions in lists}
    assert ["Brief (in the noise zone)", "Banging"] in found.values()
    assert found["Act at once: bring the noise under the limit (if no protector is worn)"] == ["Banging"]
    assert found["Peaks that reach an action value"] == ["Banging (136.0 dB(C))"]
    assert found["Day not complete"] == ["Short"]


def test_the_summary_names_a_group_that_must_mark_zones_though_none_is_known():
    project = Project(workplaces=(full_days(*UNCERTAIN_DAYS, name="Fitters"), full_days(90, 90, 91, name="Fettlers")))
    results = Results()
    blocks = summary(project, results.of_site(project), results.of_programme(project, datetime.date.min), ENGLISH)
    rows = {row[0].text: row[1].text for row in next(each for each in blocks if isinstance(each, Table)).rows}
    assert rows["Mark noise zones and restrict access"] == "Fettlers (whole day); Fitters"
