"""An x-y chart on the screen."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from noise_desk.document.blocks import Tone, XyChart
from noise_desk.document.xy_layout import LINES_HIGH, Fill, Layout, Line, lay_out
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.picture_menu import add_picture_menu
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import Verbatim

_PEN_WIDTH = 1.6


class XyChartView(QWidget):
    def __init__(self, lang: Language) -> None:
        super().__init__()
        self._lang = lang
        self._chart: XyChart | None = None
        self.setFixedHeight(LINES_HIGH * self.fontMetrics().height())
        add_picture_menu(self, lang)

    def show_chart(self, chart: XyChart) -> None:
        self._chart = chart
        title, _, sentence = chart.title.partition("\n")
        self.setAccessibleName(title)
        self.setAccessibleDescription(sentence)
        self.update()

    def _layout(self, chart: XyChart) -> Layout:
        metrics = self.fontMetrics()
        return lay_out(chart, self.width(), metrics.height(), metrics.horizontalAdvance, self._lang)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (chart := self._chart):
            (left, top, width, height), x, y = self._layout(chart).plot, chart.x, chart.y

            def distance(point: tuple[float, float]) -> float:
                return QLineF(
                    QPointF(event.pos()),
                    QPointF(left + width * x.part(point[0]), top + height * (1 - y.part(point[1]))),
                ).length()

            label, point = min(
                ((curve.label, point) for curve in chart.curves for point in curve.points),
                key=lambda each: distance(each[1]),
            )
            across, up = (self._lang.exact(float(f"{each:.5g}")) for each in point)
            across = dict(zip(x.ticks, x.tick_labels, strict=False)).get(point[0], "" if x.tick_labels else across)
            lines = (label, across and f"{x.title}: {across}", f"{y.title}: {up}")
            QToolTip.showText(event.globalPos(), widgets.tip(Verbatim("\n".join(filter(None, lines)))), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._chart is None:
            return
        layout = self._layout(self._chart)
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), theme.paper())
            painter.setPen(theme.rule())
            painter.drawLines([QLineF(*start, *end) for start, end in layout.grid])
            for label in layout.labels:
                painter.setFont(theme.font(is_strong=label.is_title))
                painter.setPen(theme.ink(Tone.PLAIN if label.is_title else Tone.MUTED))
                painter.drawText(QPointF(label.left, label.top + self.fontMetrics().ascent()), label.text)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            _paint(painter, layout.legend)
            painter.setClipRect(QRectF(*layout.plot).adjusted(0, -3, 0, 1))
            _paint(painter, layout.data)


def _paint(painter: QPainter, shapes: Iterable[Line | Fill]) -> None:
    for shape in shapes:
        colour = theme.of_curve(shape.colour)
        if isinstance(shape, Fill):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            (painter.drawEllipse if shape.is_round else painter.drawRect)(QRectF(*shape.box))
            continue
        pen = QPen(colour, _PEN_WIDTH, c=Qt.PenCapStyle.FlatCap)
        if shape.dashes:
            pen.setDashPattern(list(shape.dashes))
        painter.setPen(pen)
        painter.drawPolyline([QPointF(*point) for point in shape.points])
