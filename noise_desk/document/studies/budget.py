"""The uncertainty budget."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.gum import Linear, propagate
from noise_desk.core.lab.monte_carlo import BATCHES, Simulated, simulate_budget
from noise_desk.core.lab.studies import BudgetStudy
from noise_desk.core.lab.sweep import DRAWS_PER_STEP, STEPS, sweep_budget
from noise_desk.core.progress import Progress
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
from noise_desk.document.studies.report import (
    Caption,
    Report,
    awaited,
    entered_facts,
    entered_table,
    measured,
    or_nothing_to_draw,
)
from noise_desk.document.studies.sweep import sweep_blocks, trimming_note
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of

_MOST_BARS = 12


def inputs(_project: Project, study: BudgetStudy, lang: Language) -> Iterator[Block]:
    simulation = ("draws", "seed", "trimmed_percent", "swept_input", "swept_to")
    yield entered_facts(study, ("formula", "unit", "coverage_factor", *simulation), lang)
    for names in (
        ("value", "distribution", "u", "half_width", "beta", "coverage_factor", "confidence_percent"),
        ("values", "pooled_s", "dof", "note"),
    ):
        if rows := [row for row in study.inputs if any(getattr(row, name) not in (None, "", ()) for name in names)]:
            yield entered_table(rows, ("name", *names), lang)
    if study.correlations:
        yield entered_table(study.correlations, ("first", "second", "r"), lang)


def reports(_project: Project, study: BudgetStudy, lang: Language, progress: Progress) -> Iterator[Report]:
    linear = propagate(study)
    headline = (
        (lang.say("Result"), measured(lang, linear.value, linear.u, study.unit)),
        (lang.say("Combined uncertainty u"), measured(lang, linear.u, unit=study.unit)),
        (
            f"U (k = {lang.number(linear.coverage_factor, 2)})",
            measured(lang, linear.coverage_factor * linear.u, linear.u, study.unit),
        ),
    )
    report = Report(headline, ((lang.say("Budget"), tuple(_budget(linear, lang))),), linear.findings)
    draws = max(study.draws or 0, 0)
    main_part = draws / (draws + STEPS * DRAWS_PER_STEP)  # of the progress
    varying = lang.say("Varying u")
    yield replace(report, sections=(*report.sections, awaited("Monte Carlo", lang), awaited(varying, lang)))
    try:
        simulated = simulate_budget(study, linear, lambda part: progress(main_part * part))
        section = ("Monte Carlo", tuple(_monte_carlo(study, linear, simulated, lang)))
        report = Report(headline, (*report.sections, section), (*simulated.findings, *report.findings))
        yield replace(report, sections=(*report.sections, awaited(varying, lang)))
        sweep = sweep_budget(study, linear, lambda part: progress(main_part + (1 - main_part) * part))
        blocks = or_nothing_to_draw(sweep_blocks(study, sweep, lang) if sweep else (), lang)
        report = replace(report, sections=(*report.sections, (varying, blocks)))
    except Unsound as unsound:
        report = replace(report, findings=(*unsound.findings, *report.findings))
    yield report


def _budget(linear: Linear, lang: Language) -> Iterator[Block]:
    contributions, is_correlated = linear.contributions, linear.is_correlated
    rows = [
        (
            cells.verbatim(each.name),
            measured(lang, each.value, each.u),
            Cell(name_of(each.source.distribution, lang)),
            measured(lang, each.u),
            Cell(lang.exact(each.dof) if each.dof else "∞"),
            measured(lang, sensitivity),
            measured(lang, contribution, linear.u),
            cells.EMPTY if is_correlated else cells.share(lang, (contribution / linear.u) ** 2 if linear.u else None),
        )
        for each, sensitivity, contribution in zip(linear.quantities, linear.sensitivities, contributions, strict=True)
    ]
    numeric = map(cells.numeric, ("u", "ν", lang.say("Sensitivity"), lang.say("Contribution"), lang.say("Share of u²")))
    yield cells.table(
        (
            Column(label_of("first", lang), 1.4),
            cells.numeric(label_of("value", lang)),
            Column(label_of("distribution", lang), 1.3),
            *numeric,
        ),
        rows,
    )
    dof = cells.figure(lang, linear.dof) if linear.dof or is_correlated else Cell("∞")
    names = [each.name for each in linear.quantities]
    pairs = [(lang.say("Effective degrees of freedom"), dof)]
    pairs += [(lang.say("Exact u of the product"), measured(lang, linear.exact_u))] * (linear.exact_u is not None)
    pairs += [
        (f"r({names[i]}, {names[j]})", cells.figure(lang, float(linear.correlations[i, j]), decimals=3))
        for j in range(len(names))
        for i in range(j)
        if linear.correlations[i, j]
    ]
    yield Facts(tuple(pairs))
    largest = sorted(
        ((abs(part), name) for part, name in zip(contributions, names, strict=True) if part), reverse=True
    )[:_MOST_BARS]
    if largest:
        bars = tuple(ChartRow(name, 0, part, None, measured(lang, part, linear.u).text) for part, name in largest)
        yield RowChart(
            lang.say("What dominates the uncertainty"),
            axes.axis(lang.say("Contribution"), 0, 1.1 * largest[0][0], 6),
            bars,
            is_bars=True,
        )
        yield Caption(lang.say("The longest bar is the input whose better knowledge would lower the uncertainty most."))


def _monte_carlo(study: BudgetStudy, linear: Linear, found: Simulated, lang: Language) -> Iterator[Block]:
    spread, (low, high) = linear.u or found.u, linear.normal_interval
    exact = [
        cells.EMPTY if linear.exact_u is None else measured(lang, each, spread)
        for each in (linear.value, linear.exact_u, None)
    ]
    figures = (
        (label_of("value", lang), linear.value, exact[0], found.mean, found.mean_error),
        ("u", linear.u, exact[1], found.u, found.u_error),
        (lang.say("95 % interval from"), low, exact[2], found.lower, None),
        (lang.say("95 % interval to"), high, exact[2], found.upper, None),
    )
    rows = [
        (Cell(label), measured(lang, one, spread), known, measured(lang, other, spread), measured(lang, error))
        for label, one, known, other, error in figures
    ]
    yield cells.table(
        (
            Column("", 1.6),
            *map(
                cells.numeric,
                (lang.say("Linear (GUM)"), lang.say("Exact"), "Monte Carlo", lang.say("Numerical accuracy")),
            ),
        ),
        rows,
    )
    text = lang.say(
        "{draws} draws, of which {share} are negative. The accuracy is the standard error over {batches} batches. "
        "The linear result counts as confirmed if the intervals' ends differ by at most {tolerance}.",
        draws=study.draws,
        share=lang.percent(found.negative_share, 2),
        batches=BATCHES,
        tolerance=lang.exact(found.tolerance),
    )
    yield Paragraph(text + trimming_note(study, lang), Tone.MUTED)
    if found.bin_shares.any():
        bars = tuple(
            ((left + right) / 2, 100 * part)
            for (left, right), part in zip(pairwise(found.bin_edges.tolist()), found.bin_shares.tolist(), strict=True)
        )
        y = axes.axis(lang.say("Share of the draws in %"), 0, 110 * float(found.bin_shares.max()), 6)
        intervals = (("Monte Carlo", (found.lower, found.upper), 1), (lang.say("Linear (GUM)"), (low, high), 2))
        ends = (
            Curve(f"{label}, 95 %" * (not at), ((x, 0), (x, y.high)), Stroke.DASHED, colour)
            for label, both, colour in intervals
            for at, x in enumerate(both)
        )
        x_axis = axes.around(study.unit.strip() or label_of("value", lang), (*found.bin_edges.tolist(), low, high))
        yield XyChart(lang.say("Histogram"), x_axis, y, (Curve("", bars, Stroke.BARS), *ends))
        yield Caption(
            lang.say("Where the two pairs of dashed lines coincide, the linear result describes the draws well.")
        )
