"""Measures, their forecasts, and the proof that they worked."""

import datetime

import numpy as np
import openpyxl
import pypdfium2
import pytest
from msgspec.structs import replace
from plans import full_days, readings, task, task_plan
from pytest import approx
from sites import MACHINES, daily_levels, joinery

import noise_desk
from noise_desk.core.advice.protector_choice import candidate, need_of
from noise_desk.core.exposure.equipment import Protector, ProtectorKind
from noise_desk.core.exposure.plan import NoiseKind, Task, Workplace
from noise_desk.core.law.rules import Action
from noise_desk.core.site.combination import smallest_combination
from noise_desk.core.site.measures import ALL_GROUPS, Effect, Measure, MeasureKind, MeasureState
from noise_desk.core.statistics.gain import gain_between
from noise_desk.core.statistics.levels import Series
from noise_desk.document.sections import survey
from noise_desk.project import edits, remeasuring, sharing, tree
from noise_desk.project.file import load_project, save_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.wording.language import language

DAY = datetime.date(2026, 3, 10)
BEFORE, AFTER = (91.2, 92.8, 90.5, 93.1, 91.9), (86.4, 88.0, 85.1, 87.2, 86.9)


def quieter(source, by_db, **fields):
    return Measure(**{"name": f"{source} −{by_db}", "effects": (Effect(source=source, reduction_db=by_db),)} | fields)


def moving(hours, group="Cutting", source="Saw", to="Handwork"):
    return Measure(name="Rota", effects=(Effect(source=source, moved_h=hours, workplace=group, moved_to=to),))


def programme(*measures, project=None):
    return Results().of_programme(replace(project or joinery(), measures=measures), DAY)


def lowered(**by_db):
    return daily_levels(**{name: [each - own for each in MACHINES[name][0]] for name, own in by_db.items()})


def codes(found):
    return [each.code for each in found.findings if each.severity != "info"]


def test_a_forecast_reaches_every_group_and_no_result():
    project = replace(joinery(), measures=(quieter("Saw", 10), quieter("Planer", 5), quieter("Drill", 9, is_on=False)))
    found, plain = noise_desk.assess_project(project), noise_desk.assess_project(joinery())
    assert [each.pop("forecast")["lex_8h"] for each in found["workplaces"]] == approx(lowered(Saw=10, Planer=5))
    assert [each.pop("forecast") for each in plain["workplaces"]] == [None] * 5
    assert (found["workplaces"], found["activities"]) == (plain["workplaces"], plain["activities"])
    assert found["programme"]["people_getting_under"] == {"upper_action": 3, "lower_action": 0}


def test_reduce_gives_a_forecast_and_is_not_saved(command, tmp_path):
    save_project(joinery(), source := tmp_path / "a.noisedesk")
    found = command(
        "assess", source, "--reduce", "saw=10", "--reduce=Planer=5,0 dB", "--json", "--save", tmp_path / "b.noisedesk"
    )
    assert [each["forecast"]["lex_8h"] for each in found.json["workplaces"]] == approx(lowered(Saw=10, Planer=5))
    assert load_project(tmp_path / "b.noisedesk").measures == ()
    assert "A forecast is no result" in command("assess", source, "--reduce", "Saw=10").out


@pytest.mark.parametrize("entry", ["Lathe=10", "Saw", "Saw=x", "Saw=-10", "Saw=100", "=10", "Saw=nan"])
def test_a_reduction_that_is_not_understood_is_refused(command, tmp_path, entry):
    save_project(joinery(), source := tmp_path / "a.noisedesk")
    found = command("assess", source, "--reduce", entry)
    assert (found.status, found.out, "--reduce" in found.err) == (2, "", True)


def test_estimates_and_whole_days_can_be_quietened_below_any_limit_of_input():
    days, estimated = full_days(70, 70, 70), task_plan(task(8, estimated_level_db=60, estimated_u_db=2))
    found = programme(
        quieter(days.id, 55), quieter(estimated.tasks[0].id, 3), project=Project(workplaces=(days, estimated))
    )
    assert [each.lex_db for each in found.forecasts] == approx([15, 57])


@pytest.mark.parametrize(("hours", "to"), [(2, "Handwork"), (5, "Handwork"), (2, "Drill")])
def test_moved_time_leaves_one_activity_and_joins_another(hours, to):
    project = joinery()
    own = {each.activity: each.duration_h for each in project.workplaces[0].tasks}
    own |= {"Saw": 5 - hours, to: own.get(to, 0) + hours}
    by_hand = Workplace(tasks=tuple(Task(activity=key, duration_h=each) for key, each in own.items() if each))
    expected = [Results().of(project, by_hand).day.lex_db, *daily_levels()[1:]]
    assert [each.lex_db for each in programme(moving(hours, to=to)).forecasts] == approx(expected)


def test_more_time_than_there_is_gives_no_forecast():
    found = programme(moving(1.5, ALL_GROUPS))
    assert [each.lex_db is None for each in found.forecasts] == [False, True, False, False, False]
    assert codes(found) == ["moves-too-much-time"]


def test_a_measure_on_a_deleted_activity_stays_and_says_so():
    project = edits.deleted(replace(joinery(), measures=(quieter("Drill", 5),)), (("activities", "Drill"),))
    found = Results().of_programme(project, DAY)
    assert (codes(found), found.measures[0].effects[0].reduction_db) == (["effect-without-source"], 5)


def test_a_measure_follows_a_task_that_becomes_shared():
    own = task_plan(task(8, 90, 91))
    project = Project(workplaces=(own,), measures=(quieter(own.tasks[0].id, 6),))
    project, _ = sharing.shared(project, sharing.task_address(own, own.tasks[0]))
    (forecast,) = Results().of_programme(project, DAY).forecasts
    assert forecast.now.day.lex_db - forecast.lex_db == approx(6)


def smallest(group, *measures, project=None):
    found = programme(*measures, project=project)
    answer = smallest_combination(found.forecasts[group].now, Action.UPPER, measures, found.sources)
    return sorted(each.name for each in answer.measures), answer.is_enough


def test_the_smallest_combination_is_the_fewest_then_the_first_in_law_then_the_cheapest():
    saw, planer, moulder = quieter("Saw", 10), quieter("Planer", 10), quieter("Moulder", 8)
    assert smallest(0, planer, moulder, saw, quieter("Drill", 5)) == (["Saw −10"], True)
    assert smallest(1, saw, planer, moulder) == (["Moulder −8", "Planer −10"], True)
    assert smallest(1, saw, quieter("Drill", 5)) == (["Saw −10"], False)
    blade = quieter("Saw", 9, kind=MeasureKind.QUIETER_EQUIPMENT, cost=5000)
    hood = quieter("Saw", 15, kind=MeasureKind.AIRBORNE_CONTROL, cost=100)
    assert smallest(0, hood, blade)[0] == ["Saw −9"]
    assert smallest(0, hood, blade, quieter("Saw", 11, kind=MeasureKind.QUIETER_EQUIPMENT, cost=800))[0] == ["Saw −11"]


def test_a_combination_must_clear_the_uncertainty_and_cannot_clear_a_peak():
    scattered, peaked = full_days(84, 87, 90, 86, 88), full_days(*readings(88, 88, 88, peak_db=140))
    project = Project(workplaces=(scattered, peaked))
    assert smallest(0, quieter(scattered.id, 3.5), quieter(scattered.id, 7), project=project) == (
        [f"{scattered.id} −7"],
        True,
    )
    assert smallest(1, quieter(peaked.id, 20), project=project)[1] is False


def test_the_gain_of_the_worked_example(command):
    found = command("effect", "--before", *BEFORE, "--after", *AFTER, "--json").json
    assert found == approx({"gain": 5.18, "lower": 3.58, "upper": 6.79, "dof": 8.00, "shown": True}, abs=0.005)
    assert "✓ shown" in command("effect", "--before", *BEFORE, "--after", *AFTER).out


@pytest.mark.parametrize(
    ("before", "after", "lower"), [((90, 93), (88, 92), True), ((90,), (80, 81), False), (AFTER, BEFORE, True)]
)
def test_a_gain_that_may_be_none_is_not_shown(command, before, after, lower):
    found = command("effect", "--before", *before, "--after", *after, "--json").json
    assert (found["shown"], found["lower"] is not None) == (False, lower)


def test_a_mistyped_level_names_its_series(command):
    found = command("effect", "--before", 90, 91, "--after", 85, 860)
    assert (found.status, found.err.startswith("noise-desk: --after: Level 2")) == (2, True)


def test_the_interval_holds_about_as_often_as_it_claims():
    chance, truth = np.random.default_rng(1), 6 + 0.1151 * (3**2 - 1**2)
    gains = [gain_between(Series.of(chance.normal(90, 3, 5)), Series.of(chance.normal(84, 1, 5))) for _ in range(1500)]
    assert 0.92 < np.mean([each.lower_db < truth < each.upper_db for each in gains]) < 0.98


def finished(*measures):
    project = tree.changed(
        replace(joinery(), measures=measures), (("activities", "Saw"),), readings=readings(*BEFORE), lceq_db=95
    )
    for each in measures:
        project = remeasuring.with_measure_done(project, each, DAY)
    return tree.changed(project, (("activities", "Saw"),), readings=readings(*AFTER))


def test_a_finished_measure_shows_its_gain_and_leaves_the_forecast():
    project = finished(quieter("Saw", 4), quieter("Saw", 3))
    found = Results().of_programme(project, DAY)
    (proof,) = found.proofs
    assert (proof.gain.gain_db, proof.forecast_db, len(proof.measures)) == (approx(5.18, abs=0.005), 7, 2)
    assert [each.lex_db for each in found.forecasts] == approx(daily_levels(Saw=AFTER))
    assert (project.activities[0].lceq_db, project.activities[0].history[0].lceq_db) == (None, 95)
    reopened = replace(project, measures=tuple(replace(each, state=MeasureState.DECIDED) for each in project.measures))
    assert [each.lex_db for each in Results().of_programme(reopened, DAY).forecasts] == approx(daily_levels(Saw=AFTER))


def test_a_later_series_leaves_an_earlier_proof_as_it_was():
    project = remeasuring.with_new_series(finished(quieter("Saw", 4)), "Saw", DAY)
    project = tree.changed(project, (("activities", "Saw"),), readings=readings(70, 71))
    assert Results().of_programme(project, DAY).proofs[0].gain.gain_db == approx(5.18, abs=0.005)


def test_only_open_measures_are_overdue_in_the_overview():
    late = DAY - datetime.timedelta(1)
    measures = (
        quieter("Saw", 1, due=late),
        quieter("Saw", 2, due=DAY),
        quieter("Saw", 3, due=late, state=MeasureState.DONE),
    )
    lists = dict(survey.to_do(Results().of_site(replace(joinery(), measures=measures)), DAY, language("en")))
    assert ([each.text for each in lists["Measures overdue"]], "No measure planned yet" in lists) == (
        ["Saw −1 (2026-03-09)"],
        False,
    )


def pdf_text(path):
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)).split())


def test_the_programme_is_a_document_and_history_is_printed_on_request(command, tmp_path):
    project = finished(quieter("Saw", 8))
    project = replace(project, measures=(*project.measures, quieter("Planer", 7, responsible="=Foreman", cost=1200)))
    save_project(project, source := tmp_path / "a.noisedesk")
    command("assess", source, "--programme", tmp_path / "p.pdf", "--pdf", tmp_path / "plain.pdf")
    command("assess", source, "--programme", tmp_path / "p.xlsx", "--pdf", tmp_path / "long.pdf", "--history")
    for expected in (
        "Sources by rank",
        "=Foreman",
        "With measure 2.",
        "5.2 3.6 to 6.8",
        "falls short of the forecast at: Saw",
    ):
        assert expected in pdf_text(tmp_path / "p.pdf")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "p.xlsx").active.iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if cell.value == "=Foreman"] == ["s"]
    assert ["91.2; 92.8" in pdf_text(tmp_path / f"{name}.pdf") for name in ("plain", "long")] == [False, True]
    assert "orecast" not in pdf_text(tmp_path / "long.pdf").partition("About this protocol")[2]


def rated(protector, *levels, **fields):
    result = Results().of_all(
        Project(workplaces=(task_plan(task(2, *levels), task(6, 75), **fields),), protectors=(protector,))
    )[0]
    return need_of(result), candidate(result, protector)


def test_the_need_is_a_range_and_an_snr_without_lceq_says_up_to_where_it_holds():
    need, found = rated(Protector(kind=ProtectorKind.MUFFS, snr_db=27), 95, 95)
    assert (need.least_db, need.most_db, found.highest_lceq_db, found.is_hopeless) == (15, 25, 102, False)
    assert rated(Protector(kind=ProtectorKind.FORMABLE_PLUGS, snr_db=20), 95, 95)[1].is_hopeless


def test_without_the_kind_of_noise_both_kinds_are_rated():
    _, found = rated(Protector(kind=ProtectorKind.MUFFS, m_db=25, l_db=15), 95, 95)
    lex_db = 10 * np.log10(0.25 * 10**9.5 + 0.75 * 10**7.5)
    assert [each.lex_at_ear_db for each in found.by_kind] == approx([lex_db - 20, lex_db - 10])


@pytest.mark.parametrize(
    ("tasks", "lead", "has_sign"),
    [
        (((8, 90),), "Wear hearing protection Always at: Work. Even for a short stay. And during all other", True),
        (
            ((0.25, 92), (7.75, 70)),
            "Wear hearing protection Always at: Work. Even for a short stay. Your protector: Muffs",
            True,
        ),
        (((8, 82),), "Hearing protection is recommended", False),
        (((8, 70),), "No hearing protection is needed", False),
    ],
)
def test_the_notice_leads_with_what_the_worker_must_do(command, tmp_path, tasks, lead, has_sign):
    muffs = Protector(name="Muffs", kind=ProtectorKind.MUFFS, m_db=25, l_db=20)
    own = (task(hours, level, level, level, name="Work" * (not at)) for at, (hours, level) in enumerate(tasks))
    plan = task_plan(*own, name="Group", protector=muffs.id, noise_kind=NoiseKind.LOW_FREQUENCY)
    save_project(Project(workplaces=(plan,), protectors=(muffs,)), tmp_path / "a.noisedesk")
    command("assess", tmp_path / "a.noisedesk", "--notice", "--pdf", tmp_path / "a.pdf")
    (page,) = pypdfium2.PdfDocument(tmp_path / "a.pdf")
    assert pdf_text(tmp_path / "a.pdf").startswith(f"Group {lead}")
    assert any(isinstance(each, pypdfium2.PdfImage) for each in page.get_objects()) == has_sign
