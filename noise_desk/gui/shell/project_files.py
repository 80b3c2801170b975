"""The project's file: new, open, save, and the guards around them. Each step may raise Cancelled or a Refusal."""

import contextlib
import datetime
from pathlib import Path

from PySide6.QtCore import QDateTime, QFileSystemWatcher, QLockFile, QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from noise_desk.core.progress import Progress
from noise_desk.gui.shell.locking import holder_of, locked
from noise_desk.gui.shell.recovery import Autosave, leftovers
from noise_desk.gui.state.background import Cancelled, with_progress
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.state.preferences import Preferences
from noise_desk.gui.views.prompts import choose, file_to_save, message_box, run
from noise_desk.project.example import example_project
from noise_desk.project.file import SUFFIX, load_project, save_project
from noise_desk.project.joinery import joinery_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.wording.explanations import copy_kept
from noise_desk.wording.refusal import display_name


def _stamp(path: Path | None) -> tuple[int, int] | None:
    with contextlib.suppress(OSError):
        return (path.stat().st_mtime_ns, path.stat().st_size) if path else None
    return None


class ProjectFiles(QObject):
    state_changed = Signal()

    def __init__(self, window: QWidget, desk: Desk) -> None:
        super().__init__(window)
        self.path: Path | None = None
        self.autosave = Autosave(desk)
        self._window, self._desk = window, desk
        self._lock: QLockFile | None = None
        self._stamp: tuple[int, int] | None = None
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.state_changed)

    @property
    def title(self) -> str:
        if self.path:
            return Path(display_name(self.path)).stem
        return self._desk.project.name.strip() or self._desk.lang.say("New project")

    @property
    def is_changed_outside(self) -> bool:
        return _stamp(self.path) != self._stamp

    def _adopt(self, path: Path | None, lock: QLockFile | None) -> None:
        if self._lock and self._lock is not lock:
            self._lock.unlock()
        self.path, self._lock, self._stamp, self.autosave.origin = path, lock, _stamp(path), path
        for watched in self._watcher.files():
            self._watcher.removePath(watched)
        if path:
            self._watcher.addPath(str(path))
            Preferences().add_recent(path)
        self.state_changed.emit()

    def _lock_on(self, path: Path, instead: str) -> QLockFile | None:
        """None if the file is in use and the user takes the way out that `instead` names."""
        if lock := self._lock if self.path and self.path.resolve() == path.resolve() else locked(path):
            return lock
        holder, lang = holder_of(path), self._desk.lang
        question, answers = holder.described(lang), [instead]
        if not holder.is_here:
            question += " " + lang.say("Remove the lock only if nobody is working on the file.")
            answers.append(lang.say("Remove the lock"))
        if not holder.is_abandoned and choose(self._window, lang, question, answers) == 0:
            return None
        holder.evict()
        if lock := locked(path):
            date = lang.date(holder.since.date())
            self._desk.said.emit(lang.say("The lock of {date} was removed.", date=date))
        else:
            choose(self._window, lang, f"{holder.described(lang)} {lang.say('It cannot be removed.')}", [instead])
        return lock

    def settle(self) -> None:
        """Before the project is left."""
        desk, lang = self._desk, self._desk.lang
        desk.flush()
        question = lang.say("Save the changes to “{name}”?", name=self.title)
        if (
            not desk.history.isClean()
            and choose(self._window, lang, question, (lang.say("Save"), lang.say("Do not save"))) == 0
        ):
            self.save()

    def begin(self, project: Project) -> None:
        self.settle()
        self._desk.start(project)
        self._adopt(None, None)

    def new(self) -> None:
        self.begin(Preferences().new_project())

    def example(self) -> None:
        self.begin(joinery_project(self._desk.lang, datetime.date.today()))

    def standard_examples(self) -> None:
        self.begin(example_project(self._desk.lang))

    def _loaded(self, path: Path) -> tuple[Project, Results]:
        def load(progress: Progress) -> tuple[Project, Results]:
            project, results = load_project(path), Results()
            for place, workplace in enumerate(project.workplaces):
                progress(place / len(project.workplaces))
                results.of(project, workplace)
            return project, results

        lang = self._desk.lang
        return with_progress(self._window, lang, lang.say("Reading “{name}” …", name=display_name(path)), load)

    def open(self, path: Path) -> None:
        self.settle()
        lang, loaded = self._desk.lang, self._loaded(path)
        # A protocol is opened as a copy, so that saving never overwrites it.
        lock = self._lock_on(path, lang.say("Open a copy")) if path.suffix.lower() == SUFFIX else None
        self._desk.start(*loaded)
        self._adopt(path.absolute() if lock else None, lock)

    def reload(self) -> None:
        """As an edit, so that one's own changes are an undo away."""
        if self.path:
            self._desk.flush()
            self._desk.apply(self._desk.lang.say("Reloading"), self._loaded(self.path)[0])
            self._desk.history.setClean()
            self._adopt(self.path, self._lock)

    def save(self) -> None:
        if self.path is None:
            self.save_as()
            return
        lang = self._desk.lang
        if self.is_changed_outside and self.path.exists():
            question = lang.say("The file was changed by another program since you opened it.")
            if choose(self._window, lang, question, (lang.say("Save under another name"), lang.say("Overwrite"))) == 0:
                self.save_as()
                return
        self._write(self.path)

    def save_as(self) -> None:
        self._desk.flush()
        path = file_to_save(self._window, self._desk.lang.say("Save project"), self.title, SUFFIX, "projects")
        self._write(path)

    def _write(self, path: Path) -> None:
        desk, lang = self._desk, self._desk.lang
        desk.flush()
        if (lock := self._lock_on(path, lang.say("Save under another name"))) is None:
            self.save_as()
            return
        project = desk.project
        copy = with_progress(
            self._window, lang, lang.say("Saving …"), lambda _: save_project(project, path), can_cancel=False
        )
        desk.history.setClean()
        self._adopt(path.absolute(), lock)
        self.autosave.discard()
        Preferences().remember_assessor(project)
        desk.said.emit(lang.say("Written: {path}", path=path))
        if copy:
            run(message_box(self._window, QMessageBox.Icon.Information, copy_kept(copy, lang)))

    def recover(self) -> bool:
        """Offers what a crash has left. Cancelling keeps it for the next start."""
        lang = self._desk.lang
        for leftover in leftovers():
            moment = QDateTime.fromSecsSinceEpoch(int(leftover.copy.stat().st_mtime))
            question = lang.say(
                "Noise Desk was not closed properly. Restore the unsaved work on “{name}” of {when}?",
                name=display_name(leftover.origin) if leftover.origin else lang.say("New project"),
                when=moment.toString("dd.MM.yyyy HH:mm" if lang.code == "de" else "yyyy-MM-dd HH:mm"),
            )
            try:
                wants_it = choose(self._window, lang, question, (lang.say("Restore"), lang.say("Discard"))) == 0
            except Cancelled:
                return False
            if wants_it:
                self._desk.start(*self._loaded(leftover.copy), is_saved=False)
                origin = leftover.origin
                # A file that was saved after the copy holds other work, and must not be overwritten unasked.
                is_older = origin is not None and (_stamp(origin) or (0, 0)) <= (_stamp(leftover.copy) or (0, 0))
                lock = locked(origin) if origin and is_older else None
                self._adopt(origin if lock else None, lock)
            if not wants_it or self.autosave.keep_up(waits=True):
                leftover.discard()
            if wants_it:
                return True
        return False

    def close(self) -> None:
        self.settle()
        self.autosave.stop()
        if self._lock:
            self._lock.unlock()
