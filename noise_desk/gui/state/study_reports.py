"""The report of the study that is shown, worked out on another thread."""

from PySide6.QtCore import QObject, QTimer, Signal

from noise_desk.core.lab.studies import Study
from noise_desk.core.progress import Progress
from noise_desk.document.studies.report import Report
from noise_desk.gui.state.background import POLL_MS, Job
from noise_desk.project.model import Project
from noise_desk.wording.language import Language

_UNNOTICED_S = 0.03


class StudyReports(QObject):
    arrived = Signal()
    progressed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.job: Job | None = None
        self.is_cancelled = False
        self._asked: tuple[object, ...] = ()
        self._stages: list[Report] = []  # a new list for each job, so that a stale one writes into the void
        self._announced = 0
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._look_in)

    def of(self, project: Project, study: Study, lang: Language) -> Report | None:
        """None until its first stage is there."""
        if len(self._asked) != 3 or any(
            old is not new for old, new in zip(self._asked, (project, study, lang), strict=True)
        ):
            self._start(project, study, lang)
        return self._stages[-1] if self._stages else None

    def _start(self, project: Project, study: Study, lang: Language) -> None:
        from noise_desk.document.studies.kinds import reports_of

        self.cancel()
        stages: list[Report] = []

        def work(progress: Progress) -> None:
            for report in reports_of(project, study, lang, progress):
                stages.append(report)  # each is shown as it comes

        self._asked, self._stages, self.is_cancelled, self.job = (project, study, lang), stages, False, Job(work)
        self.job.is_done(_UNNOTICED_S)
        self._announced = 0
        self._poll.start()

    def cancel(self) -> None:
        if self.job:
            self.job.is_cancelled, self.job, self.is_cancelled = True, None, True
            self._poll.stop()

    def forget(self) -> None:
        """So that it is worked out again."""
        self.cancel()
        self._asked = ()

    def _look_in(self) -> None:
        job = self.job
        if job and job.is_done():
            self.job = None
            self._poll.stop()
            job.result()
        if len(self._stages) != self._announced:
            self._announced = len(self._stages)
            self.arrived.emit()
        self.progressed.emit()
