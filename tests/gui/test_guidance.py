"""What the window shows first, what it keeps out of sight, and where its links lead."""

import re

import pytest
from documents import DAY, pdf_text, whole_project
from driver import LEFT, click, is_marked, plain
from plans import full_days, task, task_plan, welder
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QScrollArea
from sites import joinery

from noise_desk.core.exposure.plan import Activity, Reading, Task
from noise_desk.core.site.steps import Step
from noise_desk.gui.editing.form import Form
from noise_desk.gui.views.row_chart import RowChartView
from noise_desk.project.joinery import joinery_project
from noise_desk.project.model import Project

BANDS = (70, 72, 75, 80, 85, 84, 80, 74)


def follow(user, label, words):
    """By keyboard: Tab goes from link to link, and Enter follows."""
    label.setFocus()
    for _ in range(label.text().count("href") + 1):
        if words in label.selectedText():
            QTest.keyClick(label, Qt.Key.Key_Return)
            QApplication.processEvents()
            return
        QTest.keyClick(label, Qt.Key.Key_Tab)
    pytest.fail(f"no link “{words}” in {plain(label)}")


def next_is(user, words):
    user.qtbot.waitUntil(lambda: words in plain(user.window.panes.next_step))


def tabs_shown(user):
    return [user.page.tabs.tabText(at) for at in range(user.page.tabs.count()) if user.page.tabs.isTabVisible(at)]


def test_one_workplace_goes_to_its_protocol_by_keyboard_with_nothing_else_in_sight(user, tmp_path):
    user.press("Ctrl+N", lambda _dialog: user.type("Fitters\n"))
    assert tabs_shown(user) == ["Readings", "Description"]
    user.type("Assembly\n5\n81.2\n82.5\n80.9\n\n")
    next_is(user, "Complete the day of “Fitters”")
    assert plain(user.result.answer.verdicts).count("below so far") == 2
    user.type("Grinding\n3\n85.1\n87.9\n86\n")
    assert plain(user.result.answer.lead).startswith("“Fitters” is over 80 dB(A). That takes")
    listed = [row.key for row in user.window.panes.navigator.entries.rows if not row.group]
    assert not {"overview", "matrix", "measures", "protectors"} & set(listed)
    next_is(user, "Write the protocol")
    assert user.window.toolbar.steps[Step.MEASURES].text() == "Measures: no programme due"

    def save(dialog):
        user.doing(lambda: click(dialog, "Save as PDF"), tmp_path / "fitters")
        dialog.reject()

    user.press("Ctrl+5", save)
    assert "84.1" in pdf_text(tmp_path / "fitters.pdf")
    next_is(user, "saved as a draft")


def test_the_panel_reads_from_the_sentence_down_to_the_open_points(user):
    user.start(full_days(80.5, 83, 86, name="Fitters"))
    answer = user.result.answer
    parts = (answer.lead, answer.level, answer.scale, answer.verdicts, answer.duties, user.result.findings)
    tops = [each.mapTo(user.result, each.rect().topLeft()).y() for each in parts]
    assert all(each.isVisible() for each in parts)
    assert tops == sorted(set(tops))
    assert not re.search("[◆△▲]", "".join(map(plain, user.window.findChildren(QLabel))))


def test_the_methods_are_one_link_away_and_their_chart_stands_once(user):
    user.start(welder())
    follow(user, user.result.methods, "Compare")
    user.qtbot.waitUntil(lambda: any(each.isVisible() for each in user.page.findChildren(RowChartView)))
    assert user.page.tabs.tabText(user.page.tabs.currentIndex()) == "Comparison"
    assert sum(each.isVisible() for each in user.window.findChildren(RowChartView)) == 1


def test_the_panel_belongs_to_the_open_page(user):
    user.start(project=joinery())
    user.open("Cutting")
    assert "“Cutting”" in plain(user.result.answer.lead)
    user.open("Saw")
    assert (plain(user.result.subject), user.result.answer.isVisible()) == ("Saw", False)
    for title in ("Site overview", "Project details", "Measures", "Hearing protectors", "Meters and rounds"):
        user.open(title)
        assert not user.result.isVisible(), title


@pytest.mark.parametrize(
    "workplace",
    [
        task_plan(),
        task_plan(Task(name="Empty"), task(2, 80), task(1, 70, 80, 90), instrument=None),
        task_plan(task(5, Reading(level_db=95, peak_db=80), 96, 97), working_day_h=7),
        full_days(82, working_day_h=None),
        full_days(80, 90, 100, group_size=40),
    ],
)
def test_every_open_point_leads_to_an_input(user, workplace):
    user.start(workplace)
    findings = [each for each in user.desk.results.of(user.desk.project, workplace).findings if each.severity != "info"]
    assert findings
    for place, finding in enumerate(findings):
        user.result.findings.setFocus()
        user.result.findings.linkActivated.emit(str(place))
        QApplication.processEvents()
        assert user.page.isAncestorOf(QApplication.focusWidget()), finding.code


def test_an_open_point_is_settled_at_the_cell_that_it_leads_to(user):
    user.start(task_plan(task(4, 80, 81, 82), task(None, 85, 86, 87, name="Grinding")))
    follow(user, user.result.findings, "Grinding")
    user.type("4\n")
    assert user.workplace.tasks[1].duration_h == 4


def test_the_next_step_leads_to_where_it_is_done(user):
    user.start(full_days(90, 91, 92, name="Loud"))
    next_is(user, "Plan a measure for “Loud”")
    follow(user, user.window.panes.next_step, "Plan")
    user.type("Hood\n")
    assert [each.name for each in user.desk.project.measures] == ["Hood"]


def test_a_missing_item_of_the_protocol_leads_to_its_field(user):
    user.start(welder())
    user.press("Ctrl+P", lambda dialog: follow(user, dialog.missing, "Company"))
    user.type("Steelworks\n")
    assert user.desk.project.client == "Steelworks"


def test_every_field_of_the_project_details_is_bound(user):
    user.start(project=Project(conditions="Full load", departures="None"))
    user.open("Project details")
    inputs = {name: each for form in user.page.findChildren(Form) for name, each in form.inputs.items()}
    assert inputs["conditions"].toPlainText() == "Full load"
    inputs["departures"].setFocus()
    user.press("Ctrl+A")
    user.type("Fan off")
    user.desk.flush()
    assert user.desk.project.departures == "Fan off"


def bands_of_the_saw(user):
    user.start(project=joinery())
    user.open("Saw")
    user.desk.go_to_record(user.desk.project.activities[0].id, "octave_bands_db")
    return user.page.bands.view


@pytest.mark.parametrize("between", ["\t", "\n"])
def test_octave_bands_are_pasted_as_a_row_or_a_column(user, between):
    bands_of_the_saw(user)
    user.paste(between.join(map(str, BANDS)))
    assert user.desk.project.activities[0].octave_bands_db == BANDS


def test_a_band_that_is_skipped_is_marked_and_moves_no_other(user):
    view = bands_of_the_saw(user)
    user.type("70\t\t75\t80\t85\t84\t80\t74\n")
    cells = [view.model().index(0, column) for column in range(8)]
    assert [each.data() for each in cells[2:4]] == ["75", "80"]
    assert [is_marked(each) for each in cells] == [False, True, *[False] * 6]
    user.click_cell(view, 0, 1)
    user.type("72\n")
    assert user.desk.project.activities[0].octave_bands_db == BANDS


def test_a_click_on_a_plus_cell_begins_typing_and_the_forecast_follows_the_measure(user):
    user.start(project=joinery())
    user.open("Measures")
    user.click_cell(view := user.page.grid.view, 0, 0)
    assert view.state() == view.State.EditingState
    user.type("Hood\nBelt\n")
    assert "“Sanding”" in plain(user.page.forecast.lead)


def test_a_second_noise_map_is_one_click_away(user):
    user.start(project=joinery())
    click(user.window.toolbar, "Noise map")
    click(user.page, "New noise map")
    user.type("Hall 2\t20\t10\n")
    assert [(each.name, each.width_m) for each in user.desk.project.floor_plans] == [("Noise map", 30), ("Hall 2", 20)]


def test_every_button_is_reached_by_keyboard_and_has_a_spoken_name(user):
    user.start(project=whole_project())
    navigator = user.window.panes.navigator
    for row in (at for at, entry in enumerate(navigator.entries.rows) if entry.place and entry.group != "logs"):
        QTest.mouseClick(navigator.viewport(), LEFT, pos=navigator.visualRect(navigator.model().index(row, 0)).center())
        for button in (each for each in user.window.findChildren(QAbstractButton) if each.isVisible()):
            if button.objectName().startswith("qt_"):  # a table's corner, a line's clear button
                continue
            assert QAccessible.queryAccessibleInterface(button).text(QAccessible.Text.Name), button
            assert button.focusPolicy() & Qt.FocusPolicy.TabFocus or getattr(button, "group", lambda: None)(), button


@pytest.mark.parametrize(("typed", "chosen"), [("Be", "Belt sander"), ("sand", "Belt sander"), ("Sax", None)])
def test_a_choice_follows_all_that_was_typed_however_slowly(user, typed, chosen):
    user.start(project=joinery())
    user.open("Measures")
    user.click_cell(user.page.grid.view, 0, 0)
    user.type("Hood\n")
    QApplication.setKeyboardInputInterval(0)
    user.type(f"{typed}\n")
    QApplication.setKeyboardInputInterval(400)
    names = {each.id: each.name for each in user.desk.project.activities}
    assert next((names.get(each.source) for each in user.desk.project.measures[0].effects), None) == chosen


def test_the_protocols_ticks_outlast_filling_in_a_missing_item(user):
    def leave(dialog):
        click(dialog, "Only the summary")
        follow(user, dialog.missing, "Company")

    def come_back(dialog):
        assert dialog.summary.isChecked()
        dialog.reject()

    user.start(welder())
    user.press("Ctrl+P", leave)
    user.press("Ctrl+P", come_back)


def test_one_click_states_the_meter_wherever_none_is(user):
    plans = [task_plan(task(8, 80, 81, 82), instrument=each) for each in ("class-1", "", "dosimeter")]
    plans.append(full_days(Reading(level_db=80, instrument="class-2"), instrument=""))
    user.start(project=Project(workplaces=tuple(plans), activities=(Activity(readings=(Reading(level_db=90),)),)))
    user.desk.go_to_record(plans[0].id)
    click(user.page, "Use this meter")
    assert user.desk.project.activities[0].instrument == "class-1"
    assert [each.instrument for each in user.desk.project.workplaces] == ["class-1", "class-1", "dosimeter", ""]
    assert not any(each.isVisible() and "Use this" in each.text() for each in user.page.findChildren(QAbstractButton))


def test_another_group_is_shown_from_its_first_sentence(user):
    user.start(*(task_plan(task(4, 70, 80, 99), task(4, 70, 85, 99), name=each, instrument="") for each in "AB"))
    user.window.resize(1366, 540)
    user.qtbot.waitUntil(lambda: user.result.findChild(QScrollArea).verticalScrollBar().maximum() > 30)
    follow(user, user.result.answer.lead, "points are open")
    lead = user.result.answer.lead
    assert not lead.visibleRegion().contains(lead.rect().topLeft())
    user.open("B")
    assert lead.visibleRegion().contains(lead.rect().topLeft())


def test_the_last_column_makes_room_for_a_scroll_bar(user):
    user.start(full_days(81, 83, 85))
    user.desk.start(site := joinery_project(user.desk.lang, DAY))
    user.desk.go_to_record(site.workplaces[0].id)
    user.qtbot.waitUntil(user.grid.verticalScrollBar().isVisible)
    QApplication.processEvents()
    assert user.grid.horizontalHeader().length() == user.grid.viewport().width()
