"""What differs on Windows, in the window. A test that needs no Windows runs everywhere."""

import subprocess
import sys

import pytest
from plans import full_days
from PySide6.QtCore import QSysInfo

from noise_desk.gui.shell.locking import holder_of, locked
from noise_desk.gui.shell.recovery import leftovers
from noise_desk.project.file import load_project, save_project
from noise_desk.project.model import Project

only_on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows behaves so")

HOLDER = """
import sys
from pathlib import Path
from noise_desk.gui.shell.locking import locked

lock = locked(Path(sys.argv[1]))
print(lock.isLocked(), flush=True)
sys.stdin.read()
"""
FONTS = """
from PySide6.QtWidgets import QApplication, QMenu, QTableView
from noise_desk.gui.shell.application import prepare
from noise_desk.gui.views import theme

prepare(application := QApplication(["test", "-platform", "windows"]))
theme.apply(application, in_dark=False)
print(QTableView().font().family(), QMenu().font().family(), sep=", ")
"""


@pytest.fixture
def saved(tmp_path):
    (folder := tmp_path / "Jürgen Weiß-Łukasiewicz").mkdir()
    save_project(Project(workplaces=(full_days(80, 81),)), folder / "Säge.noisedesk")
    return folder / "Säge.noisedesk"


def first_level(path):
    return load_project(path).workplaces[0].readings[0].level_db


def edit(user, saved):
    user.drop([saved])
    user.grid.setFocus()
    user.type("91\n")


def test_the_lock_of_a_process_ends_with_it(user, saved):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER, saved], text=True, **pipes) as holder:
        try:
            assert holder.stdout.readline() == "True\n"
            assert (locked(saved), holder_of(saved).is_here) == (None, True)
        finally:
            holder.kill()
    assert holder_of(saved).lock_file.exists()
    user.drop([saved])
    assert (user.window.files.path, user.messages) == (saved, [])


@only_on_windows
def test_the_own_lock_is_known_although_windows_has_two_names_for_a_computer(saved, monkeypatch):
    monkeypatch.setenv("COMPUTERNAME", "LAPTOP-ARBEITSS")  # in capitals, and cut to 15
    lock = locked(saved)
    holder = holder_of(saved)
    lock.unlock()
    assert holder.computer != QSysInfo.machineHostName()
    assert holder.is_here


@only_on_windows
def test_tables_and_menus_get_the_themes_font_although_windows_has_its_own_for_them():
    printed = subprocess.run([sys.executable, "-c", FONTS], input="", capture_output=True, text=True, check=True).stdout
    assert printed == "Source Sans Pro, Source Sans Pro\n"


@only_on_windows
def test_saving_over_a_file_that_another_program_holds_keeps_the_work(user, saved):
    edit(user, saved)
    with saved.open("rb"):
        user.press("Ctrl+S", "OK")
    assert "open in another program" in user.messages[0]
    assert (first_level(saved), user.window.isWindowModified()) == (80, True)
    user.press("Ctrl+S")
    assert (first_level(saved), user.window.isWindowModified()) == (91, False)


def test_settings_and_autosave_in_a_users_folder_with_umlauts(open_window, saved, monkeypatch):
    monkeypatch.setenv("NOISE_DESK_HOME", str(home := saved.parent / "AppData"))
    edit(user := open_window(), saved)
    assert user.window.files.autosave.keep_up(waits=True)
    (note,) = home.glob("recovery/*.origin")
    assert (note.read_text("utf-8"), list(leftovers())) == (str(saved), [])
    user.press("Ctrl+S")
    assert first_level(saved) == 91
    user.qtbot.waitUntil((home / "settings.ini").exists)


@pytest.mark.parametrize(
    ("copied", "levels"), [("82,5\r\n", [82.5, 81]), ("82,5\r\n83\r\n84\r\n", [82.5, 83, 84])], ids=["cell", "column"]
)
def test_excel_ends_every_copied_line_with_crlf(user, copied, levels):
    user.start(full_days(80, 81))
    user.paste(copied)
    assert user.levels() == levels
