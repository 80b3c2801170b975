"""The embedded font, and text set in it."""

from functools import cache
from pathlib import Path

import font_source_sans_pro
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph

from noise_desk.document.blocks import Cell, Tone
from noise_desk.document.colours import INKS
from noise_desk.wording.symbols import as_markup

REGULAR, STRONG = "SourceSansPro-Regular", "SourceSansPro-Semibold"


@cache
def register_fonts() -> frozenset[str]:
    """Returns the characters that they have."""
    fonts = [TTFont(name, str(Path(font_source_sans_pro.font_directory, f"{name}.ttf"))) for name in (REGULAR, STRONG)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(map(chr, fonts[0].face.charToGlyph)) | {"\n"}


def printable(text: str) -> str:
    """A character that the font lacks shows as its code, never as a blank."""
    known = register_fonts()
    if known.issuperset(text):
        return text
    return type(text)(
        "".join(each if each in known else " " if each.isspace() else f"[U+{ord(each):04X}]" for each in text)
    )


def fitted(text: str, font: str, size: float, width: float) -> str:
    """One line, for a margin or a chart; the whole text stands in a table."""
    line = printable(" ".join(text.split())[:200])
    while line and pdfmetrics.stringWidth(line, font, size) > width:
        line = line[:-2] + "…" if len(line) > 2 else ""
    return line


@cache
def style(size: float, colour: str, is_strong: bool = False, is_right: bool = False) -> ParagraphStyle:
    register_fonts()
    return ParagraphStyle(
        "text",
        fontName=STRONG if is_strong else REGULAR,
        bulletFontName=REGULAR,
        fontSize=size,
        leading=1.25 * size,
        textColor=HexColor(colour),
        alignment=TA_RIGHT if is_right else TA_LEFT,
    )


def markup(text: str, size: float) -> str:
    return as_markup(printable(text)).replace("<sub>", f'<sub rise="{0.18 * size:.1f}" size="{0.75 * size:.1f}">')


def set_text(
    text: str, size: float, tone: Tone = Tone.PLAIN, is_strong: bool = False, is_right: bool = False
) -> Paragraph:
    return Paragraph(markup(text, size), style(size, INKS[tone], is_strong, is_right))


class _Line(Flowable):
    def __init__(self, text: str, look: ParagraphStyle) -> None:
        super().__init__()
        self._text, self._look = text, look

    def wrap(self, width: float, _height: float) -> tuple[float, float]:
        self.width, self.height = width, self._look.leading
        return self.width, self.height

    def drawOn(self, canvas: Canvas, x: float, y: float, _sW: float = 0) -> None:
        look = self._look
        canvas.setFont(look.fontName, look.fontSize)
        canvas.setFillColor(look.textColor)
        baseline = y + look.leading - look.fontSize
        if look.alignment == TA_RIGHT:
            canvas.drawRightString(x + self.width, baseline, self._text)
        else:
            canvas.drawString(x, baseline, self._text)


def set_cell(cell: Cell, size: float, width: float, is_right: bool = False) -> Flowable:
    """Most cells are one plain line, and a Paragraph for each would double the time for a large site."""
    text, look = printable(cell.text), style(size, INKS[cell.tone], cell.is_strong, is_right)
    if "<" in as_markup(text) or pdfmetrics.stringWidth(text, look.fontName, size) > width:
        return Paragraph(markup(text, size), look)
    return _Line(text, look)
