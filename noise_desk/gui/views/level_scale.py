"""The daily level and the range that is judged, on a scale with the action values."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from noise_desk.document.blocks import RowChart, Tone
from noise_desk.gui.views import theme

_TRACK, _KNOB = 14, 5


class LevelScale(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart: RowChart | None = None
        self.setFixedHeight(_TRACK + theme.GAP + self.fontMetrics().height())

    def show_chart(self, chart: RowChart) -> None:
        """Of one row."""
        if chart != self.chart:
            self.chart = chart
            self.setAccessibleName(chart.title)
            self.setAccessibleDescription(chart.rows[0].text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (chart := self.chart) is None:
            return
        row, top, ink = chart.rows[0], theme.TIGHT, theme.ink(Tone.PLAIN)
        middle = top + _TRACK / 2

        def x(value: float) -> float:
            return 1 + (self.width() - 2) * chart.axis.part(value)

        edges = (chart.axis.low, *(value for value, _ in chart.guides), chart.axis.high)
        tones = (Tone.GOOD, *[Tone.CAUTION] * (len(chart.guides) - 1), Tone.ALERT)
        with QPainter(self) as painter:
            for (low, high), tone in zip(pairwise(edges), tones, strict=True):
                painter.fillRect(QRectF(x(low), top, x(high) - x(low), _TRACK), theme.wash(tone, 0.36))
            painter.setPen(theme.ink(Tone.MUTED))
            for place, (value, label) in enumerate(chart.guides):
                painter.drawLine(QPointF(x(value), top - 2), QPointF(x(value), top + _TRACK + 3))
                width = self.fontMetrics().horizontalAdvance(label) + 2
                is_crowded = len(chart.guides) > 1 and x(edges[2]) - x(edges[1]) < width + theme.GAP
                left = x(value) - width * ((1 - place) if is_crowded else 0.5)
                box = QRectF(min(max(left, 0), self.width() - width), top + _TRACK + 3, width, self.height())
                painter.drawText(box, label)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if row.high is not None:
                painter.setPen(QPen(ink, 3, c=Qt.PenCapStyle.RoundCap))
                low = chart.axis.low if row.low is None else row.low
                painter.drawLine(QPointF(x(low), middle), QPointF(x(row.high), middle))
            if row.point is not None:
                painter.setPen(QPen(ink, 2))
                painter.setBrush(theme.paper())
                painter.drawEllipse(QPointF(x(row.point), middle), _KNOB, _KNOB)
