"""A shared activity: its readings, and the groups that follow them."""

import datetime
from collections.abc import Iterator

from PySide6.QtWidgets import QTabWidget

from noise_desk.core.exposure.dosing import STATED_FIELDS
from noise_desk.core.exposure.plan import Activity, Reading, Workplace
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.site.proof import proofs
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column
from noise_desk.document.sections.measures import history_table, proof_blocks
from noise_desk.document.sections.site import band_cell
from noise_desk.gui.editing.bands import about_bands, own_bands
from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.matrix_sheet import counted_readings
from noise_desk.gui.editing.rows import GridColumn, SeriesRows
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.gui.views.cell_table import CellTable
from noise_desk.project import tree
from noise_desk.project.remeasuring import with_new_series
from noise_desk.project.tree import Address
from noise_desk.wording.hints import hint_of
from noise_desk.wording.labels import label_of
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup

_OF_READING = ("date", "start", "position", "instrument")
_WAITING = (cells.EMPTY,) * 5
_OF_NOISE = ("pattern", "cycle_minutes", "noise_kind", "lceq_db")
_OF_ESTIMATE = ("estimated_level_db", "estimated_u_db", "estimate_source", "estimate_study")


class ActivityPage(Page):
    shows_result = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self._title, self._users_title = widgets.heading("", theme.Size.TITLE), widgets.heading("")
        self._again = widgets.button(say("Measured again"), self._measure_again)
        self._again.setToolTip(widgets.tip(say("The present readings stay on record and no longer count.")))
        self._forms = [
            Form(desk, Activity, ("name", "area", "instrument"), 3),
            Form(desk, Activity, _OF_ESTIMATE),
            Form(desk, Activity, _OF_NOISE),
        ]
        columns = (
            GridColumn(Reading, "level_db", 1.15, prompt=say("+ Reading")),
            GridColumn(Reading, "peak_db", 0.85),
            GridColumn(Reading, "minutes"),
            GridColumn(Reading, "calibration", 2.6),
            GridColumn(Reading, "worker", 1.3),
            GridColumn(Reading, "note", 1.8),
        )
        self.grid = Grid(desk, say("Readings"), SeriesRows(), columns)
        self.grid.view.verticalHeader().show()
        self.grid.explain_when_empty("audio-lines", say("Type the first level at “+ Reading”, and press Enter."))
        self._reading = Form(desk, Reading, (*_OF_READING, "exclusion_reason", *STATED_FIELDS), 5)
        self.grid.view.moved.connect(lambda: self._reading.bind(*self.grid.view.selected_of_type(Reading)))
        numbers = (label_of("duration_h", self.lang), say("People"), say("Share of\ntheir noise"), "LEX,8h\ndB(A)")
        self.users = CellTable(
            say("Used by"), (Column(say("Group"), 2.5), *map(cells.numeric, numbers), Column(say("Verdict"), 2))
        )
        self.users.activated.connect(lambda: desk.go_to_record(self.users.current_key()))
        readings = widgets.column(
            self._forms[0], (self.grid, 1), self._reading, self._users_title, self.users, margin=theme.MARGIN
        )
        self.bands = own_bands(desk, Activity)
        more = widgets.column(
            widgets.heading(say("Estimate")),
            widgets.hint(hint_of("estimated_level_db", self.lang)),
            self._forms[1],
            widgets.heading(say("Character of the noise")),
            self._forms[2],
            *about_bands(self.lang),
            self.bands,
            None,
            margin=theme.MARGIN,
        )
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(say("Activity"))
        self.tabs.addTab(widgets.panel(readings), say("Readings"))
        self.tabs.addTab(widgets.scrolling(more), say("Estimate and spectrum"))
        self._history = BlockView(self.lang)
        self.tabs.addTab(
            widgets.scrolling(widgets.column(self._history, None, margin=theme.MARGIN)), say("Earlier readings")
        )
        self._to_rounds = widgets.button(
            say("State date and meter once") + " …", lambda: desk.going_to.emit("instruments", "calibrations")
        )
        self.setLayout(
            widgets.column(
                widgets.row((self._title, 1), self._to_rounds, self._again, margin=theme.MARGIN), (self.tabs, 1)
            )
        )

    def bind(self, address: Address) -> None:
        for form in self._forms:
            form.bind(address)
        self.grid.bind(address)
        self.bands.bind(address)
        super().bind(address)

    def refresh(self) -> None:
        self._reading.offer((*_OF_READING, "exclusion_reason", *self.desk.project.setting.rule_set.dose_fields))
        if (activity := tree.get(self.desk.project, self.address)) is None:
            return
        lang, users = self.lang, self.desk.project.users_of(activity.id)
        self._title.setText(as_markup(Verbatim(shortened(title_of(activity, lang), 120))))
        self._again.setEnabled(bool(counted_readings(activity)))
        samples = self.desk.results.of_activity(self.desk.project, activity).level.samples
        self._to_rounds.setVisible(any(each.calibration is None for each in samples))
        widgets.show_tab(self.tabs, 2, bool(activity.history))
        self._history.show_blocks(self._earlier(activity) if activity.history else ())
        unused = lang.say("No group uses it yet. Enter its hours under “Who does what”.")
        self._users_title.setText(
            lang.count("Used by {n} group", "Used by {n} groups", len(users)) if users else unused
        )
        self.users.setVisible(bool(users))
        self.users.fit_height_to(min(len(users), 5))
        results = self.desk.results_of(users)
        self.users.cells.show(
            [(each.id, self._row(each, activity, results[at] if results else None)) for at, each in enumerate(users)]
        )

    def _earlier(self, activity: Activity) -> Iterator[Block]:
        project = self.desk.project
        yield history_table([activity], self.lang)
        if own := list(proofs(project.measures, {activity.id: activity}, project.setting)):
            yield from proof_blocks(own, self.lang)

    def _row(self, group: Workplace, activity: Activity, result: Assessment | None) -> tuple[Cell, ...]:
        lang = self.lang
        if result is None:
            return (Cell(title_of(group, lang)), *_WAITING)
        own = next((each for each in result.day.tasks if each.task.activity == activity.id), None)
        return (
            Cell(title_of(group, lang)),
            cells.hours(lang, own.duration_h if own else None),
            cells.whole(result.headcount),
            cells.share(lang, own.share if own else None),
            cells.strong(cells.figure(lang, result.day.lex_db)),
            band_cell(result, lang),
        )

    def _measure_again(self) -> None:
        self.desk.flush()
        project = with_new_series(self.desk.project, self.address[0][1], datetime.date.today())
        self.desk.apply(self.lang.say("Measured again"), project, self.address)
        self.reveal(self.address, "readings")

    def reveal(self, address: Address, field_name: str | None) -> bool:
        if field_name in (*_OF_READING, *STATED_FIELDS) and self.grid.reveal(address, None):
            return self._reading.reveal(address, field_name)
        return super().reveal(address, field_name)
