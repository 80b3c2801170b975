"""Work that leaves the window's thread."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QLabel, QProgressDialog, QWidget

from noise_desk.core.progress import Progress
from noise_desk.wording.language import Language

T = TypeVar("T")

_UNNOTICED_S = 0.1
POLL_MS = 20


class Cancelled(Exception):
    pass


class Job:
    """The work touches no widget; the window looks in on it."""

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        self.part, self.is_cancelled = 0.0, False
        self._value: Any = None
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self._value = work(self._report)
        except BaseException as error:  # raised again on the window's thread
            self._error = error

    def _report(self, part: float) -> None:
        if self.is_cancelled:
            raise Cancelled
        self.part = part

    def is_done(self, wait_s: float | None = 0) -> bool:
        self._thread.join(wait_s)
        return not self._thread.is_alive()

    def result(self) -> Any:
        if self._error:
            raise self._error
        return self._value


def with_progress(
    parent: QWidget, lang: Language, text: str, work: Callable[[Progress], T], can_cancel: bool = True
) -> T:
    """Returns the work's result, or raises its error or Cancelled."""
    job = Job(work)
    if not job.is_done(_UNNOTICED_S):
        dialog = QProgressDialog(parent, minimum=0, maximum=0, minimumDuration=0, autoClose=False, autoReset=False)
        dialog.setLabel(QLabel(text, textFormat=Qt.TextFormat.PlainText))
        dialog.setWindowTitle("Noise Desk")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.setCancelButtonText(lang.say("Cancel"))
        loop, timer = QEventLoop(), QTimer(interval=POLL_MS)

        def look_in() -> None:
            if can_cancel and dialog.wasCanceled():
                job.is_cancelled = True
            if job.is_cancelled or job.is_done():
                loop.quit()
            elif job.part:
                dialog.setMaximum(100)
                dialog.setValue(int(100 * job.part))

        if not can_cancel:
            dialog.setCancelButton(None)
        timer.timeout.connect(look_in)
        timer.start()
        dialog.show()
        loop.exec()
        timer.stop()
        dialog.hide()
        dialog.deleteLater()
        if job.is_cancelled:
            raise Cancelled
        job.is_done(None)
    value: T = job.result()
    return value
