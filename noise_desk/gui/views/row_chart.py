"""Bands and bars, one to a row. Painted directly, since it is redrawn on every edit."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QPen, QPolygonF, QStaticText
from PySide6.QtWidgets import QToolTip, QWidget

from noise_desk.document.blocks import ChartRow, RowChart, Tone
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.picture_menu import add_picture_menu
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import Verbatim, as_markup

_MIDDLE = Qt.AlignmentFlag.AlignVCenter
_ARROW = 8


class RowChartView(QWidget):
    def __init__(self, lang: Language) -> None:
        super().__init__()
        self._lang = lang
        self._chart: RowChart | None = None
        self._line = self.fontMetrics().height()
        self._row_height = self._line + theme.TIGHT
        self._top = self._line + 2
        self._label_width = self._figures_width = 0.0
        self._strong_font = theme.font()
        add_picture_menu(self, lang)

    def show_chart(self, chart: RowChart) -> None:
        if chart == self._chart:
            return
        self._chart = chart
        self._top = (self._line + 2) * (bool(chart.guides) + 1)
        self.setFixedHeight(self._top + self._row_height * len(chart.rows) + 2 * self._line + 4)
        advance = self.fontMetrics().horizontalAdvance
        self._label_width = 1.12 * max((advance(row.label[:80]) for row in chart.rows), default=0) + 14
        self._figures_width = 1.12 * max((advance(row.text) for row in chart.rows), default=0) + 18
        self.setAccessibleName(chart.title)
        self.setAccessibleDescription("; ".join(f"{row.label}: {row.text}" for row in chart.rows[:20]))
        self.update()

    def _x(self, chart: RowChart, value: float) -> float:
        left = min(self._label_width, 0.4 * self.width())
        right = self.width() - self._figures_width
        return left + (right - left) * chart.axis.part(value)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self._chart:
            place = (event.pos().y() - self._top) // self._row_height
            rows = self._chart.rows[place : place + 1] if place >= 0 else ()
            unit = "" if self._chart.is_bars else " dB(A)"
            text = "".join(f"{row.label}: {row.text}{unit * (row.high is not None)}" for row in rows)
            QToolTip.showText(event.globalPos(), widgets.tip(Verbatim(text)), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (chart := self._chart) is None:
            return
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), theme.paper())
            self._paint_frame(painter, chart)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            first = max((event.rect().top() - self._top) // self._row_height, 0)
            last = (event.rect().bottom() - self._top) // self._row_height + 1
            for place, row in enumerate(chart.rows[first : max(last, 0)], first):
                self._paint_row(painter, chart, row, self._top + self._row_height * (place + 0.5))

    def _paint_frame(self, painter: QPainter, chart: RowChart) -> None:
        bottom = self._top + self._row_height * len(chart.rows)
        plain = theme.ink(Tone.PLAIN)
        muted = theme.ink(Tone.MUTED)
        rule = theme.rule()
        for tick in chart.axis.ticks:
            x = self._x(chart, tick)
            painter.setPen(rule)
            painter.drawLine(QPointF(x, self._top), QPointF(x, bottom + 2))
            painter.setPen(muted)
            painter.drawText(
                QRectF(x - 30, bottom + 2, 60, self._line), Qt.AlignmentFlag.AlignCenter, self._lang.exact(tick)
            )
        title = QStaticText(f"<nobr>{as_markup(chart.axis.title)}</nobr>")
        title.prepare(font=self.font())
        painter.drawStaticText(
            QPointF(self._x(chart, chart.axis.high) - title.size().width(), bottom + self._line + 2), title
        )
        painter.setPen(plain)
        painter.setFont(self._strong_font)
        painter.drawText(QRectF(0, 0, self.width(), self._line), _MIDDLE, chart.title)
        painter.setFont(self.font())
        painter.setPen(QPen(plain, 1, Qt.PenStyle.DashLine))
        for place, (value, label) in enumerate(chart.guides):
            x, width = self._x(chart, value), self.fontMetrics().horizontalAdvance(label)
            painter.drawLine(QPointF(x, self._top - self._line), QPointF(x, bottom))
            # Away from each other, so that they never overlap.
            left = min(x + 4, self.width() - width) if place else min(x, self.width() - width - 4) - 4 - width
            painter.drawText(QRectF(left, self._top - self._line - 2, width + 2, self._line), _MIDDLE, label)

    def _paint_row(self, painter: QPainter, chart: RowChart, row: ChartRow, y: float) -> None:
        axis, line = chart.axis, QRectF(0, y - self._line / 2, self.width() - 2, self._line)
        painter.setFont(self._strong_font if row.is_strong else self.font())
        painter.setPen(theme.ink(Tone.PLAIN))
        room = int(self._x(chart, axis.low)) - _ARROW - 2
        painter.drawText(
            line,
            _MIDDLE,
            painter.fontMetrics().elidedText(" ".join(row.label.split()), Qt.TextElideMode.ElideRight, room),
        )
        painter.drawText(line, _MIDDLE | Qt.AlignmentFlag.AlignRight, row.text)
        colour = theme.accent() if row.tone is Tone.PLAIN else theme.ink(row.tone)
        if row.high is not None:
            low = axis.low - 1 if row.low is None else row.low
            left = self._x(chart, low)
            right = self._x(chart, row.high)
            thickness = self._line - 4 if chart.is_bars else 3
            painter.fillRect(QRectF(left, y - thickness / 2, right - left, thickness), colour)
            if not chart.is_bars:
                _paint_end(painter, colour, left, y, -_ARROW * (low < axis.low))
                _paint_end(painter, colour, right, y, _ARROW * (row.high > axis.high))
        if row.point is not None:
            painter.setPen(QPen(colour, 1.6))
            painter.setBrush(theme.paper())
            painter.drawEllipse(QPointF(self._x(chart, row.point), y), 3.6, 3.6)


def _paint_end(painter: QPainter, colour: QColor, x: float, y: float, arrow: int) -> None:
    if not arrow:
        painter.fillRect(QRectF(x - 1, y - 5, 2, 10), colour)
        return
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon(QPolygonF([QPointF(x + arrow, y), QPointF(x, y - 5), QPointF(x, y + 5)]))
