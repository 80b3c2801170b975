"""The method study: the tests' factors of s, each at a confidence of its own."""

from collections.abc import Iterator, Sequence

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
    yield Paragraph(
        lang.say(
            "A test's margin is its factor times s. Each curve has its own certainty. "
            "The table is for {n} readings and s = {s} dB.",
            n=found.n,
            s=scatter,
        ),
        Tone.MUTED,
    )
    has_land = any(each.method == "land" for each in found.curves)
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

    title = lang.say("Factor by the number of readings, at s = {s} dB", s=scatter)
    x = axes.axis(lang.say("Readings"), _COUNTS[0] - 1, _COUNTS[-1] + 1, 11)
    yield _chart(title, x, [(n, n, found.s_db) for n in _COUNTS], found.n, found.curves, lang)
    yield Caption(
        lang.say("Where a test's curve covers the exact one, that simple test can stand in for it at this scatter.")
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


def _percent(confidence: float, lang: Language) -> str:
    return f"{lang.exact(100 * confidence)} %"


def _meeting(curve: FactorCurve, lang: Language) -> Cell:
    if curve.meets_land_at is None:
        return Cell(f"> {_percent(HIGHEST_CONFIDENCE, lang)}", tone=Tone.MUTED)
    return fine_share(lang, curve.meets_land_at, 2)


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
