"""A line of input that shows what a bare number would mean."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit

from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme

_BARE_NUMBER = re.compile(r"[\d.,]+")


class UnitLine(QLineEdit):
    unit = ""

    @property
    def shown_unit(self) -> str:
        return self.unit if _BARE_NUMBER.fullmatch(self.text()) else ""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        metrics = self.fontMetrics()
        room = self.rect().adjusted(metrics.horizontalAdvance(f"{self.text()}  ") + 2 * self.hasFrame(), 0, 0, 0)
        if self.shown_unit and metrics.horizontalAdvance(self.unit) <= room.width():
            with QPainter(self) as painter:
                painter.setPen(theme.ink(Tone.MUTED))
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, self.unit)
