"""The measurements found in meter exports, and what to do with them."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QAbstractItemView, QDialog, QRadioButton, QWidget

from noise_desk.core.exposure.plan import Reading
from noise_desk.document import cells
from noise_desk.document.blocks import Cell, Column
from noise_desk.document.sections.logs import start_text
from noise_desk.gui.dialogs.import_table import OTHER_READER
from noise_desk.gui.editing.reading_target import ReadingTarget
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.cell_table import CellTable
from noise_desk.gui.views.prompts import closing_buttons, guarded
from noise_desk.project import tree
from noise_desk.project.logs import MeterLog
from noise_desk.project.model import Project
from noise_desk.project.tree import Address
from noise_desk.readers.meter.measurement import Measurement
from noise_desk.readers.meter.stretches import from_stretch, with_device
from noise_desk.wording.findings import sentence
from noise_desk.wording.labels import label_of
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.wording.symbols import Verbatim

PICK_COLUMNS = 3  # a result of the dialog
_MOST_FINDINGS = 60


class LogsDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        desk: Desk,
        project: Project,
        found: Sequence[tuple[MeterLog, Measurement]],
        workplace_id: str | None,
    ) -> None:
        super().__init__(parent)
        self._desk, self._found, lang = desk, found, desk.lang
        self._before = self.project = project
        self.place: Address = ()
        say = lang.say
        self.setWindowTitle(say("Import meter exports"))
        figures = (
            cells.numeric(say("Measured time"), 1.3),
            cells.numeric("LAeq\ndB(A)"),
            cells.numeric("LCpeak\ndB(C)"),
        )
        self.table = CellTable(
            say("Meter exports"), (Column(label_of("name", lang), 3.5), Column(label_of("start", lang), 2), *figures)
        )
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.MultiSelection)
        self.table.cells.show([(log.id, self._row(log, measurement)) for log, measurement in found])
        self.table.selectAll()
        notes = [
            theme.coloured(
                Verbatim(f"{shortened(log.name, 40)}: {sentence(finding, lang)}"),
                cells.SEVERITY_TONES[finding.severity],
            )
            for log, measurement in found
            for finding in measurement.findings
        ]
        notes_area = widgets.scrolling(
            widgets.column(
                widgets.rich_label("<br/>".join(notes[:_MOST_FINDINGS]) or say("No open points.")),
                None,
                margin=theme.GAP,
            )
        )
        notes_area.setFixedHeight(7 * self.fontMetrics().height())
        self.marking = QRadioButton(say("Show the time history, to mark tasks and exclusions in it"))
        self.whole = QRadioButton(say("Take each measurement as one reading, of:"))
        self.target = ReadingTarget(desk)
        self.whole.toggled.connect(self.target.setEnabled)
        self.target.setEnabled(False)
        has_history = any(measurement.history for _, measurement in found)
        self.marking.setEnabled(has_history)
        (self.marking if has_history and len(found) == 1 else self.whole).setChecked(True)
        ways = {say("Read as a readings table"): OTHER_READER, say("Pick the columns …"): PICK_COLUMNS}
        is_one_file = len({log.original for log, _ in found}) == 1
        other = [widgets.button(text, partial(self.done, result)) for text, result in ways.items() if is_one_file]
        intro = widgets.hint(
            say(
                "The marked measurements are imported; a click leaves one out. The original file is kept in the "
                "project."
            )
        )
        buttons = widgets.row(*other, None, closing_buttons(self, lang, say("Import")))
        self.setLayout(
            widgets.column(
                intro, (self.table, 1), notes_area, self.marking, self.whole, self.target, buttons, margin=theme.MARGIN
            )
        )
        if workplace_id:
            self.target.choose(workplace_id)
        self.resize(860, 540)

    def _row(self, log: MeterLog, measurement: Measurement) -> tuple[Cell, ...]:
        lang, whole = self._desk.lang, measurement.whole
        return (
            cells.verbatim(log.name),
            cells.verbatim(start_text(measurement, lang)),
            cells.hours(lang, whole.duration_s and whole.duration_s / 3600),
            cells.figure(lang, whole.level_db),
            cells.figure(lang, whole.peak_db),
        )

    def accept(self) -> None:
        with guarded(self, self._desk.lang):
            chosen = [
                self._found[row] for row in sorted(index.row() for index in self.table.selectionModel().selectedRows())
            ]
            if not chosen:
                raise Refusal("Mark at least one measurement.")
            project, logs = self._before, []
            for log, measurement in chosen:
                project, own = with_device(project, log, measurement)
                logs.append(own)
            self.project, self.place = tree.inserted(project, (), "logs", logs), (("logs", logs[0].id),)
            if self.whole.isChecked():
                readings = [
                    from_stretch(Reading(), log, measurement, None)
                    for log, (_, measurement) in zip(logs, chosen, strict=True)
                ]
                self.project, self.place = self.target.with_readings(self.project, readings, logs[0].name)
            super().accept()
