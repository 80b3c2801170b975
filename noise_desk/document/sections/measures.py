"""Measures: what they are, what they promise, and what they have done. A forecast is labelled wherever it shows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noise_desk.core.exposure.plan import Measured
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.rounding import decimals_to_tell, round_half_up
from noise_desk.core.site.combination import MOST_COMBINED, Combination
from noise_desk.core.site.forecast import Forecast, people_getting_under
from noise_desk.core.site.measures import ALL_GROUPS, Effect, MeasureState
from noise_desk.core.site.programme import Programme
from noise_desk.core.site.proof import Proof
from noise_desk.core.statistics.gain import Gain
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, KeyFigures, Paragraph, Table, Tone
from noise_desk.document.sections.site import band_cell
from noise_desk.wording.findings import placed_sentences
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim


def programme_finding_texts(programme: Programme, lang: Language) -> list[str]:
    places = {
        record.id: shortened(title_of(each, lang)) for each in programme.measures for record in (each, *each.effects)
    }
    return placed_sentences(programme.findings, places, lang)


def people_figures(forecasts: Sequence[Forecast], rules: RuleSet, lang: Language) -> KeyFigures:
    pairs = []
    for action in reversed(rules.actions):
        under, over = people_getting_under(forecasts, action)
        label = lang.say(
            "Forecast: of those over {value} dB(A) today, these get under it",
            value=lang.exact(rules.action_levels_db[action]),
        )
        text = lang.say("{shown} of {count}", shown=under, count=over)
        pairs.append((label, Cell(text, tone=Tone.GOOD if under == over else Tone.PLAIN)))
    return KeyFigures(tuple(pairs))


def forecast_columns(lang: Language) -> tuple[Column, ...]:
    return (
        Column(lang.say("Group"), 2.2),
        cells.numeric(lang.say("People")),
        cells.numeric(lang.say("Today\ndB(A)"), 0.9),
        Column(lang.say("Verdict today"), 1.9),
        cells.numeric(lang.say("Forecast\ndB(A)"), 1.1),
        Column(lang.say("Would then be"), 1.9),
    )


def forecast_row(forecast: Forecast, lang: Language) -> tuple[Cell, ...]:
    now, then = forecast.now, forecast.then
    is_known = then is not None and forecast.lex_db is not None
    return (
        Cell(title_of(now.workplace, lang)),
        cells.whole(now.headcount),
        cells.figure(lang, now.judged_db),
        band_cell(now, lang),
        replace(cells.figure(lang, then.judged_db if then else None), is_strong=then is not now),
        band_cell(then, lang) if then and is_known else cells.NOT_KNOWN,
    )


def about_forecasts(lang: Language) -> str:
    return lang.say(
        "A forecast is no result. It holds all measures that are switched on, as stated; several on the same activity "
        "add up, and peaks stay as they are. Only a new measurement changes a verdict."
    )


def forecasts(programme: Programme, rules: RuleSet, lang: Language) -> Iterator[Block]:
    yield people_figures(programme.forecasts, rules, lang)
    yield cells.table(forecast_columns(lang), [forecast_row(each, lang) for each in programme.forecasts])
    yield Paragraph(about_forecasts(lang), Tone.MUTED)


def combination_text(found: Combination, action: Action, lang: Language) -> str:
    now = found.forecast.now
    figures = {
        "group": shortened(title_of(now.workplace, lang)),
        "value": lang.exact(now.setting.rule_set.action_levels_db[action]),
        "level": lang.number(then.judged_db if (then := found.forecast.then) else None),
        "measures": shortened(", ".join(title_of(each, lang) for each in found.measures), 400),
    }
    if found.is_enough:
        text = lang.say(
            "The fewest measures that get “{group}” under {value} dB(A): {measures}. Forecast: {level} dB(A).",
            **figures,
        )
    elif now.decision.peaks.verdicts.get(action) in (Verdict.REACHED, Verdict.EXCEEDED):
        text = lang.say("“{group}” reaches the action value by a peak, and peaks are not forecast.", **figures)
    elif found.measures:
        text = lang.say(
            "No combination gets “{group}” under {value} dB(A), counting the uncertainty. All that help give a "
            "forecast of {level} dB(A).",
            **figures,
        )
    else:
        text = lang.say("No open measure helps “{group}” yet.", **figures)
    limit = lang.say("Only the {count} most effective measures were combined.", count=MOST_COMBINED)
    return text if found.is_of_all else f"{text} {limit}"


def effect_text(effect: Effect, programme: Programme, lang: Language) -> str:
    def named(source_id: str) -> str:
        return shortened(title_of(programme.sources[source_id], lang)) if source_id in programme.sources else "?"

    parts = [f"−{lang.exact(effect.reduction_db)}\u00a0dB"] * bool(effect.reduction_db)
    if effect.moved_h:
        groups = {each.now.workplace.id: title_of(each.now.workplace, lang) for each in programme.forecasts}
        group = (
            lang.say("all groups") if effect.workplace == ALL_GROUPS else shortened(groups.get(effect.workplace, "?"))
        )
        parts.append(
            lang.say(
                "{duration} to {target} ({group})",
                duration=lang.duration(effect.moved_h),
                target=named(effect.moved_to),
                group=group,
            )
        )
    return f"{named(effect.source)} {', '.join(parts)}".strip()


def measure_table(programme: Programme, lang: Language) -> Table:
    rows = []
    for number, each in enumerate(programme.by_priority, 1):
        state = Cell(
            " ".join(
                (
                    name_of(each.state, lang),
                    *[lang.date(each.done_on)] * bool(each.done_on and each.state is MeasureState.DONE),
                )
            )
        )
        rows.append(
            (
                cells.whole(number),
                cells.verbatim(
                    "\n".join((title_of(each, lang), *([f"({name_of(each.kind, lang)})"] if each.kind else [])))
                ),
                cells.verbatim("\n".join(effect_text(effect, programme, lang) for effect in each.effects)),
                cells.verbatim(each.responsible),
                cells.date(lang, each.due),
                cells.EMPTY if each.cost is None else cells.figure(lang, each.cost, decimals=2 * bool(each.cost % 1)),
                Cell(f"▲\u00a0{lang.say('overdue')}", tone=Tone.ALERT) if each.is_overdue(programme.today) else state,
            )
        )
    columns = (
        cells.numeric(lang.say("No."), 0.5),
        Column(lang.say("Measure"), 3),
        Column(lang.say("Expected effect"), 2.7),
        Column(label_of("responsible", lang), 1.6),
        Column(label_of("due", lang), 1.2),
        cells.numeric(label_of("cost", lang), 0.9),
        Column(label_of("state", lang), 1.35),
    )
    return cells.table(columns, rows)


def gain_cells(gain: Gain | None, lang: Language) -> tuple[Cell, Cell, Cell]:
    if gain is None:
        return cells.NOT_KNOWN, cells.NOT_KNOWN, Cell(lang.say("to be measured"), tone=Tone.CAUTION)
    interval = Cell(lang.say("too few readings"), tone=Tone.MUTED)
    if gain.lower_db is not None:
        decimals = min(decimals_to_tell(gain.lower_db, [0], 1), 4) if gain.is_shown else 1
        interval = Cell(
            lang.say("{low} to {high}", low=lang.number(gain.lower_db, decimals), high=lang.number(gain.upper_db))
        )
    shown = (
        Cell(f"✓\u00a0{lang.say('shown')}", tone=Tone.GOOD)
        if gain.is_shown
        else Cell(f"△\u00a0{lang.say('not shown')}", tone=Tone.CAUTION)
    )
    return cells.strong(cells.figure(lang, gain.gain_db)), interval, shown


def about_gains(lang: Language) -> str:
    return lang.say(
        "A gain is shown if its whole 95 % interval lies over 0. The interval covers the scatter only, so meter, "
        "position and load must be alike before and after. The method is Noise Desk's own."
    )


def proof_blocks(proofs: Sequence[Proof], lang: Language) -> Iterator[Block]:
    rows = [
        (
            cells.verbatim(", ".join(title_of(measure, lang) for measure in each.measures)),
            Cell(title_of(each.source, lang)),
            *(cells.figure(lang, series.leq_db if series else None) for series in (each.before, each.after)),
            cells.figure(lang, each.forecast_db),
            *gain_cells(each.gain, lang),
        )
        for each in proofs
    ]
    levels = (lang.say("Before\ndB(A)"), lang.say("After\ndB(A)"), lang.say("Forecast\ndB"), lang.say("Gain\ndB"))
    columns = (
        Column(lang.say("Measure"), 2.3),
        Column(lang.say("Activity"), 2),
        *map(cells.numeric, levels),
        cells.numeric(lang.say("95 % interval\ndB"), 1.5),
        Column(lang.say("Result"), 1.9),
    )
    yield cells.table(columns, rows)
    if short := [
        each
        for each in proofs
        if (gain := each.gain) and gain.upper_db is not None and round_half_up(gain.upper_db) < (each.forecast_db or 0)
    ]:
        names = ", ".join(shortened(title_of(each.source, lang)) for each in short)
        yield Paragraph(
            Verbatim(lang.say("The gain falls short of the forecast at: {names}.", names=names)), Tone.CAUTION
        )
    yield Paragraph(about_gains(lang), Tone.MUTED)


def history_table(sources: Sequence[Measured], lang: Language) -> Table:
    rows = []
    for source in sources:
        for earlier in source.history:
            levels = [
                lang.exact(each.level_db, 1)
                + f" ({each.exclusion_reason.strip()})" * bool(each.exclusion_reason.strip())
                for each in earlier.readings
            ]
            levels += [f"≈ {lang.exact(earlier.estimated_level_db, 1)}"] * (earlier.estimated_level_db is not None)
            peak_db = max((each.peak_db for each in earlier.readings if each.peak_db is not None), default=None)
            peak = cells.EMPTY if peak_db is None else cells.figure(lang, peak_db)
            rows.append(
                (Cell(title_of(source, lang)), cells.date(lang, earlier.until), cells.verbatim("; ".join(levels)), peak)
            )
    columns = (
        Column(lang.say("Activity"), 2.2),
        Column(lang.say("Replaced on"), 1.4),
        Column(lang.say("Readings in dB(A)"), 5),
        cells.numeric("LCpeak"),
    )
    return cells.table(columns, rows)
