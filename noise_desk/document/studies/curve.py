"""Design curves and table values."""

from collections.abc import Collection, Iterator
from functools import partial

from noise_desk.core.findings import Finding, Topic, warning
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.curve import Fit, Value, fit_curve, read_off, table_value
from noise_desk.core.lab.studies import CurveStudy
from noise_desk.core.progress import Progress
from noise_desk.core.statistics.levels import Floats
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, Column, Curve, Facts, Heading, Paragraph, Stroke, Tone, XyChart
from noise_desk.document.studies.ellipse import ellipse_blocks
from noise_desk.document.studies.report import (
    Caption,
    Pairs,
    Report,
    Section,
    entered_facts,
    entered_table,
    measured,
    traced,
)
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim


def inputs(_project: Project, study: CurveStudy, lang: Language) -> Iterator[Block]:
    yield entered_facts(study, ("unit", "is_logarithmic", "x_u", "y_u", "averaged"), lang)
    lists = (
        (lang.say("Points of the curve"), study.points, ("x", "y")),
        (lang.say("Read the curve at"), study.readouts, ("name", "x")),
        (lang.say("Table values"), study.table_values, ("name", "values", "reproducibility")),
    )
    for title, rows, names in lists:
        yield from (Heading(title, 3), entered_table(rows, names, lang)) if rows else ()


def reports(_project: Project, study: CurveStudy, lang: Language, _progress: Progress) -> Iterator[Report]:
    fit = fit_curve(study) if study.points or study.readouts or not study.table_values else None
    readings = [
        *(partial(read_off, study, fit, each) for each in study.readouts if fit),
        *(partial(table_value, each) for each in study.table_values),
    ]
    values: list[Value] = []
    findings: list[Finding] = list(fit.findings if fit else ())
    for reading in readings:
        try:
            values.append(reading())
        except Unsound as unsound:
            findings += unsound.findings
    findings += [warning(Topic.EXTRAPOLATED, each.source, "x") for each in values if each.is_extrapolated]
    headline: Pairs = ()
    if values:
        first = values[0]
        name = Verbatim(shortened(first.source.name)) or label_of("value", lang)
        headline = (
            (name, measured(lang, first.value, first.u, study.unit)),
            ("u", measured(lang, first.u, unit=study.unit)),
        )
    sections: list[Section] = []
    if fit:
        headline += (
            (lang.say("Uncertainty of the curve"), measured(lang, fit.largest_uncertainty, unit=study.unit)),
            (lang.say("Scatter about the curve s"), measured(lang, fit.s, unit=study.unit)),
        )
        sections.append((lang.say("Curve"), tuple(_fit(study, fit, values, lang))))
        sections += [(lang.say("Coefficients"), tuple(ellipse_blocks(fit, lang)))] * (fit.x.shape[1] == 1)
    if values:
        rows = [
            (
                cells.verbatim(each.source.name),
                measured(lang, each.value, each.u, study.unit),
                measured(lang, each.u, unit=study.unit),
            )
            for each in values
        ]
        table = cells.table(
            (Column(label_of("name", lang), 3), cells.numeric(label_of("value", lang)), cells.numeric("u")), rows
        )
        sections.append((label_of("values", lang), (table,)))
    yield Report(headline, tuple(sections), tuple(findings))


def _fit(study: CurveStudy, fit: Fit, values: list[Value], lang: Language) -> Iterator[Block]:
    count = fit.x.shape[1]
    predictors = [f"{'lg ' * study.is_logarithmic}x{place if count > 1 else ''}" for place in range(1, count + 1)]
    rows = [
        (
            Cell(name),
            measured(lang, float(fit.coefficients[at]), float(fit.coefficients_u[at])),
            measured(lang, float(fit.coefficients_u[at])),
            cells.EMPTY if fit.widened_u is None else measured(lang, float(fit.widened_u[at])),
        )
        for at, name in enumerate((lang.say("Constant"), *predictors))
    ]
    titles = (lang.say("Coefficient"), lang.say("u from the scatter"), lang.say("u from u(x) and u(y)"))
    yield cells.table((Column(lang.say("Term")), *map(cells.numeric, titles)), rows)
    bands = fit.bands(fit.over_range())
    widths = {
        lang.say("Confidence band"): bands.confidence,
        lang.say("Prediction band"): bands.prediction,
        lang.say("Confidence band with u(x), u(y)"): bands.widened_confidence,
        lang.say("Prediction band with u(x), u(y)"): bands.widened_prediction,
    }
    known = {label: width for label, width in widths.items() if width is not None}
    pairs = [
        (
            label,
            Cell(
                "± "
                + lang.say(
                    "{low} to {high}",
                    low=measured(lang, float(width.min())).text,
                    high=measured(lang, float(width.max())).text,
                )
            ),
        )
        for label, width in known.items()
    ]
    pairs += [("r(a, b)", cells.figure(lang, float(fit.correlations[0, 1]), decimals=3))] * (count == 1)
    pairs += [(lang.say("u(y) as used"), measured(lang, fit.y_u))] * (fit.y_u is not None)
    yield Facts(tuple(pairs))

    yield from _charts(study, fit, values, known, predictors[0] if count == 1 else None, lang)
    yield Paragraph(lang.say("The bands use t for 84 %, so that a half-width is a standard uncertainty."), Tone.MUTED)


def _charts(
    study: CurveStudy, fit: Fit, values: list[Value], widths: dict[str, Floats], x_title: str | None, lang: Language
) -> Iterator[Block]:
    """With several predictors there is no one x, so the fitted value stands in."""
    places = fit.over_range()
    fitted, fitted_at_points = fit.bands(places).fitted, fit.bands(fit.x).fitted
    across, across_at_points = (places[:, 0], fit.x[:, 0]) if x_title else (fitted, fitted_at_points)
    order = across.argsort()
    read = [(float(each.x[0]) if x_title else each.value, each) for each in values if each.x is not None]
    x = axes.around(x_title or lang.say("Fitted value"), [*across.tolist(), *(place for place, _ in read)])
    if x_title and study.is_logarithmic:
        x = axes.logarithmic(lang.say("x (logarithmic)"), x, lang)

    def line(heights: Floats) -> tuple[tuple[float, float], ...]:
        return traced(across[order], heights[order])

    def chart(title: str, middle: Floats, measured_y: Floats, shown: Collection[str], *marks: Curve) -> XyChart:
        points = traced(across_at_points, measured_y)
        curves = [Curve(lang.say("Curve"), line(middle)), Curve(label_of("values", lang), points, Stroke.POINTS)]
        curves += [
            Curve(label * (sign > 0), line(middle + sign * width), colour=at)
            for at, (label, width) in enumerate(widths.items(), 1)
            for sign in (1, -1)
            if label in shown
        ]
        curves += marks
        heights = (height for curve in curves for _, height in curve.points)
        return XyChart(
            title, x, axes.around(f"y in {study.unit}" if study.unit.strip() else "y", heights), tuple(curves)
        )

    marks = [Curve("", ((place, each.value - each.u), (place, each.value + each.u))) for place, each in read]
    if read:
        centres = tuple((place, each.value) for place, each in read)
        marks.append(Curve(lang.say("Read off, ± u"), centres, Stroke.POINTS, colour=1))
    yield chart(lang.say("The curve and its widest band"), fitted, fit.y, list(widths)[-1:], *marks)
    yield Caption(lang.say("The band shows how far a new value may lie from the curve: one standard uncertainty."))
    yield chart(lang.say("Values and bands, less the curve"), 0 * fitted, fit.y - fitted_at_points, widths)
    yield Caption(
        lang.say(
            "The points should scatter about zero without a pattern; an arc means that the curve has the wrong form."
        )
    )
