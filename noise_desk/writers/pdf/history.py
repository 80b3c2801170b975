"""The level over time as a vector drawing."""

import math

from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable

from noise_desk.document.blocks import HistoryChart, Tone
from noise_desk.document.colours import ACCENT, INKS, RULE
from noise_desk.wording.language import Language
from noise_desk.writers.pdf.type_setting import REGULAR, set_text

_SIZE = 8.0
_LEFT, _BOTTOM, _PLOT_HEIGHT = 34.0, 26.0, 130.0


class HistoryDrawing(Flowable):
    def __init__(self, chart: HistoryChart, lang: Language, width: float) -> None:
        super().__init__()
        self._chart, self._lang = chart, lang
        self.width, self.height = width, _BOTTOM + _PLOT_HEIGHT + 12

    def _x(self, time_s: float) -> float:
        return _LEFT + (self.width - _LEFT - 12) * min(max(time_s / self._chart.history.end_s, 0), 1)

    def _y(self, level_db: float) -> float:
        return _BOTTOM + _PLOT_HEIGHT * self._chart.axis.part(level_db)

    def draw(self) -> None:
        self.canv.setFont(REGULAR, _SIZE)
        self._draw_regions()
        self._draw_axes()
        self._draw_levels()
        caption = set_text(self._chart.title, _SIZE, Tone.MUTED)
        caption.wrap(self.width, _BOTTOM)
        caption.drawOn(self.canv, _LEFT, 0)

    def _draw_regions(self) -> None:
        canvas = self.canv
        for region in self._chart.regions:
            left, right = self._x(region.start_s), self._x(region.end_s)
            canvas.setFillColor(HexColor("#f6dedc" if region.is_excluded else "#dfeaf3"))
            canvas.rect(left, _BOTTOM, max(right - left, 0.5), _PLOT_HEIGHT, stroke=0, fill=1)
            canvas.setFillColor(HexColor(INKS[Tone.ALERT if region.is_excluded else Tone.PLAIN]))
            canvas.drawCentredString((left + right) / 2, _BOTTOM + _PLOT_HEIGHT + 3, region.label)

    def _draw_axes(self) -> None:
        canvas, chart = self.canv, self._chart
        canvas.setStrokeColor(HexColor(RULE))
        canvas.setFillColor(HexColor(INKS[Tone.MUTED]))
        canvas.setLineWidth(0.3)
        for tick in chart.axis.ticks:
            canvas.line(_LEFT, self._y(tick), self._x(math.inf), self._y(tick))
            canvas.drawRightString(_LEFT - 4, self._y(tick) - 2.5, f"{self._lang.exact(tick)} {chart.axis.title}")
        for time_s, label in chart.time_ticks:
            canvas.line(self._x(time_s), _BOTTOM - 3, self._x(time_s), _BOTTOM + _PLOT_HEIGHT)
            canvas.drawCentredString(self._x(time_s), _BOTTOM - 11, label)

    def _draw_levels(self) -> None:
        canvas, history = self.canv, self._chart.history
        path, is_drawing = canvas.beginPath(), False
        for time_s, level_db in zip(*history.outline(), strict=True):
            if not math.isnan(level_db):
                (path.lineTo if is_drawing else path.moveTo)(self._x(time_s), self._y(level_db))
            is_drawing = not math.isnan(level_db)
        canvas.setStrokeColor(HexColor(ACCENT))
        canvas.setLineWidth(0.6)
        canvas.drawPath(path)
        for time_s, peak_db in zip(history.middles_s, history.peaks_db, strict=True):
            if not math.isnan(peak_db):
                canvas.rect(self._x(time_s) - 0.45, self._y(peak_db) - 0.45, 0.9, 0.9, stroke=0, fill=1)
        canvas.setFillColor(HexColor(INKS[Tone.ALERT]))
        for time_s in history.middles_s[history.overloads]:
            canvas.drawCentredString(self._x(time_s), _BOTTOM + _PLOT_HEIGHT - _SIZE, "▲")
