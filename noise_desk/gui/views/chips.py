"""A document's cell in a table on screen, where a verdict is a labelled chip."""

from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from noise_desk.document.blocks import Cell, Tone
from noise_desk.gui.views import theme
from noise_desk.gui.views.keyed_rows import Index, Role
from noise_desk.wording.symbols import without_mark

CHIP_ROLE = Role.UserRole + 1  # the tone's name


def chip_text(cell: Cell) -> str | None:
    return None if cell.tone is Tone.PLAIN else without_mark(cell.text)


def look_of(cell: Cell) -> dict[int, Any]:
    text = chip_text(cell)
    look: dict[int, Any] = dict.fromkeys((Role.DisplayRole, Role.EditRole), str(text or cell.text))
    if cell.tone is not Tone.PLAIN:
        look[Role.ForegroundRole] = theme.ink(cell.tone)
    if cell.is_strong:
        look[Role.FontRole] = theme.font()
    return look | {CHIP_ROLE: cell.tone.name} if text else look


def paint_chip(painter: QPainter, room: QRectF, text: str, tone: Tone, side: Qt.AlignmentFlag) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setFont(theme.font())
    metrics = painter.fontMetrics()
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room.width()) - theme.GAP)
    box = QRectF(0, 0, min(metrics.horizontalAdvance(text) + theme.MARGIN, room.width()), metrics.height() + 1)
    box.moveCenter(room.center())
    if side & Qt.AlignmentFlag.AlignRight:
        box.moveRight(room.right())
    elif not side & Qt.AlignmentFlag.AlignHCenter:
        box.moveLeft(room.left())
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.wash(tone))
    painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
    painter.setPen(theme.ink(tone))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    painter.restore()


class ChipDelegate(QStyledItemDelegate):
    """Only for the columns that have chips: painting through Python is slow."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if index.data(CHIP_ROLE):
            option.text = ""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if tone := index.data(CHIP_ROLE):
            side = Qt.AlignmentFlag(index.data(Role.TextAlignmentRole) or 0)
            paint_chip(painter, QRectF(option.rect).adjusted(3, 0, -3, 0), index.data(), Tone[tone], side)
