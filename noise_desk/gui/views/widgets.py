"""Labels, buttons and layouts in the theme's look. They keep users' text as text."""

import html
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from noise_desk.document.blocks import Tone
from noise_desk.gui.views.theme import GAP, Size, accent, coloured, font, icon, wash
from noise_desk.wording.symbols import as_markup


def tip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text; this leaves no guess."""
    return f"<p>{as_markup(text)}</p>" if text else ""


def rich_label(markup: str = "", wraps: bool = True) -> QLabel:
    label = QLabel(markup, textFormat=Qt.TextFormat.RichText, wordWrap=wraps)
    if wraps:  # a long word must not widen the window
        policy = label.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        label.setSizePolicy(policy)
    return label


def link_label(name: str, follow: Callable[[str], object], label: QLabel | None = None) -> QLabel:
    """Its links are reached by Tab too."""
    label = label or rich_label()
    flags = Qt.TextInteractionFlag
    label.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
    label.setAccessibleDescription(name)  # a name would hide the text from screen readers
    label.linkActivated.connect(follow)
    return label


def hint(text: str) -> QLabel:
    return rich_label(coloured(text, Tone.MUTED))


def heading(text: str, size: Size = Size.SECTION) -> QLabel:
    label = rich_label(as_markup(text))
    label.setFont(font(size))
    return label


def button(text: str, action: Callable[[], object], icon_name: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    if icon_name:
        made.setIcon(icon(icon_name))
    made.clicked.connect(lambda: action())
    return made


def combo_box(name: str, characters: int = 12) -> QComboBox:
    """Its width does not follow its entries, and a scrolling wheel does not change it in passing."""
    box = _QuietComboBox(minimumContentsLength=characters)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    return box


class _QuietComboBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))
        super().showPopup()


Item = QWidget | QBoxLayout | None  # None: free room


def _filled(layout: QBoxLayout, items: tuple[Item | tuple[Item, int], ...], margin: int, gap: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(gap)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, stretch)
        else:
            layout.addLayout(item, stretch)
    return layout


def column(*items: Item | tuple[Item, int], margin: int = 0, gap: int = GAP) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, gap)


def row(*items: Item | tuple[Item, int], margin: int = 0, gap: int = GAP) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, gap)


def panel(layout: QBoxLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QBoxLayout) -> QScrollArea:
    """Up and down only."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
    content = QWidget()
    content.setLayout(layout)
    area.setWidget(content)
    return area


def link(text: str, target: str) -> str:
    return (
        f'<a href="{html.escape(target)}" style="color:{accent().name()}; text-decoration:none">{as_markup(text)}</a>'
    )


def tint_background(widget: QWidget, tone: Tone) -> None:
    palette, colour = widget.palette(), wash(tone)
    if palette.color(widget.backgroundRole()) != colour:
        palette.setColor(widget.backgroundRole(), colour)
        widget.setPalette(palette)


def show_tab(tabs: QTabWidget, place: int, is_shown: bool) -> None:
    """Qt would draw the whole page again, even if nothing changes."""
    if tabs.isTabVisible(place) != is_shown:
        tabs.setTabVisible(place, is_shown)
