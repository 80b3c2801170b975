"""The method study: the bootstrap's virtual means, and the Monte Carlo experiment."""

import math
from collections.abc import Iterator

import numpy as np

from noise_desk.core.lab.method_study import SeriesStudy
from noise_desk.core.statistics import bootstrap
from noise_desk.core.statistics.levels import Floats, energy
from noise_desk.core.statistics.simulation import (
    RUNS_KEPT,
    Experiment,
    running_errors_db,
)
from noise_desk.document import axes, cells
from noise_desk.document.blocks import (
    Block,
    Cell,
    Column,
    Curve,
    Heading,
    Paragraph,
    Stroke,
    Tone,
    XyChart,
)
from noise_desk.document.sections import comparison
from noise_desk.document.studies.report import Caption
from noise_desk.wording.language import Language
from noise_desk.wording.method_names import method_name

_LONGEST_MATRIX = 5


def _cumulative(title: str, axis_title: str, ascending: Floats, marks: dict[str, float], lang: Language) -> XyChart:
    places = np.unique(np.linspace(0, len(ascending) - 1, 200).round().astype(int)).tolist()
    steps = [(float(ascending[at]), 100 * (at + part) / len(ascending)) for at in places for part in (0, 1)]
    inner = [value for value, _ in (steps if len(ascending) < 1000 else steps[2:-2])]
    lines = (
        Curve(label, ((x, 0), (x, 100)), Stroke.DASHED, place) for place, (label, x) in enumerate(marks.items(), 1)
    )
    x = axes.around(axis_title, (*inner, *marks.values()))
    y = axes.axis(lang.say("Share at or under it, in %"), 0, 100, 6)
    return XyChart(title, x, y, (Curve("", tuple(steps)), *lines))


def bootstrap_blocks(found: SeriesStudy, lang: Language) -> Iterator[Block]:
    series, means_db = found.series, found.virtual_means_db()
    bounds = next(band.bounds for band in found.bands if band.method.id == "bootstrap")
    ends = {lang.say("Lower bound"): bounds.lower_db, lang.say("Upper bound"): bounds.upper_db} if bounds else {}
    marks = {
        f"{label}: {lang.number(value)}": value
        for label, value in (ends | {"LAeq": series.leq_db}).items()
        if value is not None
    }
    text = lang.say(
        "Each way to draw {n} readings from yours, with repeats and without order, gives one virtual mean.", n=series.n
    )
    text += f" {lang.say('The plot shows a seeded sample of them.')}" * (series.n > bootstrap.LISTED_UP_TO)
    yield Paragraph(text, Tone.MUTED)
    yield _cumulative(lang.say("Virtual means"), "LAeq in dB(A)", means_db, marks, lang)
    yield Caption(
        lang.say(
            "The bounds cut off the lowest and the highest virtual means, so they never lie outside your readings."
        )
    )
    if series.n <= _LONGEST_MATRIX:
        matrix = bootstrap.occupancies(series.n)
        virtual_db = 10 * np.log10(matrix @ [energy(each) for each in series.levels_db] / series.n)
        rows = [
            (
                cells.whole(rank),
                *(cells.whole(int(count)) for count in matrix[at]),
                cells.figure(lang, float(virtual_db[at]), decimals=2),
            )
            for rank, at in enumerate(np.argsort(virtual_db, kind="stable"), 1)
        ]
        titles = (
            lang.say("No."),
            *(f"{lang.exact(each, 1)} dB" for each in series.levels_db),
            lang.say("Virtual mean"),
        )
        yield Heading(lang.say("How often each reading occurs"), 3)
        yield cells.table([cells.numeric(title) for title in titles], rows)


def experiment_blocks(found: Experiment, lang: Language) -> Iterator[Block]:
    text = lang.say(
        "{runs} samples of {n} normally distributed levels with σ = {sigma} dB, seed {seed}. The actual certainty is "
        "the share whose upper bound reaches the true energy mean; its standard error is at most {error}.",
        runs=found.runs,
        n=found.n,
        sigma=lang.number(found.sigma_db, 2),
        seed=found.seed,
        error=lang.percent(found.standard_error, 2),
    )
    text += (
        f" {lang.say('The bootstrap uses {count} sampled multisets.', count=bootstrap.MULTISETS_PER_SERIES)}"
        * bootstrap.is_sampled_at_once(found.n)
    )
    text += f" {lang.say('Medians and plots use the first {count} samples.', count=RUNS_KEPT)}" * (
        found.runs > RUNS_KEPT
    )
    yield Paragraph(text)
    rows = [
        (
            Cell(method_name(name, lang)),
            Cell(f"{lang.exact(100 * held.nominal)} %"),
            comparison.held_cell(held.coverage, held.nominal, lang, 1),
            cells.figure(lang, held.median_margin_db, "dB"),
        )
        for name, held in found.methods.items()
    ]
    yield cells.table(
        (
            Column(lang.say("Method"), 2),
            *map(
                cells.numeric,
                (lang.say("Certainty:\nclaimed"), lang.say("Certainty:\nactual"), lang.say("Median margin")),
            ),
        ),
        rows,
    )
    truth = lang.say("True value")
    yield _cumulative(
        lang.say("Distribution of the mean"),
        lang.say("LAeq less the true level, in dB"),
        found.leq_errors_db,
        {truth: 0},
        lang,
    )
    yield Caption(lang.say("Where the curve crosses the true value, read off how often a sample comes out too quiet."))
    yield _cumulative(
        lang.say("Distribution of the scatter factor"),
        lang.say("Scatter factor"),
        10 ** (found.scatters_db / 10),
        {truth: energy(found.sigma_db)},
        lang,
    )
    yield Caption(lang.say("The flatter the curve, the less one sample tells about the true scatter factor."))
    counts = np.unique(np.logspace(0, 4, 160).round().astype(int)).tolist()
    paths = running_errors_db(found.sigma_db, counts, 5, found.seed)
    x = axes.logarithmic(lang.say("Readings (logarithmic)"), axes.axis("", 0, 4), lang)
    curves = (
        Curve("", tuple(zip(map(math.log10, counts), path.tolist(), strict=True)), colour=at)
        for at, path in enumerate(paths)
    )
    y = axes.around(lang.say("LAeq less the true level, in dB"), (0, *paths.ravel().tolist()))
    yield XyChart(
        lang.say("How slowly the running Leq settles: five runs"),
        x,
        y,
        (*curves, *axes.across(x, truth, 0)),
    )
    yield Caption(
        lang.say("Each run nears the true value only slowly, and a single loud reading lifts it at a stroke.")
    )
