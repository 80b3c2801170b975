"""An x-y chart as a vector drawing."""

from collections.abc import Iterable

from reportlab.lib.colors import HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Flowable

from noise_desk.document.blocks import Tone, XyChart
from noise_desk.document.colours import INKS, PALETTE, RULE
from noise_desk.document.xy_layout import LINES_HIGH, Fill, Line, lay_out
from noise_desk.wording.language import Language
from noise_desk.writers.pdf.type_setting import REGULAR, STRONG, printable

_SIZE, _LINE = 8.5, 11.0


class XyDrawing(Flowable):
    def __init__(self, chart: XyChart, lang: Language, width: float) -> None:
        super().__init__()
        self.width, self.height = width, LINES_HIGH * _LINE
        self._layout = lay_out(chart, width, _LINE, lambda text: stringWidth(printable(text), REGULAR, _SIZE), lang)

    def draw(self) -> None:
        canvas, layout = self.canv, self._layout
        for label in layout.labels:
            canvas.setFont(STRONG if label.is_title else REGULAR, _SIZE)
            canvas.setFillColor(HexColor(INKS[Tone.PLAIN if label.is_title else Tone.MUTED]))
            canvas.drawString(label.left, self.height - label.top - _SIZE, printable(label.text))
        canvas.transform(1, 0, 0, -1, 0, self.height)
        canvas.setStrokeColor(HexColor(RULE))
        canvas.setLineWidth(0.3)
        canvas.lines([(*start, *end) for start, end in layout.grid])
        canvas.setLineWidth(1)
        self._draw_shapes(layout.legend)
        plot = canvas.beginPath()
        plot.rect(*layout.plot)
        canvas.clipPath(plot, stroke=0)
        self._draw_shapes(layout.data)

    def _draw_shapes(self, shapes: Iterable[Line | Fill]) -> None:
        canvas = self.canv
        for shape in shapes:
            canvas.setFillColor(HexColor(PALETTE[shape.colour]))
            canvas.setStrokeColor(HexColor(PALETTE[shape.colour]))
            if isinstance(shape, Fill):
                canvas.roundRect(*shape.box, shape.box[2] / 2 * shape.is_round, stroke=0, fill=1)
                continue
            path = canvas.beginPath()
            for place, point in enumerate(shape.points):
                (path.lineTo if place else path.moveTo)(*point)
            canvas.setDash(list(shape.dashes))
            canvas.drawPath(path)
