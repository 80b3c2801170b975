"""The budget of ISO 9612, Annex C, and what dominates it."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.budget import Budget, Source, Term
from noise_desk.core.exposure.day import Obstacle
from noise_desk.core.exposure.sampling import GREATEST_C1U1_DB
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.rounding import decimals_to_tell
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, ChartRow, Column, Facts, Heading, Paragraph, RowChart, Table, Tone
from noise_desk.document.sections.answer import class_cell
from noise_desk.wording.explanations import BUDGET_SYMBOLS
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened

_SYMBOLS = {Source.SAMPLING: "u1a", Source.DURATION: "u1b", Source.INSTRUMENT: "u2", Source.POSITION: "u3"}
_MOST_BARS = 6


def uncertainty(result: Assessment, lang: Language) -> Iterator[Block]:
    budget = result.uncertainty
    accuracy = [(lang.say("Accuracy class"), class_cell(result.accuracy, lang))] * result.setting.rule_set.has_classes
    accuracy += _estimated_class(result, lang)
    if isinstance(budget, Obstacle):
        yield Paragraph(lang.say("There is no uncertainty budget. {reason}", reason=name_of(budget, lang)), Tone.MUTED)
        if result.accuracy.is_estimated:
            yield Facts(tuple(accuracy))
        return
    if budget.is_useless:
        text = lang.say("Too few readings for this method: with this scatter, ISO 9612 gives a U of over 20 dB.")
        yield Paragraph(text, Tone.CAUTION)
        yield from cells.stated(accuracy)
        return
    decimals = decimals_to_tell(budget.u_db, [each.greatest_u_db for each in CLASSES], 2)
    totals = [
        (lang.say("Combined uncertainty u"), cells.figure(lang, budget.u_db, "dB", decimals, "u")),
        (lang.say("Expanded, U = 1.65 u"), cells.strong(cells.figure(lang, budget.expanded_db, "dB", key="U"))),
        *accuracy,
    ]
    yield Facts((*totals, *_own_values(result, budget, lang)))
    estimated = {each.task.id for each in result.day.tasks if each.is_estimated}
    if budget.variance:
        yield _chart(budget, estimated, lang)
    yield _table(budget, estimated, lang)


def _estimated_class(result: Assessment, lang: Language) -> Iterator[tuple[str, Cell]]:
    if result.accuracy.is_estimated:
        yield label_of("class_estimate_db", lang), cells.figure(lang, result.workplace.class_estimate_db, "dB")
        yield label_of("class_reason", lang), cells.verbatim(result.workplace.class_reason)


def _own_values(result: Assessment, budget: Budget, lang: Language) -> Iterator[tuple[str, Cell]]:
    workplace = result.workplace
    for name, supply in result.supplies.items():
        source = lang.say("from the study “{name}”", name=supply.name)
        if supply.covers_position and name == "position_u_db" and not workplace.position_study:
            source = lang.say("included in u2, from the study “{name}”", name=supply.name)
        yield label_of(name, lang), Cell(source)
    if len(budget.justified) > len(result.supplies):
        yield label_of("uncertainty_reason", lang), cells.verbatim(workplace.uncertainty_reason)


def budgets(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    """A row for each task, and one for the day."""
    usable = [(each, each.budget) for each in results if each.budget and not each.budget.is_useless]
    if rows := [row for result, budget in usable for row in _short_rows(result, budget, len(results) > 1, lang)]:
        titles = (
            "u1a\ndB",
            "u2\ndB",
            "u3\ndB",
            "c1a",
            "u1b\nh",
            "c1b\ndB/h",
            lang.say("Share of u²"),
            "u\ndB",
            "U\ndB",
        )
        columns = (
            Column(lang.say("Workplace"), 2.5),
            Column(lang.say("Task"), 2.8),
            *(cells.numeric(each, 0.8) for each in titles),
        )
        yield replace(cells.table(columns, rows), is_grouped=len(results) > 1)
        yield Paragraph(lang.say(BUDGET_SYMBOLS), Tone.MUTED)
    for result in results:
        budget = result.uncertainty
        pairs = [
            *_estimated_class(result, lang),
            *(() if isinstance(budget, Obstacle) else _own_values(result, budget, lang)),
        ]
        if isinstance(budget, Obstacle) or budget.is_useless:
            reason = (
                name_of(budget, lang) if isinstance(budget, Obstacle) else lang.say("Too few readings for this method.")
            )
            pairs.insert(0, (lang.say("No budget"), Cell(reason)))
        if pairs:
            yield from (Heading(title_of(result.workplace, lang), 3), Facts(tuple(pairs)))


def _short_rows(result: Assessment, budget: Budget, with_name: bool, lang: Language) -> Iterator[tuple[Cell, ...]]:
    by_task: dict[str | None, dict[Source, Term]] = {}
    for term in budget.terms:
        by_task.setdefault(term.task.id if term.task else None, {})[term.source] = term
    decimals = decimals_to_tell(budget.u_db, [each.greatest_u_db for each in CLASSES], 2)
    totals = cells.figure(lang, budget.u_db, decimals=decimals), cells.strong(cells.figure(lang, budget.expanded_db))
    for place, terms in enumerate(by_task.values()):
        sampling, duration = terms[Source.SAMPLING], terms.get(Source.DURATION)
        of_duration = (duration.standard_u, duration.sensitivity) if duration else ()
        yield (
            Cell(title_of(result.workplace, lang)) if with_name else cells.EMPTY,
            Cell(title_of(sampling.task, lang) if sampling.task else f"{lang.say('Whole day')} (c1u1)"),
            *(
                cells.figure(lang, terms[each].standard_u, decimals=2)
                for each in (Source.SAMPLING, Source.INSTRUMENT, Source.POSITION)
            ),
            cells.figure(lang, sampling.sensitivity, decimals=3) if sampling.task else cells.EMPTY,
            *(
                [cells.figure(lang, each, decimals=digits) for each, digits in zip(of_duration, (2, 3), strict=False)]
                or [cells.EMPTY] * 2
            ),
            cells.share(lang, sum(budget.share_of(each) or 0 for each in terms.values()) if budget.variance else None),
            *([cells.EMPTY] * 2 if place else totals),
        )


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
