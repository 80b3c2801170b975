"""The level over time, with stretches that can be drawn and dragged."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from noise_desk.core.exposure.history import History, Interval
from noise_desk.core.law.rules import RuleSet
from noise_desk.document.blocks import Tone
from noise_desk.document.sections.logs import clock_text, time_ticks
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.picture_menu import add_picture_menu
from noise_desk.readers.meter.measurement import Measurement
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import shortened

_MOST_POINTS = 1200
_MOST_GAPS_SHADED = 300


@dataclass(frozen=True, slots=True)
class Marked:
    key: object
    interval: Interval
    label: str
    is_excluded: bool
    is_chosen: bool  # only then do its edges move; else they would catch a stretch that is drawn next to it


def _see_through(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


class _DrawingBox(pg.ViewBox):  # type: ignore[misc]
    """The left button draws a stretch; with Shift, or the middle button, it pans."""

    def __init__(self, drawn: Callable[[float, float], None], clicked: Callable[[float], None]) -> None:
        super().__init__(enableMenu=False)
        self._drawn, self._clicked = drawn, clicked

    def mouseClickEvent(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._clicked(self.mapSceneToView(event.scenePos()).x())

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        if (
            event.button() != Qt.MouseButton.LeftButton
            or axis is not None
            or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        ):
            super().mouseDragEvent(event, axis)
            return
        event.accept()
        self._drawn(*sorted(self.mapSceneToView(each).x() for each in (event.buttonDownScenePos(), event.scenePos())))


class HistoryPlot(QWidget):
    selected = Signal(float, float)
    drawing = Signal()
    clicked = Signal(float)
    dragged = Signal(object, float, float)

    def __init__(self, lang: Language) -> None:
        super().__init__()
        self._lang = lang
        self._measurement: Measurement | None = None
        self._marked: Sequence[Marked] = ()
        self._regions: list[Any] = []
        self.box = _DrawingBox(self._drawn, self.clicked.emit)
        self.canvas = pg.PlotWidget(background=theme.paper(), viewBox=self.box, enableMenu=False)
        self.canvas.hideButtons()
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.box.setMouseEnabled(x=True, y=False)
        for side in ("left", "bottom"):
            self.canvas.getAxis(side).setPen(theme.rule())
            self.canvas.getAxis(side).setTextPen(theme.ink(Tone.MUTED))
        self.canvas.setLabel("left", "dB")
        self._gaps = pg.BarGraphItem(
            x0=[], x1=[], y0=0, y1=250, brush=_see_through(theme.ink(Tone.MUTED), 45), pen=pg.mkPen(None)
        )
        self._levels = pg.PlotCurveItem(pen=pg.mkPen(theme.accent()), connect="finite")
        self._peaks = pg.ScatterPlotItem(size=3, pen=None, brush=theme.ink(Tone.MUTED))
        self._overloads = pg.ScatterPlotItem(size=9, symbol="t1", pen=None, brush=theme.ink(Tone.ALERT))
        self._selection = self._region((0, 0), theme.ink(Tone.CAUTION))
        self._selection.sigRegionChanged.connect(self._selection_moved)
        for item in (self._gaps, self._peaks, self._levels, self._overloads):
            self.box.addItem(item, ignoreBounds=True)
        self._guides: list[Any] = []
        self._rules: RuleSet | None = None
        self.box.sigXRangeChanged.connect(self._redraw)
        self.canvas.scene().sigMouseMoved.connect(self._explain)
        self.setLayout(widgets.column(self.canvas))
        for widget in (self, self.canvas):
            widget.setAccessibleName(lang.say("Time history"))
        add_picture_menu(self, lang)

    def show_action_values(self, rules: RuleSet) -> None:
        if rules is self._rules:
            return
        for guide in self._guides:
            self.box.removeItem(guide)
        self._rules, self._guides = rules, []
        for values, unit in ((rules.action_levels_db, "dB(A)"), (rules.action_peaks_db, "dB(C)")):
            for place, value in enumerate(values.values()):
                pen = pg.mkPen(theme.ink(Tone.MUTED), style=Qt.PenStyle.DashLine)
                options = {
                    "position": 0.0,
                    "color": theme.ink(Tone.PLAIN),
                    "fill": _see_through(theme.paper(), 190),
                    "anchors": [(0, place)] * 2,
                }
                self._guides.append(pg.InfiniteLine(value, 0, pen, label=f"{value:.0f} {unit}", labelOpts=options))
                self.box.addItem(self._guides[-1], ignoreBounds=True)

    def _region(self, interval: Interval, colour: QColor, can_move: bool = True) -> Any:
        """Only its edges move, so that a new stretch can be drawn inside it."""
        region = pg.LinearRegionItem(
            interval,
            brush=_see_through(colour, 45),
            pen=pg.mkPen(colour, width=3 if can_move else 1),
            hoverPen=pg.mkPen(colour, width=5),
            movable=False,
        )
        for edge in region.lines if can_move else ():
            edge.setMovable(True)
            edge.setCursor(Qt.CursorShape.SizeHorCursor)
        self.box.addItem(region, ignoreBounds=True)
        return region

    def _history(self) -> History | None:
        return self._measurement.history if self._measurement else None

    def show_measurement(self, measurement: Measurement) -> None:
        if measurement is self._measurement or (history := measurement.history) is None:
            return
        self._measurement = measurement
        self.show_selection(None)
        margin_s, highest_db = 0.01 * history.end_s, float(np.fmax(history.levels_db, history.peaks_db).max())
        self.box.setLimits(
            xMin=-margin_s,
            xMax=history.end_s + margin_s,
            minXRange=min(5 * float(history.lengths_s.min()), history.end_s),
        )
        self.box.setYRange(min(float(history.levels_db.min()), 75) - 2, max(highest_db, 88) + 8, padding=0)
        self.show_all()

    def show_all(self) -> None:
        if history := self._history():
            self.box.setXRange(0, history.end_s, padding=0.01)
            self._redraw()

    def _redraw(self) -> None:
        if self._measurement is None or (history := self._history()) is None:
            return
        (start_s, end_s), (_, top_db) = self.box.viewRange()
        thin = history.thinned(start_s, end_s, _MOST_POINTS)  # by energy, unlike pyqtgraph's own thinning
        self._levels.setData(*thin.outline())
        has_peak = ~np.isnan(thin.peaks_db)
        self._peaks.setData(thin.middles_s[has_peak], thin.peaks_db[has_peak])
        self._overloads.setData(thin.middles_s[thin.overloads], np.full(int(thin.overloads.sum()), top_db - 5))
        starts, ends = thin.gaps
        longest = np.argsort(starts - ends)[:_MOST_GAPS_SHADED]
        self._gaps.setOpts(x0=starts[longest], x1=ends[longest])
        self.canvas.getAxis("bottom").setTicks([time_ticks(self._measurement, start_s, end_s)])

    def _explain(self, position: Any) -> None:
        if self._measurement and (history := self._history()):
            place = min(
                int(np.searchsorted(history.middles_s, self.box.mapSceneToView(position).x())),
                len(history.starts_s) - 1,
            )
            level = self._lang.quantity(float(history.levels_db[place]), "dB(A)")
            self.setToolTip(
                widgets.tip(f"{clock_text(self._measurement, float(history.starts_s[place]))}: LAeq {level}")
            )

    def _drawn(self, start_s: float, end_s: float) -> None:
        self.drawing.emit()
        self.show_selection((start_s, end_s))
        self._report(start_s, end_s)

    def _selection_moved(self) -> None:
        if self._selection.isVisible():
            self._report(*self._selection.getRegion())

    def _report(self, start_s: float, end_s: float) -> None:
        if history := self._history():
            self.selected.emit(history.snapped(start_s), history.snapped(end_s))

    def show_selection(self, interval: Interval | None) -> None:
        self._selection.hide()
        if interval:
            self._selection.setRegion(interval)
            self._selection.show()

    def show_marked(self, marked: Sequence[Marked]) -> None:
        if marked == self._marked:
            return
        for region in self._regions:
            self.box.removeItem(region)
        self._marked, self._regions = marked, []
        for place, each in enumerate(marked):
            colour = theme.ink(Tone.ALERT) if each.is_excluded else theme.ink(Tone.GOOD)
            region = self._region(each.interval, colour, each.is_chosen)
            pg.InfLineLabel(
                region.lines[0],
                shortened(each.label, 14).replace("{", "{{").replace("}", "}}"),
                position=0.97 - 0.06 * (place % 2),
                anchors=[(0, 0.5)] * 2,
                color=colour,
            )
            region.sigRegionChanged.connect(lambda moved: self._report(*moved.getRegion()))
            region.sigRegionChangeFinished.connect(partial(self._dropped, each))
            self._regions.append(region)

    def _dropped(self, marked: Marked, region: Any) -> None:
        if history := self._history():
            self._marked = ()  # drawn anew from the project, whatever becomes of the change
            self.dragged.emit(marked.key, *map(history.snapped, region.getRegion()))
