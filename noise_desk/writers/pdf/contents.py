"""The table of contents. Its size is known at once, its numbers once all pages are filled."""

from collections.abc import Mapping, Sequence

from reportlab.lib.colors import HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable

from noise_desk.document.blocks import Tone
from noise_desk.document.colours import INKS
from noise_desk.writers.pdf.type_setting import REGULAR, fitted

_SIZE, _ROW, _GUTTER, _INSET = 9.0, 13.0, 24.0, 4.0
_COLUMNS = 2


def destination(part: int) -> str:
    return f"part{part}"


class ContentsDrawing(Flowable):
    def __init__(self, entries: Sequence[tuple[int, str]], numbers: Mapping[int, int], width: float) -> None:
        super().__init__()
        self._entries, self._numbers, self._rows = entries, numbers, -(-len(entries) // _COLUMNS)
        self.width, self.height = width, _ROW * self._rows

    def split(self, _width: float, height: float) -> list[Flowable]:
        fitting = _COLUMNS * int(height // _ROW)
        if fitting < 5 * _COLUMNS:
            return []
        return [
            ContentsDrawing(each, self._numbers, self.width)
            for each in (self._entries[:fitting], self._entries[fitting:])
        ]

    def draw(self) -> None:
        canvas, width = self.canv, (self.width - 2 * _INSET - _GUTTER * (_COLUMNS - 1)) / _COLUMNS
        canvas.setFont(REGULAR, _SIZE)
        canvas.setFillColor(HexColor(INKS[Tone.PLAIN]))
        canvas.setStrokeColor(HexColor(INKS[Tone.MUTED]))
        canvas.setLineWidth(0.5)
        canvas.setDash(0.5, 2.5)
        for place, (part, title) in enumerate(self._entries):
            column, row = divmod(place, self._rows)
            left, y = _INSET + column * (width + _GUTTER), self.height - _ROW * row - _SIZE
            canvas.drawString(left, y, line := fitted(title, REGULAR, _SIZE, width - 28))
            canvas.line(left + stringWidth(line, REGULAR, _SIZE) + 4, y, left + width - 18, y)
            canvas.drawRightString(left + width, y, str(self._numbers[part]))
            canvas.linkRect(
                "", destination(part), (left, y - 3, left + width, y + _SIZE), relative=1, F=4
            )  # printable, for PDF/A
