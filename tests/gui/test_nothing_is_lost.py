import os
import re
import subprocess
import sys
import time

import pytest
from documents import pdf_pages, whole_project
from driver import click
from plans import full_days
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from noise_desk.document.protocol.options import Options
from noise_desk.gui.dialogs.preview import a4_printer, print_pdf
from noise_desk.gui.shell.application import begin, catch_errors
from noise_desk.gui.shell.recovery import leftovers
from noise_desk.project.file import load_project, save_project
from noise_desk.project.model import Project
from noise_desk.project.people import without_members
from noise_desk.writers.export import protocol_pdf

# Types a reading, waits for the autosave, and then stands still: at once, or in the middle of saving.
DOOMED = """
import os, sys, time
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from noise_desk.gui.shell.main_window import MainWindow
from noise_desk.wording.language import language

def stand_still(*_):
    print("ready", flush=True)
    time.sleep(600)

application = QApplication([])
window = MainWindow(language("en"))
window.show()
window.open_paths([Path(sys.argv[1])])
window.activateWindow()
QTest.qWaitForWindowActive(window)
window.panes.page.readings.grid.setFocus()
for key in "91\\r":
    QTest.keyClick(application.focusWidget(), key)
while not list(Path(os.environ["NOISE_DESK_HOME"]).glob("recovery/*.noisedesk")):
    QTest.qWait(50)
    time.sleep(0.01)
if sys.argv[2] == "saving":
    os.fsync = stand_still
    window.files.save()
stand_still()
"""


@pytest.fixture
def saved(tmp_path):
    save_project(Project(workplaces=(full_days(80, 81),)), tmp_path / "a.noisedesk")
    return tmp_path / "a.noisedesk"


def edited(user, saved):
    user.drop([saved])
    user.grid.setFocus()
    user.type("91\n")
    return user


def levels_in(path):
    return [reading.level_db for reading in load_project(path).workplaces[0].readings]


@pytest.mark.parametrize("moment", ["editing", "saving"])
def test_work_is_recovered_after_the_process_is_killed(user, saved, moment):
    with subprocess.Popen([sys.executable, "-c", DOOMED, saved, moment], stdout=subprocess.PIPE, text=True) as doomed:
        try:
            assert doomed.stdout.readline() == "ready\n"
            assert list(leftovers()) == []  # a running window's copy is not for others
        finally:
            doomed.kill()
    assert levels_in(saved) == [80, 81]
    user.doing(lambda: begin(user.window, None, False), "Restore")
    assert (user.levels(), user.window.isWindowModified()) == ([91, 81], True)
    user.press("Ctrl+S")
    assert (levels_in(saved), list(leftovers())) == ([91, 81], [])


@pytest.mark.parametrize(
    ("answer", "stays_open", "first_level"), [("Cancel", True, 80), ("Do not save", False, 80), ("Save", False, 91)]
)
def test_closing_asks(user, saved, answer, stays_open, first_level):
    edited(user, saved).press("Ctrl+Q", answer)
    assert (user.window.isVisible(), levels_in(saved)[0]) == (stays_open, first_level)


def test_a_second_window_gets_a_copy_only(user, open_window, saved):
    edited(user, saved)
    second = open_window()
    second.drop([saved], "Open a copy")
    assert (second.window.files.path, second.levels()) == (None, [80, 81])


def test_an_outside_change_is_noticed_and_not_overwritten_unasked(user, saved):
    edited(user, saved)
    save_project(Project(workplaces=(full_days(70, 71, 72),)), saved)
    user.qtbot.waitUntil(user.window.outside_notice.isVisible)
    user.press("Ctrl+S", "Cancel")
    user.doing(lambda: click(user.window, "Reload"))
    assert (user.levels(), user.window.outside_notice.isVisible()) == ([70, 71, 72], False)
    user.press("Ctrl+Z")
    assert user.levels() == [91, 81]


def test_a_failed_save_keeps_the_work(user, saved):
    edited(user, saved)
    saved.unlink()
    saved.mkdir()
    user.press("Ctrl+Q", "Save", "Overwrite", "OK")
    assert (user.window.isVisible(), user.window.isWindowModified(), user.levels()) == (True, True, [91, 81])


def test_a_damaged_file_leaves_the_open_project(user, saved):
    user.start(full_days(70))
    saved.write_bytes(saved.read_bytes()[:100])
    user.drop([saved], "OK")
    assert ("damaged" in user.messages[0], user.levels()) == (True, [70])


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_shown_and_keeps_the_work(user, saved, monkeypatch):
    edited(user, saved)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    catch_errors(user.window)

    def fail():
        QTimer.singleShot(0, lambda: 1 / 0)
        user.qtbot.waitUntil(lambda: bool(user.messages))

    user.doing(fail, "Copy details")
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert user.levels() == [91, 81]


def test_the_assessor_and_recent_files_are_remembered(user, open_window, tmp_path):
    user.start(project=whole_project())
    user.press("Ctrl+S", tmp_path / "kept")
    user.press("Ctrl+N", "Cancel")
    project = user.desk.project
    assert (project.assessed_by, project.logo, project.client) == ("Specialist", whole_project().logo, "")
    later = open_window()
    later.doing(lambda: click(later.window, "kept"))
    assert later.desk.project == whole_project()


def test_a_protocol_with_its_data_opens_as_a_copy(user, tmp_path):
    (tmp_path / "a.pdf").write_bytes(protocol_pdf(whole_project(), user.desk.lang, Options(attaches_project=True)))
    user.drop([tmp_path / "a.pdf"])
    assert (user.desk.project, user.window.files.path) == (without_members(whole_project()), None)


def test_every_page_reaches_the_printer(user, tmp_path):
    printer = a4_printer()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    print_pdf(
        user.window, user.desk.lang, protocol_pdf(whole_project(), user.desk.lang, Options(is_notice=True)), printer
    )
    assert len(pdf_pages(tmp_path / "printed.pdf")) == 3


def test_a_project_without_a_file_never_claims_an_outside_change(user):
    user.start()
    assert not user.window.outside_notice.isVisible()


def locked_elsewhere(tmp_path, age_days, content="4711\nnoise-desk\nworkshop-pc\n\n\n"):
    save_project(Project(workplaces=(full_days(80),)), path := tmp_path / "hall.noisedesk")
    (lock := tmp_path / "hall.noisedesk.lock").write_text(content)
    os.utime(lock, (time.time() - 86_400 * age_days,) * 2)
    return path


@pytest.mark.parametrize("content", ["4711\nnoise-desk\nworkshop-pc\n\n\n", ""])
def test_another_computers_old_lock_is_taken_over(user, tmp_path, content):
    path = locked_elsewhere(tmp_path, 800, content)
    user.press("Ctrl+O", path)
    assert user.window.files.path == path


@pytest.mark.parametrize(("answer", "is_own"), [("Open a copy", False), ("Remove the lock", True)])
def test_another_computers_fresh_lock_is_named_and_can_be_removed(user, tmp_path, answer, is_own):
    path = locked_elsewhere(tmp_path, 1)
    user.press("Ctrl+O", path, answer)
    assert re.search(r"workshop-pc.*hall\.noisedesk\.lock", user.messages[0])
    assert (user.window.files.path == path, user.levels()) == (is_own, [80])


def test_free_text_joins_a_coded_protocol_once_it_is_ticked(user, tmp_path):
    user.start(full_days(80, 81, conditions="full load", departures="the tall one was ill"))

    def tick_the_first(dialog):
        dialog.list.setFocus()
        dialog.list.setCurrentRow(0)
        user.type(" ")
        click(dialog, "OK")

    def export(dialog):
        click(dialog, "Codes for")
        user.doing(lambda: click(dialog, "Choose texts"), tick_the_first)
        user.doing(lambda: click(dialog, "Save as PDF"), tmp_path / "a")
        click(dialog, "Close")

    user.press("Ctrl+P", export)
    text = " ".join(pdf_pages(tmp_path / "a.pdf"))
    assert ("full load" in text, "tall one" in text) == (True, False)
