import json

import pytest
from documents import shift_log
from msgspec.structs import replace
from plans import assessed, codes, full_days, task, task_plan
from pytest import approx

from noise_desk.cli.main import main
from noise_desk.core.exposure.equipment import Protector, ProtectorKind
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.law.setting import Rules
from noise_desk.core.records import Blob
from noise_desk.project.logs import MeterLog
from noise_desk.project.model import Project
from noise_desk.readers.meter.stretches import from_stretch, measurement_of, with_log_doses


def under(rules, plan, **setting):
    return assessed(plan, rules=Rules(rules), **setting)


def doses(result):
    return list(result.dose.percents.values())


def verdicts(result):
    return list(result.decision.verdicts.values())


def applying(result):
    return {each.duty.kind for each in result.duties if each.standing == "applies"}


@pytest.mark.parametrize(
    ("rules", "value", "duty", "on_reaching"),
    [
        ("osha", 85, "conservation-programme", True),
        ("osha", 90, "use-controls", False),
        ("niosh", 85, "use-controls", True),
    ],
)
def test_a_trigger_just_under_on_and_just_over(rules, value, duty, on_reaching):
    found = [duty in applying(under(rules, task_plan(task(8, value + step)))) for step in (-0.1, 0, 0.1)]
    assert found == [False, on_reaching, True]


def test_each_dose_has_its_threshold():
    assert [doses(under("osha", task_plan(task(8, level)))) for level in (79.9, 80, 90)] == [
        [0, 0],
        [25, 0],
        [100, 100],
    ]
    assert [doses(under("niosh", task_plan(task(8, level))))[0] for level in (79.9, 88)] == [0, 200]


def test_two_days_of_one_lex_have_different_doses_and_say_what_was_assumed():
    short = under("osha", task_plan(task(1, 99.03), task(7, 50)))
    assert (short.day.lex_db, doses(short)[0], verdicts(short)) == (
        approx(90, abs=0.01),
        approx(43.7, abs=0.05),
        ["below"] * 2,
    )
    assert "dose-as-steady" in codes(short)


def test_a_long_shift_counts_whole():
    result = under("osha", full_days(82.1, working_day_h=12))
    assert (doses(result)[0], verdicts(result)[0], "long-shift" in codes(result)) == (
        approx(50.2, abs=0.05),
        "exceeded",
        True,
    )


def test_a_stated_dose_or_lavg_comes_before_the_laeq_and_needs_none():
    by_dose = under("osha", full_days(Reading(dose_80_percent=30, dose_90_percent=10, minutes=240), working_day_h=8))
    by_lavg = under("osha", full_days(Reading(level_db=95, lavg_80_db=85, lavg_90_db=75), working_day_h=8))
    assert [doses(by_dose), doses(by_lavg)] == [approx([60, 20]), approx([50, 12.5])]
    assert (codes(by_dose), "dose-as-steady" in codes(by_lavg)) == (codes(by_dose) & {"dose-near-trigger"}, False)


def test_what_is_missing_or_mistyped_leaves_the_verdict_open():
    one_dose = under("osha", full_days(Reading(dose_80_percent=130), working_day_h=8))
    assert (doses(one_dose), verdicts(one_dose), "dose-incomplete" in codes(one_dose)) == (
        [130, None],
        ["exceeded", "undecided"],
        True,
    )
    assert verdicts(under("osha", full_days(70, Reading(level_db=70, dose_80_percent=-5)))) == ["undecided"] * 2
    assert verdicts(under("osha", task_plan(task(4, 100), task(4)))) == ["exceeded"] * 2
    assert "dose-without-time" in codes(under("osha", task_plan(task(8, Reading(level_db=80, dose_80_percent=900)))))


def test_a_log_gives_the_dose_that_its_laeq_cannot_also_in_an_old_project():
    log = MeterLog(file_name="a.csv", original=Blob(shift_log((10, 100), (70, 70), step_s=1)))
    reading = from_stretch(Reading(), log, measurement_of(log), None)
    result = under("osha", full_days(reading, working_day_h=8))
    assert (doses(result), "dose-as-steady" in codes(result)) == (approx([50, 50], abs=0.001), False)
    old = replace(reading, dose_80_percent=None, dose_90_percent=None, niosh_dose_percent=None)
    assert with_log_doses(Project(workplaces=(full_days(old),), logs=(log,))).workplaces[0].readings == (reading,)


@pytest.mark.parametrize(
    ("rules", "kind", "lceq", "at_ear"),
    [
        ("osha", "muffs", None, 80),
        ("osha", "muffs", 100, 75),
        ("niosh", "muffs", None, 86.25),
        ("niosh", "formable-plugs", None, 92.5),
        ("niosh", "banded-plugs", None, 97.5),
    ],
)
def test_the_nrr_with_its_deratings(rules, kind, lceq, at_ear):
    protector = Protector(kind=ProtectorKind(kind), nrr_db=25)
    found = under(rules, full_days(98, protector=protector.id, lceq_db=lceq), protectors=(protector,)).under_protector
    assert (found.twa_db, found.is_enough) == (approx(at_ear, abs=0.06), rules == "osha")


def test_no_peak_is_judged_but_a_high_one_and_a_level_over_115_are_pointed_out():
    result = under("osha", task_plan(task(0.01, Reading(level_db=116, peak_db=145)), task(7.99, 60)))
    assert (verdicts(result), {"peak-not-judged", "over-highest-steady"} <= codes(result)) == (["below"] * 2, True)


def test_a_table_with_doses_on_the_command_line(tmp_path, capsys):
    (tmp_path / "t.csv").write_text(
        "Workplace;Duration;LAeq;Length;OSHA HC dose (%);PEL dose (%)\nPress;8;91;240;40 %;25\n"
    )
    assert main(["assess", str(tmp_path / "t.csv"), "--rules", "osha", "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["workplaces"]
    assert (found["dose"], found["twa"]["limit"]) == (approx({"action": 80, "limit": 50}), approx(85, abs=0.01))


def test_a_table_of_doses_alone_is_read_and_its_mean_is_asked_about(tmp_path, capsys):
    rows = "Job,Worker,Working day,Run time (min),Dose from 80 (%),Dose from 90 (%)\n"
    rows += "Press,A,8,480,70,30\nPress,B,8,240,45,25\nOffice,C,8,480,2,0\n"
    (tmp_path / "t.csv").write_text(rows)
    assert main(["assess", str(tmp_path / "t.csv"), "--rules", "osha", "--json"]) == 0
    found = {each["name"]: each["dose"] for each in json.loads(capsys.readouterr().out)["workplaces"]}
    assert found == {"Press": approx({"action": 80, "limit": 40}), "Office": approx({"action": 2, "limit": 0})}
    (tmp_path / "t.csv").write_text(rows + "Average,,,,39,18\n")
    assert main(["assess", str(tmp_path / "t.csv"), "--rules", "osha", "--lang", "en"]) == 2
    assert "looks like a sum or a mean" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("stated", "wanted"),
    [
        ("OSHA HC Dose;33 %\nOSHA PEL Dose;10 %", [66, 20]),
        ("Criterion Level;90;90;85;dB\nExchange Rate;5;5;3;dB\nThreshold;90;80;80;dB\nDose;10;33;150;%", [66, 20]),
        ("Exchange Rate;5;3\nDose;33;150", [approx(114.87, abs=0.01)] * 2),
    ],
    ids=["named", "side by side", "settings unknown"],
)
def test_a_dosimeters_summary_gives_its_doses(stated, wanted):
    log = MeterLog(file_name="a.csv", original=Blob(f"Run Time;04:00:00\nLAeq;91.0 dB\n{stated}\n".encode()))
    assert (
        doses(under("osha", full_days(from_stretch(Reading(), log, measurement_of(log), None), working_day_h=8)))
        == wanted
    )


def test_the_mean_hides_no_worker_and_a_long_run_is_not_cut_to_eight_hours():
    shifts = (
        Reading(dose_80_percent=first, dose_90_percent=second) for first, second in ((150, 130), (40, 20), (45, 25))
    )
    result = under("osha", full_days(*shifts, working_day_h=8))
    assert (verdicts(result), "one-shift-over" in codes(result)) == (["exceeded", "assumed-exceeded"], True)
    result = under(
        "osha", replace(full_days(Reading(dose_80_percent=66, dose_90_percent=30, minutes=720)), working_day_h=None)
    )
    assert (doses(result), "working-day-assumed" in codes(result)) == (approx([66, 30]), False)


@pytest.mark.parametrize(("title", "offered"), [("Dose (%)", "dose_80"), ("Lavg (dBA)", "lavg_80")])
def test_a_dose_without_its_threshold_is_asked_about(tmp_path, capsys, title, offered):
    (tmp_path / "t.csv").write_text(
        f"Employee,Job,Shift length (h),Sample time (min),{title}\nA,Operator,12,720,75\nB,Loader,8,480,92\n"
    )
    arguments = ["assess", str(tmp_path / "t.csv"), "--rules", "osha", "--lang", "en"]
    assert main(arguments) == 2
    assert (f"={offered}" in (asked := capsys.readouterr().err), "=LAeq" in asked) == (True, False)
    assert main([*arguments, "--column", f"{title}={offered}"]) == 0
