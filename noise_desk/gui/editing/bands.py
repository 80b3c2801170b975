"""A record's octave bands, a cell each."""

from PySide6.QtWidgets import QWidget

from noise_desk.core.records import Record
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import OwnRow, band_columns
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.wording.hints import hint_of
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language

_FIELD = "octave_bands_db"


def own_bands(desk: Desk, record_type: type[Record]) -> Grid:
    grid = Grid(desk, label_of(_FIELD, desk.lang), OwnRow(), band_columns(record_type, _FIELD))
    grid.view.fit_height_to(1)
    return grid


def about_bands(lang: Language) -> tuple[QWidget, QWidget]:
    return widgets.heading(label_of(_FIELD, lang)), widgets.hint(hint_of(_FIELD, lang))
