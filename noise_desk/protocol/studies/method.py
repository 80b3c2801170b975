"""The method study."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from noise_desk.core.exposure.assessment import assess
from noise_desk.core.exposure.coverage import Coverage
from noise_desk.core.exposure.methods import METHODS
from noise_desk.core.exposure.sampling import GREATEST_C1U1_DB
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.method_study import SeriesStudy, own_series, run_experiment, study_series
from noise_desk.core.lab.studies import MethodStudy
from noise_desk.core.progress import Progress
from noise_desk.core.statistics import bootstrap, land, table_c4
from noise_desk.core.statistics.estimators import Estimator
from noise_desk.core.statistics.levels import Floats, Series, energy
from noise_desk.core.statistics.simulation import (
    FURTHER_METHODS,
    RUNS_KEPT,
    UPPER_BOUNDS,
    Experiment,
    running_errors_db,
    typical_margins_db,
)
from noise_desk.project.model import Project
from noise_desk.protocol import axes, cells
from noise_desk.protocol.document import (
    Block,
    Cell,
    ChartRow,
    Column,
    Curve,
    Facts,
    Heading,
    Paragraph,
    RowChart,
    Stroke,
    Table,
    Tone,
    XyChart,
)
from noise_desk.protocol.sections import comparison
from noise_desk.protocol.studies.report import Report, entered_facts, entered_table
from noise_desk.wording.language import UNKNOWN, Language, phrase
from noise_desk.wording.names import name_of

_NAMES = {
    **{method.id: method.short_name for method in METHODS},
    "log-gauss": phrase("Log-Gauss, σ known"),
    "gauss": phrase("Gauss on the energies"),
}
_MAIN_METHODS = [name for name in UPPER_BOUNDS if name not in FURTHER_METHODS]
_LONGEST_MATRIX, _HIGHEST_MARGIN_DB, _LONGEST_CURVE = 5, 20, 30


def _name(method_id: str, lang: Language) -> str:
    return lang.say(_NAMES.get(method_id, method_id))


def series_of(project: Project, study: MethodStudy) -> Series | None:
    """A workplace's or task's readings are those that count in its assessment."""
    for workplace in project.workplaces if study.span else ():
        if study.span in (workplace.id, *(task.id for task in workplace.tasks)):
            day = assess(workplace, project.setting).day
            return next((each.series for each in day.tasks if each.task.id == study.span), day.series)
    return None if study.span else own_series(study)


def inputs(project: Project, study: MethodStudy, lang: Language) -> Iterator[Block]:
    yield entered_facts(
        study, ("confidence_percent", "known_sigma_db", "estimator", "trlv_class", "runs", "seed"), lang
    )
    if study.readings and not study.span:
        yield entered_table(study.readings, ("level_db", "exclusion_reason"), lang)
    elif study.span and (series := series_of(project, study)):
        yield Facts(((lang.say("Readings"), Cell("; ".join(lang.exact(each, 1) for each in series.levels_db))),))


def reports(project: Project, study: MethodStudy, lang: Language, progress: Progress) -> Iterator[Report]:
    series, report = series_of(project, study), Report()
    if series or study.span or not (study.series_length and study.true_sigma_db):
        found = study_series(study, series)
        headline = (
            (lang.say("Energy mean LAeq"), cells.figure(lang, found.series.leq_db, "dB(A)")),
            (lang.say("Readings"), cells.whole(found.series.n)),
            (lang.say("Standard deviation s"), cells.figure(lang, found.series.s_db, "dB", 2)),
        )
        titles = (lang.say("Bounds"), lang.say("Scatter"), lang.say("Margins"), "Bootstrap")
        sections = zip(titles, (_bounds, _scatter, _margins, _bootstrap), strict=True)
        yield (
            report := Report(
                headline, tuple((title, tuple(blocks(found, lang))) for title, blocks in sections), found.findings
            )
        )
    try:
        blocks_of_experiment = tuple(experiment_blocks(run_experiment(study, series, progress), lang))
    except Unsound as unsound:
        yield replace(report, findings=(*unsound.findings, *report.findings))
    else:
        yield replace(report, sections=(*report.sections, (lang.say("Experiment"), blocks_of_experiment)))


def _bounds(found: SeriesStudy, lang: Language) -> Iterator[Block]:
    leq_db, coverage = found.series.leq_db, Coverage(found.series)
    chart, rows = comparison.band_chart(found.bands, leq_db, None, lang), []
    further = []
    for name, (confidence, bounds) in found.further.items():
        low, high = (bounds.lower_db, bounds.upper_db) if bounds else (None, None)
        text = lang.say("{low} to {high}", low=lang.number(low), high=lang.number(high)) if low is not None else UNKNOWN
        text = lang.say("up to {high}", high=lang.number(high)) if bounds and low is None else text
        further.append(ChartRow(_name(name, lang), low, high, leq_db, text))
        rows.append(
            (
                Cell(_name(name, lang)),
                Cell(f"{lang.exact(100 * confidence)} %"),
                cells.figure(lang, low),
                cells.figure(lang, high),
            )
        )
    every = [*(replace(row, key="") for row in chart.rows), *further]
    axis = replace(
        axes.level_axis([leq_db], (end for row in every for end in (row.low, row.high))), title="LAeq in dB(A)"
    )
    yield Paragraph(lang.say("Scatter of the readings only: no term for instrument or position."), Tone.MUTED)
    yield RowChart(chart.title, axis, tuple(every), chart.guides)
    yield comparison.band_table(found.bands, None, lang, coverage)
    yield from comparison.coverage_note(coverage, lang)
    titles = (lang.say("Claims"), lang.say("From\ndB(A)"), lang.say("To\ndB(A)"))
    yield cells.table((Column(lang.say("Further tests"), 3), *map(cells.numeric, titles)), rows)
    yield Paragraph(
        lang.say("Log-Gauss needs a known σ, and TRLV a class. The d-tests are Deisenroth's approximations to Land."),
        Tone.MUTED,
    )


def _scatter(found: SeriesStudy, lang: Language) -> Iterator[Block]:
    series, rows = found.series, []
    for estimator in Estimator:
        scatter_db = found.scatters_db[estimator]
        factor = cells.figure(lang, None if scatter_db is None else energy(scatter_db), decimals=3)
        implied = cells.figure(lang, found.implied_mean_db(estimator), decimals=2)
        rows.append((Cell(name_of(estimator, lang)), cells.figure(lang, scatter_db, decimals=2), factor, implied))
    titles = (lang.say("Scatter\ndB"), lang.say("Scatter\nfactor"), lang.say("Implied mean\ndB(A)"))
    yield cells.table((Column(lang.say("Estimator"), 2), *map(cells.numeric, titles)), rows)
    text = lang.say(
        "The actual energy mean is {level}; only Deisenroth's estimator implies exactly that. 6 dB are a factor of "
        "4. Up to a factor of 1.33, the energies may be treated as normal.",
        level=lang.quantity(series.leq_db, "dB(A)", 2),
    )
    yield Paragraph(text, Tone.MUTED)
    points = tuple(found.normal_scores())
    line = tuple((series.mean_db + z * series.scatter_db, z) for z in (-4, 4))
    curves = (
        Curve(lang.say("Readings"), points, Stroke.POINTS),
        Curve(lang.say("Normal distribution"), line, Stroke.DASHED, -1),
    )
    x, y = axes.around("LAeq in dB(A)", series.levels_db), axes.around(lang.say("Normal score"), (z for _, z in points))
    yield XyChart(lang.say("Normal probability plot"), x, y, curves)


def _margins(found: SeriesStudy, lang: Language) -> Iterator[Block]:
    series, confidence = found.series, found.confidence
    counts = sorted({*range(2, 11), 12, 14, 16, 20, 25, _LONGEST_CURVE, series.n})
    scatters_db = np.linspace(0, max(8, 1.2 * series.scatter_db), 33)
    by_count = [typical_margins_db(n, np.array([series.scatter_db]), confidence) for n in counts]
    by_scatter = typical_margins_db(series.n, scatters_db, confidence)
    own_db = table_c4.margin_db(series.n, series.scatter_db, confidence or table_c4.CONFIDENCE)
    limit_db = table_c4.COVERAGE_FACTOR * GREATEST_C1U1_DB
    y = axes.axis(
        lang.say("Upper bound over LAeq in dB"),
        0,
        max(_HIGHEST_MARGIN_DB, 1.1 * own_db * (own_db < 2 * _HIGHEST_MARGIN_DB)),
    )
    own_label = lang.say("Yours by ISO 9612: {margin}", margin=lang.quantity(own_db, "dB"))
    own_label += f" ({lang.say('above the chart')})" * (own_db > y.high)
    limit_label = lang.say("c₁u₁ = 3.5 dB, a margin of {margin}", margin=lang.quantity(limit_db, "dB"))
    against = (
        (
            lang.say("Margin by the number of readings, at s = {s} dB", s=lang.number(series.s_db)),
            axes.axis(lang.say("Readings"), 1, counts[-1] + 1),
            counts,
            series.n,
        ),
        (
            lang.say("Margin by the scatter, with {n} readings", n=series.n),
            axes.axis("s in dB", 0, float(scatters_db[-1])),
            scatters_db.tolist(),
            series.scatter_db,
        ),
    )
    yield Paragraph(
        lang.say(
            "The curves are for readings that lie exactly on a normal distribution. TRLV adds 0, 3 or 6 dB throughout."
        ),
        Tone.MUTED,
    )
    for prefix, methods in (("", _MAIN_METHODS), (f"{lang.say('Further tests')}: ", FURTHER_METHODS)):
        for (title, x, places, own_place), margins in zip(
            against,
            ({name: np.concatenate([each[name] for each in by_count]) for name in methods}, by_scatter),
            strict=True,
        ):
            curves = [
                Curve(_name(name, lang), tuple(zip(places, margins[name].tolist(), strict=True)), colour=at)
                for at, name in enumerate(methods)
            ]
            own = Curve(own_label, ((own_place, min(own_db, y.high)),), Stroke.POINTS)
            yield XyChart(prefix + title, x, y, (*curves, *axes.across(x, limit_label, limit_db), own))
    yield Heading(lang.say("c1u1 in dB: Table C.4 / Land's exact value"), 3)
    yield from (_table_c4(columns, lang) for columns in (table_c4.COLUMNS_S_DB[1:7], table_c4.COLUMNS_S_DB[7:]))


def _table_c4(scatters_db: tuple[float, ...], lang: Language) -> Table:
    def both(n: int, s_db: float) -> Cell:
        exact_db = land.margin_db(n, s_db, table_c4.CONFIDENCE) / table_c4.COVERAGE_FACTOR
        return Cell(f"{lang.number(table_c4.c1u1_db(n, s_db))} / {lang.number(exact_db, 2)}")

    columns = (cells.numeric("n", 0.4), *(cells.numeric(f"s = {lang.number(each)} dB") for each in scatters_db))
    return cells.table(
        columns, [(cells.whole(n), *(both(n, each) for each in scatters_db)) for n in table_c4.ROWS_BY_N]
    )


def _cumulative(title: str, axis_title: str, ascending: Floats, marks: dict[str, float], lang: Language) -> XyChart:
    places = np.unique(np.linspace(0, len(ascending) - 1, 200).round().astype(int)).tolist()
    steps = [(float(ascending[at]), 100 * (at + part) / len(ascending)) for at in places for part in (0, 1)]
    inner = [value for value, _ in (steps if len(ascending) < 1000 else steps[2:-2])]
    lines = (
        Curve(label, ((x, 0), (x, 100)), Stroke.DASHED, place) for place, (label, x) in enumerate(marks.items(), 1)
    )
    x, y = (
        axes.around(axis_title, (*inner, *marks.values())),
        axes.axis(lang.say("Share at or under it, in %"), 0, 100, 6),
    )
    return XyChart(title, x, y, (Curve("", tuple(steps)), *lines))


def _bootstrap(found: SeriesStudy, lang: Language) -> Iterator[Block]:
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
        "{runs} samples of {n} normally distributed levels with σ = {sigma} dB, seed {seed}. “Holds” is the share "
        "whose upper bound reaches the true energy mean; its standard error is at most {error}.",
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
            Cell(_name(name, lang)),
            Cell(f"{lang.exact(100 * held.nominal)} %"),
            comparison.held_cell(held.coverage, held.nominal, lang, 1),
            cells.figure(lang, held.median_margin_db, "dB"),
        )
        for name, held in found.methods.items()
    ]
    yield cells.table(
        (
            Column(lang.say("Method"), 2),
            *map(cells.numeric, (lang.say("Claims"), lang.say("Holds"), lang.say("Median margin"))),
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
    yield _cumulative(
        lang.say("Distribution of the scatter factor"),
        lang.say("Scatter factor"),
        10 ** (found.scatters_db / 10),
        {truth: energy(found.sigma_db)},
        lang,
    )
    counts = np.unique(np.logspace(0, 4, 160).round().astype(int)).tolist()
    paths = running_errors_db(found.sigma_db, counts, 5, found.seed)
    x = replace(axes.axis(lang.say("Readings"), 0, 4, 5), tick_labels=tuple(str(10**power) for power in range(5)))
    curves = (
        Curve("", tuple(zip(map(math.log10, counts), path.tolist(), strict=True)), colour=at)
        for at, path in enumerate(paths)
    )
    y = axes.around(lang.say("LAeq less the true level, in dB"), (0, *paths.ravel().tolist()))
    yield XyChart(
        lang.say("How slowly the running Leq settles: five runs"),
        replace(x, title=lang.say("Readings (logarithmic)")),
        y,
        (*curves, *axes.across(x, truth, 0)),
    )
