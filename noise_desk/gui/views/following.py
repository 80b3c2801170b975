"""Widgets that follow the project, but only while they can be seen."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from noise_desk.gui.state.open_project import Desk


class Follower(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.lang = desk, desk.lang
        self._is_stale = True
        desk.changed.connect(self.renew)

    def renew(self) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._is_stale = False
            self.refresh()
        super().showEvent(event)

    def refresh(self) -> None:
        raise NotImplementedError


def bring_into_view(widget: QWidget) -> None:
    """Through whatever tabs and scroll areas hold it."""
    ancestors = [widget]
    while parent := ancestors[-1].parentWidget():
        ancestors.append(parent)
    for place, ancestor in reversed(list(enumerate(ancestors))):
        if isinstance(ancestor, QTabWidget) and place >= 2:
            ancestor.setCurrentWidget(ancestors[place - 2])
        elif isinstance(ancestor, QScrollArea) and ancestor is not widget:
            ancestor.ensureWidgetVisible(widget)
    widget.setFocus(Qt.FocusReason.ShortcutFocusReason)  # a line's text is then selected
