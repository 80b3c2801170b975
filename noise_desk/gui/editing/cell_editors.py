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

from noise_desk.gui.editing.fields import Field, field_of
from noise_desk.gui.editing.form import fill
from noise_desk.gui.editing.grid_model import GridModel
from noise_desk.gui.editing.unit_line import UnitLine
from noise_desk.gui.views import theme
from noise_desk.gui.views.keyed_rows import Index, Role
from noise_desk.project.model import Project

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_WIDEST_LIST = 480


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


class _TypedChoice(QComboBox):
    """Qt forgets what was typed after a short pause, and would then choose by the first letter alone."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._typed, self._before = "", -1

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = event.text()
        if not self._typed:
            self._before = self.currentIndex()
        if event.key() == Qt.Key.Key_Backspace and not self.isEditable():
            self._typed = self._typed[:-1]
        elif text and text.isprintable() and (self._typed + text).strip() and not self.isEditable():
            self._typed += text
        else:
            self._typed = ""
            super().keyPressEvent(event)
            return
        ways = (Qt.MatchFlag.MatchFixedString, Qt.MatchFlag.MatchStartsWith, Qt.MatchFlag.MatchContains)
        places = (self.findText(self._typed.strip(), way) for way in ways if self._typed)
        self.setCurrentIndex(next((place for place in places if place >= 0), self._before))


class TextDelegate(QStyledItemDelegate):
    entered = Signal()
    cells_pasted = Signal()

    def line_for(self, parent: QWidget, index: Index, field: Field, project: Project) -> QWidget:
        line = _CellEditor(index.data(Role.EditRole), parent, frame=False)
        line.unit = field.unit
        line.suggest(field.suggestions(project) if field.suggestions else [])
        line.cells_pasted.connect(self.cells_pasted)
        line.setAccessibleName(index.model().headerData(index.column(), Qt.Orientation.Horizontal))
        return line

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """It was filled when it was made; a result that arrives meanwhile must not undo the typing."""
        if isinstance(editor, QLineEdit) and not editor.isModified():
            editor.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit):
            model.setData(index, editor.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in ENTER_KEYS:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
            self.entered.emit()
            return True
        return super().eventFilter(editor, event)


class CellDelegate(TextDelegate):
    def __init__(self, parent: QObject, model: GridModel) -> None:
        super().__init__(parent)
        self._model = model
        self._offered: list[object] = []

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column, desk = self._model.columns[index.column()], self._model.desk
        field, slot = field_of(column.record_type, column.name), self._model.slot_at(index)
        if field.choices is None or slot is None:
            return self.line_for(parent, index, field, desk.project)
        box = _TypedChoice(parent)
        box.setAccessibleName(self._model.headerData(index.column(), Qt.Orientation.Horizontal))
        choices = field.choices(desk.project, desk.lang)
        self._offered = fill(box, choices, getattr(slot.record, column.name), index.data(Role.EditRole))
        box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + theme.WIDE, _WIDEST_LIST))
        if column.adds:
            box.setEditable(True)
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            text = editor.currentText().strip()
            place = (
                editor.findText(text, Qt.MatchFlag.MatchFixedString)
                if text != editor.itemText(editor.currentIndex())
                else editor.currentIndex()
            )
            if place < 0:
                self._model.add_choice(index, text)
            else:
                self._model.choose(index, self._offered[place])
        super().setModelData(editor, model, index)
