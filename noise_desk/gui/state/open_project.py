"""The open project, its undo history and its results. No widget holds data."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from noise_desk.core.exposure.plan import Strategy, Workplace
from noise_desk.core.lab.studies import Study
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.core.records import by_id
from noise_desk.document.studies.report import Report
from noise_desk.gui.state.background import POLL_MS, Job
from noise_desk.gui.state.study_reports import StudyReports
from noise_desk.project import tree
from noise_desk.project.model import STUDY_LISTS, Project
from noise_desk.project.results import Results
from noise_desk.project.tree import Address
from noise_desk.wording.language import Language

_MOST_READINGS_AT_ONCE = 25  # in one series; more take the bootstrap over a frame's time
_MOST_WORKPLACES_AT_ONCE = 20


class _Edit(QUndoCommand):
    """Projects are frozen and share what did not change, so two of them are a cheap and exact undo."""

    def __init__(self, desk: "Desk", name: str, after: Project, place: Address, continues: object) -> None:
        super().__init__(name)
        self._desk, self._before, self.after, self.place, self.continues = desk, desk.project, after, place, continues

    def id(self) -> int:
        return -1 if self.continues is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.continues != self.continues:
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        self._desk.project, self._desk.last_place = self.after, self.place

    def undo(self) -> None:
        self._desk.project, self._desk.last_place = self._before, self.place


class Desk(QObject):
    changed = Signal()  # the project, or a result that was awaited
    started = Signal()
    flushing = Signal()  # whatever is still being typed must be committed now
    going_to = Signal(object, object)  # an address, and a field's name or None
    said = Signal(str)
    table_pasted = Signal(str)  # text with a header row, which needs the preview
    menu_wanted = Signal(object, object)  # by a view, at a place on the screen

    def __init__(self, lang: Language) -> None:
        super().__init__()
        self.lang, self.project, self.is_started = lang, Project(), False
        self.last_place: Address = ()
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.changed)
        self.reports = StudyReports(self)
        self.reports.arrived.connect(self.changed)
        self._results = Results()
        self._wanted: set[str] = set()
        self._job: Job | None = None
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._look_in)

    def start(self, project: Project, results: Results | None = None, is_saved: bool = True) -> None:
        self.project, self._results, self.is_started = project, results or Results(), True
        self.history.clear()
        if not is_saved:
            self.history.resetClean()
        self.started.emit()
        self.changed.emit()

    def apply(self, name: str, project: Project, place: Address = (), continues: object = None) -> None:
        """Edits that continue the same thing are undone as one."""
        if project != self.project:
            self.history.push(_Edit(self, name, project, place, continues))

    def add_study(self, make: Callable[[], Study]) -> None:
        study = make()
        address = ((STUDY_LISTS[type(study)], study.id),)
        self.apply(self.lang.say("New study"), tree.inserted(self.project, (), address[0][0], [study]), address)
        self.going_to.emit(address, None)

    def flush(self) -> None:
        self.flushing.emit()

    def step(self, is_back: bool) -> None:
        """Undo or redo, and show where."""
        self.flush()
        if self.history.canUndo() if is_back else self.history.canRedo():
            (self.history.undo if is_back else self.history.redo)()
            if self.last_place:
                self.going_to.emit(self.last_place[:1], None)

    def result_of(self, workplace: Workplace) -> Assessment | None:
        """None while it is being calculated: never a result of other inputs."""
        found = self.results_of([workplace])
        return found[0] if found else None

    def results_of(self, workplaces: Sequence[Workplace]) -> list[Assessment] | None:
        unknown = [each for each in workplaces if self._results.known(self.project, each) is None]
        if len(unknown) > _MOST_WORKPLACES_AT_ONCE or any(map(_is_slow, unknown)):
            self._wanted.update(each.id for each in unknown)
            self._poll.start()
            return None
        return [self._results.of(self.project, each) for each in workplaces]

    def report_of(self, study: Study) -> Report | None:
        return self.reports.of(self.project, study, self.lang)

    @property
    def results(self) -> Results:
        return self._results

    def _look_in(self) -> None:
        if self._job and self._job.is_done():
            job, self._job = self._job, None
            for result in job.result():
                is_current = by_id(self.project.workplaces, result.workplace.id) is result.workplace
                if is_current and result.setting == self.project.setting:
                    self._results.keep(result)
            self.changed.emit()
        if self._job is None:
            project, wanted, self._wanted = self.project, self._wanted, set()
            due = [each for each in project.workplaces if each.id in wanted and not self._results.known(project, each)]
            if due:
                self._job = Job(lambda _progress: [assess(each, project.setting) for each in due])
            else:
                self._poll.stop()


def _is_slow(workplace: Workplace) -> bool:
    series = (
        [len(task.readings) for task in workplace.tasks]
        if workplace.strategy is Strategy.TASK
        else [len(workplace.all_readings)]
    )
    return sum(count**2 for count in series) > _MOST_READINGS_AT_ONCE**2
