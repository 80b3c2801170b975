"""The first thing that a user sees."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QCommandLinkButton, QLabel, QWidget

from noise_desk.gui.views import theme, widgets
from noise_desk.resources import resource
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import shortened

_MOST_RECENT = 5


class StartPage(QWidget):
    def __init__(
        self, lang: Language, ways: Mapping[QAction, str], recent: Sequence[Path], open_file: Callable[[Path], object]
    ) -> None:
        super().__init__()
        icon = QLabel(pixmap=QIcon(str(resource("icon.svg"))).pixmap(QSize(64, 64)))
        title = widgets.column(
            widgets.heading("Noise Desk", theme.Size.FIGURE),
            widgets.hint(lang.say("From field readings to a signed assessment of noise at work.")),
        )
        title.setSpacing(0)
        self.buttons = [_link(way.iconText(), way.statusTip(), way.trigger, name) for way, name in ways.items()]
        files = [
            _link(path.stem, shortened(str(path.parent), 50), partial(open_file, path), "file-text")
            for path in recent[:_MOST_RECENT]
        ]
        nothing = [] if files else [widgets.hint(lang.say("Projects that you open or save will stand here."))]
        lists = widgets.row(
            (widgets.column(widgets.heading(lang.say("Begin")), *self.buttons, None), 1),
            (widgets.column(widgets.heading(lang.say("Recent projects")), *files, *nothing, None), 1),
        )
        lists.setSpacing(2 * theme.WIDE)
        content = widgets.column(
            widgets.row(icon, (title, 1)),
            lists,
            widgets.hint(lang.say("F1 opens the manual. Noise Desk works offline and sends nothing anywhere.")),
        )
        content.setSpacing(theme.WIDE)
        middle = widgets.panel(content)
        middle.setFixedWidth(820)
        self.setLayout(widgets.column(None, widgets.row(None, middle, None), None, None))
        self.setFocusProxy(self.buttons[0])


def _link(text: str, description: str, action: Callable[[], object], icon_name: str) -> QCommandLinkButton:
    link = QCommandLinkButton(text.replace("&", "&&"), description.replace("&", "&&"))
    link.setIcon(theme.icon(icon_name, theme.accent(), 20))
    link.setCursor(Qt.CursorShape.PointingHandCursor)
    link.setAutoDefault(True)  # Enter presses it
    link.clicked.connect(lambda: action())
    return link
