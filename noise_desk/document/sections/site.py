"""All workplaces at a glance."""

from collections.abc import Sequence
from dataclasses import replace

from noise_desk.core.findings import count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Cell, Column, RowChart, Table
from noise_desk.document.sections.answer import class_cell, expanded_cell, peak_cell
from noise_desk.document.sections.comparison import band_row, without_bar
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of


def overview_columns(lang: Language) -> tuple[Column, ...]:
    return (
        Column(lang.say("Workplace"), 2.7),
        cells.numeric("LEX,8h\ndB(A)", 0.8),
        cells.numeric("U\ndB", 0.65),
        cells.numeric(lang.say("Class"), 0.8),
        cells.numeric("LCpeak\ndB(C)", 0.8),
        *(Column(name_of(action, lang), 2.35) for action in Action),
        cells.numeric(lang.say("Open\nfindings"), 1.05),
    )


def overview_row(result: Assessment, lang: Language) -> tuple[Cell, ...]:
    return (
        Cell(title_of(result.workplace, lang)),
        cells.strong(cells.figure(lang, result.day.lex_db)),
        expanded_cell(result, lang, unit=""),
        class_cell(result.accuracy, lang),
        peak_cell(result.decision, lang, unit="") if result.decision.peaks.loudest else cells.NOT_KNOWN,
        *(cells.verdict(lang, result.decision.verdicts[action]) for action in Action),
        cells.whole(count_open(result.findings)),
    )


def overview_table(results: Sequence[Assessment], lang: Language) -> Table:
    return cells.table(overview_columns(lang), [overview_row(result, lang) for result in results])


def overview_chart(results: Sequence[Assessment], rules: RuleSet, lang: Language) -> RowChart:
    rows = []
    for result in results:
        decision, lex_db = result.decision, result.day.lex_db
        title, verdict = title_of(result.workplace, lang), decision.level_verdicts[Action.UPPER]
        row = band_row(title, decision.judged, lex_db, verdict, lang)
        if decision.governing.is_useless:
            row = without_bar(row, lang)
        rows.append(row if decision.judged else replace(row, text=lang.number(lex_db)))
    axis = axes.level_axis(rules, (row.point for row in rows), (end for row in rows for end in (row.low, row.high)))
    title = lang.say("Daily level and the governing method's band")
    return RowChart(title, axis, tuple(rows), axes.action_guides(rules, lang))
