"""The reference check and its control chart."""

from collections.abc import Iterator, Sequence

from noise_desk.core.lab.reference_check import Checked, check_reference, series_of_instrument
from noise_desk.core.lab.studies import CheckValue, ReferenceCheck
from noise_desk.core.progress import Progress
from noise_desk.core.records import by_id
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Axis, Block, Cell, Column, Curve, Facts, Stroke, Tone, XyChart
from noise_desk.document.studies.report import Caption, Report, entered_facts, entered_table, measured, span
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of


def _series(project: Project, study: ReferenceCheck) -> Sequence[CheckValue]:
    return series_of_instrument(study.instrument, project.calibrations) if study.instrument else study.checks


def inputs(project: Project, study: ReferenceCheck, lang: Language) -> Iterator[Block]:
    if instrument := by_id(project.instruments, study.instrument):
        yield Facts(((label_of("instrument", lang), Cell(title_of(instrument, lang))),))
    yield entered_facts(
        study,
        ("unit", "reference", "reference_u", "method_s", "method_dof", "repeatability", "reproducibility", "tolerance"),
        lang,
    )
    if series := _series(project, study):
        yield entered_table(series, ("date", "value"), lang)


def reports(project: Project, study: ReferenceCheck, lang: Language, _progress: Progress) -> Iterator[Report]:
    found, unit = check_reference(study, _series(project, study)), study.unit
    headline = (
        (lang.say("Bias"), measured(lang, found.mean - found.reference, found.s, unit)),
        (lang.say("u, corrected for the bias"), measured(lang, found.corrected_u, found.s, unit)),
        (lang.say("u, not corrected"), measured(lang, found.uncorrected_u, found.s, unit)),
    )
    sections = (
        (lang.say("Tests"), tuple(_tests(found, unit, lang))),
        (lang.say("Control chart"), tuple(_charts(found, study, lang))),
    )
    yield Report(headline, sections, found.findings)


def _tests(found: Checked, unit: str, lang: Language) -> Iterator[Block]:
    yield Facts(
        (
            (label_of("values", lang), cells.whole(len(found.series))),
            (lang.say("Mean"), measured(lang, found.mean, found.s, unit)),
            (lang.say("Standard deviation s"), measured(lang, found.s, unit=unit)),
        )
    )
    criteria = {
        lang.say("Bias, against its own uncertainty"): found.bias,
        lang.say("Bias, against a ring test's σr and σR"): found.bias_against_ring_test,
        lang.say("s² over the method's (F test)"): found.against_method,
        lang.say("s² over σr² (χ² test)"): found.against_repeatability,
    }
    results = {
        True: Cell(lang.say("✓ not significant"), tone=Tone.GOOD),
        False: Cell(lang.say("▲ significant"), tone=Tone.ALERT),
    }
    untested = (cells.NOT_KNOWN, cells.NOT_KNOWN, Cell(lang.say("data missing"), tone=Tone.MUTED))
    rows = [
        (
            Cell(label),
            *(
                (measured(lang, each.value, each.limit), measured(lang, each.limit), results[each.is_met])
                if each
                else untested
            ),
        )
        for label, each in criteria.items()
    ]
    yield cells.table(
        (
            Column(lang.say("Test"), 3),
            *map(cells.numeric, (label_of("value", lang), lang.say("Limit"))),
            Column(lang.say("Result"), 1.6),
        ),
        rows,
    )


def _charts(found: Checked, study: ReferenceCheck, lang: Language) -> Iterator[Block]:
    places, centre = tuple(range(1, len(found.series) + 1)), found.reference
    labels = tuple(
        lang.date(each.date) if each.date else str(place) for place, each in zip(places, found.series, strict=True)
    )
    x = Axis(lang.say("In order of measurement"), 0.5, len(places) + 0.5, places, labels)
    lines, pairs = axes.across(x, label_of("reference", lang), centre), []
    reaches = (
        (lang.say("Warning lines, ± 2 u"), found.uncorrected_u and 2 * found.uncorrected_u, 1),
        (lang.say("Action lines"), study.tolerance, 4),
    )
    for label, reach, colour in reaches:
        if reach is not None:
            lines += axes.across(x, label, centre - reach, centre + reach, colour=colour)
            pairs.append((label, span(lang, centre - reach, centre + reach, reach)))
    charts = (
        (lang.say("Control chart"), [centre + each for each in found.deviations], lines),
        (lang.say("Cumulative sum of the deviations"), found.cumulative_sums, axes.across(x, "", 0)),
    )
    captions = (
        lang.say(
            "The values should scatter about the reference: a warning line calls for care, an action line for action."
        ),
        lang.say("A sum that keeps rising or falling shows a bias; a bend shows a drift."),
    )
    yield Facts(tuple(pairs))
    for (title, values, guides), caption in zip(charts, captions, strict=True):
        points = tuple(zip(map(float, places), values, strict=True))
        y = axes.around(study.unit.strip(), (*values, *(guide.points[0][1] for guide in guides)))
        yield XyChart(title, x, y, (*guides, Curve("", points), Curve("", points, Stroke.POINTS)))
        yield Caption(caption)
