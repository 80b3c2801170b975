"""The method study: skewed distributions beside the normal one."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from noise_desk.core.lab.scatter_study import FACTOR_DECIMALS, ScatterStudy
from noise_desk.core.statistics.densities import Lognormal, SkewedMean, normal_density
from noise_desk.core.statistics.levels import Floats, level
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Axis, Block, Cell, Column, Curve, Facts, Paragraph, Tone, XyChart
from noise_desk.document.studies.report import Caption, fine_share, measured, traced, upright
from noise_desk.wording.language import Language

_REACH, _POINTS = 3.5, 120  # standard deviations; points of a curve


def distribution_blocks(found: ScatterStudy, lang: Language) -> Iterator[Block]:
    if found.energies:
        yield from _energies(found.energies, lang)
    if found.skewed_mean:
        yield from _skewed_mean(found.skewed_mean, found.energies, lang)


def _density_axis(curves: tuple[Curve, ...], lang: Language) -> Axis:
    return axes.axis(lang.say("Density"), 0, 1.08 * max(height for each in curves for _, height in each.points), 7)


def _energies(found: Lognormal, lang: Language) -> Iterator[Block]:
    sigma, factor = found.sigma, lang.number(found.factor, FACTOR_DECIMALS)
    marks = {lang.say("Mode"): found.mode, lang.say("Median"): found.median, lang.say("Mean"): found.mean}
    ends = (
        math.log(found.mode) - _REACH * sigma,
        max(math.log(found.mode) + _REACH * sigma, math.log(found.mean) + sigma),
    )
    by_ratio = np.exp(np.linspace(*ends, _POINTS))
    highest = min(found.mean + _REACH * found.deviation, 3 * found.mean)
    by_step = np.linspace(max(found.mean - _REACH * found.deviation, -highest / 4), highest, _POINTS)

    def chart(title: str, x: Axis, energies: Floats, placed: Callable[[Floats], Floats]) -> XyChart:
        positive, normal = energies[energies > 0], normal_density(energies, found.mean, found.deviation)
        curves = (
            Curve(lang.say("Lognormal"), traced(placed(positive), found.density(positive))),
            Curve(lang.say("Normal, same mean and deviation"), traced(placed(energies), normal), colour=1),
        )
        y, places = _density_axis(curves, lang), placed(np.array(list(marks.values()))).tolist()
        labels = (f"{label} {measured(lang, value).text}" for label, value in marks.items())
        lines = (upright(y, label, place, at) for at, (label, place) in enumerate(zip(labels, places, strict=True), 2))
        return XyChart(title, x, y, (*curves, *lines))

    x_title = lang.say("Energy over its median")
    # Steps alone would miss the narrow peak of a large factor.
    both = np.union1d(by_step, by_ratio[(by_step[0] < by_ratio) & (by_ratio < highest)])
    title = lang.say("The energies at a scatter factor of {factor}", factor=factor)
    yield chart(title, axes.axis(x_title, float(by_step[0]), highest), both, np.asarray)
    yield Caption(
        lang.say(
            "The larger the factor, the further rare loud values pull the mean above the median, and the worse the "
            "normal curve fits."
        )
    )
    x = axes.logarithmic(x_title, axes.axis("", ends[0] / math.log(10), ends[1] / math.log(10)), lang)
    yield chart(lang.say("The same curves on a logarithmic axis"), x, by_ratio, np.log10)
    yield Caption(
        lang.say(
            "On this axis the lognormal curve becomes a symmetric bell about its mode, and the normal one is skewed."
        )
    )
    rows = [
        (Cell(label), measured(lang, value), cells.figure(lang, level(value), "dB", 2))
        for label, value in marks.items()
    ]
    yield cells.table((Column(""), *map(cells.numeric, (x_title, lang.say("As a level difference")))), rows)
    text = lang.say(
        "At a scatter factor of {factor}, the normal curve puts {share} of the energies under zero, "
        "where none can lie.",
        factor=factor,
        share=lang.percent(found.negative_share, 2),
    )
    yield Paragraph(text, Tone.MUTED)


def _skewed_mean(found: SkewedMean, energies: Lognormal | None, lang: Language) -> Iterator[Block]:
    across = np.linspace(1 - _REACH * found.deviation, 1 + (_REACH + 1) * found.deviation, _POINTS)
    positive = np.linspace(max(float(across[0]), 0), float(across[-1]), _POINTS)
    mean_label = lang.count("Mean of {n} value", "Mean of {n} values", found.n)
    curves = (
        Curve(mean_label, traced(positive, found.density(positive))),
        Curve(
            lang.say("Normal, same mean and deviation"),
            traced(across, normal_density(across, 1, found.deviation)),
            colour=1,
        ),
        Curve(lang.say("Single values, exp(−x)"), traced(positive, SkewedMean(1).density(positive)), colour=2),
    )
    x = axes.axis(lang.say("Value over the true mean"), float(across[0]), float(across[-1]))
    yield XyChart(lang.say("Why five readings nearly suffice"), x, _density_axis(curves, lang), curves)
    yield Caption(
        lang.say("Single values are strongly skewed, but from about five on their mean comes near the normal curve.")
    )
    pairs = [(lang.say("Skewness of the mean"), cells.figure(lang, found.skewness, decimals=2))]
    pairs += [
        (
            lang.say("Means under the normal {percent} % point", percent=lang.exact(100 * share)),
            fine_share(lang, found.share_under_normal_point(share)),
        )
        for share in (0.1, 0.9)
    ]
    yield Facts(tuple(pairs))
    if energies:
        text = lang.say(
            "Energies with a scatter factor of {factor} give this mean a skewness of {skewness}. If that is more than "
            "the chart's, it takes more readings to come as near to normal.",
            factor=lang.number(energies.factor, FACTOR_DECIMALS),
            skewness=lang.number(energies.skewness_of_mean(found.n), 2),
        )
        yield Paragraph(text, Tone.MUTED)
