"""A line of input that shows what a bare number would mean, and suggests names that the project knows."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QCompleter, QLineEdit

from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme

_BARE_NUMBER = re.compile(r"[\d.,]+")
_LEAVING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


class UnitLine(QLineEdit):
    unit = ""
    _suggested: Sequence[str] = ()

    @property
    def shown_unit(self) -> str:
        return self.unit if _BARE_NUMBER.fullmatch(self.text()) else ""

    def suggest(self, names: list[str]) -> None:
        if names != self._suggested:
            self._suggested, completer = names, QCompleter(names, self)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            self.setCompleter(completer)

    def event(self, event: QEvent) -> bool:
        """Qt would spend Enter and Tab on closing the list of suggestions."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _LEAVING_KEYS:
            popup = self.completer().popup() if self.completer() else None
            if popup and popup.isVisible():
                popup.hide()
                QApplication.sendEvent(self, event)
                event.accept()
                return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        metrics = self.fontMetrics()
        room = self.rect().adjusted(
            metrics.horizontalAdvance(f"{self.text()}  ") + (theme.TIGHT + 2) * self.hasFrame(), 0, 0, 0
        )
        if self.shown_unit and metrics.horizontalAdvance(self.unit) <= room.width():
            with QPainter(self) as painter:
                painter.setPen(theme.ink(Tone.MUTED))
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, self.unit)
