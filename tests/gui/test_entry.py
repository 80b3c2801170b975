import random

import pytest
from documents import pdf_text, row_of, whole_project, workbook
from driver import LEFT, click, is_marked, plain
from plans import ANNEX_F, full_days, task, task_plan, welder
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from pytest import approx

from noise_desk.core.exposure.plan import Reading, Workplace
from noise_desk.gui.views.navigator import FIXED_PAGES
from noise_desk.project.example import example_project
from noise_desk.project.file import load_project
from noise_desk.project.model import Project

NAME, DURATION, LEVEL = 0, 1, 4
WELDER_BY_KEYS = "Planning\n1,5\n70\n\nWelding\n5\t4\n6\n80,1\n82.2\n79,6\n\n"
WELDER_BY_KEYS += "Grinding\n90 min\t1:00\n2\n86,5\n92,4\n89,3\n93,2\n87,8\n86,2\n"


def test_the_welder_from_an_empty_window_to_both_protocols(user, open_window, tmp_path):
    user.press("Ctrl+N", lambda _dialog: user.type("Welder\n"))
    user.type(WELDER_BY_KEYS)
    assert plain(user.result.answer.level) == "84.3 dB(A)"
    assert "U: 3.2 dB" in plain(user.result.answer.basis)
    user.press("Ctrl+S", tmp_path / "hall")
    user.press("Ctrl+Q")

    again = open_window()
    again.press("Ctrl+O", tmp_path / "hall.noisedesk")
    assert plain(again.result.answer.level) == "84.3 dB(A)"

    def export(dialog):
        assert "Company (client)" in plain(dialog.missing)
        again.qtbot.waitUntil(lambda: dialog.preview.pages.rowCount() > 2, timeout=30_000)
        again.doing(lambda: click(dialog, "Save as PDF"), tmp_path / "a")
        again.doing(lambda: click(dialog, "Save as Excel"), tmp_path / "a")
        click(dialog, "Close")

    again.press("Ctrl+P", export)
    assert "84.3 dB(A) 3.2 dB 87.5 dB(A)" in pdf_text(tmp_path / "a.pdf")
    sheet = workbook(tmp_path / "a.xlsx")["Welder"]
    figures = [
        row_of(sheet, label)[0].value for label in ("Daily noise exposure level LEX,8h", "Expanded uncertainty U")
    ]
    assert figures == approx([84.3, 3.2], abs=0.05)


def test_the_way_of_working_gives_the_strategy_and_six_days_are_pasted(user):
    def mobile(dialog):
        click(dialog, "Mobile")
        click(dialog, "Add")

    user.press("Ctrl+N", mobile)
    user.paste("\r\n".join(str(level).replace(".", ",") for level in ANNEX_F))
    QTest.mouseClick(user.page.readings.setup.inputs["working_day_h"], LEFT)
    user.type("9:15\n")
    assert (user.workplace.strategy, plain(user.result.answer.level)) == ("full-day", "90.1 dB(A)")


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        (LEVEL, "8o", "not understood"),
        (LEVEL, "822", "outside 20 to 160"),
        (DURATION, "-1", "greater than 0"),
        (DURATION, "20", "more than a day"),
    ],
)
def test_bad_input_is_kept_and_marked_at_its_cell(user, column, text, cause):
    user.start(welder())
    user.click_cell(user.grid, 0, column)
    user.type(f"{text}\n")
    cell = user.grid.model().index(0, column)
    assert cell.data().startswith(text)
    assert is_marked(cell)
    assert cause in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert plain(user.result.answer.level) == "–"
    user.press("Ctrl+Z")
    assert plain(user.result.answer.level) == "84.3 dB(A)"


def test_enter_stays_in_the_peak_column_unless_the_row_was_begun_at_the_level(user):
    user.start(task_plan(task(4, 88, 90), task(4, 80)))
    user.click_cell(user.grid, 0, LEVEL + 1)
    user.type("121\n128\n110\n")
    user.click_cell(user.grid, 4, LEVEL)
    user.type("81\t111\n82\t112\n")
    pairs = [(each.level_db, each.peak_db) for each in user.workplace.all_readings]
    assert pairs == [(88, 121), (90, 128), (80, 110), (81, 111), (82, 112)]


def test_a_level_in_a_duration_cell_is_shown_as_it_was_typed(user):
    user.start(task_plan(task(8, 80)))
    user.click_cell(user.grid, 0, DURATION + 1)
    user.type("91,2\n")
    assert user.grid.model().index(0, DURATION + 1).data() == "91.2\u00a0h"


def test_a_bare_number_shows_its_unit_and_a_bare_colon_in_minutes_is_asked_about(user):
    user.start(task_plan(task(1, 80, 81)))
    for column, unit in ((DURATION, "h"), (LEVEL + 2, "min")):
        user.click_cell(user.grid, 0, column)
        user.type("2")
        assert QApplication.focusWidget().shown_unit == unit
    user.type(":30\n2:30 min\n")
    assert [each.minutes for each in user.workplace.all_readings] == [None, 2.5]
    assert "“2:30 min” or “2:30 h”" in user.grid.model().index(0, LEVEL + 2).data(Qt.ItemDataRole.ToolTipRole)


def test_a_detail_reaches_all_selected_readings_and_leaves_their_other_details(user):
    user.start(full_days(*(Reading(level_db=80, worker=name) for name in "ABCD")))
    for shortcut in ("Shift+Down", "Shift+Down", "F4"):
        user.press(shortcut)
    assert user.page.readings.details.tabText(0) == "These 3 readings"
    assert QApplication.focusWidget().placeholderText() == "differs"
    user.type("\n10.3.2026\n")
    found = [(each.worker, each.date and each.date.day) for each in user.workplace.readings]
    assert found == [("A", 10), ("B", 10), ("C", 10), ("D", None)]
    user.grid.setFocus()
    user.press("Ctrl+Z")
    assert user.desk.history.isClean()


def test_a_cell_left_as_shown_keeps_all_its_digits(user):
    user.start(task_plan(task(1.23456, 80)))
    user.click_cell(user.grid, 0, DURATION)
    user.press("F2")
    user.type("\n")
    assert user.desk.history.isClean()


def test_what_is_still_being_typed_counts_when_saving(user, tmp_path):
    user.start(full_days(80))
    user.type("\n81")
    user.press("Ctrl+S", tmp_path / "a")
    QTest.mouseClick(user.page.readings.setup.inputs["group_size"], LEFT)
    user.type("12")
    user.press("Ctrl+S")
    (saved,) = load_project(tmp_path / "a.noisedesk").workplaces
    assert ([reading.level_db for reading in saved.readings], saved.group_size) == ([80, 81], 12)


def test_a_pasted_column_or_row_stays_in_its_task(user):
    user.start(task_plan(task(4, 70), task(4, 90)))
    user.click_cell(user.grid, 0, LEVEL)
    user.paste("80\n81\n82\n83\n")
    user.click_cell(user.grid, 6, LEVEL)
    user.paste("91,5\t92,5\n")
    assert [[each.level_db for each in task.readings] for task in user.workplace.tasks] == [
        [80, 81, 82, 83],
        [90, 91.5, 92.5],
    ]


def test_a_row_that_could_be_level_and_peak_is_asked_about(user):
    user.start(full_days())
    user.paste("85\t118", "One reading")
    assert [(each.level_db, each.peak_db) for each in user.workplace.readings] == [(85, 118)]


def test_a_block_is_copied_out_and_pasted_into_another_workplace(user):
    user.start(welder(), Workplace(name="Other"))
    user.press("Ctrl+A")
    user.press("Ctrl+C")
    assert QApplication.clipboard().text().startswith("Planning and breaks\t1:30 h\t\t\t70.0\t")
    user.open("Other")
    user.click_cell(user.grid, 0, NAME)
    user.press("Ctrl+V")
    assert (user.workplace.name, plain(user.result.answer.level)) == ("Other", "84.3 dB(A)")
    assert "U: 3.2 dB" in plain(user.result.answer.basis)


def test_a_block_that_does_not_fit_changes_nothing(user):
    user.start(full_days(80))
    user.paste("81\t120\t5\tA\t1.1.26\tnote\ttoo much", "OK")
    assert (user.levels(), "Nothing was pasted" in user.messages[0]) == ([80], True)


@pytest.mark.parametrize(
    ("column", "rows", "shortcuts", "expected"),
    [
        (NAME, 5, ["Ctrl+D"], [[80, 81, 82], [80, 81, 82], [90], [90], [70], [60]]),
        (NAME, 5, ["Ctrl+Del"], [[70], [60]]),
        (NAME, 5, ["Alt+Down", "Alt+Down"], [[70], [60], [80, 81, 82], [90]]),
        (NAME, 5, ["Alt+Up"], [[80, 81, 82], [90], [70], [60]]),
        (LEVEL, 2, ["Alt+Down"], [[82, 80, 81], [90], [70], [60]]),
        (LEVEL, 2, ["Alt+Down", "Alt+Down", "Alt+Up"], [[80, 81, 82], [90], [70], [60]]),
    ],
)
def test_commands_act_once_on_all_that_is_selected(user, column, rows, shortcuts, expected):
    user.start(task_plan(task(2, 80, 81, 82), task(2, 90), task(2, 70), task(2, 60)))
    user.click_cell(user.grid, 0, column)
    for shortcut in (*["Shift+Down"] * (rows - 1), *shortcuts):
        user.press(shortcut)
    assert [[each.level_db for each in one.readings] for one in user.workplace.tasks] == expected


def test_excluding_whole_rows_takes_the_first_reading_of_a_task_too(user):
    user.start(task_plan(task(8, 80, 81, 82)))
    user.click_cell(user.grid, 0, NAME)
    user.press("Shift+Down")
    user.press("Ctrl+E", lambda _dialog: user.type("wind\n"))
    assert [each.exclusion_reason for each in user.workplace.all_readings] == ["wind", "wind", ""]


def test_tasks_are_duplicated_moved_and_deleted(user):
    user.start(task_plan(task(4, 80, name="A"), task(4, 90, name="B")), Workplace(name="Other"))
    user.press("Ctrl+D")
    user.press("Alt+Down")
    assert [each.name for each in user.workplace.tasks] == ["A", "B", "A (copy)"]
    user.press("Ctrl+Del")
    assert user.desk.history.undoText() == "Deleting"
    assert [each.name for each in user.workplace.tasks] == ["A", "B"]


def test_a_workplace_is_renamed_duplicated_and_deleted_in_the_list(user):
    user.start(welder())
    user.press("F6")
    user.press("F6")
    user.press("F2")
    user.type("Smith\n")
    user.press("Ctrl+D")
    assert [each.name for each in user.desk.project.workplaces] == ["Smith", "Smith (copy)"]
    user.press("Ctrl+Del")
    assert user.workplace.name == "Smith"


def test_a_reading_is_excluded_with_a_reason_and_gets_its_details(user):
    user.start(full_days(80, 81, 99))
    user.press("F4")
    user.type("Worker A\n10.3.2026\n")
    user.click_cell(user.grid, 2, 0)
    user.press("Ctrl+E", lambda _dialog: user.type("knocked\n"))
    assert (user.levels(), plain(user.result.answer.level)) == ([80, 81, 99], "80.5 dB(A)")
    assert (user.workplace.readings[0].worker, user.workplace.readings[0].date.month) == ("Worker A", 3)


def test_a_change_of_strategy_keeps_the_readings_in_view(user):
    user.start(welder())
    user.page.strategy.setFocus()
    user.press("Down")
    assert (user.workplace.strategy, user.grid.model().rowCount()) == ("job", 11)


@pytest.mark.parametrize(
    ("workplace", "words", "focused"),
    [
        (welder(instrument=""), "meter is not stated", "Instrument"),
        (task_plan(task(8, estimated_level_db=80)), "uncertainty of the estimated", "Its uncertainty"),
        (welder(position_u_db=0.5), "Give the reason", "Reason for these two"),
        (task_plan(task(8)), "Enter a measured level", "Tasks and readings"),
    ],
)
def test_a_finding_leads_to_its_input(user, workplace, words, focused):
    user.start(workplace)
    rows = [row for row in user.result.findings.text().split("<tr>") if "href" in row]
    user.result.findings.setFocus()
    user.type("\t" * (1 + next(place for place, row in enumerate(rows) if words in row)) + "\n")
    assert (QApplication.focusWidget().accessibleName(), QApplication.focusWidget().isVisible()) == (focused, True)


def test_a_calibration_check_is_entered_and_voids_its_readings(user):
    user.start(project=whole_project())
    user.desk.going_to.emit((("calibrations", "check"),), "after_db")
    user.type("94,4\n")
    user.open("Press line")
    assert "the readings are void" in plain(user.result.findings)


def test_the_overview_sorts_and_opens_a_workplace(user):
    user.start(project=example_project(user.desk.lang))
    user.press("Ctrl+0")
    user.page.tabs.setCurrentIndex(1)
    header = user.page.register.table.horizontalHeader()
    for _ in range(2):
        QTest.mouseClick(
            header.viewport(),
            LEFT,
            pos=user.page.register.table.visualRect(user.page.register.table.model().index(0, 3)).center(),
        )
    assert [cells[3].text for _, cells in user.page.register.table.cells.rows] == ["90.1", "88.2", "87.2", "84.3"]
    user.click_cell(user.page.register.table, 0, 0)
    user.type("\n")
    assert user.workplace.name == "Forklift drivers"


def test_a_long_series_is_assessed_elsewhere_and_no_stale_result_shows(user):
    user.start(project=Project(workplaces=(full_days(*[80, 81] * 30),)))
    user.grid.setFocus()
    user.qtbot.waitUntil(lambda: plain(user.result.answer.level) == "80.5 dB(A)", timeout=30_000)
    user.type("120\n")
    assert not user.result.answer.isVisible() or plain(user.result.answer.level) != "80.5 dB(A)"
    user.type("120\n")
    user.qtbot.waitUntil(user.result.answer.isVisible, timeout=30_000)
    assert plain(user.result.answer.level) == "105.2 dB(A)"


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_are_undone_to_the_start_and_redone(user, seed):
    chance = random.Random(seed)
    user.start(welder(), full_days(80, 82))
    states = [user.desk.project]
    for _ in range(40):
        if user.workplace is None:
            break
        model = user.grid.model()
        user.grid.setFocus()
        user.grid.go_to(chance.randrange(model.rowCount()), chance.randrange(model.columnCount()))
        match chance.randrange(8):
            case 0 | 1 | 2:
                user.type(chance.choice(["83,5", "2", "x", "1:15", "999"]) + "\n")
            case 3:
                user.press(chance.choice(["Del", "Ctrl+Del"]))
            case 4:
                user.press(chance.choice(["Ctrl+D", "Alt+Up", "Alt+Down"]))
            case 5:
                user.paste("70\n71")
            case 6:
                user.page.strategy.setFocus()
                user.press(chance.choice(["Up", "Down"]))
            case 7:
                user.click_cell(user.window.panes.navigator, len(FIXED_PAGES) + chance.choice([1, 2]), 0)
        states += [user.desk.project] * (user.desk.project != states[-1])
    assert len(states) > 15
    for state in reversed(states[:-1]):
        assert user.desk.history.undoText()
        user.press("Ctrl+Z")
        assert user.desk.project == state
    assert not user.window.isWindowModified()
    for state in states[1:]:
        user.press("Ctrl+Y")
        assert user.desk.project == state
