"""The preview of a meter export whose titles are missing or not understood."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QDialog, QDoubleSpinBox, QLabel, QWidget

from noise_desk.document.blocks import Tone
from noise_desk.gui.dialogs.import_table import OTHER_READER
from noise_desk.gui.dialogs.sheet_view import SheetView
from noise_desk.gui.state.background import with_progress
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.prompts import closing_buttons
from noise_desk.project.logs import MeterLog
from noise_desk.readers.meter.stretches import all_in_file
from noise_desk.readers.meter.untitled import PICKS, suggested_picks
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.wording.symbols import Verbatim

_CODES = list(PICKS)
_TIMES = {"start", "end", "duration"}


class PickColumnsDialog(QDialog):
    def __init__(self, parent: QWidget, lang: Language, log: MeterLog, sheet: Sheet, cause: Refusal | None) -> None:
        super().__init__(parent)
        say = lang.say
        self.setWindowTitle(say("Import “{name}”", name=shortened(log.file_name)))
        self.log, self._lang, self._picks = log, lang, suggested_picks(sheet)
        self.grid = SheetView(lang, [say(name) for name, _ in PICKS.values()])
        self.grid.show_sheet(sheet)
        self.grid.meaning_chosen.connect(self._pick)
        self.interval = QDoubleSpinBox(maximum=86_400, decimals=3, suffix=" s")
        self.interval.setKeyboardTracking(False)
        self.interval.setSpecialValueText(say("not stated"))
        self.interval.valueChanged.connect(self._read)
        self._interval_label = QLabel(say("Each row lasts"))
        self._interval_label.setBuddy(self.interval)
        self.outcome = widgets.rich_label()
        buttons = closing_buttons(self, lang, say("Continue"))
        self._continue = buttons.buttons()[0]
        above = [widgets.rich_label(theme.coloured(Verbatim(cause.text(lang)), Tone.CAUTION))] if cause else []
        above.append(widgets.hint(say("Choose LAeq above the column with the A-weighted level of each interval.")))
        bottom = widgets.row(
            widgets.button(say("Read as a readings table"), partial(self.done, OTHER_READER)),
            self._interval_label,
            self.interval,
            None,
            buttons,
        )
        self.setLayout(widgets.column(*above, (self.grid, 1), self.outcome, bottom, margin=theme.MARGIN))
        self.resize(900, 560)
        self._read()

    def _pick(self, place: int, choice: int) -> None:
        self._picks[place] = _CODES[choice]
        self._read()

    def _read(self) -> None:
        lang, lacks_times = self._lang, not _TIMES & set(self._picks)
        self.grid.show_meanings([_CODES.index(code) for code in self._picks])
        for widget in (self.interval, self._interval_label):
            widget.setVisible(lacks_times)
        self.log = replace(self.log, picks=tuple(self._picks), interval_s=self.interval.value() * lacks_times or None)
        self._continue.setEnabled(False)
        self.outcome.clear()
        if self._picks.count("LAeq") > 1:
            self.outcome.setText(theme.coloured(lang.say("Only one column can be the LAeq."), Tone.ALERT))
        if self._picks.count("LAeq") != 1:
            return
        try:
            text = lang.say("Reading “{name}” …", name=self.log.file_name)
            whole = with_progress(self, lang, text, partial(all_in_file, self.log), can_cancel=False)[0].whole
        except Refusal as refusal:
            self.outcome.setText(theme.coloured(Verbatim(refusal.text(lang)), Tone.ALERT))
            return
        figures = (
            f"LAeq {lang.quantity(whole.level_db, 'dB(A)')}",
            lang.duration(whole.duration_s and whole.duration_s / 3600),
        )
        self.outcome.setText(theme.coloured(" · ".join(figures), Tone.PLAIN, is_strong=True))
        self._continue.setEnabled(True)
