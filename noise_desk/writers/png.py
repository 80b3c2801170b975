"""A drawing as a PNG, without Qt."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

import font_source_sans_pro
import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFont

from noise_desk.core.records import Blob
from noise_desk.core.statistics.levels import Floats
from noise_desk.document.drawing import PAPER, Dot, Drawing, Lettering, Overprint, Patch, Trace
from noise_desk.document.pictures import picture_size
from noise_desk.wording.language import Language

if TYPE_CHECKING:
    from noise_desk.core.site.mapping.surface import Surface

_MAP_WIDTH, _MOST_MAP_HEIGHT, _MAP_LINE = 2100, 2000, 42  # 310 dpi across a page


def _font(line: float, is_strong: bool = False) -> ImageFont.FreeTypeFont:
    name = f"SourceSansPro-{'Semibold' if is_strong else 'Regular'}.ttf"
    return ImageFont.truetype(Path(font_source_sans_pro.font_directory, name), 0.82 * line)


def map_png(surface: "Surface", lang: Language, is_small: bool = False, title: str = "") -> Blob:
    from noise_desk.document.map_layout import MapLayout

    layout = MapLayout(surface, lang, _MAP_WIDTH, _MAP_LINE, _font(_MAP_LINE).getlength)
    return png_of(layout.whole(_MOST_MAP_HEIGHT / (2 if is_small else 1), title))


def png_of(drawing: Drawing) -> Blob:
    image = Image.new("RGB", (round(drawing.width), round(drawing.height)), PAPER)
    pen, fonts = ImageDraw.Draw(image), [_font(drawing.line, is_strong) for is_strong in (False, True)]
    for shape in drawing.shapes:
        match shape:
            case Patch():
                _fill(image, shape, drawing.line)
            case Dot(x, y, radius, colour, is_square):
                ends = (x - radius, y - radius, x + radius, y + radius)
                (pen.rectangle if is_square else pen.ellipse)(ends, colour, PAPER, round(radius / 4))
            case Trace(points, colour, width, dashes):
                for piece in _dashed(points, [width * each for each in dashes]) if dashes else [points]:
                    pen.line(piece.ravel().tolist(), colour, max(round(width), 1), "curve")
            case Lettering(text, left, middle, colour, is_strong):
                pen.text(
                    (left, middle),
                    text,
                    colour,
                    fonts[is_strong],
                    "lm",
                    stroke_width=round(drawing.line / 12),
                    stroke_fill=PAPER,
                )
            case Overprint(picture, box) if picture_size(picture):
                left, top, width, height = (max(round(each), 1) for each in box)
                with Image.open(io.BytesIO(picture.content)) as opened:
                    under = image.crop((left, top, left + width, top + height))
                    image.paste(ImageChops.multiply(under, opened.convert("RGB").resize(under.size)), (left, top))
    buffer = io.BytesIO()
    image.save(buffer, "PNG", compress_level=3)
    return Blob(buffer.getvalue())


def _fill(image: Image.Image, patch: Patch, line: float) -> None:
    corner = np.floor(patch.rings[0].min(0)).astype(int)
    width, height = (np.ceil(patch.rings[0].max(0)).astype(int) - corner + 1).tolist()
    mask = Image.new("L", (width, height))
    for place, ring in enumerate(patch.rings):
        ImageDraw.Draw(mask).polygon((ring - corner).ravel().tolist(), 0 if place else 255)
    if patch.is_hatched:
        is_stroke = np.add.outer(np.arange(height), np.arange(width)) % round(line / 2) < line / 16
        mask = Image.fromarray((np.asarray(mask) * is_stroke).astype(np.uint8))
    image.paste(patch.colour, tuple(corner.tolist()), mask)


def _dashed(points: Floats, lengths: list[float]) -> list[Floats]:
    along = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    steps = (
        np.linspace(start, min(start + lengths[0], along[-1]), 4) for start in np.arange(0, along[-1], sum(lengths))
    )
    return [np.column_stack([np.interp(each, along, axis) for axis in points.T]) for each in steps]
