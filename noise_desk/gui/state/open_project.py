"""The open project, its undo history and its results. No widget holds data."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.lab.studies import Study
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import Record
from noise_desk.core.site.changes import Change
from noise_desk.core.site.mapping.floor_plan import FloorPlan
from noise_desk.document.studies.report import Report
from noise_desk.gui.state.consequences import Consequences, consequences_of
from noise_desk.gui.state.live_results import LiveResults
from noise_desk.gui.state.study_reports import StudyReports
from noise_desk.project import tree
from noise_desk.project.filtering import Filter
from noise_desk.project.model import STUDY_LISTS, Project
from noise_desk.project.results import Results
from noise_desk.project.tree import Address
from noise_desk.wording.language import Language

_MOST_WORKPLACES_AT_ONCE = 20
_MOST_FOLLOWING_AT_ONCE = 5  # while an activity is being typed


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
        self._desk.arrive_at(self.after, self.place)

    def undo(self) -> None:
        self._desk.consequences = None
        self._desk.arrive_at(self._before, self.place)


class Desk(QObject):
    changed = Signal()  # the project, or a result that was awaited
    started = Signal()
    flushing = Signal()  # whatever is still being typed must be committed now
    going_to = Signal(object, object)  # an address, and a field's name or None
    said = Signal(str)
    table_pasted = Signal(str)  # text with a header row, which needs the preview
    merging_wanted = Signal()
    import_wanted = Signal()
    menu_wanted = Signal(object, object)  # by a view, at a place on the screen

    def __init__(self, lang: Language) -> None:
        super().__init__()
        self.lang, self.project, self.is_started = lang, Project(), False
        self.last_place: Address = ()
        self.written: Project | None = None  # as the last protocol shows it
        self.is_draft = False  # whether that protocol lacks a required item
        self.protocol_ticks: list[bool] = []  # kept while the user goes to fill in a missing item
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.changed)
        self.reports = StudyReports(self)
        self.reports.arrived.connect(self.changed)
        self.results, self.filter = Results(), Filter()
        self.consequences: Consequences | None = None
        self._following: set[str] = set()  # too many to assess before the edit is drawn
        self._live = LiveResults(self)
        self._live.arrived.connect(self.changed)

    def start(self, project: Project, results: Results | None = None, is_saved: bool = True) -> None:
        self.project, self.results, self.is_started = project, results or Results(), True
        self.filter, self.consequences, self._following = Filter(), None, set()
        self.protocol_ticks = []
        self._live.forget()
        self.history.clear()
        if not is_saved:
            self.history.resetClean()
        self.started.emit()
        self.changed.emit()

    def apply(self, name: str, project: Project, place: Address = (), continues: object = None) -> None:
        """Edits that continue the same thing are undone as one."""
        if project != self.project:
            self.history.push(_Edit(self, name, project, place, continues))

    def arrive_at(self, project: Project, place: Address) -> None:
        """For the undo history alone."""
        self.consequences = consequences_of(self.project, project, self.results, self.consequences)
        self.project, self.last_place = project, place
        users = project.users_of(*self.consequences.activity_ids) if self.consequences else []
        self._following = {each.id for each in users} if len(users) > _MOST_FOLLOWING_AT_ONCE else set()
        self._live.forget()

    def add(self, name: str, list_name: str, record: Record, field_name: str | None = None) -> None:
        """To one of the project's lists, and shows it."""
        address = ((list_name, record.id),)
        self.apply(name, tree.inserted(self.project, (), list_name, [record]), address)
        self.going_to.emit(address, field_name)

    def add_floor_plan(self) -> None:
        self.add(self.lang.say("New noise map"), "floor_plans", FloorPlan(name=self._free_map_name()), "name")

    def _free_map_name(self) -> str:
        count = len(self.project.floor_plans)
        return self.lang.say("Noise map") + f" {count + 1}" * bool(count)

    def go_to_noise_map(self) -> None:
        if plans := self.project.floor_plans:
            self.go_to_record(plans[0].id)
        else:
            self.add_floor_plan()

    def add_study(self, make: Callable[[], Study]) -> None:
        study = make()
        self.add(self.lang.say("New study"), STUDY_LISTS[type(study)], study)

    def go_to_record(self, record_id: str, field_name: str | None = None) -> None:
        if address := tree.address_of(self.project, record_id):
            self.going_to.emit(address, field_name)

    def note_protocol(self, is_draft: bool) -> None:
        self.written, self.is_draft = self.project, is_draft
        self.changed.emit()

    def show_only(self, chosen: Filter) -> None:
        self.filter = chosen
        self.changed.emit()

    def flush(self) -> None:
        self.flushing.emit()

    def step(self, is_back: bool, shows_where: bool = True) -> None:
        """Undo or redo, and show where."""
        self.flush()
        if self.history.canUndo() if is_back else self.history.canRedo():
            (self.history.undo if is_back else self.history.redo)()
            if self.last_place and shows_where:
                self.going_to.emit(self.last_place[:1], None)

    def result_of(self, workplace: Workplace) -> Assessment | None:
        """None while it is being calculated: never a result of other inputs."""
        found = self._live.of(self.results, self.project, [workplace], 1)
        return found[0] if found else None

    def results_of(self, workplaces: Sequence[Workplace]) -> list[Assessment] | None:
        """For lists, which can wait a moment."""
        must_wait = any(each.id in self._following for each in workplaces)
        return self._live.of(self.results, self.project, workplaces, 0 if must_wait else _MOST_WORKPLACES_AT_ONCE)

    def result_soon(self, workplace: Workplace) -> Assessment | None:
        """For one row of a list."""
        return self.results.known(self.project, workplace) or next(iter(self.results_of([workplace]) or ()), None)

    def found_workplaces(self) -> list[Workplace] | None:
        """Those that the filter leaves; None while it waits for their results."""
        project, chosen = self.project, self.filter
        if chosen == Filter():
            return list(project.workplaces)
        found = [each for each in project.workplaces if chosen.finds(project.joined(each))]
        if not chosen.needs_results:
            return found
        results = self.results_of(found)
        return (
            None if results is None else [each for each, own in zip(found, results, strict=True) if chosen.keeps(own)]
        )

    def changes(self) -> list[Change] | None:
        """Of the groups that follow the activity that was edited last."""
        if (last := self.consequences) is None or not (pairs := last.groups(self.project)):
            return []
        if (after := self.results_of([new for _, new in pairs])) is None:
            return None
        before = self._live.of(last.results_before, last.before, [old for old, _ in pairs], _MOST_FOLLOWING_AT_ONCE)
        return None if before is None else list(map(Change, before, after))

    def report_of(self, study: Study) -> Report | None:
        return self.reports.of(self.project, study, self.lang)
