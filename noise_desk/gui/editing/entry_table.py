"""What the grid and the matrix share: the keys of a spreadsheet."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView

from noise_desk.gui.editing.cell_editors import ENTER_KEYS, TextDelegate
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views.table import PlainTable


class EntryTable(PlainTable):
    def take_entries(self, desk: Desk, delegate: TextDelegate) -> None:
        self.desk = desk
        delegate.entered.connect(self.advance)
        delegate.cells_pasted.connect(self.paste, Qt.ConnectionType.QueuedConnection)  # it ends the editor
        self.setItemDelegate(delegate)
        triggers = QAbstractItemView.EditTrigger
        # Not SelectedClicked: while Qt waits for a second click, it drops what is typed.
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        desk.flushing.connect(self.commit)

    def advance(self) -> None:
        """To where Enter leads."""
        raise NotImplementedError

    def paste(self) -> None:
        raise NotImplementedError

    def clear_cells(self) -> None:
        raise NotImplementedError

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def commit(self) -> None:
        editor = self.indexWidget(self.currentIndex())
        if editor and self.state() == QAbstractItemView.State.EditingState:
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self.advance()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.matches(QKeySequence.StandardKey.Cut):
            self.cut()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.clear_cells()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.desk.menu_wanted.emit(self, event.globalPos())
