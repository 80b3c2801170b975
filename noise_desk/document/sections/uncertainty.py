"""The budget of ISO 9612, Annex C, and what dominates it."""

from collections.abc import Iterator
from dataclasses import replace

from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.budget import Budget, Source, Term
from noise_desk.core.exposure.day import Obstacle
from noise_desk.core.exposure.sampling import GREATEST_C1U1_DB
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.rounding import decimals_to_tell
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, ChartRow, Column, Facts, Paragraph, RowChart, Table, Tone
from noise_desk.document.sections.answer import class_cell
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened

_SYMBOLS = {Source.SAMPLING: "u1a", Source.DURATION: "u1b", Source.INSTRUMENT: "u2", Source.POSITION: "u3"}
_MOST_BARS = 6


def uncertainty(result: Assessment, lang: Language) -> Iterator[Block]:
    workplace, budget = result.workplace, result.uncertainty
    estimate = [
        (label_of("class_estimate_db", lang), cells.figure(lang, workplace.class_estimate_db, "dB")),
        (label_of("class_reason", lang), cells.verbatim(workplace.class_reason)),
    ]
    accuracy = [(lang.say("Accuracy class"), class_cell(result.accuracy, lang))]
    accuracy += estimate if result.accuracy.is_estimated else []
    if isinstance(budget, Obstacle):
        yield Paragraph(lang.say("There is no uncertainty budget. {reason}", reason=name_of(budget, lang)), Tone.MUTED)
        if result.accuracy.is_estimated:
            yield Facts(tuple(accuracy))
        return
    if budget.is_useless:
        text = lang.say("Too few readings for this method: with this scatter, ISO 9612 gives a U of over 20 dB.")
        yield from (Paragraph(text, Tone.CAUTION), Facts(tuple(accuracy)))
        return
    decimals = decimals_to_tell(budget.u_db, [each.greatest_u_db for each in CLASSES], 2)
    totals = [
        (lang.say("Combined uncertainty u"), cells.figure(lang, budget.u_db, "dB", decimals, "u")),
        (lang.say("Expanded, U = 1.65 u"), cells.strong(cells.figure(lang, budget.expanded_db, "dB", key="U"))),
        *accuracy,
    ]
    for name, supply in result.supplies.items():
        source = lang.say("from the study “{name}”", name=supply.name)
        if supply.covers_position and name == "position_u_db" and not workplace.position_study:
            source = lang.say("included in u2, from the study “{name}”", name=supply.name)
        totals.append((label_of(name, lang), Cell(source)))
    if len(budget.justified) > len(result.supplies):
        totals.append((label_of("uncertainty_reason", lang), cells.verbatim(workplace.uncertainty_reason)))
    yield Facts(tuple(totals))
    estimated = {each.task.id for each in result.day.tasks if each.is_estimated}
    if budget.variance:
        yield _chart(budget, estimated, lang)
    yield _table(budget, estimated, lang)


def _chart(budget: Budget, estimated: set[str], lang: Language) -> RowChart:
    shares = sorted(
        ((budget.share_of(term) or 0, _term_name(term, estimated, lang)) for term in budget.terms), reverse=True
    )
    bars = [bar for bar in shares[:_MOST_BARS] if bar[0]]
    if rest := sum(share for share, _ in shares[_MOST_BARS:]):
        bars.append((rest, lang.say("All others")))
    rows = tuple(
        ChartRow(name, 0, 100 * share, None, lang.percent(share), is_strong=place == 0)
        for place, (share, name) in enumerate(bars)
    )
    axis = axes.axis(lang.say("Share of u² in %"), 0, min(100, 110 * max(share for share, _ in bars)), 6)
    return RowChart(lang.say("What dominates the uncertainty"), axis, rows, is_bars=True)


def _source_name(term: Term, estimated: set[str], lang: Language) -> str:
    is_estimate = term.source is Source.SAMPLING and term.task and term.task.id in estimated
    return lang.say("Estimated level") if is_estimate else name_of(term.source, lang)


def _term_name(term: Term, estimated: set[str], lang: Language) -> str:
    source = _source_name(term, estimated, lang)
    return f"{source}: {shortened(title_of(term.task, lang), 28)}" if term.task else source


def _table(budget: Budget, estimated: set[str], lang: Language) -> Table:
    rows = []
    for place, term in enumerate(budget.terms):
        is_c1u1 = term.task is None and term.source is Source.SAMPLING
        decimals = decimals_to_tell(term.standard_u, [GREATEST_C1U1_DB] if is_c1u1 else [], 2)
        unit = "h" if term.source is Source.DURATION else "dB"
        standard_u = cells.figure(lang, term.standard_u, unit, decimals, f"b{place}.u")
        opens_task = term.task and term.source is Source.SAMPLING
        rows.append(
            (
                Cell(title_of(term.task, lang)) if term.task and opens_task else cells.EMPTY,
                Cell(f"{_source_name(term, estimated, lang)} {'c1u1' if is_c1u1 else _SYMBOLS[term.source]}"),
                replace(standard_u, is_input=True),  # unless a formula gives it
                cells.figure(lang, term.sensitivity, "dB/h" if unit == "h" else "", 3, f"b{place}.c"),
                cells.figure(lang, term.contribution_db, "dB", decimals, f"b{place}.cu"),
                cells.share(lang, budget.share_of(term), f"b{place}.share"),
            )
        )
    columns = (
        Column(lang.say("Task"), 2.5),
        Column(lang.say("Source"), 2.8),
        cells.numeric(lang.say("Standard uncertainty"), 1.5),
        cells.numeric(lang.say("Sensitivity"), 1.6),
        cells.numeric(lang.say("Contribution"), 1.4),
        cells.numeric(lang.say("Share of u²"), 1.1),
    )
    return cells.table(columns, rows)
