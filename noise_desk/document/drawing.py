"""A picture as plain shapes, so that the screen and the files draw the same. y runs downwards."""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from noise_desk.core.records import Blob
from noise_desk.core.statistics.levels import Floats

Box = tuple[float, float, float, float]  # left, top, width, height
PAPER = "#ffffff"


class Patch(Struct, frozen=True):
    rings: Sequence[Floats]  # the outer one, and then its holes
    colour: str
    is_hatched: bool = False


class Dot(Struct, frozen=True):
    """With a rim of paper."""

    x: float
    y: float
    radius: float
    colour: str
    is_square: bool = False


class Trace(Struct, frozen=True):
    points: Floats
    colour: str
    width: float
    dashes: tuple[float, ...] = ()  # in its widths


class Lettering(Struct, frozen=True):
    text: str
    left: float
    middle: float
    colour: str
    is_strong: bool = False


class Overprint(Struct, frozen=True):
    """A picture whose white lets through what lies under it."""

    image: Blob
    box: Box


Shape = Patch | Dot | Trace | Lettering | Overprint


class Drawing(Struct, frozen=True):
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
