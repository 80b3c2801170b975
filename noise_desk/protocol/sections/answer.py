"""The answer: level, uncertainty, verdicts and duties."""

from collections.abc import Iterator

from noise_desk.core.exposure.accuracy import Accuracy
from noise_desk.core.exposure.assessment import Assessment
from noise_desk.core.exposure.day import Obstacle
from noise_desk.core.exposure.decision import Decision, Standing
from noise_desk.core.exposure.rules import ACTION_LEVELS_DB, ACTION_PEAKS_DB, Action
from noise_desk.core.findings import Topic, count_open
from noise_desk.core.rounding import round_down, round_half_up
from noise_desk.protocol import cells
from noise_desk.protocol.document import Block, Cell, Column, KeyFigures, Paragraph, Table, Tone
from noise_desk.protocol.sections.comparison import band_text
from noise_desk.wording.explanations import ROUNDING
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.names import legal_source, name_of

_STANDING_TONES = {Standing.APPLIES: Tone.ALERT, Standing.NOT_RULED_OUT: Tone.CAUTION}


def class_cell(accuracy: Accuracy, lang: Language) -> Cell:
    if accuracy.accuracy_class:
        return cells.whole(accuracy.accuracy_class.number, "class")
    return Cell(lang.say("none"), tone=Tone.CAUTION, key="class") if accuracy.is_too_uncertain else cells.NOT_KNOWN


def peak_cell(decision: Decision, lang: Language, unit: str = "dB(C)") -> Cell:
    if decision.peak:
        return cells.figure(lang, decision.peak.reported_db, unit, decision.peak.decimals)
    return cells.NOT_KNOWN if decision.peak_verdicts else Cell(lang.say("not measured"), tone=Tone.MUTED)


def key_figures(result: Assessment, lang: Language) -> KeyFigures:
    expanded_db = result.budget.expanded_db if result.budget else None
    return KeyFigures(
        (
            (lang.say("Daily noise exposure level LEX,8h"), cells.figure(lang, result.day.lex_db, "dB(A)", key="lex")),
            (lang.say("Expanded uncertainty U"), cells.figure(lang, expanded_db, "dB", key="U")),
            (lang.say("Upper bound LEX,8h,95%"), cells.figure(lang, result.upper_95_db, "dB(A)", key="upper")),
            (lang.say("Accuracy class"), class_cell(result.accuracy, lang)),
            (lang.say("Highest peak LCpeak"), peak_cell(result.decision, lang)),
        )
    )


def verdict_table(decision: Decision, lang: Language) -> Table:
    rows = []
    for action in Action:
        peak = decision.peak_verdicts.get(action)
        values = f"{ACTION_LEVELS_DB[action]:.0f}\u00a0dB(A), {ACTION_PEAKS_DB[action]:.0f}\u00a0dB(C)"
        rows.append(
            (
                Cell(f"{name_of(action, lang)}\n{values}"),
                cells.verdict(lang, decision.governing.verdicts[action]),
                cells.verdict(lang, peak) if peak else peak_cell(decision, lang),
                cells.strong(cells.verdict(lang, decision.verdicts[action])),
            )
        )
    titles = (lang.say("Action value"), lang.say("Daily level"), lang.say("Peak"), lang.say("Verdict"))
    return cells.table([Column(title) for title in titles], rows)


def basis(result: Assessment, lang: Language) -> str:
    """On what the verdict rests, or why there is none."""
    governing, accuracy_class = result.decision.governing, result.accuracy.accuracy_class
    if result.day.at_least_db is not None:
        level = lang.quantity(round_down(result.day.at_least_db), "dB(A)")
        return lang.say("The day is incomplete. The complete tasks alone give at least {level}.", level=level)
    if governing.obstacle is Obstacle.NO_LEVEL:
        return name_of(governing.obstacle, lang)
    if governing.obstacle:
        reason = name_of(governing.obstacle, lang)
        return lang.say("{method} governs, but has no answer. {reason}", method=governing.method.name, reason=reason)
    judged = f"{band_text(governing, lang)}\u00a0dB(A)"
    if governing.confidence is None and accuracy_class:
        return lang.say(
            "{method} governs: in accuracy class {number} it judges {band}.",
            method=governing.method.name,
            number=accuracy_class.number,
            band=judged,
        )
    return lang.say("{method} governs: it judges {band}.", method=governing.method.name, band=judged)


def _sum_looks_wrong(result: Assessment) -> bool:
    if result.budget is None or result.day.lex_db is None or result.upper_95_db is None:
        return False
    printed_sum = round_half_up(result.day.lex_db) + round_half_up(result.budget.expanded_db)
    return round_half_up(printed_sum) != round_half_up(result.upper_95_db)


def answer(result: Assessment, lang: Language, with_figures: bool = True) -> Iterator[Block]:
    if with_figures:
        yield key_figures(result, lang)
    yield verdict_table(result.decision, lang)
    dissent = [sentence(each, lang) for each in result.findings if each.code is Topic.METHODS_DISAGREE]
    yield Paragraph(" ".join((basis(result, lang), *dissent, *[lang.say(ROUNDING)] * _sum_looks_wrong(result))))
    if not result.decision.is_complete:
        yield Paragraph(lang.say("The assessment is incomplete: a verdict is undecided."), Tone.ALERT)
    if open_count := count_open(result.findings):
        text = lang.count("{n} finding is open.", "{n} findings are open.", open_count)
        yield Paragraph(text, Tone.CAUTION)


def duties(result: Assessment, lang: Language) -> Iterator[Block]:
    rows = [
        (
            Cell(name_of(duty.measure, lang), tone=Tone.PLAIN if standing in _STANDING_TONES else Tone.MUTED),
            Cell(
                name_of(standing, lang),
                tone=_STANDING_TONES.get(standing, Tone.MUTED),
                is_strong=standing is Standing.APPLIES,
            ),
            Cell(legal_source(duty.source, lang), tone=Tone.MUTED),
        )
        for duty, standing in result.decision.duties
    ]
    columns = (Column(lang.say("Duty"), 5), Column(lang.say("Standing"), 2.2), Column(lang.say("Legal source"), 3.4))
    yield cells.table(columns, rows)
