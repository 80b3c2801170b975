"""The embedded font, and text set in it."""

from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import font_source_sans_pro
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph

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


@lru_cache(maxsize=20_000)
def width_of(text: str, font: str, size: float) -> float:
    """A site's pages repeat the same few texts."""
    return float(pdfmetrics.stringWidth(printable(text), font, size))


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


class Line(NamedTuple):
    text: str
    look: ParagraphStyle

    @property
    def height(self) -> float:
        return self.look.leading


def draw_lines(canvas: Canvas, lines: Sequence[tuple[Line, float, float, float]]) -> None:
    """Each with the left, the bottom and the width of its place."""
    if not lines:
        return
    pen, last = canvas.beginText(), None
    for (text, look), left, bottom, width in lines:
        if look is not last:
            pen.setFont(look.fontName, look.fontSize)
            pen.setFillColor(look.textColor)
        if (last := look).alignment == TA_RIGHT:
            left += width - width_of(text, look.fontName, look.fontSize)
        pen.setTextOrigin(left, bottom + look.leading - look.fontSize)
        pen.textLine(text)
    canvas.drawText(pen)


@lru_cache(maxsize=20_000, typed=True)
def _needs_markup(text: str) -> bool:
    return "<" in as_markup(text)


def set_cell(cell: Cell, size: float, width: float, is_right: bool = False) -> Line | Paragraph:
    """Most cells are one plain line, and a Paragraph for each would double the time for a large site."""
    text, look = printable(cell.text), style(size, INKS[cell.tone], cell.is_strong, is_right)
    if _needs_markup(text) or width_of(text, look.fontName, size) > width:
        return _wrapped(markup(text, size), look, width)
    return Line(text, look)


@lru_cache(maxsize=512)
def _wrapped(marked: str, look: ParagraphStyle, width: float) -> Paragraph:
    """Titles and sentences return on each workplace's page, and one paragraph can be drawn on all."""
    paragraph = Paragraph(marked, look)
    paragraph.wrap(width, 1e6)
    return paragraph
