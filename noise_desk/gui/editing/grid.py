"""The grid: entry at typing speed, and the clipboard."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
)

from noise_desk.core.exposure.plan import Member, Reading, Task
from noise_desk.core.records import Record
from noise_desk.gui.editing.cell_editors import CellDelegate
from noise_desk.gui.editing.entry_table import EntryTable
from noise_desk.gui.editing.fields import field_of
from noise_desk.gui.editing.grid_model import GridModel
from noise_desk.gui.editing.rows import GridColumn, ListRows, Slot
from noise_desk.gui.editing.task_names import name_after_asking
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.gui.views.chips import ChipDelegate
from noise_desk.gui.views.empty_note import EmptyNote
from noise_desk.gui.views.following import Follower, bring_into_view
from noise_desk.gui.views.keyed_rows import Role
from noise_desk.gui.views.prompts import choose, guarded
from noise_desk.gui.views.table import WeightedTable, put_cursor
from noise_desk.project.tree import Address
from noise_desk.readers.table.pasted import Pasted, levels_in_one_line, pasted_cells, with_list_at
from noise_desk.wording.refusal import Refusal


def _is_measured(slot: Slot) -> bool:
    return isinstance(slot.record, Task) and bool(slot.record.readings)


class GridView(WeightedTable, EntryTable):
    moved = Signal()

    def __init__(self, desk: Desk, name: str, source: ListRows, columns: Sequence[GridColumn]) -> None:
        super().__init__(name, [column.weight for column in columns])
        self.records = GridModel(self, desk, source, columns)
        self.takes_table: Callable[[str], bool] | None = None  # for pasted text that is a whole table
        self._tabbed_from: QModelIndex | None = None
        self.setModel(self.records)
        self.take_entries(desk, CellDelegate(self, self.records))
        for place, column in enumerate(columns):
            if column.is_text:
                self.setItemDelegateForColumn(place, ChipDelegate(self))
        self.selectionModel().currentChanged.connect(self.moved)
        self.selectionModel().selectionChanged.connect(self.moved)
        self.clicked.connect(self._begin_on_click)
        self.records.name_in_doubt.connect(self._ask_about_name, Qt.ConnectionType.QueuedConnection)  # after the editor

    def _ask_about_name(self, address: Address, name: str) -> None:
        with guarded(self, self.desk.lang):
            name_after_asking(self, self.desk, address, name)
            self.reveal(address, "duration_h")

    def go_to(self, row: int, column: int) -> None:
        put_cursor(self, self.records.index(min(row, len(self.records.rows) - 1), column))

    def _begin_on_click(self, index: QModelIndex) -> None:
        """A choice opens, and so does a cell that looks like a link: “+ Task”."""
        self._tabbed_from = None
        column = self.records.columns[index.column()]
        opens = field_of(column.record_type, column.name).choices or (column.prompt and index.data() == column.prompt)
        if opens and self.records.is_editable(index.row(), index.column()):
            if self.indexWidget(index) is None and self.state() != QAbstractItemView.State.EditingState:
                self.edit(index)
            if isinstance(box := self.indexWidget(index), QComboBox):
                box.showPopup()

    def advance(self) -> None:
        """Along a task's cells, down its readings, and from an empty reading on to the next task."""
        model, index = self.records, self.currentIndex()
        slot, tabbed_from, self._tabbed_from = model.slot_at(index), self._tabbed_from, None
        if slot and model.source.enter_goes_down and isinstance(slot.record, Reading):
            is_tabbed = tabbed_from is not None and tabbed_from.row() == index.row()
            self._go_down(slot, tabbed_from.column() if tabbed_from and is_tabbed else index.column())
        elif slot and slot.is_shared and model.columns[index.column()].name == "duration_h" and _is_measured(slot):
            # Its readings are there, and what is typed next must not overwrite one for every group.
            self.go_to(self._next_outer(), 0)
        elif slot and model.columns[index.column()].name == "duration_h":
            self.go_to(index.row(), self._level_column())  # the range is rare, and Tab leads there
        elif slot and model.columns[index.column()].name == "shortest_h" and not index.data(Role.EditRole):
            self.go_to(index.row(), index.column() + 2)  # no range, so no longest either
        elif slot and model.columns[index.column()].ends_row:
            self.go_to(self._next_outer(), 0)
        elif index.isValid():
            put_cursor(self, self._next_editable(1) or index)

    def _next_outer(self) -> int:
        rows, current = self.records.rows, self.currentIndex().row()
        return next((at for at in range(current + 1, len(rows)) if rows[at].shows_outer), current + 1)

    def _level_column(self) -> int:
        return [each.name for each in self.records.columns].index("level_db")

    def _go_down(self, slot: Slot, column: int) -> None:
        """As in a spreadsheet, in the column where the row was begun. Peaks must never run on into levels."""
        model, row = self.records, self.currentIndex().row()
        level_column = self._level_column()
        if slot.is_new:
            self.go_to(row + 1, 0)
        elif column <= level_column:
            self.go_to(row + 1, level_column)
        else:
            self.go_to(
                next((at for at in range(row + 1, len(model.rows)) if not model.rows[at].slots[-1].is_new), row), column
            )

    def _next_editable(self, step: int) -> QModelIndex | None:
        model, width = self.records, len(self.records.columns)
        place = self.currentIndex().row() * width + self.currentIndex().column() + step
        while 0 <= place < width * len(model.rows):
            if model.is_editable(*divmod(place, width)):
                return model.index(*divmod(place, width))
            place += step
        return None

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        steps = {QAbstractItemView.CursorAction.MoveNext: 1, QAbstractItemView.CursorAction.MovePrevious: -1}
        if action is not QAbstractItemView.CursorAction.MoveNext:
            self._tabbed_from = None
        elif self._tabbed_from is None or self._tabbed_from.row() != self.currentIndex().row():
            self._tabbed_from = self.currentIndex()
        if action in steps and self.currentIndex().isValid():
            return self._next_editable(steps[action]) or QModelIndex()  # at the end, Tab leaves the grid
        return super().moveCursor(action, modifiers)

    def clear_cells(self) -> None:
        self.records.clear(self.selectedIndexes())

    def paste(self) -> None:
        self.commit()
        text, at, lang = QApplication.clipboard().text(), self.currentIndex(), self.desk.lang
        if not at.isValid():
            return
        with guarded(self, lang):
            column = self.records.columns[at.column()]
            pasted = pasted_cells(text)
            if self.takes_table and self.takes_table(text):
                return
            if self.records.source.enter_goes_down and (pasted.has_header or self._needs_preview(pasted, at.column())):
                self.desk.table_pasted.emit(text)
                return
            lines = self._oriented(pasted, column)
            if lines and not self.records.paste(at, lines):
                raise Refusal(
                    "The pasted cells do not fit in here. Nothing was pasted; start further left, or import them as "
                    "a table."
                )
            self.desk.said.emit(lang.count("{n} row pasted.", "{n} rows pasted.", len(lines)))

    def _needs_preview(self, pasted: Pasted, first: int) -> bool:
        """Columns without titles, which do not all make sense where they would land."""
        is_table = len(pasted.lines) > 1 and any(sum(map(bool, line)) > 1 for line in pasted.lines)
        return is_table and not self.takes_table and not self.records.takes_cleanly(first, pasted.lines)

    def _oriented(self, pasted: Pasted, column: GridColumn) -> Sequence[Sequence[str]]:
        lines, lang = pasted.lines, self.desk.lang
        if column.record_type is Member:  # surname and first name
            return [[" ".join(filter(None, line))] for line in lines]
        columns = self.records.columns[self.records.columns.index(column) :]
        for place, each in enumerate(columns):
            if each.band is not None:
                return [[line[0] for line in lines]] if place == 0 and all(len(line) == 1 for line in lines) else lines
            if field_of(each.record_type, each.name).empty == ():
                if place == 0 and each.name != "x" and all(len(line) == 1 for line in lines):
                    lines = [[line[0] for line in lines]]  # a column of values for one list
                return [with_list_at(line, place, leaves=int(columns[-1].name == "y")) for line in lines]
        if (column.record_type, column.name) != (Reading, "level_db") or not (found := levels_in_one_line(lines)):
            return lines
        levels, may_be_one_reading = found
        answers = (lang.say("One reading with its peak"), lang.say("Several readings"))
        if may_be_one_reading and choose(self, lang, lang.say("What does the pasted row hold?"), answers) == 0:
            return lines
        return [[level] for level in levels]

    def selected_addresses(self) -> list[Address]:
        """In a task's columns the tasks, in a reading's the readings."""
        model = self.records
        first_column = min((index.column() for index in self.selectedIndexes()), default=0)
        rows = [model.rows[row] for row in sorted({index.row() for index in self.selectedIndexes()})]
        slots = [row.slot_for(model.columns[first_column]) or row.slots[-1] for row in rows]
        addresses = dict.fromkeys(slot.address for slot in slots if not slot.is_new)
        return [address for address in addresses if address[:-1] not in addresses]  # a task includes its readings

    def selected_row_addresses(self) -> list[Address]:
        """The innermost record of each selected row, whichever columns are selected."""
        slots = (self.records.rows[row].slots[-1] for row in sorted({index.row() for index in self.selectedIndexes()}))
        return [slot.address for slot in slots if not slot.is_new]

    def selected_of_type(self, record_type: type[Record]) -> list[Address]:
        """In the selected rows, beginning with the cursor's."""
        places = (self.currentIndex().row(), *sorted({index.row() for index in self.selectedIndexes()}))
        rows = self.records.rows
        slots = (slot for place in places if 0 <= place < len(rows) for slot in rows[place].slots if not slot.is_new)
        return list(dict.fromkeys(slot.address for slot in slots if isinstance(slot.record, record_type)))

    def extend_selection_to(self, address: Address) -> None:
        model, at = self.records, self.currentIndex()
        for place, row in enumerate(model.rows):
            if any(slot.address == address for slot in row.slots):
                block = QItemSelection(at, at.siblingAtRow(place))
                self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)
                return

    def reveal(self, address: Address, field_name: str | None) -> bool:
        model = self.records
        names = [column.name for column in model.columns]
        for place, row in enumerate(model.rows):
            if row.slots[-1].is_new and field_name in [slot.address[-1][0] for slot in row.slots]:
                outer = [slot for slot in row.slots if slot.address[:-1] == address and slot.is_new]
                columns = [at for at, column in enumerate(model.columns) if outer and row.slot_for(column) is outer[0]]
            else:
                columns = [
                    at
                    for at, column in enumerate(model.columns)
                    if (slot := row.slot_for(column)) and slot.address == address
                ]
                columns = [at for at in columns if field_name in (None, names[at])]
            if columns:
                self.go_to(place, columns[0])
                bring_into_view(self)
                return True
        return False


class Grid(Follower):
    """A grid that follows the project."""

    def __init__(self, desk: Desk, name: str, source: ListRows, columns: Sequence[GridColumn]) -> None:
        super().__init__(desk)
        self.view = GridView(desk, name, source, columns)
        self.setLayout(widgets.column(self.view))
        self.setFocusProxy(self.view)
        self._empty: EmptyNote | None = None

    def bind(self, parent: Address) -> None:
        if parent != self.view.records.source.parent:
            self.view.commit()
            self.view.records.source.parent = parent
            self.refresh()
            self.view.go_to(0, 0)

    def explain_when_empty(self, icon_name: str, text: str) -> None:
        """In the free room under the row that adds the first record."""
        self._empty = EmptyNote(icon_name, text)
        self._empty.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._empty.setContentsMargins(0, self.view.verticalHeader().defaultSectionSize(), 0, 0)
        self.view.viewport().setLayout(widgets.column(self._empty))

    def refresh(self) -> None:
        view, was_at = self.view, self.view.currentIndex()
        row, column = max(was_at.row(), 0), max(was_at.column(), 0)
        view.records.refresh()
        if self._empty:
            self._empty.setVisible(len(view.records.rows) == 1)
        if not view.currentIndex().isValid() or not view.selectedIndexes():
            view.go_to(row, column)
        view.moved.emit()

    def reveal(self, address: Address, field_name: str | None) -> bool:
        self.refresh()
        return self.view.reveal(address, field_name)
