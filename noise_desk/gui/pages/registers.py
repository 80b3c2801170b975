"""The project's registers: instruments with their calibration checks, and hearing protectors."""

from noise_desk.core.exposure.equipment import METER_KINDS, CalibrationCheck, Instrument, Protector
from noise_desk.core.records import Record
from noise_desk.document.blocks import Cell
from noise_desk.document.cells import EMPTY
from noise_desk.document.sections.equipment import drift_cell
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, ListRows
from noise_desk.gui.pages.page import MARGIN, TITLE_SCALE, Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.project import tree


class InstrumentsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        instruments = (
            GridColumn(Instrument, "name", 1.5, say("Make and model"), prompt=say("+ Meter or calibrator")),
            *(GridColumn(Instrument, name) for name in ("kind", "serial", "laboratory_check")),
        )
        checks = (
            GridColumn(CalibrationCheck, "date", 1.2, prompt=say("+ Date")),
            *(GridColumn(CalibrationCheck, name, 2.4) for name in ("instrument", "calibrator")),
            *(GridColumn(CalibrationCheck, name, 0.8) for name in ("before_db", "after_db")),
            GridColumn(CalibrationCheck, "", 1.6, say("Drift"), self._drift),
            GridColumn(CalibrationCheck, "note", 1.3),
        )
        self._register = Grid(desk, say("Instruments"), ListRows("instruments", Instrument), instruments)
        layout = widgets.column(
            widgets.row(
                (widgets.heading(say("Instruments"), TITLE_SCALE), 1), widgets.button(say("Control chart"), self._chart)
            ),
            widgets.hint(say("Enter meters and calibrators once, then choose them at a workplace or a reading.")),
            (self._register, 1),
            widgets.heading(say("Calibration checks before and after")),
            widgets.hint(
                say("A check holds for the readings of its instrument on its day. A drift over 0.5 dB voids them.")
            ),
            (
                Grid(
                    desk, say("Calibration checks before and after"), ListRows("calibrations", CalibrationCheck), checks
                ),
                1,
            ),
            margin=MARGIN,
        )
        self.setLayout(layout)
        for grid in self.findChildren(Grid):
            grid.bind(())

    def _chart(self) -> None:
        """Of the meter under the cursor; the one that it has, or a new one."""
        from noise_desk.project.derived_studies import of_instrument

        self.desk.flush()
        project, addresses = self.desk.project, self._register.view.selected_addresses()
        meter = tree.get(project, addresses[0]) if addresses else None
        if meter is None or meter.kind not in (None, *METER_KINDS):
            self.desk.said.emit(self.lang.say("First click on a meter."))
        elif known := next((each for each in project.reference_checks if each.instrument == meter.id), None):
            self.desk.going_to.emit((("reference_checks", known.id),), None)
        else:
            self.desk.add_study(lambda: of_instrument(project, meter, self.lang))

    def _drift(self, check: Record) -> Cell:
        return drift_cell(check, self.lang) if isinstance(check, CalibrationCheck) else EMPTY


class ProtectorsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        columns = (
            GridColumn(Protector, "name", 3, prompt=say("+ Hearing protector")),
            GridColumn(Protector, "kind", 3.2),
            *(GridColumn(Protector, name, 0.7) for name in ("snr_db", "h_db", "m_db", "l_db")),
            GridColumn(Protector, "apv_db", 4.6, "APV 63 Hz … 8 kHz"),
        )
        intro = say(
            "Enter what the data sheet gives. The best method that the data allow is used: octave bands, HML, HML "
            "check or SNR."
        )
        grid = Grid(desk, say("Hearing protectors"), ListRows("protectors", Protector), columns)
        grid.bind(())
        self.setLayout(
            widgets.column(
                widgets.heading(say("Hearing protectors"), TITLE_SCALE), widgets.hint(intro), (grid, 1), margin=MARGIN
            )
        )
