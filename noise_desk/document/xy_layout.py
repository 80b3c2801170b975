"""An x-y chart as plain shapes, so that paper and screen draw the same. y runs downwards."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from noise_desk.document.blocks import Axis, Curve, Stroke, XyChart
from noise_desk.wording.language import Language

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, width, height
LINES_HIGH = 20
_DASHES = (
    (),
    (6.0, 2.0),
    (1.5, 1.5),
    (6.0, 2.0, 1.5, 2.0),
    (3.0, 1.5),
    (4.0, 4.0),
)  # colour never tells curves apart alone


@dataclass(frozen=True, slots=True)
class Line:
    points: tuple[Point, ...]
    colour: int
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class Fill:
    box: Box
    colour: int
    is_round: bool = False


@dataclass(frozen=True, slots=True)
class Label:
    text: str
    left: float
    top: float
    is_title: bool = False


@dataclass(slots=True)
class Layout:
    plot: Box
    grid: list[tuple[Point, Point]] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    data: list[Line | Fill] = field(default_factory=list)  # to be clipped to the plot
    legend: list[Line | Fill] = field(default_factory=list)


def _tick_texts(axis: Axis, lang: Language) -> list[str]:
    return list(axis.tick_labels) or [lang.exact(tick).replace("-", "−") for tick in axis.ticks]


def _shapes(curve: Curve, points: list[Point], line: float, bar: Box) -> list[Line | Fill]:
    """`bar` is as wide as a bar, and its top is the zero line."""
    if curve.stroke is Stroke.POINTS:
        return [
            Fill((x - line / 5, y - line / 5, line / 2.5, line / 2.5), curve.colour, is_round=True) for x, y in points
        ]
    if curve.stroke is Stroke.BARS:
        return [Fill((x - bar[2] / 2, min(y, bar[1]), bar[2], abs(y - bar[1])), curve.colour) for x, y in points]
    is_reference = curve.stroke is Stroke.DASHED
    return [Line(tuple(points), curve.colour, (4.0, 3.0 + curve.colour % 3) if is_reference else _DASHES[curve.colour])]


def _wrapped(text: str, width: float, advance: Callable[[str], float]) -> list[str]:
    rows: list[str] = []
    for word in filter(None, text.split(" ")):
        if rows and advance(f"{rows[-1]} {word}") <= width:
            rows[-1] += f" {word}"
        else:
            rows.append(word)
    return rows


def _legend_places(
    chart: XyChart, left: float, width: float, line: float, advance: Callable[[str], float]
) -> list[tuple[Curve, float, int]]:
    """Each labelled curve with its x and its row."""
    places, x, row = [], left, 0
    for curve in (each for each in chart.curves if each.label):
        needed = 2.4 * line + advance(curve.label)
        x, row = (left, row + 1) if x + needed > width and x > left else (x, row)
        places.append((curve, x, row))
        x += needed + line
    return places


def lay_out(chart: XyChart, width: float, line: float, advance: Callable[[str], float], lang: Language) -> Layout:
    """`line` is the height of a line of text, and `advance` gives a text's width.

    A second line of the chart's title is a sentence that says what to see. The plot gives way to it and to the legend.
    """
    title, _, sentence = chart.title.partition("\n")
    sentence_rows = _wrapped(sentence, width, advance)
    y_texts = _tick_texts(chart.y, lang)
    left, top = max(map(advance, y_texts), default=0) + line / 2, (2.9 + 1.1 * len(sentence_rows)) * line
    entries = _legend_places(chart, left, width, line, advance)
    under_plot = (3 + 1.1 * max((row + 1 for _, _, row in entries), default=0)) * line
    layout = Layout((left, top, width - left - 2 * line, max(LINES_HIGH * line - top - under_plot, 4 * line)))
    right, bottom = left + layout.plot[2], top + layout.plot[3]

    def placed(x: float, y: float) -> Point:
        across, up = ((value - axis.low) / (axis.high - axis.low) for value, axis in ((x, chart.x), (y, chart.y)))
        return left + (right - left) * min(max(across, -50), 50), bottom - (bottom - top) * min(max(up, -50), 50)

    layout.labels.append(Label(title, 0, 0, is_title=True))
    layout.labels += [Label(text, 0, (1.1 + 1.1 * row) * line) for row, text in enumerate(sentence_rows)]
    layout.labels.append(Label(chart.y.title, 0, top - 1.4 * line))
    layout.labels.append(Label(chart.x.title, right - advance(chart.x.title), bottom + 1.2 * line))
    for tick, text in zip(chart.y.ticks, y_texts, strict=True):
        y = placed(chart.x.low, tick)[1]
        layout.grid.append(((left, y), (right, y)))
        layout.labels.append(Label(text, left - advance(text) - line / 3, y - line / 2))
    free_from = 0.0
    for tick, text in zip(chart.x.ticks, _tick_texts(chart.x, lang), strict=True):
        x, half = placed(tick, chart.y.low)[0], advance(text) / 2
        if x - half >= free_from:  # labels that would collide are passed over
            layout.grid.append(((x, top), (x, bottom)))
            layout.labels.append(Label(text, x - half, bottom + 0.2 * line))
            free_from = x + half + line / 3

    for curve in chart.curves:
        points = [placed(*point) for point in curve.points]
        spacing = min((abs(b[0] - a[0]) for a, b in pairwise(points)), default=3 * line)
        layout.data += _shapes(curve, points, line, (0, min(placed(0, 0)[1], bottom), min(0.8 * spacing, 3 * line), 0))
    for curve, x, row in entries:
        y = bottom + (2.4 + 1.1 * row) * line
        across = (x + line,) if curve.stroke in (Stroke.POINTS, Stroke.BARS) else (x, x + 2 * line)
        layout.legend += _shapes(curve, [(each, y + line / 2) for each in across], line, (0, y + line, line, 0))
        layout.labels.append(Label(curve.label, x + 2.4 * line, y))
    return layout
