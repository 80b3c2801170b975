"""Blocks as reportlab's flowables."""

import io
from collections.abc import Iterator
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor

from noise_desk.core.records import Blob
from noise_desk.document import blocks as document
from noise_desk.document.blocks import Block, Cell, Tone
from noise_desk.document.colours import ACCENT, INKS, RULE, SHADE
from noise_desk.document.pictures import picture_size
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import Verbatim
from noise_desk.writers.pdf.charts import RowChartDrawing
from noise_desk.writers.pdf.history import HistoryDrawing
from noise_desk.writers.pdf.tables import PADDING, ROWS_KEPT_TOGETHER, grid, may_break, table
from noise_desk.writers.pdf.type_setting import markup, set_cell, set_text, style
from noise_desk.writers.pdf.xy_chart import XyDrawing

_BODY, _TABLE, _SMALL = 9.5, 8.5, 8.0
_HEADING_SIZES = {1: 19.0, 2: 12.5, 3: 10.0}
_SPACE = 8.0
_PICTURE_HEIGHT, _SIGNING_HEIGHT = 230.0, 100.0
_SIGN_WIDTH = 170.0
_ROWS_PER_PIECE = 400  # reportlab lays out all remaining rows again on each page


class Title(platypus.Paragraph):
    """A heading that gets a bookmark."""

    plain_text = ""
    level = 0

    def split(self, width: float, height: float) -> list[platypus.Flowable]:
        pieces = super().split(width, height)
        for first in pieces[:1]:
            vars(first).update(plain_text=self.plain_text, level=self.level)
        return pieces


class _Signing(platypus.KeepTogether):
    """The statement and the lines under it."""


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
            for start in range(0, max(len(block.rows), 1), _ROWS_PER_PIECE):
                yield _spaced(table(block.columns, block.rows[start : start + _ROWS_PER_PIECE], width))
        case document.RowChart():
            yield _spaced(RowChartDrawing(block, lang, width))
        case document.HistoryChart():
            yield _spaced(HistoryDrawing(block, lang, width))
        case document.XyChart():
            yield _spaced(XyDrawing(block, lang, width))
        case document.Picture():
            caption = _spaced(set_text(Verbatim(block.caption), _TABLE, Tone.MUTED))
            image = picture(block.image, width, _PICTURE_HEIGHT) or set_text(
                lang.say("The picture cannot be read."), _BODY
            )
            yield platypus.KeepTogether([image, platypus.Spacer(0, 3), caption])
        case document.MapFigure(surface):
            from noise_desk.writers.png import map_png

            yield from map(_spaced, filter(None, [picture(map_png(surface, lang), width, width)]))
        case document.Instruction():
            yield _spaced(_instruction(block, width))
        case document.Signatures():
            yield _Signing([set_text(block.statement, _TABLE, Tone.MUTED), _signatures(block, width)])
        case document.PageBreak():
            yield platypus.PageBreak()


def with_headings_kept(story: list[platypus.Flowable], width: float) -> Iterator[platypus.Flowable]:
    """A heading, and a sentence after it, stay with the start of what follows. keepWithNext would move whole tables."""
    for place, flowable in enumerate(story):
        if isinstance(flowable, Title) and not (place and isinstance(story[place - 1], Title)):
            needed = 0.0
            for following in story[place : place + 4]:
                if not isinstance(following, platypus.Paragraph):
                    is_short = (
                        isinstance(following, platypus.Table)
                        and len(vars(following)["_cellvalues"]) <= ROWS_KEPT_TOGETHER + 1
                    )
                    is_whole = is_short or isinstance(following, RowChartDrawing | XyDrawing | platypus.Image)
                    needed += min(following.wrap(width, 1000)[1], 260) if is_whole else 90
                    break
                needed += min(following.wrap(width, 1000)[1], 60) + 2 * _SPACE
            if any(isinstance(each, _Signing) for each in story[place + 2 : place + 3]):
                closing = (
                    sum(each.wrap(width, 1000)[1] + 2 * _SPACE for each in story[place : place + 2]) + _SIGNING_HEIGHT
                )
                needed = closing if closing < 3 * _SIGNING_HEIGHT else needed  # so that the lines do not stand alone
            yield platypus.CondPageBreak(needed)
        yield flowable


def picture(image: Blob, width: float, height: float) -> platypus.Image | None:
    if (size := picture_size(image)) is None:
        return None
    scale = min(width / size[0], height / size[1])
    return platypus.Image(io.BytesIO(image.content), scale * size[0], scale * size[1], hAlign="LEFT")


def _spaced(flowable: platypus.Flowable) -> platypus.Flowable:
    flowable.spaceAfter = _SPACE
    return flowable


def _title(heading: document.Heading) -> Title:
    size = _HEADING_SIZES[heading.level]
    title = Title(markup(heading.text, size), style(size, ACCENT if heading.level == 2 else INKS[Tone.PLAIN], True))
    title.plain_text, title.level = heading.text, heading.level
    vars(title).update(spaceBefore=14 if heading.level == 2 else 9, spaceAfter=9 if heading.level == 1 else 4)
    return title


def _facts(facts: document.Facts, width: float) -> platypus.Table:
    parts = [0.16, 0.34] * 2 if facts.side_by_side else [0.33, 0.67]
    label_width, value_width = (part * width - 2 * PADDING for part in parts[:2])
    rows: list[list[Any]] = [
        [set_cell(Cell(label, tone=Tone.MUTED), 9, label_width), set_cell(cell, 9, value_width)]
        for label, cell in facts.pairs
    ]
    if facts.side_by_side:
        rows = [left + right for left, right in zip(rows[::2], [*rows[1::2], ["", ""]], strict=False)]
    rule = ("LINEBELOW", (0, 0), (-1, -1), 0.3, HexColor(RULE))
    return grid(rows, [part * width for part in parts], rule, splitInRow=may_break(cell for _, cell in facts.pairs))


def _key_figures(figures: document.KeyFigures, width: float) -> platypus.Table:
    values = [
        set_text(cell.text, 11 if cell.tone is Tone.MUTED else 20 if place == 0 else 14, cell.tone, True)
        for place, (_, cell) in enumerate(figures.pairs)
    ]
    labels = [set_text(label, _SMALL, Tone.MUTED) for label, _ in figures.pairs]
    weights = [1.45] + [1.0] * (len(labels) - 1)
    return grid(
        [values, labels],
        [width * weight / sum(weights) for weight in weights],
        ("BACKGROUND", (0, 0), (-1, -1), HexColor(SHADE)),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LEFTPADDING", (0, 0), (-1, -1), 8),
        ("TOPPADDING", (0, 0), (-1, 0), 7),
        ("BOTTOMPADDING", (0, 1), (-1, 1), 8),
        ("NOSPLIT", (0, 0), (-1, -1)),
    )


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
        [above[:-1], under[:-1]],
        ([(width - gap * (count - 1)) / count, gap] * count)[:-1],
        ("TOPPADDING", (0, 0), (-1, 0), 30),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        *(("LINEBELOW", (2 * at, 0), (2 * at, 0), 0.6, HexColor(INKS[Tone.PLAIN])) for at in range(count)),
    )
