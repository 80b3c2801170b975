"""Labels, buttons and layouts in the theme's look. They keep users' text as text."""

import html
from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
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
    QVBoxLayout,
    QWidget,
)

from noise_desk.document.blocks import Tone
from noise_desk.gui.views.theme import GAP, accent, coloured, ink, paper_role, scaled, tint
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


def hint(text: str) -> QLabel:
    return rich_label(coloured(text, Tone.MUTED))


def heading(text: str, factor: float = 1.15) -> QLabel:
    label = rich_label(as_markup(text))
    label.setFont(scaled(label.font(), factor))
    return label


def button(text: str, action: Callable[[], object]) -> QPushButton:
    made = QPushButton(text, autoDefault=False)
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


def _filled(layout: QBoxLayout, items: tuple[Item | tuple[Item, int], ...], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(GAP)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, stretch)
        else:
            layout.addLayout(item, stretch)
    return layout


def column(*items: Item | tuple[Item, int], margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin)


def row(*items: Item | tuple[Item, int], margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin)


def panel(layout: QBoxLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setBackgroundRole(paper_role())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.backgroundRole() != paper_role():
            self.setBackgroundRole(paper_role())


def scrolling(layout: QBoxLayout) -> QScrollArea:
    """Up and down only."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
    content = _Sheet()
    content.setLayout(layout)
    area.setWidget(content)
    return area


def link(text: str, target: str) -> str:
    return (
        f'<a href="{html.escape(target)}" style="color:{accent().name()}; text-decoration:none">{as_markup(text)}</a>'
    )


def tint_background(widget: QWidget, tone: Tone) -> None:
    palette, colour = widget.palette(), tint(ink(tone), 0.11)
    if palette.color(widget.backgroundRole()) != colour:
        palette.setColor(widget.backgroundRole(), colour)
        widget.setPalette(palette)
