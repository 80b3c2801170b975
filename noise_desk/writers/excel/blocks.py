"""Blocks on a worksheet."""

import io
from collections.abc import Sequence

from openpyxl.drawing.image import Image
from openpyxl.worksheet.pagebreak import Break

from noise_desk.core.records import Blob
from noise_desk.document import blocks as document
from noise_desk.document.blocks import Block, Cell, Column, Tone
from noise_desk.document.colours import ACCENT, SHADE
from noise_desk.document.pictures import picture_size
from noise_desk.writers.excel.charts import put_chart, put_xy_chart
from noise_desk.writers.excel.grid import WIDTHS, Grid
from noise_desk.writers.png import map_png, png_of

_ALL = len(WIDTHS)
_ROW_PIXELS, _GAP_POINTS = 20, 8
PAGE_POINTS = 1080  # the rows' heights that fill a printed page
_FULL_PAGE_POINTS = 0.7 * PAGE_POINTS  # a section that began lower down could have its chart cut in two


def put_block(grid: Grid, block: Block) -> None:
    match block:
        case document.Heading(text, level):
            if grid.row > 1 and grid.height_since_break() > _FULL_PAGE_POINTS:
                put_block(grid, document.PageBreak())
            look = {"size": 13, "colour": ACCENT} if level == 2 else {"size": 16 if level == 1 else 11}
            grid.put(Cell(text, is_strong=True), 1, _ALL, **look)
        case document.Paragraph(text, tone):
            grid.put(Cell(text, tone=tone), 1, _ALL)
        case document.Facts(pairs) | document.KeyFigures(pairs):
            look = {"size": 12, "is_strong": True} if isinstance(block, document.KeyFigures) else {}
            for label, cell in pairs:
                grid.put(Cell(label, tone=Tone.MUTED), 1, 2, has_rule=True)
                grid.put(cell, 3, _ALL - 2, has_rule=True, **look)
                grid.row += 1
            grid.row -= 1
        case document.Table(columns, rows):
            header = [Cell(column.title, is_strong=True) for column in columns]
            _put_row(grid, header, columns, fill=SHADE)
            for row in rows:
                _put_row(grid, row, columns)
            grid.row -= 1
        case document.RowChart():
            put_chart(grid, block)
        case document.XyChart():
            put_xy_chart(grid, block)
        case document.HistoryChart():
            return  # the table of its stretches follows
        case document.Picture(image, caption):
            put_picture(grid, image, 600, 300)
            grid.put(Cell(caption, tone=Tone.MUTED), 1, _ALL)
            grid.row += 1
        case document.MapFigure(surface):
            put_picture(grid, map_png(surface, grid.lang), 900, 620)
        case document.Instruction(headline, lines, sign):
            if sign:
                put_picture(grid, png_of(sign), 200, 200)
            for place, text in enumerate((headline, *lines)):
                grid.put(Cell(text, is_strong=not place), 1, _ALL, size=14 if place else 22)
                grid.row += 1
        case document.Signatures(statement, lines):
            put_block(grid, document.Paragraph(statement, Tone.MUTED))
            for place, (on_line, _) in enumerate(lines):
                grid.put(Cell(f"\n\n{on_line}"), 1 + 3 * place, 2, has_rule=True)
            grid.row += 1
            for place, (_, label) in enumerate(lines):
                grid.put(Cell(label, tone=Tone.MUTED), 1 + 3 * place, 2)
            grid.row += 1
        case document.PageBreak():
            grid.sheet.row_breaks.append(Break(grid.row - 1))
            return
        case document.Contents():
            return  # the sheets' tabs are
    grid.row += 1
    if not isinstance(block, document.Heading):
        grid.sheet.row_dimensions[grid.row].height = _GAP_POINTS
        grid.row += 1


def put_picture(grid: Grid, image: Blob, width: int, height: int) -> None:
    if (size := picture_size(image)) is None:
        put_block(grid, document.Paragraph(grid.lang.say("The picture cannot be read.")))
        return
    picture, scale = Image(io.BytesIO(image.content)), min(width / size[0], height / size[1])
    picture.width, picture.height = round(scale * size[0]), round(scale * size[1])
    grid.sheet.add_image(picture, f"A{grid.row}")
    grid.row += picture.height // _ROW_PIXELS + 2


def _spans(columns: Sequence[Column]) -> list[int]:
    """Spare columns go to text, so that each figure is one plain cell and a formula's range is one column."""
    spans = [1] * len(columns)
    texts = [place for place, column in enumerate(columns) if not column.is_numeric]
    for _ in range(_ALL - len(columns) if texts else 0):
        spans[max(texts, key=lambda place: columns[place].weight / (spans[place] + (place == 0)))] += 1
    return spans


def _put_row(grid: Grid, cells: Sequence[Cell], columns: Sequence[Column], **look: str) -> None:
    first = 1
    for cell, column, span in zip(cells, columns, _spans(columns), strict=True):
        grid.put(cell, first, span, has_rule=True, is_right=column.is_numeric, **look)
        first += span
    grid.row += 1
