"""Blocks as reportlab's flowables."""

import io
from collections.abc import Iterator
from itertools import accumulate, zip_longest
from typing import Any

from msgspec.structs import replace
from PIL import Image
from reportlab import platypus
from reportlab.lib.colors import HexColor

from noise_desk.core.records import Blob
from noise_desk.document import blocks as document
from noise_desk.document.blocks import Block, Cell, Start, Tone
from noise_desk.document.colours import ACCENT, INKS, SHADE
from noise_desk.document.pictures import picture_size
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import Verbatim
from noise_desk.writers.pdf.charts import RowChartDrawing
from noise_desk.writers.pdf.history import HistoryDrawing
from noise_desk.writers.pdf.rows import Placed, Row, Rows
from noise_desk.writers.pdf.tables import PADDING, grid, plain, table
from noise_desk.writers.pdf.type_setting import REGULAR, STRONG, markup, set_cell, set_text, style, width_of
from noise_desk.writers.pdf.xy_chart import XyDrawing

_BODY, _TABLE, _SMALL = 9.5, 8.5, 7.5
_HEADING_SIZES, _LESSER_TITLE_SIZE = {1: 18.0, 2: 12.0, 3: 10.0}, 14.0
_SPACES_ABOVE = {1: 22.0, 2: 13.0, 3: 9.0}
_UNSPLIT = ("NOSPLIT", (0, 0), (-1, -1))
_SPACE = 6.0
_PICTURE_HEIGHT = 230.0
_SIGN_WIDTH = 170.0


class Title(platypus.Paragraph):
    """A heading that gets a bookmark."""

    plain_text = ""
    level = part = 0
    start: Start | None = None  # only of a part's title

    def split(self, width: float, height: float) -> list[platypus.Flowable]:
        pieces = super().split(width, height)
        for first in pieces[:1]:
            vars(first).update(plain_text=self.plain_text, level=self.level, part=self.part, start=self.start)
        return pieces


def flowables(block: Block, lang: Language, width: float) -> Iterator[platypus.Flowable]:
    match block:
        case document.Heading():
            yield _title(block)
            return
        case document.Paragraph(text, tone):
            yield _spaced(set_text(text, _TABLE if tone is Tone.MUTED else _BODY, tone))
        case document.Facts():
            yield _spaced(_facts(block, width))
        case document.KeyFigures():
            yield _spaced(_key_figures(block, width))
        case document.Table():
            yield _spaced(table(block.columns, block.rows, width, block.is_grouped))
        case document.RowChart():
            yield _spaced(RowChartDrawing(block, lang, width))
        case document.HistoryChart():
            yield _spaced(HistoryDrawing(block, lang, width))
        case document.XyChart():
            yield _spaced(XyDrawing(block, lang, width))
        case document.Picture():
            caption = set_text(Verbatim(block.caption), _TABLE, Tone.MUTED)
            image = picture(block.image, width - 2 * PADDING, _PICTURE_HEIGHT) or set_text(
                lang.say("The picture cannot be read."), _BODY
            )
            yield _spaced(grid([[image], [caption]], [width], _UNSPLIT))
        case document.MapFigure(surface, is_small):
            from noise_desk.writers.png import map_png

            yield from map(_spaced, filter(None, [picture(map_png(surface, lang, is_small), width, width)]))
        case document.Instruction():
            yield _spaced(_instruction(block, width))
        case document.Signatures():
            yield _spaced(_signatures(block, width))
        case document.PageBreak():
            yield platypus.PageBreak()


def title_of_part(part: document.Part, place: int) -> Title:
    is_lesser = part.is_annex or part.start is not Start.PAGE
    title = _title(document.Heading(part.title, 1), _LESSER_TITLE_SIZE if is_lesser else None)
    title.part, title.start = place, part.start
    return title


def picture(image: Blob, width: float, height: float) -> platypus.Image | None:
    if (size := picture_size(image)) is None:
        return None
    scale = min(width / size[0], height / size[1])
    return platypus.Image(_without_cmyk(image), scale * size[0], scale * size[1], hAlign="LEFT")


def _without_cmyk(image: Blob) -> io.BytesIO:
    """PDF/A allows only the colours of its output intent."""
    with Image.open(io.BytesIO(image.content)) as opened:
        if opened.mode != "CMYK":
            return io.BytesIO(image.content)
        opened.convert("RGB").save(converted := io.BytesIO(), "JPEG", quality=92)
    return io.BytesIO(converted.getvalue())


def _spaced(flowable: platypus.Flowable) -> platypus.Flowable:
    flowable.spaceAfter = _SPACE
    return flowable


def _title(heading: document.Heading, size: float | None = None) -> Title:
    size = size or _HEADING_SIZES[heading.level]
    title = Title(markup(heading.text, size), style(size, ACCENT if heading.level > 1 else INKS[Tone.PLAIN], True))
    title.plain_text, title.level = heading.text, heading.level
    vars(title).update(spaceBefore=_SPACES_ABOVE[heading.level], spaceAfter=6 if heading.level == 1 else 2)
    return title


def _facts(facts: document.Facts, width: float) -> platypus.Flowable:
    wanted = (max(width_of(label[:80], REGULAR, 9) for label, _ in facts.pairs) + 3 * PADDING) / width
    label_part = min(max(wanted, 0.16), 0.27)
    parts = [label_part, 0.5 - label_part] * 2 if facts.side_by_side else [0.33, 0.67]
    rows: list[tuple[Cell, ...]] = [(Cell(label, tone=Tone.MUTED), cell) for label, cell in facts.pairs]
    if facts.side_by_side:
        rows = [left + right for left, right in zip_longest(rows[::2], rows[1::2], fillvalue=(Cell(""),) * 2)]
    return plain(rows, [part * width for part in parts], 9)


def _figure_size(place: int, cell: Cell) -> float:
    return 11 if cell.tone is Tone.MUTED else 20 if place == 0 else 14


def _key_figures(figures: document.KeyFigures, width: float) -> Rows:
    weights = [
        max(
            width_of(label, REGULAR, _SMALL) * 0.95,
            *(width_of(word, REGULAR, _SMALL) for word in label.split()),
            width_of(cell.text, STRONG, _figure_size(place, cell)),
        )
        + 16
        for place, (label, cell) in enumerate(figures.pairs)
    ]
    widths = [width * weight / sum(weights) for weight in weights]
    values: list[Placed] = []
    labels: list[Placed] = []
    for place, ((label, cell), end, own) in enumerate(zip(figures.pairs, accumulate(widths), widths, strict=True)):
        left, room = end - own + 2 * PADDING, own - 2.5 * PADDING
        values.append((set_cell(replace(cell, is_strong=True), _figure_size(place, cell), room), left, room))
        labels.append((set_cell(Cell(label, tone=Tone.MUTED), _SMALL, room), left, room))
    return Rows([Row(values, is_header=True), Row(labels)], width, shade=SHADE)


def _instruction(instruction: document.Instruction, width: float) -> platypus.Table:
    from noise_desk.writers.png import png_of

    texts: list[platypus.Flowable] = [set_text(instruction.headline, 26, is_strong=True)]
    for line in instruction.lines:
        texts += [platypus.Spacer(0, _SPACE), set_text(line, 15)]
    middle = ("VALIGN", (0, 0), (-1, -1), "MIDDLE")
    if instruction.sign is None:
        return grid([[texts]], [width], middle)
    sign = picture(png_of(instruction.sign), _SIGN_WIDTH, _SIGN_WIDTH)
    return grid([[sign, texts]], [_SIGN_WIDTH + 24, width - _SIGN_WIDTH - 24], middle)


def _signatures(signatures: document.Signatures, width: float) -> platypus.Table:
    above: list[Any] = []
    under: list[Any] = []
    for on_line, label in signatures.lines:
        above += [set_text(on_line, _BODY), ""]
        under += [set_text(label, _SMALL, Tone.MUTED), ""]
    gap, count = 16, len(signatures.lines)
    return grid(
        [[set_text(signatures.statement, _TABLE, Tone.MUTED), *[""] * (2 * count - 2)], above[:-1], under[:-1]],
        ([(width - gap * (count - 1)) / count, gap] * count)[:-1],
        _UNSPLIT,
        ("SPAN", (0, 0), (-1, 0)),
        ("TOPPADDING", (0, 1), (-1, 1), 24),
        ("VALIGN", (0, 1), (-1, 1), "BOTTOM"),
        *(("LINEBELOW", (2 * at, 1), (2 * at, 1), 0.6, HexColor(INKS[Tone.PLAIN])) for at in range(count)),
    )
