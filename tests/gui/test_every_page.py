"""A tour through every page and dialog."""

import re
import runpy
from pathlib import Path

import pytest
from documents import WELDER_TABLE, shift_log, whole_project
from driver import LEFT, plain
from plans import task, task_plan
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QAbstractItemModelTester, QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QScrollArea,
    QSpinBox,
    QTabBar,
    QTableView,
    QTextBrowser,
    QWidget,
)

from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme
from noise_desk.gui.views.row_chart import RowChartView

CATALOGUE = runpy.run_path(Path(__file__).parents[2] / "packaging" / "translate.py")["read_catalogue"]()


def tour(user, tmp_path, visit):
    def visit_dialog(dialog):
        visit(dialog)
        dialog.reject()

    visit(user.window)
    user.start(project=whole_project())
    navigator = user.window.panes.navigator
    for row, entry in enumerate(navigator.entries.rows):
        if entry.place:
            user.click_cell(navigator, row, 0)
            user.qtbot.waitUntil(
                lambda entry=entry: entry.group != "logs" or user.page.table.isVisible(), timeout=30_000
            )
            user.qtbot.waitUntil(lambda: user.desk.reports.job is None, timeout=60_000)
            visit(user.window)
        for place in range(user.page.tabs.count()) if entry.place and hasattr(user.page, "tabs") else ():
            if entry.group == "workplaces":
                user.page.more.menu().actions()[place].trigger()
            QTest.mouseClick(user.page.tabs.tabBar(), LEFT, pos=user.page.tabs.tabBar().tabRect(place).center())
            if entry.group == "workplaces":
                user.page.readings.details_button.setChecked(True)
            QApplication.processEvents()
            visit(user.window)
    (tmp_path / "shift.csv").write_bytes(shift_log((5, 80), (5, None), (5, 90)))
    user.press("Ctrl+0")
    user.press("Ctrl+Shift+N", visit_dialog)
    user.press("Ctrl+P", visit_dialog)
    user.drop([WELDER_TABLE], visit_dialog)
    user.drop([tmp_path / "shift.csv"], visit_dialog)
    user.doing(user.action("Validation").trigger, visit_dialog)
    user.press("F1")
    manual = user.window.findChild(QTextBrowser)
    assert len(manual.toPlainText()) > 3000
    visit_dialog(manual.window())


def shown(root, *kinds):
    return [each for kind in kinds for each in root.findChildren(kind) if each.isVisible() and each.window() is root]


def texts_in(root):
    yield root.windowTitle()
    yield from (plain(label) for label in shown(root, QLabel))
    yield from (each.text() for each in (*shown(root, QAbstractButton), *root.findChildren(QAction)))
    yield from (text for each in shown(root, QWidget) for text in (each.toolTip(), each.accessibleName()))
    yield from (box.itemText(at) for box in shown(root, QComboBox) for at in range(box.count()))
    yield from (bar.tabText(at) for bar in shown(root, QTabBar) for at in range(bar.count()))
    for model in (view.model() for view in shown(root, QTableView)):
        yield from (str(model.headerData(at, Qt.Orientation.Horizontal)) for at in range(model.columnCount()))
        yield from (str(model.index(row, 0).data()) for row in range(model.rowCount()))


@pytest.mark.parametrize("code", ["de", "en"])
def test_no_text_is_in_the_other_language(open_window, tmp_path, code):
    pairs = [(entry.id, entry.string) for entry in CATALOGUE if entry.id and not entry.pluralizable]
    own, other = ({pair[code == wanted] for pair in pairs} for wanted in ("de", "en"))
    foreign = {text for text in other - own if "{" not in text} - {"Welder", "Breaks"}  # names in the data
    texts = set()
    tour(open_window(code), tmp_path, lambda root: texts.update(texts_in(root)))
    assert len(texts) > 300
    assert {text for text in texts if text.removesuffix(" …") in foreign or re.search(r"{\w+}", text)} == set()
    assert {text for text in foreign if len(text) > 25 and any(text in each for each in texts)} == set()
    if code == "de":  # a text that never reached the catalogue
        assert {text for text in texts if re.search(r"\b(?:is|are|you|not|this)\b", text)} == set()


def test_nothing_is_clipped_in_german_at_1366_and_every_control_has_a_name(open_window, tmp_path):
    faults = []

    def visit(root):
        QApplication.processEvents()
        faults.extend([("too large", root)] * (root.width() > 1366 or root.height() > 700))
        for each in shown(root, QAbstractButton, QTabBar):
            faults.extend(
                [("clipped", each.accessibleName(), each.parent().accessibleName())]
                * (each.width() < min(each.sizeHint().width(), 300 if each.inherits("QCommandLinkButton") else 2000))
            )
        for area in shown(root, QScrollArea):
            faults.extend([("sideways", area)] * (area.widget().width() > area.viewport().width()))
        for view in shown(root, QAbstractScrollArea):
            faults.extend(
                [("sideways", view.accessibleName())]
                * (view.horizontalScrollBar().maximum() > 0 and not isinstance(root, QDialog))
            )
        for each in shown(root, QLineEdit, QComboBox, QPlainTextEdit, QSpinBox, QAbstractItemView, RowChartView):
            is_part = isinstance(each, QHeaderView) or isinstance(each.parent(), QSpinBox)
            faults.extend([("no name", each)] * (not is_part and not each.accessibleName()))

    tour(open_window("de"), tmp_path, visit)
    assert faults == []


def test_every_model_passes_the_model_tester_while_it_changes(user, tmp_path, qtlog):
    testers = {}

    def visit(root):
        for model in (view.model() for view in shown(root, QAbstractItemView)):
            if model not in testers and type(model).__module__.startswith("noise_desk"):
                testers[model] = QAbstractItemModelTester(
                    model, QAbstractItemModelTester.FailureReportingMode.Warning, model
                )

    tour(user, tmp_path, visit)
    user.activate()
    user.open("Press line")
    user.page.tabs.setCurrentIndex(0)
    user.grid.setFocus()
    for shortcut in ("Ctrl+D", "Alt+Down", "Ctrl+Del", "Ctrl+Z", "Ctrl+Z", "Ctrl+Z"):
        user.press(shortcut)
    user.start()
    user.start(project=whole_project())
    assert {type(model).__name__ for model in testers} >= {
        "GridModel",
        "NavigatorModel",
        "CellModel",
        "MatrixModel",
        "PagesModel",
    }
    assert [record.message for record in qtlog.records if "FAIL" in record.message] == []


def test_tab_reaches_the_inputs_in_reading_order(user):
    user.start(task_plan(task(8, 80)))
    user.page.strategy.setFocus()
    names = []
    for _ in range(6):
        user.type("\t")
        names.append(QApplication.focusWidget().accessibleName() or QApplication.focusWidget().text())
    assert names == ["Workplace", "More …", "Instrument", "Working day", "Group size", "Tasks and readings"]


def test_a_users_text_stays_text(user):
    name = "<b>u2</b> & <img src=x>"
    user.start(task_plan(task(8, 80, name=name), name=name))
    assert f"“{name}”" in plain(user.result.answer.lead)
    assert "<img" not in user.grid.model().index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert "& <img src=x>" in plain(user.result.findings)


def test_the_language_switches_and_keeps_work_and_undo(user):
    user.start(task_plan(task(8, 80)))
    user.type("Saw")
    next(action for action in user.window.findChildren(QAction) if action.text() == "Deutsch").trigger()
    QApplication.processEvents()
    assert (plain(user.result.answer.level), user.workplace.tasks[0].name) == ("80,0 dB(A)", "Saw")
    user.press("Ctrl+Z")
    assert user.workplace.tasks[0].name == ""


def test_the_window_turns_dark_and_back_and_keeps_its_page(user):
    user.start(task_plan(task(8, 95, 95)))
    light_ink = theme.ink(Tone.ALERT).name()
    user.action("Dark").trigger()
    QApplication.processEvents()
    assert theme.is_dark()
    assert theme.ink(Tone.ALERT).name() in user.result.answer.verdicts.text()
    assert light_ink not in user.result.answer.verdicts.text()
    user.action("Light").trigger()
    assert not theme.is_dark()


def test_a_chart_is_copied_and_saved_as_a_picture(user, tmp_path):
    user.start(task_plan(task(8, 64, 70, 76)))
    user.page.tabs.setCurrentIndex(1)
    user.qtbot.waitUntil(lambda: any(each.width() > 700 for each in user.page.findChildren(RowChartView)))
    chart = user.page.findChild(RowChartView)
    copy, save = chart.actions()
    copy.trigger()
    assert QApplication.clipboard().image().width() == 2 * chart.width()
    user.doing(save.trigger, tmp_path / "chart")
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")
