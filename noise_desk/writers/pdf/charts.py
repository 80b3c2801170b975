"""Charts as vector drawings."""

from msgspec.structs import replace
from reportlab.lib.colors import HexColor, white
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from noise_desk.document.blocks import Axis, ChartRow, RowChart, Tone
from noise_desk.document.colours import ACCENT, INKS, RULE
from noise_desk.wording.language import Language
from noise_desk.writers.pdf.type_setting import REGULAR, STRONG, fitted, set_text

_SIZE = 8.5
_ROW, _TOP, _BOTTOM = 15.0, 28.0, 28.0
_LEAST_FIGURES_WIDTH = 68.0
_ROWS_KEPT_TOGETHER = 10
_COMPACT_HEIGHT, _SMALLEST_SIZE = 345.0, 6.0  # rows that get thinner than that go without their names


def draw_axis(canvas: Canvas, axis: Axis, lang: Language, left: float, width: float, top: float) -> None:
    canvas.setFont(REGULAR, _SIZE)
    canvas.setFillColor(HexColor(INKS[Tone.MUTED]))
    canvas.setStrokeColor(HexColor(RULE))
    canvas.setLineWidth(0.3)
    for tick in axis.ticks:
        x = left + width * axis.part(tick)
        canvas.line(x, _BOTTOM - 2, x, top)
        canvas.drawCentredString(x, _BOTTOM - 11, lang.exact(tick))
    title = set_text(axis.title, _SIZE, Tone.MUTED, is_right=True)
    title.wrap(width, _ROW)
    title.drawOn(canvas, left, 3)


class RowChartDrawing(Flowable):
    def __init__(self, chart: RowChart, lang: Language, width: float) -> None:
        super().__init__()
        self._chart, self._lang = chart, lang
        self._row = min(_ROW, _COMPACT_HEIGHT / len(chart.rows)) if chart.is_compact else _ROW
        self._size = min(_SIZE, 0.95 * self._row)
        self.width, self.height = width, _TOP + self._row * len(chart.rows) + _BOTTOM
        widest = max(
            (stringWidth(fitted(row.label, STRONG, _SIZE, width), STRONG, _SIZE) for row in chart.rows), default=0
        )
        self._left = min(widest + 12, 0.4 * width)
        figures = (stringWidth(row.text, STRONG, _SIZE) + 12 for row in chart.rows)
        self._right = width - max((_LEAST_FIGURES_WIDTH, *figures))

    def split(self, _width: float, height: float) -> list[Flowable]:
        rows, fitting = self._chart.rows, int((height - _TOP - _BOTTOM) // _ROW)
        if self._chart.is_compact or fitting < _ROWS_KEPT_TOGETHER or fitting >= len(rows):
            return []
        halves = [
            RowChartDrawing(replace(self._chart, rows=half), self._lang, self.width)
            for half in (rows[:fitting], rows[fitting:])
        ]
        for half in halves:
            half._left, half._right = self._left, self._right
        return [*halves]

    def _x(self, value: float) -> float:
        return self._left + (self._right - self._left) * self._chart.axis.part(value)

    def draw(self) -> None:
        canvas, chart, top = self.canv, self._chart, self.height - _TOP
        draw_axis(canvas, chart.axis, self._lang, self._left, self._x(chart.axis.high) - self._left, top)
        canvas.setFillColor(HexColor(INKS[Tone.PLAIN]))
        canvas.setFont(STRONG, _SIZE)
        canvas.drawString(0, self.height - (10 if chart.guides else 20), chart.title)
        canvas.setStrokeColor(HexColor(INKS[Tone.PLAIN]))
        canvas.setLineWidth(0.7)
        canvas.setDash(3, 2)
        for place, (value, label) in enumerate(chart.guides):
            canvas.line(self._x(value), _BOTTOM, self._x(value), top + 10)
            if place:  # away from each other, so that they never overlap
                canvas.drawString(self._x(value) + 3, top + 3, label)
            else:
                canvas.drawRightString(self._x(value) - 3, top + 3, label)
        canvas.setDash()
        for place, row in enumerate(chart.rows):
            self._draw_row(row, top - self._row * (place + 0.5))

    def _draw_row(self, row: ChartRow, y: float) -> None:
        canvas, axis = self.canv, self._chart.axis
        font = STRONG if row.is_strong else REGULAR
        if self._size >= _SMALLEST_SIZE:
            canvas.setFont(font, self._size)
            canvas.setFillColor(HexColor(INKS[Tone.PLAIN]))
            canvas.drawString(0, y - self._size / 3, fitted(row.label, font, self._size, self._left - 8))
            canvas.drawRightString(self.width, y - self._size / 3, row.text)
        colour = HexColor(ACCENT if row.tone is Tone.PLAIN else INKS[row.tone])
        canvas.setFillColor(colour)
        canvas.setStrokeColor(colour)
        if row.high is not None:
            low = axis.low - 1 if row.low is None else row.low
            thickness = 9 if self._chart.is_bars else min(2.6, self._row / 3)
            canvas.rect(self._x(low), y - thickness / 2, self._x(row.high) - self._x(low), thickness, stroke=0, fill=1)
            if not self._chart.is_bars:
                self._draw_end(self._x(low), y, -1 if low < axis.low else 0)
                self._draw_end(self._x(row.high), y, 1 if row.high > axis.high else 0)
        if row.point is not None:
            canvas.setFillColor(white)
            canvas.setLineWidth(min(1.1, self._row / 8))
            canvas.circle(self._x(row.point), y, min(2.6, max(self._row / 3, 1)), fill=1)

    def _draw_end(self, x: float, y: float, arrow: int) -> None:
        if not arrow:
            self.canv.rect(x - 0.6, y - self._row / 4, 1.2, self._row / 2, stroke=0, fill=1)
            return
        path = self.canv.beginPath()
        path.moveTo(x + 6 * arrow, y)
        path.lineTo(x, y + 4)
        path.lineTo(x, y - 4)
        self.canv.drawPath(path, stroke=0, fill=1)
