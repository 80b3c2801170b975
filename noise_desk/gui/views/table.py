"""What all tables share: columns that fill the width, titles with subscripts, and copying."""

import csv
import io
from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QResizeEvent, QStaticText, QTransform
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme
from noise_desk.wording.symbols import as_markup

_PADDING = 5


def put_cursor(view: QTableView, index: QModelIndex) -> None:
    """setCurrentIndex would extend the selection while a shortcut's Ctrl or Shift is still held."""
    flags = QItemSelectionModel.SelectionFlag
    is_by_row = view.selectionBehavior() is QTableView.SelectionBehavior.SelectRows
    view.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | (flags.Rows if is_by_row else flags.NoUpdate))


class _Header(QHeaderView):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._texts: dict[str, QStaticText] = {}

    def lines(self, section: int) -> list[QStaticText]:
        title = self.model().headerData(section, Qt.Orientation.Horizontal) or ""
        for line in title.split("\n"):
            if line not in self._texts:
                self._texts[line] = text = QStaticText(f"<nobr>{as_markup(line)}</nobr>")
                text.setTextFormat(Qt.TextFormat.RichText)
                text.prepare(QTransform(), self.font())
        return [self._texts[line] for line in title.split("\n")]

    def sizeHint(self) -> QSize:
        lines = max((len(self.lines(section)) for section in range(self.count())), default=1)
        return QSize(0, lines * self.fontMetrics().height() + 2 * _PADDING)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        painter.fillRect(rect, self.palette().alternateBase())
        painter.setPen(theme.rule())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        painter.drawLine(rect.topRight(), rect.bottomRight())
        is_right = bool(self.model().headerData(section, Qt.Orientation.Horizontal, Qt.ItemDataRole.TextAlignmentRole))
        painter.setPen(theme.ink(Tone.PLAIN))
        for place, text in enumerate(self.lines(section)):
            left = rect.right() - _PADDING - text.size().width() if is_right else rect.left() + _PADDING
            painter.drawStaticText(QPointF(left, rect.top() + _PADDING + place * self.fontMetrics().height()), text)
        if self.isSortIndicatorShown() and self.sortIndicatorSection() == section:
            side = Qt.AlignmentFlag.AlignLeft if is_right else Qt.AlignmentFlag.AlignRight
            arrow = "↑" if self.sortIndicatorOrder() is Qt.SortOrder.AscendingOrder else "↓"
            painter.drawText(rect.adjusted(2, 0, -4, -_PADDING), side | Qt.AlignmentFlag.AlignBottom, arrow)


class PlainTable(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        rows: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column())):
            rows.setdefault(index.row(), []).append((index.data(Qt.ItemDataRole.EditRole) or "").replace("\u00a0", " "))
        buffer = io.StringIO()
        csv.writer(buffer, delimiter="\t", lineterminator="\n").writerows(
            row if any(row) else [] for row in rows.values()
        )
        QApplication.clipboard().setText(buffer.getvalue())


class WeightedTable(PlainTable):
    def __init__(self, name: str, weights: Sequence[float]) -> None:
        super().__init__(name)
        self._weights, self._header = weights, _Header()
        self.setHorizontalHeader(self._header)
        # A scroll bar that comes while the table is being shown narrows it without an event.
        self.verticalScrollBar().rangeChanged.connect(self._fit_columns, Qt.ConnectionType.QueuedConnection)

    def fit_height_to(self, rows: int) -> None:
        self.setFixedHeight(self._header.sizeHint().height() + rows * self.verticalHeader().defaultSectionSize() + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Each column holds its title; what is left goes by weight."""
        width, sections = self.viewport().width(), range(self._header.count())
        least = [max(text.size().width() for text in self._header.lines(at)) + 2 * _PADDING + 2 for at in sections]
        wishes = [max(width * self._weights[at] / sum(self._weights) - least[at], 0) for at in sections]
        squeeze = min(width / (sum(least) or 1), 1)
        spare = max(width - sum(least), 0) / (sum(wishes) or 1)
        edges = [0, *map(round, accumulate(squeeze * least[at] + spare * wishes[at] for at in sections))]
        for at in sections:
            self._header.resizeSection(at, edges[at + 1] - edges[at])
        self.updateGeometries()
