"""One visual language, in light and dark: colours, type and spacing."""

from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import (
    QApplication,
)

from noise_desk.document import colours
from noise_desk.document.blocks import Tone
from noise_desk.wording.symbols import as_markup

GAP = 8
_DARK_INKS = {Tone.MUTED: "#a3adb7", Tone.GOOD: "#6fcf97", Tone.CAUTION: "#f2b950", Tone.ALERT: "#ff8a80"}


def is_dark() -> bool:
    return QApplication.palette().window().color().lightness() < 128


def ink(tone: Tone) -> QColor:
    if tone is Tone.PLAIN:
        return QApplication.palette().color(QPalette.ColorRole.Text)
    return QColor((_DARK_INKS if is_dark() else colours.INKS)[tone])


def accent() -> QColor:
    return QColor("#7db8e3" if is_dark() else colours.ACCENT)


def of_curve(place: int) -> QColor:
    colour = QColor(colours.PALETTE[place])
    return QColor.fromHslF(colour.hslHueF(), colour.hslSaturationF(), 0.68) if is_dark() else colour


def paper_role() -> QPalette.ColorRole:
    """In the dark, inputs have no visible frame, and must stand out from the page by their colour."""
    return QPalette.ColorRole.Window if is_dark() else QPalette.ColorRole.Base


def paper() -> QColor:
    return QApplication.palette().color(paper_role())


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


def scaled(font: QFont, factor: float, is_strong: bool = True) -> QFont:
    larger = QFont(font)
    larger.setPointSizeF(factor * font.pointSizeF())
    larger.setBold(is_strong)
    return larger
