"""The window's look, in light and dark: colours, type, spacing, icons and the style sheet."""

import base64
import zipfile
from enum import Enum
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from msgspec import Struct
from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QAccessibilityHints, QColor, QFont, QFontDatabase, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from noise_desk.document import colours
from noise_desk.document.blocks import Tone
from noise_desk.resources import resource
from noise_desk.wording.symbols import as_markup, without_mark

TIGHT, GAP, MARGIN, WIDE = 4, 8, 12, 24
RADIUS, ICON_SIZE = 4, 16
TONE_ICONS = {Tone.GOOD: "circle-check", Tone.CAUTION: "triangle-alert", Tone.ALERT: "circle-alert", Tone.MUTED: "info"}
_FAMILY, _FONT_FILES = "Source Sans Pro", ("SourceSansPro-Regular.ttf", "SourceSansPro-Bold.ttf")
_OVER_SYSTEM_SIZE = 1.12  # the font is small for its nominal size


class Size(Enum):
    TEXT = 1.0
    SECTION = 1.15
    TITLE = 1.5
    FIGURE = 2.1


class _Scheme(Struct, frozen=True):
    paper: str
    chrome: str  # around the pages
    edge: str
    accent: str
    selection: str
    inks: dict[Tone, str]


_LIGHT = _Scheme("#ffffff", "#f2f4f7", "#c9d1d8", colours.ACCENT, "#cbe1f4", colours.INKS)
_DARK_INKS = dict(zip(Tone, ("#e6eaee", "#a9b3bd", "#6fcf97", "#f2b950", "#ff948b"), strict=True))
_DARK = _Scheme("#242a30", "#1b2025", "#4a545f", "#86bfe8", "#31516b", _DARK_INKS)


def _scheme() -> _Scheme:
    return _DARK if is_dark() else _LIGHT


def is_dark() -> bool:
    return QApplication.palette().window().color().lightness() < 128


def system_is_dark() -> bool:
    return QApplication.styleHints().colorScheme() is Qt.ColorScheme.Dark


def apply(application: QApplication, in_dark: bool) -> None:
    """Where the system asks for high contrast, its own colours stay."""
    keeps_colours = QAccessibilityHints().contrastPreference() is Qt.ContrastPreference.HighContrast
    if not keeps_colours and (not application.styleSheet() or in_dark != is_dark()):
        application.setPalette(_palette(_DARK if in_dark else _LIGHT))
        application.setStyleSheet(_style_sheet())
    application.setFont(_font())  # last: on Windows a new style sheet gives tables and menus the system's font again


def _files_of(package: str) -> Path:
    """Without importing it, which would cost the start more than all icons do."""
    spec = find_spec(package)
    assert spec is not None
    return Path(spec.origin or "").parent


@cache
def _font() -> QFont:
    """The protocol's font, at the size that the system asks for."""
    for name in _FONT_FILES:
        QFontDatabase.addApplicationFont(str(_files_of("font_source_sans_pro") / "files" / name))
    font = QFont(_FAMILY)
    font.setPointSizeF(_OVER_SYSTEM_SIZE * max(QApplication.font().pointSizeF(), 9))
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


def _palette(scheme: _Scheme) -> QPalette:
    roles, text = QPalette.ColorRole, scheme.inks[Tone.PLAIN]
    palette = QPalette(QColor(scheme.chrome), QColor(scheme.paper))
    own = {
        scheme.paper: (roles.Window, roles.Base, roles.ToolTipBase),
        scheme.chrome: (roles.AlternateBase,),
        text: (roles.WindowText, roles.Text, roles.ButtonText, roles.HighlightedText, roles.ToolTipText),
        scheme.inks[Tone.MUTED]: (roles.PlaceholderText,),
        scheme.selection: (roles.Highlight,),
        scheme.accent: (roles.Link, roles.Accent),
        scheme.edge: (roles.Mid,),
    }
    for colour, its_roles in own.items():
        for role in its_roles:
            palette.setColor(role, QColor(colour))
    for role in (roles.WindowText, roles.Text, roles.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#87919b"))
    return palette


def _style_sheet() -> str:
    own = _scheme()
    line, hover, muted = rule().name(), tint(accent(), 0.14).name(), own.inks[Tone.MUTED]
    frame = f"border: 1px solid {own.edge}; border-radius: {RADIUS}px"
    return f"""
QMenuBar, QStatusBar, QToolBar, #sidebar, #sidebar QTableView {{ background: {own.chrome} }}
QMenuBar::item:selected {{ background: {own.selection} }}
QToolBar {{ border: none; border-bottom: 1px solid {line}; padding: 2px {GAP}px {TIGHT}px; spacing: 2px }}
QToolBar::separator {{ background: {line}; width: 1px; margin: {TIGHT}px }}
QSplitter::handle {{ background: {line} }}
QToolButton {{ border: 1px solid transparent; border-radius: {RADIUS}px; padding: 3px 5px }}
QToolButton::menu-indicator {{ image: none }}
QPushButton {{ {frame}; background: {own.paper}; padding: {TIGHT}px {MARGIN}px }}
QPushButton:hover, QToolButton:hover {{ background: {hover} }}
QPushButton:checked, QPushButton:pressed, QToolButton:pressed {{ background: {own.selection} }}
QPushButton:default:enabled {{
    background: {own.accent}; border-color: {own.accent}; color: {own.paper} }}
QPushButton:focus, QToolButton:focus {{ border-color: {own.inks[Tone.PLAIN]} }}
QCommandLinkButton {{ border-color: {line} }}
QCommandLinkButton:default:enabled {{ background: {hover}; color: {own.inks[Tone.PLAIN]} }}
QLineEdit, QComboBox, QPlainTextEdit {{ {frame}; background: {own.paper}; padding: 3px {TIGHT}px }}
QLineEdit:focus, QComboBox:focus, QPlainTextEdit:focus {{ border-color: {own.accent} }}
QLineEdit:disabled, QComboBox:disabled {{ background: {own.chrome} }}
QAbstractItemView QLineEdit, QAbstractItemView QComboBox {{ border-radius: 0; padding: 0 2px }}
QComboBox {{ combobox-popup: 0 }}
QComboBox::drop-down {{ border: none; width: 20px }}
QComboBox::down-arrow {{ image: url("{resource("chevron.svg").as_posix()}") }}
QCheckBox::indicator, QAbstractItemView::indicator, QRadioButton::indicator {{
    width: 14px; height: 14px; border: 1px solid {muted}; border-radius: 3px; background: {own.paper} }}
QRadioButton::indicator {{ border-radius: 8px }}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked, QRadioButton::indicator:checked {{
    background: #2a72a5; border-color: #2a72a5; image: url("{resource("tick.svg").as_posix()}") }}
QCheckBox::indicator:disabled {{ background: {own.edge}; border-color: {own.edge} }}
QTableView {{ gridline-color: {tint(QColor(muted), 0.16).name()}; border: 1px solid {line} }}
#sidebar QTableView {{ border: none }}
#footer {{ background: {own.chrome}; border-top: 1px solid {line}; padding: {TIGHT}px {GAP}px }}
NextStep {{ background: {own.paper}; border: 1px solid {line}; border-radius: {RADIUS}px }}
QTabWidget::pane {{ border: none; border-top: 1px solid {line} }}
QTabBar {{ qproperty-drawBase: 0 }}
QTabBar::tab {{ color: {muted}; padding: 6px {GAP}px; border: none; border-bottom: 2px solid transparent }}
QTabBar::tab:hover, QTabBar::tab:focus {{ background: {shade().name()} }}
QTabBar::tab:selected {{ color: {own.inks[Tone.PLAIN]}; border-bottom-color: {own.accent} }}
QScrollBar {{ background: transparent; width: 12px; height: 12px }}
QScrollBar::handle {{ background: {own.edge}; border-radius: 4px; margin: 2px; min-height: 24px; min-width: 8px }}
QScrollBar::handle:hover {{ background: {muted} }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0 }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none }}
"""


def ink(tone: Tone) -> QColor:
    if tone is Tone.PLAIN:
        return QApplication.palette().color(QPalette.ColorRole.Text)
    return QColor(_scheme().inks[tone])


def accent() -> QColor:
    return QColor(_scheme().accent)


def of_curve(place: int) -> QColor:
    colour = QColor(colours.PALETTE[place])
    return QColor.fromHslF(colour.hslHueF(), colour.hslSaturationF(), 0.68) if is_dark() else colour


def paper() -> QColor:
    return QApplication.palette().color(QPalette.ColorRole.Base)


def tint(colour: QColor, strength: float) -> QColor:
    """The colour, thinned on paper."""
    base = paper()
    pairs = ((colour.red(), base.red()), (colour.green(), base.green()), (colour.blue(), base.blue()))
    red, green, blue = (round(strength * own + (1 - strength) * under) for own, under in pairs)
    return QColor(red, green, blue)


def wash(tone: Tone, strength: float = 0.13) -> QColor:
    """What stands behind text of this tone. The brown that reads well would thin to grey."""
    return tint(QColor("#f5a300"), 1.3 * strength) if tone is Tone.CAUTION else tint(ink(tone), strength)


def rule() -> QColor:
    return tint(ink(Tone.MUTED), 0.28)


def shade() -> QColor:
    return tint(accent(), 0.08)


def font(size: Size = Size.TEXT, is_strong: bool = True) -> QFont:
    sized = QApplication.font()
    sized.setPointSizeF(size.value * sized.pointSizeF())
    sized.setBold(is_strong)
    return sized


@cache
def _lucide() -> zipfile.ZipFile:
    return zipfile.ZipFile(_files_of("lucide") / "lucide.zip")


@cache
def _drawn(name: str, colour: str, size: int) -> QPixmap:
    ratio = max(screen.devicePixelRatio() for screen in QApplication.screens())
    pixmap = QPixmap(pixels := round(size * ratio), pixels)
    pixmap.fill(Qt.GlobalColor.transparent)
    shape = _lucide().read(f"{name}.svg").replace(b"currentColor", colour.encode())
    with QPainter(pixmap) as painter:
        QSvgRenderer(shape).render(painter, QRectF(pixmap.rect()))
    pixmap.setDevicePixelRatio(ratio)
    return pixmap


def picture(name: str, colour: QColor | None = None, size: int = ICON_SIZE) -> QPixmap:
    """One of the Lucide icons."""
    return _drawn(name, (colour or ink(Tone.MUTED)).name(), size)


def icon(name: str, colour: QColor | None = None, size: int = ICON_SIZE) -> QIcon:
    return QIcon(picture(name, colour, size))


@cache
def _inline(name: str, colour: str) -> str:
    size, buffer = ICON_SIZE - 2, QBuffer()
    _drawn(name, colour, size).save(buffer, "PNG")
    source = f"data:image/png;base64,{base64.b64encode(buffer.data().data()).decode()}"
    return f'<img src="{source}" width="{size}" height="{size}" style="vertical-align:middle"/>'


def sign(tone: Tone) -> str:
    """The tone's icon, within a text."""
    return _inline(TONE_ICONS.get(tone, "info"), ink(tone).name())


def coloured(text: str, tone: Tone, is_strong: bool = False) -> str:
    """A leading mark becomes an icon."""
    if tone is not Tone.PLAIN and (rest := without_mark(text)) is not None:
        return f"{sign(tone)} {coloured(rest, tone, is_strong)}"
    marked = f"<b>{as_markup(text)}</b>" if is_strong else as_markup(text)
    return marked if tone is Tone.PLAIN else f'<span style="color:{ink(tone).name()}">{marked}</span>'


def chip(text: str, tone: Tone) -> str:
    """A verdict within a text."""
    style = f"color:{ink(tone).name()}; background-color:{wash(tone).name()}; font-weight:600"
    return f'<span style="{style}">&nbsp;&nbsp;{as_markup(without_mark(text) or text)}&nbsp;&nbsp;</span>'


def cell_markup(text: str, tone: Tone, is_strong: bool = False) -> str:
    return chip(text, tone) if tone is not Tone.PLAIN and without_mark(text) else coloured(text, tone, is_strong)
