"""Rows of cells that are measured once. reportlab's table measures and styles each cell anew on every page."""

from collections.abc import Sequence

from msgspec import Struct
from reportlab.lib.colors import HexColor
from reportlab.platypus import Flowable

from noise_desk.writers.pdf.type_setting import Line, draw_lines

_ABOVE, _BELOW, _SHADED_MARGIN = 1.2, 2.2, 5.5
_TALL = 300.0  # rows that together fill this much may be parted anywhere
_FEWEST_ROWS = 2  # on either side of a break

Placed = tuple[Line | Flowable, float, float]  # with its left edge and its width


class Row(Struct):
    cells: Sequence[Placed]
    rule: tuple[str, float] | None = None  # above it
    joins_next: bool = False
    is_header: bool = False
    height: float = 0

    def __post_init__(self) -> None:
        self.height = _ABOVE + _BELOW + max((cell.height for cell, _, _ in self.cells), default=0)


class Rows(Flowable):
    """The header is repeated after a break."""

    def __init__(self, rows: Sequence[Row], width: float, shade: str = "") -> None:
        super().__init__()
        self._rows, self.width, self.height = rows, width, sum(row.height for row in rows)
        self._shade, self._margin = shade, _SHADED_MARGIN * bool(shade)
        self.height += 2 * self._margin

    def split(self, _width: float, height: float) -> list[Flowable]:
        header = [row for row in self._rows[:1] if row.is_header]
        fitting, filled = 0, 0.0
        for count, row in enumerate(self._rows, 1):
            if (filled := filled + row.height) > height:
                break
            has_enough = min(count - len(header), len(self._rows) - count) >= _FEWEST_ROWS
            if (has_enough and not row.joins_next) or (not fitting and not row.is_header and filled > _TALL):
                fitting = count
        if not fitting:
            return []
        rest = Rows([*header, *self._rows[fitting:]], self.width)
        rest.spaceAfter = self.getSpaceAfter()
        return [Rows(self._rows[:fitting], self.width), rest]

    def draw(self) -> None:
        canvas, top, lines = self.canv, self.height - self._margin, []
        if self._shade:
            canvas.setFillColor(HexColor(self._shade))
            canvas.rect(0, 0, self.width, self.height, stroke=0, fill=1)
        for place, row in enumerate(self._rows):
            follows_header = place == 1 and self._rows[0].is_header
            if place and (rule := self._rows[0].rule if follows_header else row.rule):
                canvas.setStrokeColor(HexColor(rule[0]))
                canvas.setLineWidth(rule[1])
                canvas.line(0, top, self.width, top)
            for cell, left, width in row.cells:
                bottom = top - row.height + _BELOW if row.is_header else top - _ABOVE - cell.height
                if isinstance(cell, Line):
                    lines.append((cell, left, bottom, width))
                else:
                    draw_lines(canvas, lines)  # first, so that the text can be read out in its order
                    lines = []
                    cell.drawOn(canvas, left, bottom)
            top -= row.height
        draw_lines(canvas, lines)
