"""Starts Qt and the window."""

import gc
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from noise_desk.gui.dialogs.help import show_error
from noise_desk.gui.shell.main_window import MainWindow
from noise_desk.gui.state.preferences import Preferences
from noise_desk.gui.views.prompts import guarded
from noise_desk.resources import resource
from noise_desk.wording.language import language

_SETTLED_MS = 300


def prepare(application: QApplication) -> None:
    application.setApplicationName("Noise Desk")
    application.setDesktopFileName("noise-desk")  # by which a Linux desktop finds its icon
    application.setStyle("Fusion")  # the same on every system, under the theme
    application.setWindowIcon(QIcon(str(resource("icon.svg"))))


def catch_errors(window: MainWindow) -> None:
    """An unexpected error keeps the work: the project is frozen, so a failed edit has changed nothing."""
    seen: set[str] = set()

    def report(_type: type[BaseException], error: BaseException, _traceback: TracebackType | None) -> None:
        if sys.stderr:
            traceback.print_exception(error)
        place = "".join(traceback.format_tb(error.__traceback__)[-1:])
        if place in seen:  # an error in painting would come again behind its own message
            return
        seen.add(place)

        def show() -> None:
            window.files.autosave.keep_up(waits=True)
            show_error(window, window.desk.lang, error)
            QTimer.singleShot(1000, window, lambda: seen.discard(place))

        QTimer.singleShot(0, window, show)

    sys.excepthook = report


def spare_the_collector(window: MainWindow) -> None:
    """Libraries and an opened project stay. Each full collection would go through them, and stall an edit."""

    def settle() -> None:
        gc.unfreeze()
        gc.collect()
        gc.freeze()

    window.desk.started.connect(lambda: QTimer.singleShot(_SETTLED_MS, window, settle))


def begin(window: MainWindow, file: Path | None, with_example: bool) -> None:
    with guarded(window, window.desk.lang):
        if window.files.recover() and (
            file is None or (window.files.path and file.resolve() == window.files.path.resolve())
        ):
            return
    if file:
        window.open_paths([file])
    elif with_example:
        window.files.example()


def run_window(file: Path | None, with_example: bool, language_code: str | None) -> int:
    application = QApplication(sys.argv[:1])
    prepare(application)
    window = MainWindow(language(language_code or Preferences().language_code))
    catch_errors(window)
    spare_the_collector(window)
    window.show()
    begin(window, file, with_example)
    return application.exec()
