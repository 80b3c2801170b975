"""Assessing without holding up the window: a few at once, many between its events, long series on another thread."""

import time
from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer, Signal

from noise_desk.core.exposure.plan import Strategy, Workplace
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.gui.state.background import POLL_MS, Job
from noise_desk.project.model import Project
from noise_desk.project.results import Results

_MOST_READINGS_AT_ONCE = 25  # in one series; more take the bootstrap over a frame's time
_SLICE_S = 0.008
_AFTER_PAINTING_MS = 40
_Due = tuple[Results, Project, Workplace]


class LiveResults(QObject):
    arrived = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._due: dict[tuple[int, str], _Due] = {}
        self._job: tuple[_Due, Job] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._work)

    def forget(self) -> None:
        """The project has changed. Whoever still shows a result asks again."""
        self._due.clear()

    def of(
        self, results: Results, project: Project, workplaces: Sequence[Workplace], at_once: int
    ) -> list[Assessment] | None:
        """None until all are there: never a result of other inputs."""
        known: list[Assessment | None] = []
        unknown: list[Workplace] = []
        for each in workplaces:
            known.append(found := results.known(project, each))
            unknown += [each] * (found is None)
            if len(unknown) > at_once:  # the rest need not be looked up before the edit is drawn
                unknown += workplaces[len(known) :]
                break
        if len(unknown) <= at_once and not any(_is_slow(project.joined(each)) for each in unknown):
            return [found or results.of(project, each) for each, found in zip(workplaces, known, strict=True)]
        self._due |= {(id(results), each.id): (results, project, each) for each in unknown}
        if not self._timer.isActive():
            self._timer.start(_AFTER_PAINTING_MS)
        return None

    def _work(self) -> None:
        if self._job and self._job[1].is_done():
            ((results, project, workplace), job), self._job = self._job, None
            results.keep(project, workplace, job.result())
        end = time.perf_counter() + _SLICE_S
        while self._due and not self._job and time.perf_counter() < end:
            results, project, workplace = due = self._due.popitem()[1]
            if results.known(project, workplace) is None and _is_slow(whole := project.joined(workplace)):
                self._job = due, _assessing(whole, project)
            else:
                results.of(project, workplace)
        if self._job or self._due:
            self._timer.start(POLL_MS if self._job else 0)
        else:
            self.arrived.emit()


def _assessing(workplace: Workplace, project: Project) -> Job:
    return Job(lambda _progress: assess(workplace, project.setting))


def _is_slow(workplace: Workplace) -> bool:
    series = (
        [len(task.readings) for task in workplace.tasks]
        if workplace.strategy is Strategy.TASK
        else [len(workplace.all_readings)]
    )
    return sum(count**2 for count in series) > _MOST_READINGS_AT_ONCE**2
