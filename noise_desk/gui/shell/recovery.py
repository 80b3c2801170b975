"""Autosave, and what a crash has left behind."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from msgspec import Struct
from PySide6.QtCore import QObject, QTimer

from noise_desk.core.records import new_id
from noise_desk.gui.shell.locking import lock_for
from noise_desk.gui.state.background import Job
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.state.preferences import Preferences
from noise_desk.project.file import SUFFIX, project_bytes
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_all_safely
from noise_desk.wording.refusal import Refusal

AUTOSAVE_MS = 1000


def _folder() -> Path:
    return Preferences().folder / "recovery"


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".origin")):
        with contextlib.suppress(OSError):
            path.unlink(missing_ok=True)


class Leftover(Struct, frozen=True):
    copy: Path
    origin: Path | None

    def discard(self) -> None:
        _remove(self.copy)


def leftovers() -> Iterator[Leftover]:
    """Copies whose window is no longer running, the newest first."""
    with contextlib.suppress(OSError):
        for copy in sorted(_folder().glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime):
            if (lock := lock_for(copy)).tryLock(0):
                lock.unlock()
                note = copy.with_suffix(".origin")
                origin = note.read_text("utf-8", "surrogateescape") if note.exists() else ""
                yield Leftover(copy, Path(origin) if origin else None)


class Autosave(QObject):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.origin: Path | None = None
        self._desk, self._copy = desk, _folder() / f"{new_id()}{SUFFIX}"
        self._lock = lock_for(self._copy)
        self._written: Project | None = None
        self._job: Job | None = None
        self._timer = QTimer(self, interval=AUTOSAVE_MS)
        self._timer.timeout.connect(self.keep_up)
        self._timer.start()

    def keep_up(self, waits: bool = False) -> bool:
        """False if the last copy could not be written."""
        if self._job and not self._job.is_done(None if waits else 0):
            return True
        is_sound = self._collect()
        project = self._desk.project
        if self._desk.history.isClean():
            self.discard()
        elif project is not self._written:
            with contextlib.suppress(OSError):  # then writing fails, and says so
                self._copy.parent.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)
            origin = {self._copy.with_suffix(".origin"): str(self.origin or "").encode("utf-8", "surrogateescape")}
            self._written = project
            self._job = Job(lambda _: write_all_safely(origin | {self._copy: project_bytes(project)}))
        return self._collect() if waits else is_sound

    def _collect(self) -> bool:
        job, self._job = self._job, None
        try:
            if job and job.is_done(None):
                job.result()
        except Refusal as refusal:
            lang = self._desk.lang
            self._desk.said.emit(lang.say("Autosave failed; please save. {cause}", cause=refusal.text(lang)))
            return False
        return True

    def discard(self) -> None:
        self._collect()
        if self._written is not None:
            self._written = None
            _remove(self._copy)
            self._lock.unlock()

    def stop(self) -> None:
        self._timer.stop()
        self.discard()
