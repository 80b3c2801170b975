"""A document's drawing on the screen."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QImage, QPainter, QPainterPath, QPen, QPolygonF

from noise_desk.core.records import Blob
from noise_desk.core.statistics.levels import Floats
from noise_desk.document.drawing import PAPER, Dot, Drawing, Lettering, Overprint, Patch, Trace


@lru_cache(maxsize=2)
def _decoded(image: Blob) -> QImage:
    return QImage.fromData(image.content)


@lru_cache(maxsize=2)
def _shrunk(image: Blob, width: int) -> QImage:
    """Thin lines would break up if the painter shrank it."""
    whole = _decoded(image)
    return (
        whole.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation) if 0 < width < whole.width() else whole
    )


def _polygon(points: Floats) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def paint(painter: QPainter, drawing: Drawing) -> None:
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
    plain, strong = QFont(painter.font()), QFont(painter.font())
    strong.setBold(True)
    for shape in drawing.shapes:
        match shape:
            case Patch(rings, colour, is_hatched):
                path = QPainterPath()
                for ring in rings:
                    path.addPolygon(_polygon(ring))
                painter.fillPath(
                    path,
                    QBrush(QColor(colour), Qt.BrushStyle.BDiagPattern if is_hatched else Qt.BrushStyle.SolidPattern),
                )
            case Dot(x, y, radius, colour, is_square):
                painter.setPen(QPen(QColor(PAPER), radius / 4))
                painter.setBrush(QColor(colour))
                (painter.drawRect if is_square else painter.drawEllipse)(
                    QRectF(x - radius, y - radius, 2 * radius, 2 * radius)
                )
                painter.setBrush(Qt.BrushStyle.NoBrush)
            case Trace(points, colour, width, dashes):
                pen = QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
                if dashes:
                    pen.setDashPattern(list(dashes))
                painter.setPen(pen)
                painter.drawPolyline(_polygon(points))
            case Lettering(text, left, middle, colour, is_strong):
                painter.setFont(strong if is_strong else plain)
                metrics = painter.fontMetrics()
                box = QRectF(left, middle - metrics.height() / 2, metrics.horizontalAdvance(text) + 1, metrics.height())
                painter.fillRect(box.adjusted(-1, 2, 0, -1), QColor(255, 255, 255, 170))
                painter.setPen(QColor(colour))
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
            case Overprint(image, place):
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Multiply)
                painter.drawImage(
                    QRectF(*place), _shrunk(image, round(place[2] * painter.device().devicePixelRatioF()))
                )
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
