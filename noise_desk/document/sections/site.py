"""All workplaces at a glance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noise_desk.core.findings import count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.dose import Dose
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.site.census import ExposureBand, band_of, deciding_action, is_decided_by_peak, missing_h
from noise_desk.core.site.changes import Change
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, ChartRow, Column, Heading, RowChart, Table, Tone
from noise_desk.document.sections import dose
from noise_desk.document.sections.answer import class_cell, expanded_cell, peak_cell
from noise_desk.document.sections.comparison import band_row, without_bar
from noise_desk.project.areas import by_area
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import VERDICT_MARKS, title_of, value_name
from noise_desk.wording.symbols import Verbatim

BAND_TONES = {
    ExposureBand.UPPER: Tone.ALERT,
    ExposureBand.LOWER: Tone.CAUTION,
    ExposureBand.BELOW: Tone.GOOD,
    ExposureBand.OPEN: Tone.MUTED,
}
_IN_FEW_WORDS = {
    Verdict.BELOW: phrase("under {value}"),
    Verdict.UNDECIDED: phrase("open"),
    Verdict.REACHED: phrase("{value} reached"),
    Verdict.ASSUMED_EXCEEDED: phrase("taken as over {value}"),
    Verdict.EXCEEDED: phrase("over {value}"),
}


def overview_columns(rules: RuleSet, lang: Language) -> tuple[Column, ...]:
    return (
        Column(lang.say("Workplace"), 2.7),
        cells.numeric(f"{rules.symbol}\ndB(A)", 0.8),
        *(
            [
                cells.numeric(lang.say("Dose from\n{threshold} dB", threshold=lang.exact(each.threshold_db)))
                for each in rules.dose.scales.values()
            ]
            if rules.dose
            else [cells.numeric("U\ndB", 0.65), cells.numeric(lang.say("Class"), 0.8)]
        ),
        cells.numeric("LCpeak\ndB(C)", 0.8),
        *(Column(value_name(action, rules, lang), 2.35) for action in Action),
        cells.numeric(lang.say("Open\npoints"), 1.05),
    )


def overview_row(result: Assessment, lang: Language) -> tuple[Cell, ...]:
    rules, found = result.setting.rule_set, result.dose
    if found:
        figures = [
            dose.dose_cell(found.percents[each], lang) if each in rules.actions else cells.EMPTY for each in Action
        ]
    else:
        figures = [
            expanded_cell(result, lang, unit=""),
            class_cell(result.accuracy, lang) if rules.has_classes else cells.EMPTY,
        ]
    return (
        Cell(title_of(result.workplace, lang)),
        cells.strong(cells.figure(lang, result.judged_db)),
        *figures,
        peak_cell(result.decision, lang, unit="") if result.decision.peaks.loudest else cells.NOT_KNOWN,
        *(
            cells.verdict(lang, result.decision.verdicts[action]) if action in rules.actions else cells.EMPTY
            for action in Action
        ),
        cells.whole(count_open(result.findings)),
    )


def _dose_row(result: Assessment, found: Dose, lang: Language) -> ChartRow:
    """The bar runs from the TWA with the higher threshold to that with the lower."""
    text = " / ".join(dose.dose_cell(found.percents[each], lang).text for each in result.setting.rule_set.actions)
    twa_db, tone = result.judged_db, BAND_TONES[band_of(result)]
    return ChartRow(title_of(result.workplace, lang), found.twa_db(Action.UPPER) or twa_db, twa_db, twa_db, text, tone)


def overview_chart(results: Sequence[Assessment], rules: RuleSet, lang: Language) -> RowChart:
    rows = []
    for result in results:
        if result.dose:
            rows.append(_dose_row(result, result.dose, lang))
            continue
        decision, lex_db = result.decision, result.day.lex_db
        title, verdict = title_of(result.workplace, lang), decision.level_verdicts[Action.UPPER]
        row = band_row(title, decision.judged, lex_db, verdict, lang)
        row = replace(row, tone=BAND_TONES[band_of(result)])
        if decision.governing.is_useless:
            row = without_bar(row, lang)
        if not decision.judged:
            row = replace(row, text=lang.number(lex_db))
        elif row.low == row.high:
            row = replace(row, low=None, high=None)
        rows.append(replace(row, text=f"{row.text} + {lang.say('peak')}") if is_decided_by_peak(result) else row)
    axis = axes.level_axis(rules, (row.point for row in rows), (end for row in rows for end in (row.low, row.high)))
    title = lang.say("Daily level of each group")
    if rules.dose:
        title = lang.say("TWA and doses of each group")
    elif any(row.low != row.high for row in rows):
        title = lang.say("Daily level of each group, with the margin that counts as a bar")
    return RowChart(title, axis, tuple(rows), axes.action_guides(rules, lang))


def register(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    areas = by_area(results, lambda result: result.workplace.area)
    for area, own in areas:
        if area or len(areas) > 1:
            yield Heading(Verbatim(area) if area else lang.say("Without an area"), 3)
        yield cells.table(
            overview_columns(own[0].setting.rule_set, lang), [overview_row(result, lang) for result in own]
        )


def band_cell(result: Assessment, lang: Language) -> Cell:
    """The verdict in a few words: the highest action value that is not cleared."""
    band, decision, rules = band_of(result), result.decision, result.setting.rule_set
    action = deciding_action(result)
    verdict = Verdict.UNDECIDED if band is ExposureBand.OPEN else decision.verdicts[action]
    is_by_peak = decision.is_by_peak(action)
    value = lang.exact((rules.action_peaks_db if is_by_peak else rules.action_levels_db)[action])
    text = lang.say(_IN_FEW_WORDS[verdict], value=f"{value}\u00a0dB(C)" if is_by_peak else value)
    if result.dose and result.dose.percents[action] is not None:
        text = f"{lang.say('Dose')} {dose.dose_cell(result.dose.percents[action], lang).text}"
    if band is not ExposureBand.UPPER and missing_h(result):
        return Cell(f"{VERDICT_MARKS[Verdict.UNDECIDED]}\u00a0{lang.say('so far')} {text}", tone=Tone.MUTED)
    mark = "◆" if band is ExposureBand.LOWER else VERDICT_MARKS[verdict]
    return Cell(f"{mark}\u00a0{text}", tone=BAND_TONES[band])


_IN_A_SIGN = {Verdict.BELOW: "<", Verdict.REACHED: "=", Verdict.EXCEEDED: ">"}


def band_sign(result: Assessment, lang: Language) -> Cell:
    """The same, for a narrow list."""
    band, action = band_of(result), deciding_action(result)
    verdict, value = result.decision.verdicts[action], lang.exact(result.setting.rule_set.action_levels_db[action])
    if band is not ExposureBand.UPPER and missing_h(result):
        band, verdict = ExposureBand.OPEN, Verdict.UNDECIDED
    if band is ExposureBand.OPEN or verdict is Verdict.UNDECIDED:
        text = lang.say("open")
    elif result.decision.is_by_peak(action):
        text = lang.say("peak")
    else:
        text = f"{_IN_A_SIGN[verdict]} {value}" if verdict in _IN_A_SIGN else lang.say("as {value}", value=value)
    return Cell(f"{VERDICT_MARKS[verdict]}\u00a0{text}", tone=BAND_TONES[band])


def change_table(changes: Sequence[Change], lang: Language) -> Table:
    rows = [
        (
            Cell(title_of(each.after.workplace, lang), is_strong=each.alters_verdict),
            cells.figure(lang, each.before.day.lex_db),
            band_cell(each.before, lang),
            cells.strong(cells.figure(lang, each.after.day.lex_db)),
            replace(band_cell(each.after, lang), is_strong=each.alters_verdict),
        )
        for each in changes
    ]
    now, then = (Column(title, 2) for title in (lang.say("Verdict now"), lang.say("Verdict then")))
    levels = [cells.numeric(title, 1.4) for title in (lang.say("LEX,8h now"), lang.say("LEX,8h then"))]
    return cells.table((Column(lang.say("Group"), 2.5), levels[0], now, levels[1], then), rows)
