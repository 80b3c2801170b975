"""The user's own table, with a choice above each column and each row's fate beside it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QMenu, QTableView

from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme, widgets
from noise_desk.readers.sheets.extent import column_letters
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import shortened

Index = QModelIndex | QPersistentModelIndex
_ROLE = Qt.ItemDataRole
MOST_SHOWN_COLUMNS = 80
_MEASURED_ROWS = 60


@dataclass(frozen=True, slots=True)
class Fate:
    text: str = ""
    tone: Tone = Tone.PLAIN
    is_header: bool = False


class _Model(QAbstractTableModel):
    """Its first column is the fate."""

    def __init__(self, lang: Language) -> None:
        super().__init__()
        self.lang, self.sheet, self.width = lang, Sheet("", []), 0
        self.fate_of: Callable[[int], Fate] = lambda _index: Fate()
        self.is_used: Callable[[int, int], bool] = lambda _index, _place: True
        self.marked: tuple[int | None, int | None] = (None, None)

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.sheet.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else self.width + 1

    def text_at(self, row: int, place: int) -> str:
        """A workbook's numbers have all their digits, and a point."""
        text = "".join(self.sheet.rows[row][place : place + 1])
        if not self.sheet.delimiter and (found := re.fullmatch(r"(-?\d+\.\d+)( \D*)?", text[:100])):
            return self.lang.notation(f"{float(found[1]):.6g}") + (found[2] or "")
        return shortened(text, 200)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        if role != _ROLE.DisplayRole:
            return None
        if orientation is Qt.Orientation.Vertical:
            return str(self.sheet.row_number(section))
        return "" if section else self.lang.say("Row is")

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        row, place = index.row(), index.column() - 1
        fate = self.fate_of(row)
        text = fate.text if place < 0 else self.text_at(row, place)
        if role == _ROLE.DisplayRole:
            return f"{text} ▾" if place < 0 and text else text
        if role == _ROLE.ToolTipRole:
            return widgets.tip(text)
        if role == _ROLE.ForegroundRole:
            is_used = fate.is_header or (
                fate.tone is not Tone.MUTED and fate.tone is not Tone.CAUTION and self.is_used(row, place)
            )
            return theme.ink(fate.tone if place < 0 else Tone.PLAIN if is_used else Tone.MUTED)
        if role == _ROLE.BackgroundRole:
            if self.marked != (None, None) and self.marked[0] in (None, row) and self.marked[1] in (None, place):
                return theme.tint(theme.ink(Tone.CAUTION), 0.22)
            return theme.shade() if place < 0 or fate.is_header else None
        if role == _ROLE.FontRole:
            font = QFont()
            font.setBold(fate.is_header and place >= 0)
            font.setStrikeOut((row, place) in self.sheet.looks.struck)
            return font
        return None


class _ChoiceHeader(QHeaderView):
    def __init__(self, view: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, view)
        self.boxes: list[QComboBox] = []
        self._height = QComboBox().sizeHint().height() + 4
        self.sectionResized.connect(self.place_boxes)
        view.horizontalScrollBar().valueChanged.connect(self.place_boxes, Qt.ConnectionType.QueuedConnection)

    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self._height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.place_boxes()

    def place_boxes(self) -> None:
        for section, box in enumerate(self.boxes, 1):
            box.setGeometry(
                self.sectionViewportPosition(section) + 1, 2, self.sectionSize(section) - 3, self._height - 4
            )


class SheetView(QTableView):
    meaning_chosen = Signal(int, int)  # the column's place, and the choice's
    fate_chosen = Signal(list, int)  # the rows' indexes, and the choice's place

    def __init__(self, lang: Language, meanings: Sequence[str], fates: Sequence[str] = ()) -> None:
        super().__init__()
        self._lang, self._meanings, self._fates = lang, meanings, fates
        self._model, self._header = _Model(lang), _ChoiceHeader(self)
        self.setModel(self._model)
        self.setHorizontalHeader(self._header)
        self.setAccessibleName(lang.say("Preview"))
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.clicked.connect(lambda index: None if index.column() else self._offer_fates())

    @property
    def boxes(self) -> Sequence[QComboBox]:
        return self._header.boxes

    def show_sheet(self, sheet: Sheet) -> None:
        model, metrics = self._model, self.fontMetrics()
        model.beginResetModel()
        model.sheet, model.width = sheet, min(max(map(len, sheet.rows), default=0), MOST_SHOWN_COLUMNS)
        model.fate_of, model.is_used = lambda _index: Fate(), lambda _index, _place: True
        model.endResetModel()
        for box in self._header.boxes:
            box.hide()
            box.deleteLater()
        self._header.boxes = [self._box(place) for place in range(model.width)]
        self.setColumnWidth(0, 26 * metrics.averageCharWidth())
        self.setColumnHidden(0, not self._fates)
        rows = [row for row in sheet.rows[:_MEASURED_ROWS] if sum(map(bool, row)) > 1]
        for place in range(model.width):
            widest = max((metrics.horizontalAdvance(row[place][:32]) for row in rows if place < len(row)), default=0)
            self.setColumnWidth(place + 1, max(round(1.15 * widest) + 16, 11 * metrics.averageCharWidth()))
        self._header.place_boxes()

    def _box(self, place: int) -> QComboBox:
        box = widgets.combo_box(self._lang.say("Meaning of column {letter}", letter=column_letters(place + 1)))
        box.setParent(self._header)
        box.addItems(self._meanings)
        box.setPlaceholderText("?")
        box.setMaxVisibleItems(20)
        box.activated.connect(partial(self.meaning_chosen.emit, place))
        box.show()
        return box

    def show_meanings(self, choices: Sequence[int], tips: Sequence[str] = ()) -> None:
        """−1 marks a column that is not understood."""
        for place, (box, choice) in enumerate(zip(self.boxes, choices, strict=False)):
            box.setCurrentIndex(choice)
            box.setToolTip(widgets.tip("".join(tips[place : place + 1]) or box.currentText()))
            wanted = self.fontMetrics().horizontalAdvance(box.currentText()) + 40
            self.setColumnWidth(place + 1, max(self.columnWidth(place + 1), wanted))

    def show_fates(self, fate_of: Callable[[int], Fate], is_used: Callable[[int, int], bool]) -> None:
        self._model.fate_of, self._model.is_used = fate_of, is_used
        self.viewport().update()

    def mark(self, index: int | None, place: int | None) -> None:
        self._model.marked = (index, place)
        if (index, place) != (None, None):
            self.scrollTo(
                self._model.index(
                    max(self.rowAt(0), 0) if index is None else index,
                    0 if place is None or index is not None else place + 1,
                )
            )
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_F2, Qt.Key.Key_Menu):
            self._offer_fates()
        else:
            super().keyPressEvent(event)

    def _offer_fates(self) -> None:
        rows = sorted({index.row() for index in self.selectedIndexes()})
        if not rows or not self._fates:
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for choice, text in enumerate(self._fates):
            menu.addAction(text).triggered.connect(partial(self._choose_fate, rows, choice))
        menu.popup(
            self.viewport().mapToGlobal(self.visualRect(self._model.index(self.currentIndex().row(), 0)).bottomLeft())
        )

    def _choose_fate(self, rows: list[int], choice: int) -> None:
        self.fate_chosen.emit(rows, choice)
