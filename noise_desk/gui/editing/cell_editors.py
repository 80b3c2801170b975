"""What opens in a grid's cell."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from noise_desk.gui.editing.fields import field_of
from noise_desk.gui.editing.form import fill
from noise_desk.gui.editing.grid_model import GridModel
from noise_desk.gui.editing.unit_line import UnitLine
from noise_desk.gui.views import widgets
from noise_desk.gui.views.keyed_rows import Index, Role

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class _CellEditor(UnitLine):
    """Several cells from the clipboard are meant for the grid, also while one cell is open."""

    cells_pasted = Signal()

    def paste(self) -> None:
        if {"\t", "\n"} & set(QApplication.clipboard().text().strip()):
            self.cells_pasted.emit()
        else:
            super().paste()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        else:
            super().keyPressEvent(event)


class CellDelegate(QStyledItemDelegate):
    entered = Signal()
    cells_pasted = Signal()

    def __init__(self, parent: QObject, model: GridModel) -> None:
        super().__init__(parent)
        self._model = model
        self._offered: list[object] = []

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column, desk = self._model.columns[index.column()], self._model.desk
        field, slot = field_of(column.record_type, column.name), self._model.slot_at(index)
        name = self._model.headerData(index.column(), Qt.Orientation.Horizontal)
        if field.choices is None or slot is None:
            line = _CellEditor(index.data(Role.EditRole), parent, frame=False)
            line.unit = field.unit
            line.cells_pasted.connect(self.cells_pasted)
            line.setAccessibleName(name)
            return line
        box = widgets.combo_box(name)
        box.setParent(parent)
        choices = field.choices(desk.project, desk.lang)
        self._offered = fill(box, choices, getattr(slot.record, column.name), index.data(Role.EditRole))
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """It was filled when it was made; a result that arrives meanwhile must not undo the typing."""
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            self._model.choose(index, self._offered[editor.currentIndex()])
        elif isinstance(editor, QLineEdit):
            model.setData(index, editor.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in ENTER_KEYS:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
            self.entered.emit()
            return True
        return super().eventFilter(editor, event)
