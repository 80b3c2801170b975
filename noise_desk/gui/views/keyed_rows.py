"""What all table models share."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

Index = QModelIndex | QPersistentModelIndex
NO_INDEX = QModelIndex()
Role = Qt.ItemDataRole
SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class KeyedRowsModel(QAbstractTableModel):
    """Takes a new list of rows by the least insertion and removal, so that cursor and scroll position stay."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rows: list[Any] = []

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def key_of(self, row: Any) -> object:
        raise NotImplementedError

    def take_rows(self, rows: list[Any]) -> None:
        old, new = [self.key_of(row) for row in self.rows], [self.key_of(row) for row in rows]
        if old != new:
            shorter = min(len(old), len(new))
            first = next((at for at in range(shorter) if old[at] != new[at]), shorter)
            tail = next((at for at in range(shorter - first) if old[-1 - at] != new[-1 - at]), shorter - first)
            if first + tail < len(old):
                self.beginRemoveRows(NO_INDEX, first, len(old) - tail - 1)
                self.rows = self.rows[:first] + self.rows[len(old) - tail :]
                self.endRemoveRows()
            if first + tail < len(new):
                self.beginInsertRows(NO_INDEX, first, len(new) - tail - 1)
                self.rows = self.rows[:first] + rows[first : len(new) - tail] + self.rows[first:]
                self.endInsertRows()
        self.rows = rows
