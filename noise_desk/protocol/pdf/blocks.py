"""Blocks as reportlab's flowables."""

import io
from collections.abc import Iterator, Sequence
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth

from noise_desk.core.records import Blob
from noise_desk.protocol import document
from noise_desk.protocol.colours import ACCENT, INKS, RULE, SHADE
from noise_desk.protocol.document import Block, Cell, Tone
from noise_desk.protocol.pdf.charts import RowChartDrawing
from noise_desk.protocol.pdf.history import HistoryDrawing
from noise_desk.protocol.pdf.type_setting import STRONG, markup, printable, set_text, style
from noise_desk.protocol.pictures import picture_size
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import Verbatim

_BODY, _TABLE, _SMALL = 9.5, 8.5, 8.0
_HEADING_SIZES = {1: 19.0, 2: 12.5, 3: 10.0}
_PADDING = 4.0
_SPACE = 8.0
_PICTURE_HEIGHT = 230.0
_LONGEST_WHOLE_ROW = 700  # characters in a cell; a row that may be taller than a page must be allowed to break
_ROWS_KEPT_TOGETHER = 8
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
                yield _spaced(_table(block.columns, block.rows[start : start + _ROWS_PER_PIECE], width))
        case document.RowChart():
            yield _spaced(RowChartDrawing(block, lang, width))
        case document.HistoryChart():
            yield _spaced(HistoryDrawing(block, lang, width))
        case document.Picture():
            caption = _spaced(set_text(Verbatim(block.caption), _TABLE, Tone.MUTED))
            image = picture(block.image, width, _PICTURE_HEIGHT) or set_text(
                lang.say("The picture cannot be read."), _BODY
            )
            yield platypus.KeepTogether([image, platypus.Spacer(0, 3), caption])
        case document.Signatures():
            yield _signatures(block, width)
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
                        and len(vars(following)["_cellvalues"]) <= _ROWS_KEPT_TOGETHER + 1
                    )
                    is_whole = is_short or isinstance(following, RowChartDrawing)
                    needed += min(following.wrap(width, 1000)[1], 200) if is_whole else 90
                    break
                needed += min(following.wrap(width, 1000)[1], 60) + 2 * _SPACE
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


def _cell(cell: Cell, size: float, is_right: bool = False) -> platypus.Paragraph:
    return set_text(cell.text, size, cell.tone, cell.is_strong, is_right)


def _grid(rows: Sequence[list[Any]], widths: Sequence[float], *commands: Any, **options: Any) -> platypus.Table:
    common = [
        ("FONTNAME", (0, 0), (-1, -1), STRONG),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
        ("TOPPADDING", (0, 0), (-1, -1), 1.8),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 2.8),
    ]
    return platypus.Table(rows, widths, style=[*common, *commands], hAlign="LEFT", **options)


def _may_break(cells: Iterator[Cell]) -> bool:
    return any(len(cell.text) + 40 * cell.text.count("\n") > _LONGEST_WHOLE_ROW for cell in cells)


def _facts(facts: document.Facts, width: float) -> platypus.Table:
    rows: list[list[Any]] = [[set_text(label, 9, Tone.MUTED), _cell(cell, 9)] for label, cell in facts.pairs]
    parts = [0.33, 0.67]
    if facts.side_by_side:
        rows = [left + right for left, right in zip(rows[::2], [*rows[1::2], ["", ""]], strict=False)]
        parts = [0.16, 0.34] * 2
    rule = ("LINEBELOW", (0, 0), (-1, -1), 0.3, HexColor(RULE))
    return _grid(rows, [part * width for part in parts], rule, splitInRow=_may_break(cell for _, cell in facts.pairs))


def _key_figures(figures: document.KeyFigures, width: float) -> platypus.Table:
    values = [
        set_text(cell.text, 11 if cell.tone is Tone.MUTED else 20 if place == 0 else 14, cell.tone, True)
        for place, (_, cell) in enumerate(figures.pairs)
    ]
    labels = [set_text(label, _SMALL, Tone.MUTED) for label, _ in figures.pairs]
    weights = [1.45] + [1.0] * (len(labels) - 1)
    return _grid(
        [values, labels],
        [width * weight / sum(weights) for weight in weights],
        ("BACKGROUND", (0, 0), (-1, -1), HexColor(SHADE)),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LEFTPADDING", (0, 0), (-1, -1), 8),
        ("TOPPADDING", (0, 0), (-1, 0), 7),
        ("BOTTOMPADDING", (0, 1), (-1, 1), 8),
        ("NOSPLIT", (0, 0), (-1, -1)),
    )


def _widths(columns: Sequence[document.Column], rows: Sequence[Sequence[Cell]], width: float) -> list[float]:
    """By weight, but no word of a title or figure is broken."""
    least = []
    for place, column in enumerate(columns):
        texts = {column.title, *(row[place].text for row in rows if column.is_numeric)}
        words = [word for text in texts for word in printable(text).replace("\n", " ").split(" ")]
        least.append(
            min(
                max(stringWidth(word, STRONG, _TABLE) for word in words)
                + (2 if column.is_numeric else 3) * _PADDING
                + 1,
                width / 6,
            )
        )
    total_weight = sum(column.weight for column in columns)
    wishes = [max(width * column.weight / total_weight - low, 0) for column, low in zip(columns, least, strict=True)]
    scale = max(width - sum(least), 0) / (sum(wishes) or 1)
    return [low + scale * wish for low, wish in zip(least, wishes, strict=True)]


def _table(columns: Sequence[document.Column], rows: Sequence[Sequence[Cell]], width: float) -> platypus.Table:
    header = [set_text(column.title, _TABLE, is_strong=True, is_right=column.is_numeric) for column in columns]
    body = [[_cell(cell, _TABLE, column.is_numeric) for cell, column in zip(row, columns, strict=True)] for row in rows]
    may_break = _may_break(cell for row in rows for cell in row)
    is_short = len(rows) <= _ROWS_KEPT_TOGETHER and all(len(cell.text) < 50 for row in rows for cell in row)
    return _grid(
        [header, *body],
        _widths(columns, rows, width),
        ("BACKGROUND", (0, 0), (-1, 0), HexColor(SHADE)),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, HexColor(RULE)),
        *([("NOSPLIT", (0, 0), (-1, -1))] if is_short else []),
        *(
            ("LEFTPADDING", (at, 0), (at, -1), 2 * _PADDING)
            for at in range(1, len(columns))
            if columns[at - 1].is_numeric and not columns[at].is_numeric
        ),
        repeatRows=1,
        rowSplitRange=None if may_break or len(rows) < 5 else (3, -2),
        splitInRow=may_break,
    )


def _signatures(signatures: document.Signatures, width: float) -> platypus.Table:
    above: list[Any] = []
    under: list[Any] = []
    for on_line, label in signatures.lines:
        above += [set_text(on_line, _BODY), ""]
        under += [set_text(label, _SMALL, Tone.MUTED), ""]
    gap, count = 16, len(signatures.lines)
    return _grid(
        [above[:-1], under[:-1]],
        ([(width - gap * (count - 1)) / count, gap] * count)[:-1],
        ("TOPPADDING", (0, 0), (-1, 0), 30),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        *(("LINEBELOW", (2 * at, 0), (2 * at, 0), 0.6, HexColor(INKS[Tone.PLAIN])) for at in range(count)),
    )
