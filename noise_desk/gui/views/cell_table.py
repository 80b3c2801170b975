"""A read-only table of a document's cells."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QAbstractItemView

from noise_desk.document.blocks import Cell, Column
from noise_desk.gui.views import widgets
from noise_desk.gui.views.chips import ChipDelegate, chip_text, look_of
from noise_desk.gui.views.keyed_rows import NO_INDEX, RIGHT, Index, KeyedRowsModel, Role
from noise_desk.gui.views.table import WeightedTable
from noise_desk.wording.symbols import Verbatim

KeyedCells = tuple[object, Sequence[Cell]]


class CellModel(KeyedRowsModel):
    rows: list[KeyedCells]

    def __init__(self, parent: QObject, columns: Sequence[Column]) -> None:
        super().__init__(parent)
        self._columns, self._looks = columns, cache(look_of)

    def key_of(self, row: KeyedCells) -> object:
        return row[0]

    def retitle(self, columns: Sequence[Column]) -> None:
        if columns != self._columns:
            self._columns = columns
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)

    def show(self, rows: list[KeyedCells]) -> None:
        """Only rows that differ are drawn again."""
        before = dict(self.rows)
        self._looks.cache_clear()
        self.take_rows(rows)
        changed = [at for at, (key, cells) in enumerate(rows) if before.get(key, cells) != cells]
        if changed:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], len(self._columns) - 1))

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return super().headerData(section, orientation, role)
        if role == Role.TextAlignmentRole:
            return RIGHT if self._columns[section].is_numeric else None
        return self._columns[section].title if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        cell = self.rows[index.row()][1][index.column()]
        if role == Role.ToolTipRole:
            return widgets.tip(Verbatim(chip_text(cell) or cell.text))
        if role == Role.TextAlignmentRole:
            return RIGHT if self._columns[index.column()].is_numeric else None
        return self._looks(cell).get(role)


class CellTable(WeightedTable):
    def __init__(self, name: str, columns: Sequence[Column]) -> None:
        super().__init__(name, [column.weight for column in columns])
        self.cells = CellModel(self, columns)
        self.setModel(self.cells)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self._chips = ChipDelegate(self)
        for place, column in enumerate(columns):
            if place and not column.is_numeric:
                self.setItemDelegateForColumn(place, self._chips)

    def current_key(self) -> Any:
        row = self.currentIndex().row()
        return self.cells.rows[row][0] if 0 <= row < len(self.cells.rows) else None
