"""Native charts. Their data stand beside the printed columns and follow the formulas."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from noise_desk.core.rounding import denoised, round_half_up
from noise_desk.document import axes
from noise_desk.document.blocks import Axis, Cell, RowChart, Stroke, Tone, XyChart
from noise_desk.document.colours import ACCENT, INKS, PALETTE, RULE
from noise_desk.writers.excel.grid import WIDTHS, Grid, Look, xml_safe

_DATA_COLUMN = len(WIDTHS) + 3
_ROWS_HIGH = 16
_DATA_LOOK = Look(size=8, colour=INKS[Tone.MUTED], number_format="0.0")


def put_chart(grid: Grid, chart: RowChart) -> None:
    grid.put(Cell(chart.title, is_strong=True), 1, len(WIDTHS))
    grid.row += 1
    for place, row in enumerate(chart.rows):
        grid.write(grid.row + place, _DATA_COLUMN, " ".join(row.label.split())[:40], _DATA_LOOK)
    native: Any = _bars(grid, chart) if chart.is_bars else _bands(grid, chart)
    labels = StrData(
        len(chart.rows),
        [StrVal(at, grid.sheet.cell(grid.row + at, _DATA_COLUMN).value) for at in range(len(chart.rows))],
    )
    for series in native.series:
        series.cat = AxDataSource(strRef=StrRef(str(_column(grid, 0, len(chart.rows))), labels))
    native.y_axis.title, native.y_axis.number_format = xml_safe(chart.axis.title), "General"
    native.y_axis.title.overlay = False
    native.y_axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill=RULE[1:])))
    native.x_axis.delete = native.y_axis.delete = False
    native.width, native.height = 24, 7.8
    grid.sheet.add_chart(native, f"A{grid.row}")
    grid.row += _ROWS_HIGH - 1


def _column(grid: Grid, offset: int, count: int) -> Reference:
    return Reference(grid.sheet, min_col=_DATA_COLUMN + offset, min_row=grid.row, max_row=grid.row + count - 1)


def _series(grid: Grid, offset: int, title: str, values: Sequence[float | None], keys: Sequence[str] = ()) -> Any:
    for place, value in enumerate(values):
        template = f"IFERROR(ROUND([{keys[place]}],1),NA())" if keys and value is not None else None
        grid.write(grid.row + place, _DATA_COLUMN + offset, value, _DATA_LOOK, template)
    series: Any = Series(_column(grid, offset, len(values)), title=xml_safe(title))
    points = [NumVal(place, v=value) for place, value in enumerate(values) if value is not None]
    series.val.numRef.numCache = NumData(ptCount=len(values), pt=points)
    return series


def _bars(grid: Grid, chart: RowChart) -> BarChart:
    native: Any = BarChart(barDir="bar", gapWidth=60)
    native.series.append(_series(grid, 1, chart.title, [row.high for row in chart.rows]))
    native.series[0].graphicalProperties = GraphicalProperties(solidFill=ACCENT[1:])
    native.x_axis.scaling.orientation, native.y_axis.crosses, native.legend = "maxMin", "max", None
    return native  # type: ignore[no-any-return]


def _bands(grid: Grid, chart: RowChart) -> LineChart:
    lang, rows = grid.lang, chart.rows
    is_live = all(row.key for row in rows)
    native: Any = LineChart(hiLowLines=ChartLines())
    marked = (
        (lang.say("Upper bound"), "triangle", [row.high for row in rows], [f"{row.key}.high" for row in rows]),
        ("LEX,8h", "circle", [row.point and round_half_up(row.point) for row in rows], ["lex"] * len(rows)),
        (lang.say("Lower bound"), "dash", [row.low for row in rows], [f"{row.key}.low" for row in rows]),
    )
    for offset, (title, symbol, values, keys) in enumerate(marked, 1):
        series = _series(grid, offset, title, values, keys if is_live else ())
        series.marker = Marker(symbol, 8, GraphicalProperties(solidFill=ACCENT[1:]))  # type: ignore[arg-type]
        series.graphicalProperties = GraphicalProperties(solidFill=ACCENT[1:], ln=LineProperties(noFill=True))
        native.series.append(series)
    guides: Any = LineChart()
    for offset, ((value, label), tone) in enumerate(zip(chart.guides, (Tone.CAUTION, Tone.ALERT), strict=False), 4):
        series = _series(grid, offset, label, [value] * len(rows))
        series.marker = Marker("none")
        series.graphicalProperties = GraphicalProperties(
            ln=LineProperties(15000, solidFill=INKS[tone][1:], prstDash="dash")
        )
        guides.series.append(series)
    native += guides
    native.y_axis.scaling.min, native.y_axis.scaling.max = chart.axis.low, chart.axis.high
    native.legend.position, native.legend.overlay = "r", False
    return native  # type: ignore[no-any-return]


def _round_ends(axis: Axis) -> tuple[float, float, float]:
    """A spreadsheet counts its ticks from the lower end."""
    if axis.is_logarithmic:
        return 10.0 ** math.floor(axis.low), 10.0 ** math.ceil(axis.high), 10
    first, second, *_ = axes.axis("", axis.low, axis.high).ticks
    step = denoised(second - first)
    return denoised(step * math.floor(axis.low / step)), denoised(step * math.ceil(axis.high / step)), step


def put_xy_chart(grid: Grid, chart: XyChart) -> None:
    """Its data stand to the right of all that the sheet holds so far, since they are longer than the chart is high."""
    grid.put(Cell(chart.title, is_strong=True), 1, len(WIDTHS))
    grid.row += 1
    native: Any = ScatterChart(scatterStyle="lineMarker")
    for place, curve in enumerate(chart.curves):
        offset = max(grid.sheet.max_column + 1 - _DATA_COLUMN, 0)
        across = _series(grid, offset, "", [10**x if chart.x.is_logarithmic else x for x, _ in curve.points]).val
        upward = _series(grid, offset + 1, "", [y for _, y in curve.points]).val
        series = XYSeries(
            xVal=AxDataSource(numRef=across.numRef), yVal=upward, tx=SeriesLabel(v=xml_safe(curve.label)), smooth=False
        )
        colour = PALETTE[curve.colour][1:]
        is_dotted = curve.stroke in (Stroke.POINTS, Stroke.BARS)
        line = LineProperties(15000, solidFill=colour, prstDash="dash" if curve.stroke is Stroke.DASHED else "solid")
        series.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True) if is_dotted else line)
        series.marker = Marker("circle", 6, GraphicalProperties(solidFill=colour)) if is_dotted else Marker("none")
        native.series.append(series)
        native.legend.legendEntry = [*native.legend.legendEntry, *[LegendEntry(place, delete=True)] * (not curve.label)]
    for own, axis in ((native.x_axis, chart.x), (native.y_axis, chart.y)):
        own.title, own.delete, own.crosses, own.number_format = xml_safe(axis.title), False, "min", "General"
        own.title.overlay, own.scaling.logBase = False, 10 if axis.is_logarithmic else None
        own.scaling.min, own.scaling.max, own.majorUnit = _round_ends(axis)
        own.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill=RULE[1:])))
    native.legend.overlay, native.width, native.height = False, 24, 7.8
    grid.sheet.add_chart(native, f"A{grid.row}")
    grid.row += _ROWS_HIGH - 1
