"""A meter export: mark stretches in its time history, and take or exclude them."""

from collections.abc import Iterator
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QLineEdit

from noise_desk.core.exposure.history import Interval
from noise_desk.core.exposure.plan import Reading, Strategy
from noise_desk.document import cells
from noise_desk.document.blocks import Cell, Column, Tone
from noise_desk.document.sections.logs import clock_text, interval_text, measurement_facts
from noise_desk.gui.editing.reading_target import ReadingTarget
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.background import POLL_MS, Job
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import as_html
from noise_desk.gui.views.cell_table import CellTable, KeyedCells
from noise_desk.gui.views.history_plot import HistoryPlot, Marked
from noise_desk.gui.views.prompts import ask_text, guarded
from noise_desk.project import tree
from noise_desk.project.logs import Exclusion, MeterLog
from noise_desk.project.model import Project
from noise_desk.project.tree import Address
from noise_desk.readers.meter import stretches as log_readings
from noise_desk.readers.meter.measurement import Measurement
from noise_desk.readers.sheets import values
from noise_desk.wording.findings import sentence
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.wording.symbols import Verbatim, as_markup

_MOST_SUGGESTIONS = 100


class LogPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self._measurement: Measurement | None = None
        self._selection: Interval | None = None
        self._intervals: dict[object, Interval | None] = {}
        self._job: tuple[MeterLog, Job] | None = None
        self._title, self._facts, self.selection_text = (
            widgets.heading("", theme.Size.TITLE),
            widgets.rich_label(),
            widgets.rich_label(),
        )
        self.plot = HistoryPlot(self.lang)
        self.plot.selected.connect(lambda start_s, end_s: self._select((start_s, end_s), moves_plot=False))
        self.plot.dragged.connect(self._drag, Qt.ConnectionType.QueuedConnection)  # the dragged item is replaced
        self.plot.clicked.connect(self._choose_at, Qt.ConnectionType.QueuedConnection)
        self.edges = (QLineEdit(), QLineEdit())
        for edge, name in zip(self.edges, (say("From"), say("To")), strict=True):
            edge.setAccessibleName(name)
            edge.setFixedWidth(self.fontMetrics().horizontalAdvance("000:00:000"))
            edge.editingFinished.connect(self._edges_typed)
        self.target = ReadingTarget(desk)
        self.target.chosen.connect(lambda: self.pointed_at.emit(self.target.address))
        self.take_button = widgets.button(say("Take stretch as a reading"), lambda: self._take(self._selection))
        self.exclude_button = widgets.button(say("Exclude stretch") + " …", self._exclude)
        self.whole_button = widgets.button(say("Take the whole as a reading"), lambda: self._take(None))
        self.remove_button = widgets.button(say("Remove"), self._remove)
        columns = (
            Column(say("Stretch"), 2),
            Column(say("Use"), 4.5),
            cells.numeric(say("Measured time"), 1.3),
            cells.numeric("LAeq"),
            cells.numeric("LCpeak"),
        )
        self.table = CellTable(say("Stretches"), columns)
        self.table.setFixedHeight(5 * self.table.verticalHeader().defaultSectionSize() + 6)
        self.plot.drawing.connect(self.table.clearSelection)
        self.table.selectionModel().selectionChanged.connect(self._row_chosen)
        edges = (QLabel(say("From")), self.edges[0], QLabel(say("To")), self.edges[1])
        self._marking = widgets.panel(
            widgets.column(
                (self.plot, 1),
                widgets.hint(
                    say("Line: LAeq; dots: LCpeak; triangles: overload; grey: gap. A click chooses a stretch.")
                ),
                widgets.row(*edges, (self.selection_text, 1), widgets.button(say("Show all"), self.plot.show_all)),
            )
        )
        buttons = widgets.row(self.take_button, self.exclude_button, self.whole_button, None, self.remove_button)
        self._work = widgets.panel(widgets.column((self._marking, 100), self.target, buttons, self.table, None))
        self.setLayout(widgets.column(self._title, self._facts, (self._work, 100), None, margin=theme.MARGIN))

    def _log(self) -> MeterLog:
        log: MeterLog = tree.get(self.desk.project, self.address)
        return log

    def bind(self, address: Address) -> None:
        if address == self.address:
            self.pointed_at.emit(self.target.address)
            return
        self._selection = None
        super().bind(address)
        used = next(log_readings.readings_from(self.desk.project, address[0][1]), None)
        last = tree.get(self.desk.project, self.last_workplace) if self.last_workplace else None
        if used:
            self.target.choose_owner(used[0])
        else:
            self.target.choose(last.id if last and last.strategy is Strategy.TASK else Strategy.TASK)
        self.pointed_at.emit(self.target.address)

    def refresh(self) -> None:
        if tree.get(self.desk.project, self.address) is None:
            return
        log, lang = self._log(), self.lang
        self._title.setText(as_markup(Verbatim(shortened(title_of(log, lang), 80))))
        try:
            self._measurement = self._read(log)
            self._facts.setText(
                theme.coloured(Verbatim(lang.say("Reading “{name}” …", name=log.file_name)), Tone.MUTED)
            )
        except Refusal as refusal:
            self._measurement = None
            self._facts.setText(theme.coloured(Verbatim(refusal.text(lang)), Tone.ALERT))
        self._work.setVisible(self._measurement is not None)
        if measurement := self._measurement:
            notes = (
                theme.coloured(sentence(each, lang), cells.SEVERITY_TONES[each.severity])
                for each in measurement.findings
            )
            self._facts.setText(
                as_html(measurement_facts(measurement, lang)).removesuffix("</p>")
                + "<br/>" * bool(measurement.findings)
                + " ".join(notes)
            )
            self._marking.setVisible(measurement.history is not None)
            self.plot.show_action_values(self.desk.project.setting.rule_set)
            self.plot.show_measurement(measurement)
            self._show_uses(log, measurement)
            self._select(self._selection)

    def _read(self, log: MeterLog) -> Measurement | None:
        """None while another thread reads the file."""
        if self._job and self._job[1].is_done():
            (was_read, job), self._job = self._job, None
            if was_read.id == log.id:
                job.result()
        if log_readings.is_read(log):
            return log_readings.measurement_of(log)
        self._job = self._job or (log, Job(partial(log_readings.measurement_of, log)))
        QTimer.singleShot(POLL_MS, self, self.renew)
        return None

    def _uses(self, log: MeterLog, measurement: Measurement) -> Iterator[tuple[object, Interval | None, Cell]]:
        lang, project = self.lang, self.desk.project
        for address, reading in log_readings.readings_from(project, log.id):
            names = [title_of(tree.get(project, address[:depth]), lang) for depth in range(len(address) - 1, 0, -1)]
            yield address, log_readings.interval_of(reading), Cell(" · ".join(names))
        for each in log.exclusions:
            text = lang.say("Excluded: {reason}", reason=each.exclusion_reason)
            yield (*self.address, ("exclusions", each.id)), (each.start_s, each.end_s), Cell(text, tone=Tone.ALERT)
        for place, (name, interval) in enumerate(measurement.markers[:_MOST_SUGGESTIONS]):
            yield place, interval, Cell(lang.say("Marked on the meter: {name}", name=name), tone=Tone.MUTED)

    def _show_uses(self, log: MeterLog, measurement: Measurement) -> None:
        lang, uses = self.lang, sorted(self._uses(log, measurement), key=lambda use: use[1] or (0, 0))
        self._intervals = {key: interval for key, interval, _ in uses}
        rows: list[KeyedCells] = []
        for key, interval, use in uses:
            found = measurement.stretch(interval, () if use.tone is Tone.ALERT else log.excluded_intervals)
            figures = (
                cells.hours(lang, found.duration_s and found.duration_s / 3600),
                cells.figure(lang, found.level_db, decimals=2),
                cells.figure(lang, found.peak_db),
            )
            rows.append((key, (Cell(interval_text(measurement, interval, lang)), use, *figures)))
        self.table.cells.show(rows)
        self._show_marked()

    def _show_marked(self) -> None:
        chosen = self._chosen_uses()
        self.remove_button.setEnabled(bool(chosen))
        marked = [
            Marked(key, interval, row[1].text.split(" · ")[0], row[1].tone is Tone.ALERT, key in chosen)
            for key, row in self.table.cells.rows
            if isinstance(key, tuple) and (interval := self._intervals.get(key))
        ]
        self.plot.show_marked(marked)

    def _choose_at(self, time_s: float) -> None:
        """The shortest stretch there, since an exclusion may lie within a reading."""
        self.table.clearSelection()
        self._select(None)
        intervals = [self._intervals.get(key) for key, _ in self.table.cells.rows]
        if found := [
            (each[1] - each[0], row) for row, each in enumerate(intervals) if each and each[0] <= time_s <= each[1]
        ]:
            self.table.selectRow(min(found)[1])

    def _chosen_uses(self) -> list[Address]:
        keys = [self.table.cells.rows[index.row()][0] for index in self.table.selectionModel().selectedRows()]
        return [key for key in keys if isinstance(key, tuple)]

    def _row_chosen(self) -> None:
        """A marker becomes the selection, to be taken or excluded."""
        self._show_marked()
        if self.table.selectionModel().hasSelection():
            self._select(None if self._chosen_uses() else self._intervals.get(self.table.current_key()))

    def _select(self, interval: Interval | None, moves_plot: bool = True) -> None:
        lang, measurement = self.lang, self._measurement
        self._selection = interval if interval and interval[0] < interval[1] else None
        if moves_plot:
            self.plot.show_selection(self._selection)
        found = (
            measurement.stretch(self._selection, self._log().excluded_intervals)
            if measurement and self._selection
            else None
        )
        for edge, time_s in zip(self.edges, self._selection or (None, None), strict=True):
            edge.setText(clock_text(measurement, time_s) if measurement and time_s is not None else "")
        text = theme.coloured(lang.say("Drag over a stretch. The wheel zooms; Shift and drag pans."), Tone.MUTED)
        if self._chosen_uses():
            text = theme.coloured(lang.say("Drag the edges of the chosen stretch to change it."), Tone.MUTED)
        if found:
            figures = (
                lang.duration((found.duration_s or 0) / 3600),
                f"LAeq {lang.quantity(found.level_db, 'dB(A)')}",
                f"LCpeak {lang.quantity(found.peak_db, 'dB(C)')}",
            )
            text = theme.coloured(" · ".join(figures), Tone.PLAIN, True)
        self.selection_text.setText(text)
        for way in (self.take_button, self.exclude_button):
            way.setEnabled(found is not None and found.level_db is not None and not self._chosen_uses())

    def _edges_typed(self) -> None:
        measurement = self._measurement
        if (
            measurement is None
            or measurement.history is None
            or not all(edge.text() for edge in self.edges)
            or not any(edge.isModified() for edge in self.edges)
        ):
            return
        try:
            start_s, end_s = (measurement.time_of(3600 * values.duration(edge.text())) for edge in self.edges)
        except ValueError:
            self.selection_text.setText(
                theme.coloured(self.lang.say("Write the times like 14:30 or 14:30:15."), Tone.ALERT)
            )
        else:
            self.table.clearSelection()
            self._select((measurement.history.snapped(start_s), measurement.history.snapped(end_s)))

    def _apply(self, name: str, project: Project) -> None:
        self._selection = None
        self.desk.apply(name, project, self.address)
        self.renew()

    def _take(self, interval: Interval | None) -> None:
        with guarded(self, self.lang):
            log = self._log()
            reading = log_readings.from_stretch(Reading(), log, log_readings.measurement_of(log), interval)
            project, workplace = self.target.with_readings(self.desk.project, [reading], log.name)
            self._apply(self.lang.say("Taking a reading"), project)
            self.target.choose_owner(workplace)

    def _exclude(self) -> None:
        with guarded(self, self.lang):
            if interval := self._selection:
                reason = ask_text(self, self.lang.say("Why is it excluded? The protocol prints the reason."))
                exclusions = (
                    *self._log().exclusions,
                    Exclusion(start_s=interval[0], end_s=interval[1], exclusion_reason=reason),
                )
                self._apply(
                    self.lang.say("Excluding"),
                    log_readings.with_log(self.desk.project, replace(self._log(), exclusions=exclusions)),
                )

    def _remove(self) -> None:
        project = self.desk.project
        for address in self._chosen_uses():
            project = tree.removed(project, address)
        self._apply(self.lang.say("Deleting"), log_readings.with_log(project, tree.get(project, self.address)))

    def _drag(self, address: Address, start_s: float, end_s: float) -> None:
        project = self.desk.project
        if start_s < end_s:
            is_reading = isinstance(tree.get(project, address), Reading)
            names = ("log_start_s", "log_end_s") if is_reading else ("start_s", "end_s")
            project = tree.changed(project, address, **dict(zip(names, (start_s, end_s), strict=True)))
        self._apply(self.lang.say("Moving a stretch"), log_readings.with_log(project, tree.get(project, self.address)))
