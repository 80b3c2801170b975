"""Comparison measurements."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from noise_desk.core.lab.critical_values import LIMIT_FACTOR, range_factor
from noise_desk.core.lab.ring_test import Level, OutlierTest, Remark, Tested, WithinCell, evaluate, fit_levels
from noise_desk.core.lab.studies import Compared, RingTest
from noise_desk.core.progress import Progress
from noise_desk.document import axes, cells
from noise_desk.document.blocks import (
    Axis,
    Block,
    Cell,
    Column,
    Curve,
    Facts,
    Heading,
    Paragraph,
    Stroke,
    Table,
    Tone,
    XyChart,
)
from noise_desk.document.studies.report import Caption, Pairs, Report, entered_facts, entered_table, measured
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.outlier_tests import OUTLIER_TESTS, TESTS_WITHIN_CELL
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

_REMARKS = {
    Remark.NOTHING: (phrase("✓ nothing marked"), Tone.GOOD),
    Remark.STRAGGLER: (phrase("△ straggler: {labs}"), Tone.CAUTION),
    Remark.OUTLIER: (phrase("▲ outlier: {labs}"), Tone.ALERT),
    Remark.NO_SCATTER: (phrase("no test: no scatter"), Tone.MUTED),
    Remark.TOO_FEW_LABS: (phrase("no test: too few participants"), Tone.MUTED),
    Remark.TOO_MANY_LABS: (phrase("no test: over 40 participants"), Tone.MUTED),
    Remark.TOO_FEW_VALUES: (phrase("no test: too few values"), Tone.MUTED),
    Remark.TOO_MANY_VALUES: (phrase("no test: over 40 values"), Tone.MUTED),
    Remark.AFTER_OUTLIER: (phrase("no test beside a single outlier"), Tone.MUTED),
}


def inputs(_project: Project, study: RingTest, lang: Language) -> Iterator[Block]:
    yield entered_facts(study, ("compared", "unit"), lang)
    if study.cells:
        yield entered_table(study.cells, ("level", "lab", "values", "exclusion_reason"), lang)


def reports(_project: Project, study: RingTest, lang: Language, _progress: Progress) -> Iterator[Report]:
    found = evaluate(study)
    widest = max(found.levels, key=lambda level: level.s_reproducibility or 0)
    headline = _figures(widest, study, lang)[:3]
    if len(found.levels) > 1:
        headline = (*headline, (lang.say("At the level with the largest scatter"), cells.verbatim(widest.name)))
    sections = [(lang.say("Precision"), tuple(_by_level(found.levels, study, lang, _precision)))]
    sections.append((lang.say("Tests"), tuple(_by_level(found.levels, study, lang, _tests))))
    if len(found.levels) > 2:
        sections.append((lang.say("Against the level"), tuple(_against_level(found.levels, lang))))
    yield Report(headline, tuple(sections), found.findings)


def _figures(level: Level, study: RingTest, lang: Language) -> Pairs:
    spread, unit = level.s_reproducibility, study.unit
    if study.compared is Compared.GROUPS:
        return (lang.say("Intermediate precision sI"), measured(lang, level.s_r, unit=unit)), (
            label_of("dof", lang),
            cells.whole(level.dof_r),
        )
    return (
        (lang.say("Reproducibility sR"), measured(lang, spread, unit=unit)),
        (lang.say("Repeatability sr"), measured(lang, level.s_r, spread, unit)),
        (lang.say("Single result: U = 2 sR"), measured(lang, level.expanded_u, spread, unit)),
        (lang.say("Between participants sL"), measured(lang, level.s_between, spread, unit)),
        (lang.say("Mean m"), measured(lang, level.mean, spread, unit)),
    )


def _by_level(
    levels: Sequence[Level],
    study: RingTest,
    lang: Language,
    blocks: Callable[[Level, RingTest, Language], Iterator[Block]],
) -> Iterator[Block]:
    for level in levels:
        yield from [Heading(Verbatim(f"{label_of('level', lang)}: {level.name}"), 3)] * (len(levels) > 1)
        yield from blocks(level, study, lang)


def _precision(level: Level, study: RingTest, lang: Language) -> Iterator[Block]:
    def times(factor: float, s: float | None) -> Cell:
        return measured(lang, None if s is None else factor * s, level.s_reproducibility, study.unit)

    limits = [
        (lang.say("Repeatability limit r"), times(LIMIT_FACTOR, level.s_r)),
        (lang.say("Reproducibility limit R"), times(LIMIT_FACTOR, level.s_reproducibility)),
    ]
    counts = sorted({2, 3, 4, max(max(cell.n for cell in level.cells), 2)})
    limits += [(lang.say("Critical range of {n} results", n=n), times(range_factor(n), level.s_r)) for n in counts]
    yield Facts((*_figures(level, study, lang), *(limits if study.compared is not Compared.GROUPS else ())))
    rows = [
        (
            cells.verbatim(cell.lab),
            cells.whole(cell.n),
            measured(lang, cell.mean, level.s_reproducibility),
            measured(lang, cell.s, level.s_reproducibility),
            cells.figure(lang, h, decimals=3),
            cells.figure(lang, k, decimals=3),
        )
        for cell, h, k in zip(level.cells, level.h, level.k, strict=True)
    ]
    yield cells.table(
        (Column(label_of("lab", lang), 2), *map(cells.numeric, ("n", lang.say("Mean"), "s", "Mandel h", "Mandel k"))),
        rows,
    )


def _test_table(tests: dict[OutlierTest, Tested], lang: Language, is_within_cell: bool = False) -> Table:
    rows, names = [], TESTS_WITHIN_CELL if is_within_cell else OUTLIER_TESTS
    for test, tested in tests.items():
        values = (lang.say("value {value}", value=lang.exact(each)) for each in tested.extremes)
        marked = ", ".join(values if is_within_cell else tested.labs)
        text, tone = _REMARKS[tested.remark]
        decimals = 4 if is_within_cell or test in (OutlierTest.PAIR_HIGH, OutlierTest.PAIR_LOW) else 3
        figures = (
            cells.figure(lang, each, decimals=decimals) for each in (tested.value, *(tested.critical or (None, None)))
        )
        rows.append(
            (
                Cell(lang.say(names[test])),
                *figures,
                Cell(Verbatim(lang.say(text, labs=marked)), tone=tone),
            )
        )
    return cells.table(
        (
            Column(lang.say("Test"), 2.6),
            *map(cells.numeric, (label_of("value", lang), "5 %", "1 %")),
            Column(lang.say("Result"), 3),
        ),
        rows,
    )


def _within_cell(found: WithinCell, lang: Language) -> Iterator[Block]:
    values = "; ".join(map(lang.exact, found.cell.values))
    text = lang.say(
        "Cochran's test has marked this participant. Does one of their values cause the scatter? The values: {values}.",
        values=values,
    )
    yield Heading(Verbatim(lang.say("Within participant {lab}", lab=shortened(found.cell.lab))), 3)
    yield Paragraph(Verbatim(text))
    yield _test_table(found.tests, lang, is_within_cell=True)
    if found.rests_on_a_tie:
        yield Paragraph(
            lang.say("The other values are equal, so the test marks any value that differs. That proves nothing."),
            Tone.CAUTION,
        )


def _tests(level: Level, _study: RingTest, lang: Language) -> Iterator[Block]:
    yield _test_table(level.tests, lang)
    yield Paragraph(
        lang.say(
            "In the tests of two means, a small value is significant. Mandel's charts mark nothing by themselves."
        ),
        Tone.MUTED,
    )
    places = tuple(range(1, len(level.cells) + 1))
    x = Axis(
        label_of("lab", lang), 0.4, len(places) + 0.6, places, tuple(shortened(cell.lab, 12) for cell in level.cells)
    )
    charts = (
        (lang.say("Mandel's h: the means"), "h", level.h, level.critical_h, (1, -1)),
        (lang.say("Mandel's k: the scatter"), "k", level.k, level.critical_k, (1,)),
    )
    captions = {
        "h": lang.say("A bar past a dashed line is a participant who measures higher or lower than the others."),
        "k": lang.say("A bar past a dashed line is a participant whose values scatter more than the others'."),
    }
    for title, symbol, values, critical, signs in charts:
        if bars := tuple(
            (float(place), value) for place, value in zip(places, values, strict=True) if value is not None
        ):
            lines = [
                each
                for label, limit, colour in zip(("5 %", "1 %"), critical or (), (1, 4), strict=False)
                for each in axes.across(x, label, *(sign * limit for sign in signs), colour=colour)
            ]
            y = axes.around(symbol, (0, *(value for _, value in bars), *(line.points[0][1] for line in lines)))
            yield XyChart(title, x, y, (Curve("", bars, Stroke.BARS), *lines))
            yield Caption(captions[symbol])
    for each in level.within_cells:
        yield from _within_cell(each, lang)


def _against_level(levels: Sequence[Level], lang: Language) -> Iterator[Block]:
    for name, symbol in (("s_r", "sr"), ("s_reproducibility", "sR")):
        pairs = sorted(((level.mean, getattr(level, name)) for level in levels), key=lambda pair: pair[0])
        if (fits := fit_levels(pairs)) is None:
            yield Paragraph(
                lang.say("{symbol} cannot be fitted: that takes three levels with m and s over 0.", symbol=symbol),
                Tone.MUTED,
            )
            continue

        def text(value: float) -> str:
            return measured(lang, value).text

        (c, d), places = fits.power, np.linspace(pairs[0][0], pairs[-1][0], 30).tolist()
        lines = {f"s = {text(fits.proportional)} m": [fits.proportional * m for m in places]}
        if fits.straight:
            lines[f"s = {text(fits.straight[0])} + {text(fits.straight[1])} m"] = [
                fits.straight[0] + fits.straight[1] * m for m in places
            ]
        lines[f"lg s = {text(c)} + {text(d)} lg m"] = [10 ** (c + d * math.log10(m)) for m in places]
        curves = [
            Curve(label, tuple(zip(places, values, strict=True)), colour=at)
            for at, (label, values) in enumerate(lines.items(), 1)
        ]
        yield Facts(tuple((symbol, Cell(label)) for label in lines))
        y = axes.around("s", (0, *(s for _, s in pairs)))
        yield XyChart(
            lang.say("{symbol} against the level", symbol=symbol),
            axes.around("m", places),
            y,
            (Curve("", tuple(pairs), Stroke.POINTS), *curves),
        )
        yield Caption(lang.say("The line that follows the points best gives the scatter at the levels between them."))
