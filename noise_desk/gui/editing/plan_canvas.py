"""The map on its floor plan, where things are placed, moved and outlined with the mouse."""

import math
from collections.abc import Callable
from enum import Enum, auto

from msgspec.structs import replace
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QWidget

from noise_desk.core.site.mapping.floor_plan import FloorPlan, Point
from noise_desk.core.site.mapping.surface import Surface
from noise_desk.document.drawing import PAPER
from noise_desk.document.map_layout import MapLayout, View, fitted_view
from noise_desk.gui.editing.cell_editors import ENTER_KEYS
from noise_desk.gui.editing.plan_handles import Handle, handle_at, handles_of, with_moved, without
from noise_desk.gui.views.painting import paint
from noise_desk.project.tree import Address
from noise_desk.wording.language import Language

_GRASP_PX = 8
_MOST_ZOOM = 20
_PEN = QColor("#003f9e")


class Tool(Enum):
    MOVE = auto()
    SPOT = auto()
    ACTIVITY = auto()
    ROOM = auto()
    ZONE = auto()
    SCALE = auto()


class PlanCanvas(QWidget):
    placed = Signal(object, object)  # the tool, and its points in metres
    picked = Signal(object)  # an address within the plan
    edited = Signal(object)  # the changed plan

    def __init__(self, lang: Language, preview: Callable[[FloorPlan], Surface]) -> None:
        super().__init__()
        self._lang, self._preview = lang, preview
        self.tool = Tool.MOVE
        self._surface: Surface | None = None
        self._dragged: Surface | None = None  # shown in its place until the button is let go
        self._chosen: Handle | None = None
        self._pressed_at: QPointF | None = None
        self._points: list[Point] = []  # of the outline or the length that is being drawn
        self._pointer, self._shift, self._zoom = QPointF(), QPointF(), 1.0
        self.setAccessibleName(lang.say("Noise map"))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(300, 260)

    def show_surface(self, surface: Surface) -> None:
        if self._surface is None or self._surface.noise_map.plan.id != surface.noise_map.plan.id:
            self._shift, self._zoom, self._points, self._chosen = QPointF(), 1.0, [], None
        self._surface, self._dragged = surface, None
        self.update()

    def take_tool(self, tool: Tool) -> None:
        self.tool, self._points = tool, []
        self.setCursor(Qt.CursorShape.ArrowCursor if tool is Tool.MOVE else Qt.CursorShape.CrossCursor)
        self.update()

    def mark(self, address: Address) -> None:
        if self._surface and not (self._chosen and self._chosen.address == address):
            handles = handles_of(self._surface.noise_map.plan)
            chosen = next((each for each in handles if each.address == address), None)
            self._chosen = chosen and replace(chosen, is_on_edge=chosen.corner is not None)
            self.update()

    def _layout(self, surface: Surface) -> MapLayout:
        metrics = self.fontMetrics()
        return MapLayout(surface, self._lang, self.width(), metrics.height(), metrics.horizontalAdvance)

    @property
    def view(self) -> View:
        if self._surface is None:
            return View(1, (0, 0))
        layout = self._layout(self._surface)
        whole = fitted_view(
            self._surface.noise_map.extent, self.width(), self.height() - layout.legend_height, layout.line
        )
        origin = QPointF(*whole.origin) * self._zoom + self._shift
        return View(whole.scale * self._zoom, (origin.x(), origin.y()))

    def _metres(self, event: QMouseEvent) -> Point:
        x, y = self.view.metres(event.position().x(), event.position().y())
        return round(x, 2), round(y, 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (surface := self._dragged or self._surface) is None:
            return
        view = self.view
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(PAPER))
            paint(
                painter, replace(self._layout(surface), is_at_rest=self._dragged is None).drawing(view, self.height())
            )
            painter.setPen(QPen(_PEN, 2))
            for handle in handles_of(surface.noise_map.plan) if self._chosen else ():
                if self._chosen and handle.address == self._chosen.address:
                    is_own = handle.corner is None or (
                        handle.corner == self._chosen.corner and not self._chosen.is_on_edge
                    )
                    painter.drawEllipse(QPointF(*view.drawn(handle.point)), *[8 if is_own else 4] * 2)
            if self._points:
                painter.drawPolyline([*(QPointF(*view.drawn(each)) for each in self._points), self._pointer])
                painter.drawEllipse(QPointF(*view.drawn(self._points[0])), 5, 5)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._surface is None or event.button() != Qt.MouseButton.LeftButton:
            return
        point, within_m = self._metres(event), _GRASP_PX / self.view.scale
        self._pointer = event.position()
        if self.tool is Tool.MOVE:
            self._chosen, self._pressed_at = handle_at(self._surface.noise_map.plan, point, within_m), event.position()
            if self._chosen:
                self.picked.emit(self._chosen.address)
        elif self.tool in (Tool.SPOT, Tool.ACTIVITY):
            self.placed.emit(self.tool, [point])
        elif len(self._points) > 2 and math.dist(point, self._points[0]) <= within_m:
            self._close()
        elif not self._points or math.dist(point, self._points[-1]) > within_m / 2:
            self._points.append(point)
            if self.tool is Tool.SCALE and len(self._points) == 2:
                self._close()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._close()

    def _close(self) -> None:
        """Two corners are those of a rectangle."""
        points, self._points = self._points, []
        if len(points) == 2 and self.tool is not Tool.SCALE:
            (left, bottom), (right, top) = points
            points = [(left, bottom), (right, bottom), (right, top), (left, top)]
        if len(points) > 1:
            self.placed.emit(self.tool, points)
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        moved, self._pointer = event.position() - self._pointer, event.position()
        if self._pressed_at is not None and self._surface and self._chosen:
            if self._dragged or (event.position() - self._pressed_at).manhattanLength() > 3:
                self._dragged = self._preview(
                    with_moved(self._surface.noise_map.plan, self._chosen, self._metres(event))
                )
        elif self._pressed_at is not None and self._zoom > 1:
            self._shift += moved
        elif not self._points:
            return
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged, self._pressed_at = self._dragged, None
        if dragged and self._chosen:
            self._dragged, self._chosen = None, replace(self._chosen, is_on_edge=False)
            self.edited.emit(dragged.noise_map.plan)

    def wheelEvent(self, event: QWheelEvent) -> None:
        zoom = min(max(self._zoom * 1.25 ** (event.angleDelta().y() / 120), 1), _MOST_ZOOM)
        self._shift = (
            event.position() - (event.position() - self._shift) * (zoom / self._zoom) if zoom > 1 else QPointF()
        )
        self._zoom = zoom
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            self._close()
        elif event.key() == Qt.Key.Key_Escape:
            self._points, self._dragged, self._pressed_at = [], None, None
            self.update()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self._surface and self._chosen:
            chosen, self._chosen = self._chosen, None
            self.edited.emit(without(self._surface.noise_map.plan, chosen))
        else:
            super().keyPressEvent(event)
