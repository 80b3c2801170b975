"""A picture as plain shapes, so that the screen and the files draw the same. y runs downwards."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from noise_desk.core.records import Blob
from noise_desk.core.statistics.levels import Floats

Box = tuple[float, float, float, float]  # left, top, width, height
PAPER = "#ffffff"


@dataclass(frozen=True, slots=True)
class Patch:
    rings: Sequence[Floats]  # the outer one, and then its holes
    colour: str
    is_hatched: bool = False


@dataclass(frozen=True, slots=True)
class Dot:
    """With a rim of paper."""

    x: float
    y: float
    radius: float
    colour: str
    is_square: bool = False


@dataclass(frozen=True, slots=True)
class Trace:
    points: Floats
    colour: str
    width: float
    dashes: tuple[float, ...] = ()  # in its widths


@dataclass(frozen=True, slots=True)
class Lettering:
    text: str
    left: float
    middle: float
    colour: str
    is_strong: bool = False


@dataclass(frozen=True, slots=True)
class Overprint:
    """A picture whose white lets through what lies under it."""

    image: Blob
    box: Box


Shape = Patch | Dot | Trace | Lettering | Overprint


@dataclass(frozen=True, slots=True)
class Drawing:
    width: float
    height: float
    line: float  # the height of a line of text
    shapes: Sequence[Shape]


def rectangle(left: float, top: float, width: float, height: float) -> Floats:
    """Closed, as all rings here."""
    right, bottom = left + width, top + height
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)], float)


def ellipse(x: float, y: float, across: float, down: float, from_degrees: float = 0, to_degrees: float = 360) -> Floats:
    angles = np.radians(np.linspace(from_degrees, to_degrees, 16 + min(int(across), 120)))
    return np.column_stack((x + across * np.cos(angles), y + down * np.sin(angles)))
