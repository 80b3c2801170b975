"""One visual language, in light and dark, and small helpers that keep users' text as text."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QFont, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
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

from noise_desk.document import colours
from noise_desk.document.blocks import Tone
from noise_desk.wording.symbols import as_markup

GAP = 8
_DARK_INKS = {Tone.MUTED: "#a3adb7", Tone.GOOD: "#6fcf97", Tone.CAUTION: "#f2b950", Tone.ALERT: "#ff8a80"}


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def ink(tone: Tone) -> QColor:
    if tone is Tone.PLAIN:
        return QApplication.palette().color(QPalette.ColorRole.Text)
    return QColor((_DARK_INKS if is_dark() else colours.INKS)[tone])


def accent() -> QColor:
    return QColor("#7db8e3" if is_dark() else colours.ACCENT)


def of_curve(place: int) -> QColor:
    colour = QColor(colours.PALETTE[place])
    return QColor.fromHslF(colour.hslHueF(), colour.hslSaturationF(), 0.68) if is_dark() else colour


def _paper_role() -> QPalette.ColorRole:
    """In the dark, inputs have no visible frame, and must stand out from the page by their colour."""
    return QPalette.ColorRole.Window if is_dark() else QPalette.ColorRole.Base


def paper() -> QColor:
    return QApplication.palette().color(_paper_role())


def tint(colour: QColor, strength: float) -> QColor:
    """The colour, thinned on paper."""
    base = paper()
    pairs = ((colour.red(), base.red()), (colour.green(), base.green()), (colour.blue(), base.blue()))
    red, green, blue = (round(strength * own + (1 - strength) * under) for own, under in pairs)
    return QColor(red, green, blue)


def rule() -> QColor:
    return tint(ink(Tone.MUTED), 0.28)


def shade() -> QColor:
    return tint(accent(), 0.08)


def coloured(text: str, tone: Tone, is_strong: bool = False) -> str:
    marked = f"<b>{as_markup(text)}</b>" if is_strong else as_markup(text)
    return marked if tone is Tone.PLAIN else f'<span style="color:{ink(tone).name()}">{marked}</span>'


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


def scaled(font: QFont, factor: float, is_strong: bool = True) -> QFont:
    larger = QFont(font)
    larger.setPointSizeF(factor * font.pointSizeF())
    larger.setBold(is_strong)
    return larger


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
        self.setBackgroundRole(_paper_role())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.backgroundRole() != _paper_role():
            self.setBackgroundRole(_paper_role())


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
