"""Measures: try them on every group at once, carry them out, and see whether they worked."""

import datetime
import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget

from noise_desk.core.exposure.plan import Measured
from noise_desk.core.findings import Finding, Severity, count_open
from noise_desk.core.records import Record
from noise_desk.core.site.measures import Effect, Measure
from noise_desk.core.site.programme import Programme, check_measure
from noise_desk.document.blocks import Paragraph, Tone
from noise_desk.document.sections import measures
from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, NestedRows, Switch
from noise_desk.gui.pages.forecast import ForecastTab
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.gui.views.finding_list import FindingList
from noise_desk.gui.views.prompts import choose, guarded
from noise_desk.project import remeasuring, tree
from noise_desk.project.results import sources_of
from noise_desk.project.tree import Address
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened

_SLICE_S = 0.03


class MeasuresPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        switch = Switch(
            say("Switching a measure"),
            lambda measure: measure.is_on if measure.is_open else None,
            lambda project, address, is_on: tree.changed(project, address, is_on=is_on),
        )
        columns = (
            GridColumn(Measure, "name", 2.9, say("Measure\n✓ in the forecast"), prompt=say("+ Measure"), switch=switch),
            GridColumn(Effect, "source", 1.9, prompt=say("+ Activity")),
            GridColumn(Effect, "reduction_db", 0.8, stand_in=self._moved_time),
            GridColumn(Measure, "kind", 2.3),
            GridColumn(Measure, "responsible", 1.3),
            GridColumn(Measure, "due", 1.05),
            GridColumn(Measure, "cost", 0.75),
            GridColumn(Measure, "state", 1.25, ends_row=True),
        )
        self.grid = Grid(desk, say("Measures"), NestedRows("measures", Measure, "effects", Effect), columns)
        self.grid.view.records.findings_from = self._input_findings
        self.grid.explain_when_empty(
            "wrench",
            say(
                "Type a measure at “+ Measure”, choose the activity that it acts on, and enter by how many dB that "
                "gets quieter. The forecast appears below."
            ),
        )
        self._effect = Form(desk, Effect, ("moved_h", "workplace", "moved_to"), 3)
        (policy := self._effect.sizePolicy()).setRetainSizeWhenHidden(True)
        self._effect.setSizePolicy(policy)
        self._measure = Form(desk, Measure, ("cause", "done_on"))
        self._measure.widen(0)
        self.done = widgets.button(say("Done: measure again"), self._finish)
        self.done.setToolTip(widgets.tip(say("The readings of its activities become history, and you enter new ones.")))
        self.grid.view.moved.connect(self._follow_cursor)
        self.forecast, self.proofs, self.findings = ForecastTab(desk), BlockView(self.lang), FindingList(self.lang)
        self.findings.followed.connect(desk.go_to_record)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(say("Measures"))
        self.tabs.addTab(self.forecast, say("Forecast"))
        for view, title in ((self.proofs, say("Before and after")), (self.findings, say("Open points"))):
            self.tabs.addTab(widgets.scrolling(widgets.column(view, None, margin=theme.GAP)), title)
        save = widgets.button(say("Save the reduction programme") + " …", self._save)
        header = widgets.row((widgets.heading(say("Measures"), theme.Size.TITLE), 1), self.done, save)
        details = widgets.row((self._effect, 1), (self._measure, 1))
        self.setLayout(widgets.column(header, (self.grid, 4), details, (self.tabs, 5), margin=theme.MARGIN))
        self.grid.bind(())

    def _moved_time(self, effect: Record) -> str:
        return f"−{self.lang.duration(effect.moved_h)}" if isinstance(effect, Effect) and effect.moved_h else ""

    def _input_findings(self) -> list[Finding]:
        project, today = self.desk.project, datetime.date.today()
        sources = sources_of(project)
        found = (finding for each in project.measures for finding in check_measure(each, sources, today))
        return [each for each in found if each.severity is not Severity.INFO]

    def _current(self) -> Measure | None:
        addresses = self.grid.view.selected_of_type(Measure)
        return tree.get(self.desk.project, addresses[0]) if addresses else None

    def _follow_cursor(self) -> None:
        self._effect.bind(*(addresses := self.grid.view.selected_of_type(Effect)))
        effects = (tree.get(self.desk.project, each) for each in addresses)
        self._effect.setVisible(any(each and (each.moved_h or each.reduction_db is None) for each in effects))
        self._measure.bind(*self.grid.view.selected_of_type(Measure))
        current = self._current()
        self.forecast.follow({each.source for each in current.effects} if current else set())
        self.done.setEnabled(bool(current and remeasuring.sources_to_measure(self.desk.project, current)))

    def refresh(self) -> None:
        lang, programme = self.lang, self._programme()
        self.forecast.show_programme(programme)
        if programme is None:
            return
        waiting = Paragraph(
            lang.say("When a measure is done, measure its activity again. Its gain then stands here."), Tone.MUTED
        )
        self.proofs.show_blocks(measures.proof_blocks(programme.proofs, lang) if programme.proofs else [waiting])
        self.findings.show_findings(found := programme.findings, measures.programme_finding_texts(programme, lang))
        self.tabs.setTabText(2, lang.say("Open points") + f" ({count_open(found)})" * bool(count_open(found)))

    def _programme(self) -> Programme | None:
        """None while a large site is still being worked through, a slice at a time."""
        project, results, end = self.desk.project, self.desk.results, time.perf_counter() + _SLICE_S
        if self.desk.results_of(project.workplaces) is None:
            return None
        sources = sources_of(project)
        for workplace in project.workplaces:
            is_new = results.forecast_anew(project, workplace, sources)
            if is_new and time.perf_counter() > end:
                QTimer.singleShot(0, self, self.renew)
                return None
        return results.of_programme(project, datetime.date.today())

    def _finish(self) -> None:
        self.desk.flush()
        project, lang = self.desk.project, self.lang
        if (measure := self._current()) is None:
            return
        with guarded(self, lang):
            due, sources = remeasuring.sources_to_measure(project, measure), sources_of(project)
            measured = [
                each
                for each in due
                if remeasuring.may_be_measured_already(project, each) and self._is_measured(sources[each])
            ]
            self.desk.apply(
                lang.say("Finishing a measure"),
                remeasuring.with_measure_done(project, measure, datetime.date.today(), measured),
            )
            self.tabs.setCurrentIndex(1)
            for source_id in [each for each in due if each not in measured][:1]:
                self.desk.go_to_record(source_id, "readings")
                self.desk.said.emit(lang.say("The old readings are history now. Enter those from after the measure."))

    def _is_measured(self, source: Measured) -> bool:
        say = self.lang.say
        question = say("When were the present readings of “{name}” taken?", name=shortened(title_of(source, self.lang)))
        return bool(choose(self, self.lang, question, (say("Before the measure"), say("After the measure"))))

    def reveal(self, address: Address, field_name: str | None) -> bool:
        if self.grid.reveal(address, field_name):
            return True
        return self.grid.reveal(address, None) and super().reveal(address, field_name)

    def _save(self) -> None:
        from noise_desk.document.programme import programme_document
        from noise_desk.gui.dialogs.save_document import save_document

        self.desk.flush()
        project, title = self.desk.project, self.lang.say("Noise reduction programme")
        save_document(
            self,
            self.desk,
            title,
            title,
            lambda _progress: programme_document(project, self.lang, datetime.date.today()),
        )
