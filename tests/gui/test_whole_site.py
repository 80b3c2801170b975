"""A whole site in the window, by keys and clicks."""

import shutil

import pytest
from documents import DATA
from driver import click, is_marked, plain
from msgspec.structs import replace
from plans import task, task_plan
from PySide6.QtWidgets import QApplication, QLabel
from pytest import approx
from sites import GROUPS, MACHINES, daily_levels, joinery

from noise_desk.core.exposure.plan import Reading, Workplace
from noise_desk.gui.editing.matrix_sheet import LEFT, TOP
from noise_desk.gui.views.navigator import FIXED_PAGES
from noise_desk.project import tree

LOUDER = (93.0, 93.6, 92.7)


def levels(user):
    return [each.day.lex_db for each in user.desk.results.of_all(user.desk.project)]


def listed(user):
    model = user.window.panes.navigator.model()
    return [model.index(at, 0).data().strip() for at, row in enumerate(model.rows) if row.key not in FIXED_PAGES]


def footer(user, row):
    model = user.page.matrix.results
    return [model.index(row, column).data() for column in range(LEFT, model.columnCount() - 1)]


@pytest.fixture
def matrix(user):
    user.start(project=joinery())
    user.press("Ctrl+M")
    return user.page.matrix.view


def test_the_joinery_is_typed_into_the_matrix_without_the_mouse(user):
    user.doing(lambda: click(user.window, "New site"))
    user.type("\t".join(GROUPS) + "\n" + "\t".join(map(str, GROUPS.values())) + "\n")
    for name, (own, hours) in MACHINES.items():
        user.type("\t".join((name, " ".join(map(str, own)), *(str(each or "") for each in hours))) + "\n")
    assert levels(user) == approx(daily_levels())
    assert [each.group_size for each in user.desk.project.workplaces] == list(GROUPS.values())
    assert footer(user, 0) == ["8:00\u00a0h"] * 5
    assert footer(user, 1) == [f"{each:.1f}" for each in daily_levels()]
    assert footer(user, 2) == ["over 85", "over 85", "over 80", "over 80", "under 80"]


def test_measuring_the_saw_again_says_whose_verdict_changed(user):
    user.start(project=joinery())
    user.open("Saw")
    assert [row[0].text for _, row in user.page.users.cells.rows] == ["Cutting", "Planing", "Bench"]
    click(user.page, "Measured again")
    user.type("93\n93.6\n92.7\n")
    assert levels(user) == approx(daily_levels(Saw=LOUDER))
    told = plain(user.window.panes.notice.text)
    assert told.startswith(
        "3 groups follow the change to “Saw”. 1 verdict has changed. "
        f"Bench: {daily_levels()[2]:.1f} dB(A) over 80 → {daily_levels(Saw=LOUDER)[2]:.1f} dB(A) over 85 Cutting: "
    )
    assert [each.level_db for each in user.desk.project.activities[0].history[0].readings] == [90.2, 91.1, 90.6]


def test_many_groups_follow_while_the_window_stays_free(user):
    project = joinery()
    user.start(project=replace(project, workplaces=tuple(tree.copied(project.workplaces[2]) for _ in range(30))))
    user.desk.going_to.emit((("activities", "Saw"),), "readings")
    user.type("99\n")
    user.qtbot.waitUntil(lambda: "30 verdicts have changed" in plain(user.window.panes.notice.text))


def test_a_block_is_pasted_grows_the_matrix_and_is_undone_at_once(user, matrix):
    user.click_cell(matrix, TOP + 8, 1)
    user.paste("Compressor\t86,0; 87,0\t\t\t\t\t30 min\t8\nBreak\t60\t0,5\n")
    project = user.desk.project
    assert [each.name for each in project.activities[8:]] == ["Compressor", "Break"]
    assert (footer(user, 0)[4], footer(user, 1)[5]) == ("8:30\u00a0h", "86.5")
    user.press("Ctrl+Z")
    assert len(user.desk.project.activities) == 8


def test_a_column_with_gaps_is_copied_to_another_group(user, matrix):
    user.click_cell(matrix, TOP, LEFT + 2)
    for _ in range(7):
        user.press("Shift+Down")
    user.press("Ctrl+C")
    user.click_cell(matrix, TOP, LEFT + 1)
    user.press("Ctrl+V")
    assert levels(user)[1] == approx(daily_levels()[2])


def test_a_slip_in_the_matrix_is_marked_and_gives_no_level(user, matrix):
    user.click_cell(matrix, TOP, LEFT)
    user.type("5x\n")
    user.click_cell(matrix, TOP + 5, 2)
    user.type("83.4; 8o\n")
    assert footer(user, 1)[0] == footer(user, 1)[3] == "–"
    assert all(is_marked(matrix.model().index(*cell)) for cell in ((TOP, LEFT), (TOP + 5, 2)))


def test_hours_in_another_column_share_a_task_and_clearing_them_loses_no_reading(user):
    user.start(task_plan(task(8, 90, 91, name="Saw"), name="A"), Workplace(name="B"))
    user.press("Ctrl+M")
    user.click_cell(user.page.matrix.view, TOP, LEFT + 1)
    user.type("8\n")
    first, second = user.desk.results.of_all(user.desk.project)
    assert (first.day.lex_db, first.budget.u_db) == (second.day.lex_db, second.budget.u_db)
    user.click_cell(user.page.matrix.view, TOP, LEFT)
    user.press("Shift+Right")
    user.press("Del")
    assert [each.level_db for each in user.desk.project.activities[0].readings] == [90, 91]
    assert levels(user) == [None, None]


def test_retyped_levels_do_not_inherit_another_measurements_peak(user):
    user.start(task_plan(task(8, Reading(level_db=90, peak_db=138), 91, 92, name="Saw")))
    user.press("Ctrl+M")
    for text, expected in (
        ("90.5; 91; 92", [(90.5, 138, False), (91, None, False), (92, None, False)]),
        ("80; 81", [(90.5, 138, True), (80, None, False), (81, None, False)]),
    ):
        user.click_cell(user.page.matrix.view, TOP, 2)
        user.type(f"{text}\n")
        own = user.desk.project.workplaces[0].all_readings
        assert [(each.level_db, each.peak_db, bool(each.exclusion_reason)) for each in own] == expected


@pytest.mark.parametrize(("answer", "expected"), [("Yes", [90.2, 91.1, 90.6]), ("Another", [])])
def test_typing_a_known_name_offers_the_activity(user, answer, expected):
    user.start(project=replace(joinery(), workplaces=(Workplace(name="New"),)))
    user.grid.setFocus()
    user.doing(lambda: user.type("saw\n"), answer)
    user.type("8\n")
    assert (user.levels(), user.workplace.tasks[0].duration_h) == (expected, 8)
    assert user.grid.records.slot_at(user.grid.currentIndex()).is_new  # and not on a shared reading


@pytest.mark.parametrize(("answer", "names"), [("The same", ["Drum", "Drum"]), ("Another", ["Saw", "Drum"])])
def test_renaming_a_shared_task_asks_what_is_meant(user, answer, names):
    user.start(project=joinery())
    user.open("Bench")
    user.click_cell(user.grid, 0, 0)
    user.doing(lambda: user.type("Drum\n"), answer)
    project = user.desk.project
    assert [project.joined(project.workplaces[at]).tasks[0].name for at in (0, 2)] == names
    assert levels(user)[0] == approx(daily_levels()[0])


def test_clearing_or_pasting_over_a_shared_task_leaves_the_other_groups_alone(user):
    user.start(project=joinery())
    user.open("Bench")
    user.click_cell(user.grid, 0, 0)
    user.paste("Lathe\t2\t\t\t70", "OK")
    assert "would overwrite" in user.messages[-1]
    user.press("Ctrl+A")
    user.press("Del")
    assert (user.workplace.tasks, levels(user)[0]) == ((), approx(daily_levels()[0]))


def test_a_group_detaches_its_own_copy(user):
    user.start(project=joinery())
    user.open("Bench")
    user.click_cell(user.grid, 0, 0)
    user.doing(lambda: click(user.page, "Own copy"), "Copy its")
    user.click_cell(user.grid, 0, 4)
    user.type("99\n")
    assert (levels(user)[0], levels(user)[2] > 85) == (approx(daily_levels()[0]), True)


def test_namesakes_are_offered_for_merging_with_what_would_change(user):
    plans = (
        task_plan(task(8, *own, name="Saw"), name=name, instrument="class-1")
        for name, own in (("Old", (84.4, 84.6)), ("New", (86, 86.2)))
    )
    user.start(*plans)
    assert "Kept more than once: Saw" in plain(user.window.panes.notice.text)

    def merge(dialog):
        dialog.whose.setCurrentIndex(2)
        assert "Old 84.5 over 80 86.1 over 85" in plain(dialog.view.findChild(QLabel))
        assert not user.desk.project.activities
        click(dialog, "Merge into")

    user.doing(lambda: click(user.window.panes.notice, "Compare"), merge)
    assert levels(user) == approx([86.1, 86.1], abs=0.01)


def test_the_navigator_groups_by_area_and_is_searched_and_filtered(user):
    user.start(project=joinery())
    assert listed(user)[:8] == [
        "Workplaces",
        "Machine hall",
        "Cutting",
        "Planing",
        "Bench room",
        "Bench",
        "Sanding",
        "Assembly",
    ]
    user.press("Ctrl+F")
    user.type("belt")
    assert listed(user) == ["Workplaces (1 of 5)", "Bench room", "Sanding", "Activities (1 of 8)", "Belt sander"]
    user.press("Esc")
    user.window.panes.search.choice.setFocus()
    user.press("Down")
    assert listed(user)[:5] == ["Workplaces (2 of 5)", "Machine hall", "Cutting", "Planing", "Activities (5 of 8)"]


def test_renaming_an_area_moves_all_of_it(user):
    user.start(project=joinery())
    user.open("Bench room")
    user.press("F2")
    user.type("Hall 2\n")
    assert [each.area for each in user.desk.project.workplaces] == ["Machine hall"] * 2 + ["Hall 2"] * 3


def test_one_round_dates_all_readings(user, matrix):
    click(user.page, "State date")
    user.type("2026-03-10\tAssessor\n")
    click(user.page, "Put the 24 readings")
    results = user.desk.results.of_all(user.desk.project)
    assert {str(each.reading.date) for result in results for each in result.day.samples} == {"2026-03-10"}


def test_members_are_entered_listed_for_the_doctor_and_erased(user, tmp_path):
    user.start(project=joinery())
    user.open("Cutting")
    user.page.tabs.setCurrentIndex(7)
    user.click_cell(user.page.tab(7).members.view, 0, 0)
    user.type("Member Alpha\nMember Beta\n")
    user.press("Ctrl+0")
    user.page.tabs.setCurrentIndex(2)
    QApplication.processEvents()
    assert "Member Beta Cutting" in plain(user.page.hearing.view.findChild(QLabel))
    user.doing(lambda: click(user.page, "Save the list"), "Save as Excel", tmp_path / "list")
    assert (tmp_path / "list.xlsx").exists()
    user.doing(user.action("Erase names").trigger, lambda dialog: (click(dialog, "Tick all"), click(dialog, "Erase")))
    assert (user.desk.project.workplaces[0].members, levels(user)) == ((), approx(daily_levels()))


def test_saving_over_a_file_of_format_1_keeps_a_copy_and_says_so(user, tmp_path):
    user.drop([shutil.copy(DATA / "format-1" / "example.noisedesk", tmp_path / "site.noisedesk")])
    user.press("Ctrl+S", "OK")
    assert "site.format-1.noisedesk" in user.messages[-1]
    user.press("Ctrl+S")


def test_a_meter_that_is_typed_into_a_round_joins_the_register(user, matrix):
    click(user.page, "State date")
    user.type("2026-03-10\t\tMeter 140\t\t94\t94.1\n")
    (meter,), (visit,) = user.desk.project.instruments, user.desk.project.calibrations
    assert (meter.name, visit.instrument, visit.after_db) == ("Meter 140", meter.id, 94.1)


def test_an_estimate_is_typed_into_the_matrix(user, matrix):
    user.click_cell(matrix, TOP + 7, 2)
    user.type("about 65 +- 3\n")
    assert matrix.model().index(TOP + 7, 2).data() == "≈ 65.0 ± 3"
    assert levels(user) == approx(daily_levels(Handwork=[65]))


def test_hours_are_never_duplicated_in_the_matrix(user, matrix):
    user.click_cell(matrix, TOP, LEFT)
    user.press("Ctrl+D", "OK")
    assert levels(user) == approx(daily_levels())
