"""The project's registers: instruments and measuring rounds, and hearing protectors."""

from noise_desk.core.exposure.equipment import METER_KINDS, Instrument, Protector, Round
from noise_desk.core.records import Record
from noise_desk.document.blocks import Cell
from noise_desk.document.cells import EMPTY
from noise_desk.document.sections.equipment import drift_cell
from noise_desk.gui.editing.form import Form, edit_name
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, ListRows, band_columns
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.project import rounds, tree
from noise_desk.project.merging import registered
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language


def _registered(project: Project, name: str) -> tuple[Project, str]:
    return registered(project, Instrument(name=name))


class InstrumentsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        instruments = (
            GridColumn(Instrument, "name", 1.5, say("Make and model"), prompt=say("+ Meter or calibrator")),
            *(GridColumn(Instrument, name) for name in ("kind", "serial", "laboratory_check")),
        )
        columns = (
            GridColumn(Round, "date", 1.1, prompt=say("+ Date")),
            GridColumn(Round, "measured_by", 1.6),
            *(GridColumn(Round, name, 2.2, adds=_registered) for name in ("instrument", "calibrator")),
            *(GridColumn(Round, name, 0.7) for name in ("before_db", "after_db")),
            GridColumn(Round, "", 1.4, say("Drift"), self._drift, is_text=True),
            GridColumn(Round, "", 0.9, say("Readings"), self._count),
        )
        self.register = Grid(desk, say("Instruments"), ListRows("instruments", Instrument), instruments)
        self.rounds = Grid(desk, say("Measuring rounds"), ListRows("calibrations", Round), columns)
        self.rounds.explain_when_empty("calendar", say("Type the day on which you measured at “+ Date”."))
        self._details = Form(desk, Round, ("position", "worker", "note"), 3)
        self.assign = widgets.button("", self._assign)
        self.rounds.view.moved.connect(self._follow_cursor)
        about_rounds = say(
            "Date, person, meter and the calibration before and after, once for all readings of that visit. "
            "A drift over 0.5 dB voids them."
        )
        layout = widgets.column(
            widgets.row((widgets.heading(say("Measuring rounds"), theme.Size.TITLE), 1), self.assign),
            widgets.hint(about_rounds),
            (self.rounds, 1),
            self._details,
            widgets.row(
                (widgets.heading(say("Instruments"), theme.Size.TITLE), 1),
                widgets.button(say("Control chart"), self._chart),
            ),
            widgets.hint(
                say("Enter meters and calibrators once, and the protocol names them with their serial numbers.")
            ),
            (self.register, 1),
            margin=theme.MARGIN,
        )
        self.setLayout(layout)
        for grid in self.findChildren(Grid):
            grid.bind(())

    def _current_round(self) -> Round | None:
        """The one under the cursor, else the last."""
        addresses, project = self.rounds.view.selected_of_type(Round), self.desk.project
        return tree.get(project, addresses[0]) if addresses else next(reversed(project.calibrations), None)

    def _follow_cursor(self) -> None:
        self._details.bind(*self.rounds.view.selected_of_type(Round))
        current = self._current_round()
        count = len(rounds.candidates(self.desk.project, current)) if current else 0
        self.assign.setVisible(count > 0)
        self.assign.setText(
            self.lang.count(
                "Put the {n} reading without a round into that of {date}",
                "Put the {n} readings without a round into that of {date}",
                count,
                date=self.lang.date(current.date if current else None),
            )
        )

    def _assign(self) -> None:
        self.desk.flush()
        if current := self._current_round():
            self.desk.apply(edit_name("calibration", self.lang), rounds.with_candidates(self.desk.project, current))

    def _count(self, record: Record) -> Cell:
        return Cell(str(rounds.count_in(self.desk.project, record))) if isinstance(record, Round) else EMPTY

    def _chart(self) -> None:
        """Of the meter under the cursor; the one that it has, or a new one."""
        from noise_desk.project.derived_studies import of_instrument

        self.desk.flush()
        project, addresses = self.desk.project, self.register.view.selected_addresses()
        meter = tree.get(project, addresses[0]) if addresses else None
        if meter is None or meter.kind not in (None, *METER_KINDS):
            self.desk.said.emit(self.lang.say("First click on a meter."))
        elif known := next((each for each in project.reference_checks if each.instrument == meter.id), None):
            self.desk.going_to.emit((("reference_checks", known.id),), None)
        else:
            self.desk.add_study(lambda: of_instrument(project, meter, self.lang))

    def _drift(self, check: Record) -> Cell:
        return drift_cell(check, self.lang) if isinstance(check, Round) else EMPTY


def protector_columns(lang: Language) -> list[GridColumn]:
    return [
        GridColumn(Protector, "name", 3, prompt=lang.say("+ Hearing protector")),
        GridColumn(Protector, "kind", 3.2, f"{label_of('kind', lang)} *"),
        *(
            GridColumn(Protector, name, 0.7, f"{label_of(name, lang)}{' *' * (name in ('m_db', 'l_db'))}\ndB")
            for name in ("snr_db", "h_db", "m_db", "l_db")
        ),
    ]


def about_required(lang: Language) -> str:
    return lang.say("* Required. SNR can stand in for M and L once LCeq is measured.")


class ProtectorsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        columns = (
            *protector_columns(self.lang),
            *band_columns(Protector, "apv_db", 0.7),
            GridColumn(Protector, "nrr_db", 0.7, "NRR\ndB"),
        )
        intro = say(
            "Enter what the data sheet gives. The best method that the data allow is used: octave bands, HML, HML "
            "check or SNR."
        )
        grid = Grid(desk, say("Hearing protectors"), ListRows("protectors", Protector), columns)
        grid.explain_when_empty(
            "headphones",
            say("Type a name at “+ Hearing protector”, then its data. Under 63 Hz to 8 kHz go its APV values."),
        )
        grid.bind(())
        self.setLayout(
            widgets.column(
                widgets.heading(say("Hearing protectors"), theme.Size.TITLE),
                widgets.hint(f"{intro} {about_required(self.lang)}"),
                (grid, 1),
                margin=theme.MARGIN,
            )
        )
