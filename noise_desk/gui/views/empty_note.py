"""What stands where there is nothing yet: what to do first."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from noise_desk.gui.views import theme, widgets


class EmptyNote(QWidget):
    def __init__(self, icon_name: str, text: str, *ways: QPushButton) -> None:
        super().__init__()
        picture = QLabel(pixmap=theme.picture(icon_name, size=2 * theme.ICON_SIZE))
        self.text = widgets.hint(text)
        for label in (picture, self.text):
            label.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        middle = widgets.column(None, picture, self.text, widgets.row(None, *ways, None), None, gap=theme.MARGIN)
        self.setLayout(widgets.row(None, (middle, 3), None))
