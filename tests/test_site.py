"""Activities that groups share, and what follows for the site."""

import datetime
import json
import shutil
import zipfile

import pypdfium2
import pytest
from documents import DATA
from msgspec.structs import replace
from plans import full_days, readings, task, task_plan
from pytest import approx
from sites import daily_levels, joinery

import noise_desk
from noise_desk.core.exposure.equipment import Instrument, InstrumentKind, Round
from noise_desk.core.exposure.plan import Activity, KindOfDay, Member, Reading, Task, Week, Workplace
from noise_desk.core.site.census import ExposureBand
from noise_desk.document.blocks import Heading, Table
from noise_desk.document.hearing_list import hearing_blocks
from noise_desk.document.sections import survey
from noise_desk.project import edits, merging, namesakes, rounds, sharing, tree
from noise_desk.project.file import load_project, project_bytes, save_project
from noise_desk.project.model import Project
from noise_desk.project.people import people_named, with_names_erased
from noise_desk.project.results import Results
from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal

EN = language("en")
SAW, BENCH_SAWING = (("activities", "Saw"),), (("workplaces", "Bench"), ("tasks", "Bench/Saw"))
LOUDER = (93.0, 93.6, 92.7)
DAY = datetime.date(2026, 3, 10)


def levels(project):
    return [each.day.lex_db for each in Results().of_all(project)]


def codes(result):
    return {each.code for each in result.findings}


@pytest.mark.parametrize("address", [SAW, BENCH_SAWING])
def test_every_group_follows_the_saw_wherever_it_is_measured_again(address):
    project, results = joinery(), Results()
    before = results.of_all(project)
    after = results.of_all(tree.changed(project, address, readings=readings(*LOUDER)))
    assert [each.day.lex_db for each in before] == approx(daily_levels())
    assert [each.day.lex_db for each in after] == approx(daily_levels(Saw=LOUDER))
    assert [old is new for old, new in zip(before, after, strict=True)] == [False, False, False, True, True]


def test_a_detached_copy_has_the_same_figures_and_no_longer_follows():
    project = sharing.detached(joinery(), BENCH_SAWING)
    assert Results().of_all(project)[2].budget.u_db == Results().of_all(joinery())[2].budget.u_db
    after = levels(tree.changed(project, SAW, readings=readings(*LOUDER)))
    assert (after[0], after[2]) == approx((daily_levels(Saw=LOUDER)[0], daily_levels()[2]))


def test_deleting_an_activity_leaves_days_incomplete_and_not_quieter():
    project = edits.deleted(joinery(), SAW)
    assert levels(project)[:4] == [None, None, None, approx(daily_levels()[3])]
    assert (tree.get(project, BENCH_SAWING).name, tree.get(project, BENCH_SAWING).duration_h) == ("Saw", 1.5)


def test_a_groups_own_meter_says_nothing_of_a_shared_activity():
    project = tree.changed(tree.changed(joinery(), SAW, instrument=""), BENCH_SAWING[:1], instrument="class-1")
    found = next(each for each in Results().of_all(project)[2].findings if each.code == "instrument-assumed")
    assert found.record_id == "Bench/Saw"


def test_days_of_a_week_that_share_an_activity_share_its_error():
    days = (KindOfDay(workplace="Cutting", days_per_week=3), KindOfDay(workplace="Planing", days_per_week=2))
    week = Results().of_week(joinery(), Week(days=days))
    assert week.expanded_u_db == approx(sum(each.share * each.expanded_u_db for each in week.days))


def test_the_ranking_counts_people_times_points(command, tmp_path):
    rows = [
        "workplace,area,task,hours,LAeq,group_size",
        "One,Yard,Hammer,0.5,100,",
        "Eight,Hall,Line,6,88,8",
        ",,Desk,2,70,",
    ]
    (tmp_path / "a.csv").write_text("\n".join(rows))
    found = command("assess", tmp_path / "a.csv", "--json").json
    assert [(each["name"], each["people"], round(each["points"], 1), each["zone"]) for each in found["activities"]] == [
        ("Line", 8, 1197.2, True),
        ("Hammer", 1, 197.6, True),
        ("Desk", 8, 6.3, False),
    ]
    has_finding = ["headcount-assumed" in [each["code"] for each in one["findings"]] for one in found["workplaces"]]
    assert (has_finding, [each["area"] for each in found["workplaces"]]) == ([True, False], ["Yard", "Hall"])


def test_an_unmeasured_activity_has_no_points_and_ranks_last():
    last = noise_desk.assess_project(tree.changed(joinery(), SAW, readings=()))["activities"][-1]
    assert (last["name"], last["laeq"], last["points"], last["zone"], last["people"]) == ("Saw", None, None, None, 13)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (
            "workplace;task;hours;LAeq|A;Saw;4;90|;Desk;4;70|B;Saw;2;|;Desk;6;72",
            {"Saw": [["A", "B"]], "Desk": [["A"], ["B"]]},
        ),
        ("workplace;task;hours;LAeq|A;Saw;8;90|B;Saw;8;90", {"Saw": [["A"], ["B"]]}),
        ("Tätigkeit;LAeq;A (h);B (h)|Saw;90;4;2|Desk;70;4;6", {"Saw": [["A", "B"]], "Desk": [["A", "B"]]}),
    ],
)
def test_a_table_shares_what_was_measured_once_and_nothing_else(command, tmp_path, table, expected):
    (tmp_path / "a.csv").write_text(table.replace("|", "\n"), "utf-8")
    found = {}
    for each in command("assess", tmp_path / "a.csv", "--json").json["activities"]:
        found.setdefault(each["name"], []).append(each["workplaces"])
    assert {name: sorted(users) for name, users in found.items()} == expected


def test_a_table_adds_its_readings_to_a_shared_activity_once():
    saw = Activity(name="Saw", instrument="class-1", readings=readings(*LOUDER))
    groups = tuple(Workplace(name=name, tasks=(Task(activity=saw.id),)) for name in ("Cutting", "Bench"))
    targets = {each.id: (each.name, False) for each in groups}
    project = merging.with_table(joinery(), Project(activities=(saw,), workplaces=groups), targets)
    assert levels(project) == approx(daily_levels(Saw=(90.2, 91.1, 90.6, *LOUDER)))
    assert len(project.activities) == 8


def test_a_script_reads_and_changes_a_shared_tasks_readings_as_its_own(tmp_path):
    save_project(joinery(), tmp_path / "a.noisedesk")
    project = noise_desk.load_project(tmp_path / "a.noisedesk")
    cutting = project.workplaces[0]
    assert (cutting.tasks[0].name, [each.level_db for each in cutting.tasks[0].readings]) == ("Saw", [90.2, 91.1, 90.6])
    assert noise_desk.assess(cutting) == noise_desk.assess_project(project)["workplaces"][0]
    noise_desk.save_project(project, tmp_path / "b.noisedesk")
    assert len(load_project(tmp_path / "b.noisedesk").users_of("Saw")) == 3
    louder = replace(cutting, tasks=(replace(cutting.tasks[0], readings=readings(*LOUDER)), *cutting.tasks[1:]))
    found = noise_desk.assess_project(replace(project, workplaces=(louder, *project.workplaces[1:])))
    assert [each["lex_8h"] for each in found["workplaces"]] == approx(
        [daily_levels(Saw=LOUDER)[0], *daily_levels()[1:]]
    )


def copies(*series):
    plans = (
        task_plan(task(8, *each, name="Saw"), name=f"G{at}", instrument="class-1") for at, each in enumerate(series)
    )
    return Project(workplaces=tuple(plans))


@pytest.mark.parametrize(
    ("series", "kept", "counted", "on_record"),
    [
        (((84, 85, 86), (84, 85, 86)), None, [84, 85, 86], 3),
        (((84, 85, 86), (84, 85, 86, 88)), None, [84, 85, 86, 88], 4),
        (((84, 85, 86), (86, 87, 88)), None, [84, 85, 86, 86, 87, 88], 6),
        (((84, 85, 86), (88, 89)), 1, [88, 89], 5),
        (((84, 85, 86), (84, 85, 86, 88)), 0, [84, 85, 86], 4),
    ],
)
def test_merging_counts_copies_once_and_loses_no_reading(series, kept, counted, on_record):
    project = copies(*series)
    (sources,) = namesakes.namesakes(project)
    project = namesakes.merged(project, sources, None if kept is None else sources[kept], "replaced")
    assert [list(each.day.tasks[0].series.levels_db) for each in Results().of_all(project)] == [counted] * 2
    assert (len(project.activities[0].readings), namesakes.namesakes(project)) == (on_record, [])


def test_merged_readings_keep_their_meters():
    project = copies((84, 85), (88, 89))
    project = tree.changed(project, (("workplaces", project.workplaces[1].id),), instrument="")
    project = namesakes.merged(project, namesakes.namesakes(project)[0], None, "")
    assert [each.meter_kind for each in Results().of_all(project)[0].day.samples] == ["class-1", "class-1", None, None]


def test_a_round_states_date_position_meter_and_calibration_once():
    visit = Round(date=DAY, position="Ear", instrument="class-2", before_db=94, after_db=94.1)
    project = tree.changed(replace(joinery(), calibrations=(visit,)), SAW, instrument="")
    project = rounds.with_candidates(project, visit)
    assert rounds.count_in(project, visit) == 3  # the other activities name another meter
    sample = Results().of_all(project)[0].day.samples[0]
    assert (sample.reading.date, sample.reading.position, sample.meter_kind) == (DAY, "Ear", "class-2")
    assert levels(replace(project, calibrations=(replace(visit, after_db=94.6),)))[:3] == [None] * 3


def as_format_1(project, path):
    path.write_bytes(project_bytes(project))
    with zipfile.ZipFile(path) as archive:
        content = json.loads(archive.read("project.json"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("project.json", json.dumps(content | {"format": 1}))
    return path


@pytest.mark.parametrize("instrument", ["", "class-2"])
@pytest.mark.parametrize("is_per_reading", [False, True])
def test_in_format_1_a_calibration_check_did_not_name_the_readings_meter(tmp_path, instrument, is_per_reading):
    meter = Instrument(id="meter", kind=InstrumentKind.CLASS_1)
    own = readings(84, 85, 86, calibration="check" * is_per_reading)
    workplace = full_days(*own, instrument=instrument, calibration="check" * (not is_per_reading))
    old = Project(workplaces=(workplace,), instruments=(meter,), calibrations=(Round(id="check", instrument="meter"),))
    (result,) = Results().of_all(load_project(as_format_1(old, tmp_path / "a.noisedesk")))
    assert {each.meter_kind for each in result.day.samples} == {instrument or None}


def test_a_file_of_format_1_is_copied_before_it_is_first_overwritten(command, tmp_path):
    path = shutil.copy(DATA / "format-1" / "example.noisedesk", tmp_path / "site.noisedesk")
    old = path.read_bytes()
    first, second = (command("assess", path, "--save", path, "--json") for _ in range(2))
    assert ("site.format-1.noisedesk" in first.err, second.err) == (True, "")
    assert {each.name: each.read_bytes() == old for each in tmp_path.iterdir()} == {
        "site.noisedesk": False,
        "site.format-1.noisedesk": True,
    }


def test_a_task_whose_activity_is_gone_from_the_file_is_refused(tmp_path):
    save_project(replace(joinery(), activities=()), tmp_path / "a.noisedesk")
    with pytest.raises(Refusal, match="damaged"):
        load_project(tmp_path / "a.noisedesk")


def with_members(workplace, *names):
    return replace(workplace, members=tuple(Member(name=name) for name in names))


@pytest.mark.parametrize(
    ("series", "title"),
    [
        ((79.9,) * 3, "No hearing check is due for noise"),
        ((80.0,) * 3, "No hearing check is due for noise"),
        ((80.1,) * 3, "Offer a hearing check"),
        ((85.0,) * 3, "Arrange the mandatory hearing check"),
        ((82.0,), "Not yet decided"),
    ],
)
def test_the_doctors_list_names_each_group_under_one_check(series, title):
    project = Project(workplaces=(with_members(full_days(*series, instrument="class-1", group_size=3), "No. 17"),))
    blocks = list(hearing_blocks(Results().of_site(project), EN))
    assert [each.text for each in blocks if isinstance(each, Heading)] == [title]
    rows = [row[0].text for each in blocks if isinstance(each, Table) for row in each.rows]
    assert rows == ([] if title.startswith("No ") else ["No. 17", "2 people, not named"])


@pytest.mark.parametrize(("flags", "is_named"), [((), True), (("--codes",), False)])
def test_the_doctors_list_is_written_by_a_command(command, tmp_path, flags, is_named):
    project = joinery()
    project = replace(project, workplaces=(with_members(project.workplaces[0], "Member Alpha"),))
    save_project(project, tmp_path / "a.noisedesk")
    assert command("assess", tmp_path / "a.noisedesk", "--hearing-list", tmp_path / "a.pdf", *flags).status == 0
    text = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0].get_textpage().get_text_range()
    assert ("mandatory hearing check" in text, "Member Alpha" in text) == (True, is_named)


def test_erasing_names_keeps_every_figure_and_the_headcount():
    own = tuple(Reading(level_db=84, worker=name, note=f"with {name}") for name in ("Worker Alpha", "Worker Beta"))
    project = Project(workplaces=(with_members(full_days(*own), "worker alpha", "Worker Beta", "Worker Gamma"),))
    erased = with_names_erased(project, ["Worker Alpha", "Worker Gamma"])
    assert "alpha" not in repr(erased).lower()
    assert people_named(erased) == ["#1", "Worker Beta"]
    assert people_named(with_names_erased(erased, ["Worker Beta"])) == ["#1", "#2"]
    assert (levels(erased), Results().of_all(erased)[0].headcount) == (levels(project), 3)


def test_more_members_than_people_is_a_finding_and_all_count():
    (result,) = Results().of_all(Project(workplaces=(with_members(full_days(84, group_size=1), "A", "B"),)))
    assert (result.headcount, "more-members-than-people" in codes(result)) == (2, True)


def test_the_survey_answers_the_manager():
    project = tree.inserted(joinery(), (), "activities", [Activity(name="Compressor")])
    for group, days in (("Bench", -1), ("Sanding", 0), ("Cutting", 91)):
        project = tree.changed(project, (("workplaces", group),), review_date=DAY + datetime.timedelta(days))
    whole = Results().of_site(project)
    assert [whole.people_in(band) for band in ExposureBand] == [5, 10, 5, 0]
    assert {title: [each.text for each in found] for title, found in survey.to_do(whole, DAY, EN)} == {
        "Act at once: bring the noise under the limit (if no protector is worn)": ["Cutting", "Planing"],
        "Set up a noise reduction programme": ["Cutting", "Planing"],
        "Ensure that hearing protectors are worn": ["Cutting", "Planing", "Bench (in the noise zone)"],
        "Arrange the mandatory hearing check": ["Cutting", "Planing"],
        "No measure planned yet": ["Planing", "Cutting"],
        "Mark as noise zones": ["Saw", "Planer", "Moulder"],
        "Not measured yet": ["Compressor"],
        "Review overdue": ["Bench (2026-03-09)"],
        "Review due within 90 days": ["Sanding (2026-03-10)"],
        "Open points": ["Cutting (1)", "Planing (1)"],  # no protector
        "Provide hearing protectors": ["Cutting", "Planing", "Bench", "Sanding"],
        "Offer a hearing check": ["Bench", "Sanding"],
        "Inform and instruct the workers": ["Cutting", "Planing", "Bench", "Sanding"],
    }


def test_a_missing_uncertainty_is_named_and_never_plays_down_a_loud_level():
    project = tree.changed(joinery(), (("activities", "Handwork"),), readings=(), estimated_level_db=65)
    whole = Results().of_site(project)
    assert (whole.people_in(ExposureBand.UPPER), whole.assumed_in(ExposureBand.UPPER)) == (5, 0)
    assert dict(survey.to_do(whole, DAY, EN))["No verdict without its uncertainty"] == [
        ("Handwork", "Handwork", "estimated_u_db")
    ]
