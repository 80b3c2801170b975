"""The answer: level, uncertainty and verdicts."""

from collections.abc import Iterator

from noise_desk.core.exposure.accuracy import Accuracy
from noise_desk.core.exposure.day import Obstacle
from noise_desk.core.findings import Topic, count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.decision import Decision
from noise_desk.core.law.rules import Action
from noise_desk.core.law.verdicts import ReportedBand
from noise_desk.core.rounding import round_down, round_half_up
from noise_desk.core.site.census import deciding_action, is_assumed
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, KeyFigures, Paragraph, Table, Tone
from noise_desk.document.sections import dose
from noise_desk.wording.explanations import ROUNDING
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, value_name


def class_cell(accuracy: Accuracy, lang: Language) -> Cell:
    if accuracy.accuracy_class:
        return cells.whole(accuracy.accuracy_class.number, "class")
    return Cell(lang.say("none"), tone=Tone.CAUTION, key="class") if accuracy.is_too_uncertain else cells.NOT_KNOWN


def peak_cell(decision: Decision, lang: Language, unit: str = "dB(C)") -> Cell:
    if decision.peaks.loudest:
        return cells.figure(lang, decision.peaks.highest_db, unit)
    return cells.NOT_KNOWN if decision.peaks.has_faulty else Cell(lang.say("not measured"), tone=Tone.MUTED)


def expanded_cell(result: Assessment, lang: Language, unit: str = "dB", key: str = "") -> Cell:
    if result.budget and result.budget.is_useless:
        return cells.too_few_readings(lang)
    return cells.figure(lang, result.budget.expanded_db if result.budget else None, unit, key=key)


def key_figures(result: Assessment, lang: Language) -> KeyFigures:
    upper_db = None if result.budget and result.budget.is_useless else result.upper_95_db
    rules = result.setting.rule_set
    if result.dose:
        return KeyFigures(
            (
                *dose.figures(result.dose, rules, lang),
                (lang.say("Highest peak LCpeak"), peak_cell(result.decision, lang)),
            )
        )
    return KeyFigures(
        (
            (
                lang.say("Daily noise exposure level LEX,8h").replace("LEX,8h", rules.symbol),
                cells.figure(lang, result.day.lex_db, "dB(A)", key="lex"),
            ),
            (lang.say("Expanded uncertainty U"), expanded_cell(result, lang, key="U")),
            (lang.say("Upper bound LEX,8h,95%"), cells.figure(lang, upper_db, "dB(A)", key="upper")),
            *[(lang.say("Accuracy class"), class_cell(result.accuracy, lang))] * rules.has_classes,
            (lang.say("Highest peak LCpeak"), peak_cell(result.decision, lang)),
        )
    )


def verdict_table(result: Assessment, lang: Language, between: str = "\n") -> Table:
    rows, decision, rules = [], result.decision, result.setting.rule_set
    if result.dose:
        return dose.verdict_table(result.dose, rules, lang, between)
    for action in Action:
        peak = decision.peaks.verdicts.get(action)
        values = f"{rules.action_levels_db[action]:.0f}\u00a0dB(A), {rules.action_peaks_db[action]:.0f}\u00a0dB(C)"
        rows.append(
            (
                Cell(f"{value_name(action, rules, lang)}{between}{values}"),
                cells.verdict(lang, decision.level_verdicts[action]),
                cells.verdict(lang, peak) if peak else peak_cell(decision, lang),
                cells.strong(cells.verdict(lang, decision.verdicts[action])),
            )
        )
    titles = (lang.say("Judged against"), lang.say("Daily level"), lang.say("Peak"), lang.say("Verdict"))
    return cells.table([Column(title) for title in titles], rows)


def basis(result: Assessment, lang: Language) -> str:
    """On what the verdict rests, or why there is none."""
    if result.dose:
        return dose.basis(result.dose, lang)
    decision, accuracy_class = result.decision, result.accuracy.accuracy_class
    governing = decision.governing
    if result.day.at_least_db is not None:
        level = lang.quantity(round_down(result.day.at_least_db), "dB(A)")
        return lang.say("The day is incomplete. The complete tasks alone give at least {level}.", level=level)
    if governing.obstacle is Obstacle.NO_LEVEL:
        return name_of(governing.obstacle, lang)
    if governing.is_useless:
        return lang.say(
            "{method} governs, but there are too few readings for this method.",
            method=governing.method.name,
        )
    if decision.is_widened:
        reason = lang.say(
            "The estimated uncertainty allows no accuracy class, so at least the margin of class 3 counts."
        )
        return f"{reason} {_range(decision.judged, lang)}"
    if governing.obstacle:
        reason = name_of(governing.obstacle, lang)
        if decision.least_high_db is not None and decision.least_high_db > round_half_up(result.day.lex_db or 0):
            level = lang.quantity(decision.least_high_db, "dB(A)")
            reason += " " + lang.say("Even so, meter and microphone position alone allow up to {level}.", level=level)
        return lang.say(
            "The uncertainty after {method} is not known. {reason}", method=governing.method.name, reason=reason
        )
    rule = lang.say("{method} governs.", method=governing.method.name)
    if governing.confidence is None and accuracy_class:
        rule = lang.say(
            "{method} governs; the result has accuracy class {number}.",
            method=governing.method.name,
            number=accuracy_class.number,
        )
        rule = lang.advised(rule, lang.say("That rates the uncertainty, not the meter; 1 is best."))
    return f"{_range(decision.judged, lang)} {rule}"


def _range(band: ReportedBand | None, lang: Language) -> str:
    if band is None:
        return ""
    low, high = lang.number(band.low_db, band.decimals), lang.quantity(band.high_db, "dB(A)", band.decimals)
    if band.low_db == band.high_db:
        return lang.say("The level itself is judged, with no uncertainty added: {high}.", high=high)
    if band.low_db is None:
        return lang.say("The level may be as high as {high}.", high=high)
    return lang.say("The level may lie between {low} and {high}.", low=low, high=high)


def deciding_value(result: Assessment, lang: Language) -> str:
    return action_value(result, deciding_action(result), lang)


def action_value(result: Assessment, action: Action, lang: Language) -> str:
    """That of the peak, where the peak decides."""
    rules = result.setting.rule_set
    if result.decision.is_by_peak(action):
        return lang.quantity(rules.action_peaks_db[action], "dB(C)", 0)
    return lang.quantity(rules.action_levels_db[action], "dB(A)", 0)


def _sum_looks_wrong(result: Assessment) -> bool:
    if result.dose:
        return False
    if result.budget is None or result.budget.is_useless or result.day.lex_db is None or result.upper_95_db is None:
        return False
    printed_sum = round_half_up(result.day.lex_db) + round_half_up(result.budget.expanded_db)
    return round_half_up(printed_sum) != round_half_up(result.upper_95_db)


def about_the_verdict(result: Assessment, lang: Language, *more: str, with_figures: bool = True) -> Iterator[Block]:
    text = basis(result, lang)
    if is_assumed(result):
        text = lang.advised(text, lang.say("Act as from {value}.", value=deciding_value(result, lang)))
    yield Paragraph(" ".join((text, *more, *[lang.say(ROUNDING)] * (with_figures and _sum_looks_wrong(result)))))
    if not result.decision.is_complete:
        yield Paragraph(lang.say("The assessment is incomplete: a verdict is undecided."), Tone.ALERT)


def answer(result: Assessment, lang: Language, with_figures: bool = True) -> Iterator[Block]:
    if with_figures:
        yield key_figures(result, lang)
    yield verdict_table(result, lang)
    dissent = [sentence(each, lang) for each in result.findings if each.code is Topic.METHODS_DISAGREE]
    yield from about_the_verdict(result, lang, *dissent, with_figures=with_figures)
    if open_count := count_open(result.findings):
        text = lang.count("{n} point is open.", "{n} points are open.", open_count)
        yield Paragraph(text, Tone.CAUTION)
