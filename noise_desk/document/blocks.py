"""The neutral document: what is said, with nothing about the medium."""

import datetime
from enum import Enum, auto
from typing import TYPE_CHECKING

from msgspec import Struct

from noise_desk.core.exposure.history import History
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import Blob
from noise_desk.document.drawing import Drawing
from noise_desk.document.listed_readings import Listed
from noise_desk.wording.language import Language

if TYPE_CHECKING:
    from noise_desk.core.site.mapping.surface import Surface


class Tone(Enum):
    PLAIN = auto()
    MUTED = auto()
    GOOD = auto()
    CAUTION = auto()
    ALERT = auto()


class Cell(Struct, frozen=True):
    text: str
    value: float | datetime.date | None = None  # for media that hold numbers as numbers
    decimals: int = 1
    unit: str = ""  # of the value; "%" for a share of 1
    tone: Tone = Tone.PLAIN
    is_strong: bool = False
    key: str = ""  # by which a workbook's formulas know the figure
    is_input: bool = False


class Heading(Struct, frozen=True):
    text: str
    level: int = 2  # 1: a part's title; 2: a section; 3: within one


class Paragraph(Struct, frozen=True):
    text: str
    tone: Tone = Tone.PLAIN


class Facts(Struct, frozen=True):
    pairs: tuple[tuple[str, Cell], ...]
    side_by_side: bool = False  # short values, two pairs to a row


class KeyFigures(Struct, frozen=True):
    pairs: tuple[tuple[str, Cell], ...]


class Column(Struct, frozen=True):
    title: str
    weight: float = 1  # its part of the width
    is_numeric: bool = False


class Table(Struct, frozen=True):
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    is_grouped: bool = False  # by its first column, whose text need not be repeated


class Axis(Struct, frozen=True):
    title: str
    low: float
    high: float
    ticks: tuple[float, ...]
    tick_labels: tuple[str, ...] = ()  # where they are not the numbers
    is_logarithmic: bool = False  # its ends, ticks and points are lg of what the labels say

    def part(self, value: float) -> float:
        """From 0 to 1. A value beyond the axis lies on its end, and is drawn as an arrow."""
        return min(max((value - self.low) / (self.high - self.low), 0), 1)


class ChartRow(Struct, frozen=True):
    label: str
    low: float | None  # None beside a `high`: open below
    high: float | None
    point: float | None
    text: str  # the figures in words, so that nothing rests on the drawing
    tone: Tone = Tone.PLAIN
    is_strong: bool = False
    key: str = ""  # of the band whose ends a workbook's chart follows


class RowChart(Struct, frozen=True):
    title: str
    axis: Axis
    rows: tuple[ChartRow, ...]
    guides: tuple[tuple[float, str], ...] = ()
    is_bars: bool = False
    is_compact: bool = False  # about half a page, however many rows there are


class Region(Struct, frozen=True):
    start_s: float
    end_s: float
    label: str
    is_excluded: bool


class HistoryChart(Struct, frozen=True):
    title: str
    history: History
    axis: Axis
    time_ticks: tuple[tuple[float, str], ...]
    regions: tuple[Region, ...]


class Stroke(Enum):
    LINE = auto()
    DASHED = auto()
    POINTS = auto()
    BARS = auto()


class Curve(Struct, frozen=True):
    label: str  # empty: not in the legend
    points: tuple[tuple[float, float], ...]
    stroke: Stroke = Stroke.LINE
    colour: int = 0  # its place in the palette


class XyChart(Struct, frozen=True):
    title: str
    x: Axis
    y: Axis
    curves: tuple[Curve, ...]


class Picture(Struct, frozen=True):
    image: Blob
    caption: str


class MapFigure(Struct, frozen=True):
    surface: "Surface"
    is_small: bool = False


class Instruction(Struct, frozen=True):
    """What a notice leads with, to be read from some steps away."""

    headline: str
    lines: tuple[str, ...]
    sign: Drawing | None = None


class Signatures(Struct, frozen=True):
    statement: str  # of what is signed, so that the lines never stand on a page alone
    lines: tuple[tuple[str, str], ...]  # what stands on the line, and what under it


class Contents(Struct, frozen=True):
    """The document's parts with their pages."""


class PageBreak(Struct, frozen=True):
    pass


Block = (
    Heading
    | Paragraph
    | Facts
    | KeyFigures
    | Table
    | RowChart
    | HistoryChart
    | XyChart
    | Picture
    | MapFigure
    | Instruction
    | Signatures
    | Contents
    | PageBreak
)


class Start(Enum):
    PAGE = auto()
    WHOLE = auto()  # on the page before, if all of it fits there
    FLOW = auto()


class Part(Struct, frozen=True):
    title: str
    blocks: tuple[Block, ...]
    assessment: Assessment | None = None  # whose figures the keys name
    start: Start = Start.PAGE
    is_annex: bool = False


class Document(Struct, frozen=True):
    title: str
    lang: Language
    parts: tuple[Part, ...]
    issuer: str = ""
    reference: str = ""  # stands on every page
    logo: Blob | None = None
    project_file: bytes | None = None  # travels inside a PDF
    is_draft: bool = False
    sources: tuple[Listed, ...] = ()  # on which a workbook calculates
