"""The method study."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from noise_desk.core.exposure.coverage import Coverage
from noise_desk.core.exposure.screening import LEVEL_LIMITS
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.method_study import SeriesStudy, own_series, run_experiment, study_series
from noise_desk.core.lab.scatter_study import ScatterStudy, study_scatter
from noise_desk.core.lab.studies import CURVE_FIELDS, MethodStudy
from noise_desk.core.law.assessment import assess
from noise_desk.core.progress import Progress
from noise_desk.core.site.activities import assess_activity
from noise_desk.core.statistics.estimators import Estimator
from noise_desk.core.statistics.levels import Series, energy
from noise_desk.document import axes, cells
from noise_desk.document.blocks import (
    Block,
    Cell,
    ChartRow,
    Column,
    Curve,
    Facts,
    Paragraph,
    RowChart,
    Stroke,
    Tone,
    XyChart,
)
from noise_desk.document.sections import comparison
from noise_desk.document.studies.distributions import distribution_blocks
from noise_desk.document.studies.estimators import estimator_blocks, limit_blocks
from noise_desk.document.studies.factors import factor_blocks
from noise_desk.document.studies.margins import margin_blocks
from noise_desk.document.studies.report import (
    Caption,
    Report,
    Section,
    awaited,
    entered_facts,
    entered_table,
    or_nothing_to_draw,
)
from noise_desk.document.studies.resampling import bootstrap_blocks, experiment_blocks
from noise_desk.project.model import Project
from noise_desk.wording.language import UNKNOWN, Language
from noise_desk.wording.method_names import method_name
from noise_desk.wording.names import name_of


def series_of(project: Project, study: MethodStudy) -> Series | None:
    """A workplace's or task's readings are those that count in its assessment."""
    if activity := project.activities_by_id.get(study.span):
        return assess_activity(activity, project.setting).level.series
    for workplace in project.workplaces if study.span else ():
        if study.span in (workplace.id, *(task.id for task in workplace.tasks)):
            day = assess(project.joined(workplace), project.setting).day
            return next((each.series for each in day.tasks if each.task.id == study.span), day.series)
    return None if study.span else own_series(study)


def inputs(project: Project, study: MethodStudy, lang: Language) -> Iterator[Block]:
    settings = ("confidence_percent", "known_sigma_db", "estimator", "trlv_class", "runs", "seed")
    yield entered_facts(study, (*settings, *CURVE_FIELDS.values(), "shown_factor", "mean_of"), lang)
    if study.readings and not study.span:
        yield entered_table(study.readings, ("level_db", "exclusion_reason"), lang)
    elif study.span and (series := series_of(project, study)):
        yield Facts(((lang.say("Readings"), Cell("; ".join(lang.exact(each, 1) for each in series.levels_db))),))


def reports(project: Project, study: MethodStudy, lang: Language, progress: Progress) -> Iterator[Report]:
    series, found, report = series_of(project, study), None, Report()
    if series or study.span or not (study.series_length and study.true_sigma_db):
        found = study_series(study, series)
        headline = (
            (lang.say("Energy mean LAeq"), cells.figure(lang, found.series.leq_db, "dB(A)")),
            (lang.say("Readings"), cells.whole(found.series.n)),
            (lang.say("Standard deviation s"), cells.figure(lang, found.series.s_db, "dB", 2)),
        )
        report = Report(headline, findings=found.findings)
    try:
        scatter = study_scatter(study, series)
        findings = scatter.findings
    except Unsound as unsound:
        scatter, findings = None, unsound.findings
    report = Report(report.headline, _sections(found, scatter, lang), (*report.findings, *findings))
    yield replace(report, sections=(*report.sections, awaited(lang.say("Experiment"), lang)))
    try:
        blocks_of_experiment = tuple(experiment_blocks(run_experiment(study, series, progress), lang))
    except Unsound as unsound:
        further = (each for each in unsound.findings if each not in report.findings)
        yield replace(report, findings=(*further, *report.findings))
    else:
        yield replace(report, sections=(*report.sections, (lang.say("Experiment"), blocks_of_experiment)))


def _sections(found: SeriesStudy | None, scatter: ScatterStudy | None, lang: Language) -> tuple[Section, ...]:
    """Without a series, those that need only n and σ."""

    def of_series(blocks: Callable[[SeriesStudy, Language], Iterator[Block]]) -> tuple[Block, ...]:
        return tuple(blocks(found, lang)) if found else ()

    def of_scatter(blocks: Callable[[ScatterStudy, Language], Iterator[Block]]) -> tuple[Block, ...]:
        return or_nothing_to_draw(blocks(scatter, lang), lang) if scatter else ()

    sections = (
        (lang.say("Bounds"), of_series(_bounds)),
        (lang.say("Scatter"), of_scatter(limit_blocks) + of_series(_scatter) + of_scatter(estimator_blocks)),
        (lang.say("Distributions"), of_scatter(distribution_blocks)),
        (lang.say("Margins"), of_series(margin_blocks)),
        (lang.say("Factors"), of_scatter(factor_blocks)),
        ("Bootstrap", of_series(bootstrap_blocks)),
    )
    return tuple(section for section in sections if section[1])


def _bounds(found: SeriesStudy, lang: Language) -> Iterator[Block]:
    leq_db, coverage = found.series.leq_db, Coverage(found.series)
    bands = comparison.for_students(found.bands)
    chart, rows = comparison.band_chart(bands, leq_db, None, lang), []
    further = []
    for name, (confidence, bounds) in found.further.items():
        low, high = (bounds.lower_db, bounds.upper_db) if bounds else (None, None)
        text = lang.say("{low} to {high}", low=lang.number(low), high=lang.number(high)) if low is not None else UNKNOWN
        text = lang.say("up to {high}", high=lang.number(high)) if bounds and low is None else text
        row, ends = ChartRow(method_name(name, lang), low, high, leq_db, text), (low, high)
        shown = [cells.figure(lang, end) for end in ends]
        if (high or 0) > LEVEL_LIMITS.highest:
            row, shown = comparison.without_bar(row, lang), [cells.NOT_KNOWN, cells.too_few_readings(lang)]
        further.append(row)
        rows.append((Cell(row.label), Cell(f"{lang.exact(100 * confidence)} %"), *shown))
    every = [*(replace(row, key="", tone=Tone.PLAIN) for row in chart.rows), *further]
    axis = replace(
        axes.level_axis(bands[0].rules, [leq_db], (end for row in every for end in (row.low, row.high))),
        title="LAeq in dB(A)",
    )
    yield Paragraph(lang.say("Trust a method that is as certain as it claims. Those that are not are marked."))
    yield Paragraph(
        lang.say(
            "These are bounds on the mean of the readings, from their scatter alone. They give no verdict: that "
            "needs the daily level, with instrument and position."
        ),
        Tone.MUTED,
    )
    yield RowChart(chart.title, axis, tuple(every), chart.guides)
    yield Caption(lang.say("All bars come from the same readings, so their lengths differ only by the method."))
    yield comparison.band_table(bands, None, lang, coverage, judges=False)
    yield from comparison.coverage_note(coverage, lang)
    titles = (lang.say("Certainty:\nclaimed"), lang.say("From\ndB(A)"), lang.say("To\ndB(A)"))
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
        "The actual energy mean is {level}; only Deisenroth's estimator implies exactly that. 6 dB are a factor of 4.",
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
    yield Caption(
        lang.say("Points along a straight line speak for normally distributed levels; a bend or a lone point against.")
    )
