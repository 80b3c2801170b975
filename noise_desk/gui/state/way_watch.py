"""Follows the way through the job, a moment behind the edits: it needs every result, and must not slow typing."""

from PySide6.QtCore import QObject, QTimer, Signal

from noise_desk.core.site.steps import Way, way_through
from noise_desk.gui.state.open_project import Desk

_AFTER_EDITS_MS = 250


class WayWatch(QObject):
    changed = Signal(object)

    def __init__(self, parent: QObject, desk: Desk) -> None:
        super().__init__(parent)
        self._desk = desk
        self.way: Way | None = None
        self._timer = QTimer(self, singleShot=True, interval=_AFTER_EDITS_MS)
        self._timer.timeout.connect(self._look)
        desk.changed.connect(self._timer.start)
        self._timer.start()

    def _look(self) -> None:
        desk, project = self._desk, self._desk.project
        if desk.is_started and desk.results_of(project.workplaces) is not None:
            self.way = way_through(desk.results.of_site(project), desk.written == project, desk.is_draft)
            self.changed.emit(self.way)
