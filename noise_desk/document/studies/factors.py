"""The method study: the tests' factors of s, each at a confidence of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from noise_desk.core.lab.scatter_study import FactorCurve, ScatterStudy
from noise_desk.core.statistics.factors import factor
from noise_desk.core.statistics.quantiles import HIGHEST_CONFIDENCE
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Axis, Block, Cell, Column, Curve, Paragraph, Tone, XyChart
from noise_desk.document.studies.report import Caption, fine_share, upright
from noise_desk.wording.language import Language
from noise_desk.wording.method_names import method_name

_COUNTS = (*range(3, 13), 14, 16, 20)  # at n = 2 the factors are so large that they would flatten the rest


def factor_blocks(found: ScatterStudy, lang: Language) -> Iterator[Block]:
    if not found.curves:
        return
    scatter = lang.number(found.s_db, 2)
    has_land = any(each.method == "land" for each in found.curves)
    title = lang.say("Factor by the number of readings, at s = {s} dB", s=scatter)
    x = axes.axis(lang.say("Readings"), _COUNTS[0] - 1, _COUNTS[-1] + 1, 11)
    by_count = _chart(title, x, [(n, n, found.s_db) for n in _COUNTS], found.n, found.curves, lang)
    yield by_count
    yield Caption(lang.say("With few readings the factors climb steeply, so each further reading gains most there."))
    if has_land and len(found.curves) > 1:
        yield _against_first(by_count, len(found.curves), lang)
        yield Caption(
            lang.say("Near 100 % a simple test can stand in for the exact one; under it, its margin is too small.")
        )
    x = axes.axis("s in dB", 0, max(8, 1.2 * found.s_db))
    cases = [(s_db, found.n, s_db) for s_db in np.linspace(x.high / 100, x.high, 25).tolist()]
    yield _chart(
        lang.say("Factor by the scatter, with {n} readings", n=found.n), x, cases, found.s_db, found.curves, lang
    )
    yield Caption(
        lang.say(
            "Only the exact factor changes with the scatter, so a simple test matches it only where the two cross."
        )
    )
    yield from _table(found, has_land, lang)


def _table(found: ScatterStudy, has_land: bool, lang: Language) -> Iterator[Block]:
    titles = (
        lang.say("Certainty:\nclaimed"),
        lang.say("Factor"),
        lang.say("Margin"),
        lang.say("Equals the exact\nfactor at"),
    )
    rows = [
        (
            Cell(method_name(each.method, lang)),
            Cell(_percent(each.confidence, lang)),
            cells.figure(lang, each.factor, decimals=3),
            cells.figure(lang, each.factor * found.s_db, "dB"),
            _meeting(each, lang) if has_land and each.method != "land" else cells.EMPTY,
        )
        for each in found.curves
    ]
    yield cells.table((Column(lang.say("Method"), 2), *map(cells.numeric, titles)), rows)
    yield Paragraph(
        lang.say(
            "A test's margin is its factor times s. Each curve has its own certainty. "
            "The table is for {n} readings and s = {s} dB.",
            n=found.n,
            s=lang.number(found.s_db, 2),
        ),
        Tone.MUTED,
    )


def _percent(confidence: float, lang: Language) -> str:
    return f"{lang.exact(100 * confidence)} %"


def _meeting(curve: FactorCurve, lang: Language) -> Cell:
    if curve.meets_land_at is None:
        return Cell(f"> {_percent(HIGHEST_CONFIDENCE, lang)}", tone=Tone.MUTED)
    return fine_share(lang, curve.meets_land_at, 2)


def _against_first(chart: XyChart, count: int, lang: Language) -> XyChart:
    """The chart's first `count` curves as shares of the first, which is Land's. As factors they hide each other."""
    exact = dict(chart.curves[0].points)
    curves = tuple(
        replace(curve, points=tuple((place, 100 * height / exact[place]) for place, height in curve.points))
        for curve in chart.curves[:count]
    )
    y = axes.around(lang.say("Share of the exact factor in %"), (y for each in curves for _, y in each.points))
    own = (upright(y, each.label, each.points[0][0]) for each in chart.curves[count:])
    return XyChart(lang.say("The same factors against the exact one"), chart.x, y, (*curves, *own))


def _chart(
    title: str,
    x: Axis,
    cases: Sequence[tuple[float, int, float]],
    own_place: float,
    chosen: Sequence[FactorCurve],
    lang: Language,
) -> XyChart:
    """A case is its place on the axis, n and s."""
    curves = [
        Curve(
            f"{method_name(each.method, lang)}, {_percent(each.confidence, lang)}",
            tuple((place, factor(each.method, n, s_db, each.confidence)) for place, n, s_db in cases),
            colour=at,
        )
        for at, each in enumerate(chosen)
    ]
    y = axes.axis(lang.say("Margin over s"), 0, 1.06 * max(height for each in curves for _, height in each.points))
    own = [upright(y, lang.say("Your case"), own_place)] * (cases[0][0] <= own_place <= cases[-1][0])
    return XyChart(title, x, y, (*curves, *own))
