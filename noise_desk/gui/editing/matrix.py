"""The matrix on screen: the keys and the clipboard of a spreadsheet, with the results fixed below."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QStyleOptionViewItem,
    QWidget,
)

from noise_desk.gui.editing.cell_editors import TextDelegate
from noise_desk.gui.editing.entry_table import EntryTable
from noise_desk.gui.editing.matrix_models import MatrixModel, ResultsModel
from noise_desk.gui.editing.matrix_sheet import LEFT, NAME_COLUMN, NAME_ROW, TOP
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.gui.views.chips import ChipDelegate
from noise_desk.gui.views.following import Follower
from noise_desk.gui.views.keyed_rows import Index, Role
from noise_desk.gui.views.prompts import guarded
from noise_desk.gui.views.table import PlainTable, put_cursor
from noise_desk.project.sharing import task_address
from noise_desk.project.tree import Address
from noise_desk.readers.sheets.sheet import split_text
from noise_desk.readers.table.pasted import MOST_PASTED_ROWS, pasted_cells
from noise_desk.wording.refusal import Refusal

MOST_PASTED_CELLS = 5000
_SOURCE_WIDTHS = (16, 22, 24)  # in digits
_GROUP_WIDTHS = (14, 21)


class _MatrixDelegate(TextDelegate):
    def __init__(self, parent: QWidget, model: MatrixModel) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return self.line_for(parent, index, self._model.field_at(index), self._model.desk.project)


class MatrixView(EntryTable):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk.lang.say("Who does what"))
        self.cells = MatrixModel(self, desk)
        self._tabbed_from: int | None = None
        self.setModel(self.cells)
        self.take_entries(desk, _MatrixDelegate(self, self.cells))
        self.pressed.connect(self._forget_tabs)

    def go_to(self, row: int, column: int) -> None:
        rows, columns = self.cells.sheet.size
        put_cursor(self, self.cells.index(min(row, rows - 1), min(column, columns - 1)))

    def _forget_tabs(self) -> None:
        self._tabbed_from = None

    def advance(self) -> None:
        """To where the row was begun; from the groups' sizes, on to the first activity."""
        at, sheet = self.currentIndex(), self.cells.sheet
        column = at.column() if self._tabbed_from is None else self._tabbed_from
        is_start = at.row() == TOP - 1 and not sheet.sources
        self._forget_tabs()
        self.go_to(at.row() + 1, NAME_COLUMN if is_start else column)

    def moveCursor(self, action: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        at, actions = self.currentIndex(), QAbstractItemView.CursorAction
        if action is not actions.MoveNext:
            self._forget_tabs()
            is_first = action is actions.MovePrevious and (at.row(), at.column()) == (0, 0)
            return QModelIndex() if is_first else super().moveCursor(action, modifiers)
        if self._tabbed_from is None:
            self._tabbed_from = at.column()
        if at.column() + 1 < self.cells.columnCount():
            return at.siblingAtColumn(at.column() + 1)
        self._forget_tabs()
        return self.cells.index(at.row() + 1, LEFT if at.row() + 1 < TOP else NAME_COLUMN)  # at the end, Tab leaves

    def clear_cells(self) -> None:
        filled = [(each.row(), each.column(), "") for each in self.selectedIndexes() if each.data(Role.EditRole)]
        self.cells.enter(self.desk.lang.say("Clearing cells"), filled)

    def paste(self) -> None:
        """One cell fills the selection. A table with titles of its own goes to the preview."""
        self.commit()
        text, lang = QApplication.clipboard().text(), self.desk.lang
        selected = [(each.row(), each.column()) for each in self.selectedIndexes()]
        if not selected or not text:
            return
        with guarded(self, lang):
            top, left = min(selected)
            if pasted_cells(text).has_header or (top < TOP and left < LEFT):
                self.desk.table_pasted.emit(text)
                return
            lines = [line or [""] for line in split_text(text, "\t", MOST_PASTED_ROWS).rows]
            entries = [
                (top + down, left + across, cell) for down, line in enumerate(lines) for across, cell in enumerate(line)
            ]
            if len(entries) == 1:
                entries = [(row, column, entries[0][2]) for row, column in selected]
            self._check_fit(entries)
            self.cells.enter(lang.say("Pasting"), entries)

    def _check_fit(self, entries: Sequence[tuple[int, int, str]]) -> None:
        filled = [(row, column) for row, column, text in entries if text]
        if len(filled) > MOST_PASTED_CELLS:
            raise Refusal(
                "At most {limit} cells can be pasted here. Import the table instead.", limit=MOST_PASTED_CELLS
            )
        for row, column in filled:
            if not self.cells.sheet.is_editable(row, column):
                raise Refusal(
                    "Nothing was pasted: the hours of “{group}” cannot be set here. Open its page.",
                    group=self.cells.headerData(column, Qt.Orientation.Horizontal),
                )

    def selected_addresses(self) -> list[Address]:
        """Above the hours the groups, left of them the activities, and among them the tasks."""
        sheet = self.cells.sheet
        found: list[Address] = []
        for row, column in sorted((each.row(), each.column()) for each in self.selectedIndexes()):
            if (group := sheet.group(column)) and row < TOP:
                found.append((("workplaces", group.id),))
            elif group:
                found += [task_address(group, task) for task in sheet.tasks(row, column)]
            elif column < LEFT and (address := sheet.source_address(row)):
                found.append(address)
        return [each for each in dict.fromkeys(found) if each[:-1] not in found]


class Matrix(Follower):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.view, self.footer = MatrixView(desk), PlainTable(self.lang.say("Result"))
        self.results = ResultsModel(self, desk)
        self.footer.setModel(self.results)
        self.footer.setItemDelegate(ChipDelegate(self.footer))
        self.footer.horizontalHeader().hide()
        self.footer.setTabKeyNavigation(False)
        self.footer.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.footer.activated.connect(self._open_group)
        for table, other in ((self.view, self.footer), (self.footer, self.view)):
            table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            table.verticalHeader().setFixedWidth(self._digits(_SOURCE_WIDTHS[NAME_COLUMN]))
            for header in (table.horizontalHeader(), table.verticalHeader()):
                header.setSectionsClickable(False)  # a whole row would begin in a column that is out of sight
                header.setTextElideMode(Qt.TextElideMode.ElideRight)
            table.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
        self.view.horizontalScrollBar().valueChanged.connect(self._keep_names_in_view)
        for bar in (self.view.verticalScrollBar(), self.footer.horizontalScrollBar()):
            bar.rangeChanged.connect(self._fit, Qt.ConnectionType.QueuedConnection)
        layout = widgets.column((self.view, 1000), self.footer, None)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.setFocusProxy(self.view)
        desk.started.connect(self.begin_anew)

    def _digits(self, count: int) -> int:
        return count * self.fontMetrics().horizontalAdvance("0")

    def begin_anew(self) -> None:
        self.view.cells.ranks.clear()
        self.view.selectionModel().clear()

    def refresh(self) -> None:
        self.view.cells.refresh()
        self.results.show(sheet := self.view.cells.sheet)
        self._fit()
        self.view.horizontalHeader().viewport().update()
        self.view.verticalHeader().viewport().update()
        if not self.view.currentIndex().isValid():
            self.view.go_to(*(TOP, NAME_COLUMN) if sheet.project.workplaces else (NAME_ROW, LEFT))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        view, footer, (rows, columns) = self.view, self.footer, self.view.cells.sheet.size
        fixed = [self._digits(each) for each in _SOURCE_WIDTHS]
        least, most = map(self._digits, _GROUP_WIDTHS)
        width = min(max((self.width() - sum(fixed) - 24) // (columns - LEFT), least), most)
        for header in (view.horizontalHeader(), footer.horizontalHeader()):
            if header.defaultSectionSize() != width:
                header.setDefaultSectionSize(width)
            for place, own_width in enumerate(fixed):
                header.resizeSection(place, own_width)
        line, bar = view.verticalHeader().defaultSectionSize(), footer.horizontalScrollBar()
        view.setMaximumHeight(rows * line + view.horizontalHeader().sizeHint().height() + 4)
        footer.setFixedHeight(self.results.rowCount() * line + 2 + bar.sizeHint().height() * bool(bar.maximum()))
        policies = (Qt.ScrollBarPolicy.ScrollBarAlwaysOff, Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        footer.setVerticalScrollBarPolicy(policies[view.verticalScrollBar().maximum() > 0])  # so the columns line up

    def _keep_names_in_view(self, first_column: int) -> None:
        """The row headers take the place of the names once those are scrolled away."""
        if (is_needed := first_column > NAME_COLUMN) == self.view.verticalHeader().isHidden():
            for table in (self.view, self.footer):
                table.verticalHeader().setVisible(is_needed)
            if self.view.hasFocus() and not self.footer.horizontalScrollBar().underMouse():
                QTimer.singleShot(0, self, lambda: self.view.scrollTo(self.view.currentIndex()))

    def _open_group(self, index: QModelIndex) -> None:
        if group := self.results.sheet.group(index.column()):
            self.desk.going_to.emit((("workplaces", group.id),), None)
