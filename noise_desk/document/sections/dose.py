"""Doses: the day's, each task's, and what is left under a protector."""

from collections.abc import Iterator

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.dose import Dose
from noise_desk.core.law.nrr import UnderProtector
from noise_desk.core.law.protection import protectors_worn
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Paragraph, Table, Tone
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of, value_name


def dose_cell(percent: float | None, lang: Language) -> Cell:
    return cells.NOT_KNOWN if percent is None else Cell(lang.quantity(percent, "%"), percent, unit="% ")


def twa_cell(dose: Dose, action: Action, lang: Language, unit: str = "dB(A)") -> Cell:
    return (
        Cell(lang.say("no dose"), tone=Tone.MUTED)
        if dose.percents[action] == 0
        else cells.figure(lang, dose.twa_db(action), unit)
    )


def _threshold(dose: Dose, action: Action, lang: Language) -> str:
    return lang.exact(dose.rule.scales[action].threshold_db)


def dose_title(dose: Dose, action: Action, lang: Language) -> str:
    return lang.say("Dose from {threshold} dB", threshold=_threshold(dose, action, lang))


def figures(dose: Dose, rules: RuleSet, lang: Language) -> Iterator[tuple[str, Cell]]:
    for action in rules.actions:
        yield (
            lang.say("TWA from {threshold} dB", threshold=_threshold(dose, action, lang)),
            twa_cell(dose, action, lang),
        )
        yield dose_title(dose, action, lang), dose_cell(dose.percents[action], lang)


def trigger_text(dose: Dose, rules: RuleSet, action: Action, lang: Language) -> str:
    percent, level = dose.rule.triggers_percent[action], lang.quantity(rules.action_levels_db[action], "dB(A)", 0)
    return f"{lang.quantity(percent, '%', 0)} (TWA {level})"


def verdict_table(dose: Dose, rules: RuleSet, lang: Language, between: str) -> Table:
    rows = [
        (
            Cell(f"{value_name(action, rules, lang)}{between}{trigger_text(dose, rules, action, lang)}"),
            dose_cell(dose.percents[action], lang),
            cells.strong(cells.verdict(lang, dose.verdicts[action])),
        )
        for action in rules.actions
    ]
    return cells.table(
        (Column(lang.say("Judged against"), 3), cells.numeric(lang.say("Dose")), Column(lang.say("Verdict"), 2)), rows
    )


def basis(dose: Dose, lang: Language) -> str:
    if not dose.is_known:
        return lang.say("The day is incomplete, so its dose is not known.")
    return lang.say(
        "The dose governs, without protectors. It has no uncertainty: that of ISO 9612 does not carry over."
    )


def task_doses(result: Assessment, dose: Dose, lang: Language) -> Table:
    actions = result.setting.rule_set.actions
    rows = [
        (
            Cell(title_of(each.place.span, lang) if result.day.tasks else lang.say("Whole day")),
            cells.optional(cells.figure(lang, each.place.level_db)),
            cells.hours(lang, each.duration_h),
            *(dose_cell(each.percents[action], lang) for action in actions),
            Cell(name_of(each.origin, lang)) if each.origin else cells.NOT_KNOWN,
        )
        for each in dose.places
    ]
    titles = ("LAeq\ndB(A)", lang.say("Duration"), *(dose_title(dose, action, lang) for action in actions))
    return cells.table(
        (Column(lang.say("Task"), 3), *map(cells.numeric, titles), Column(lang.say("Source"), 1.8)), rows
    )


def ear_cells(found: UnderProtector | None, lang: Language) -> tuple[Cell, Cell]:
    if found is None or found.is_enough is None:
        return cells.NOT_KNOWN, cells.NOT_KNOWN
    if found.is_enough:
        return cells.figure(lang, found.twa_db), Cell(f"✓\u00a0{lang.say('enough')}", tone=Tone.GOOD)
    return cells.figure(lang, found.twa_db), Cell(f"▲\u00a0{lang.say('not enough')}", tone=Tone.ALERT)


def at_the_ear(result: Assessment, lang: Language) -> Iterator[Block]:
    if (found := result.under_protector) is None:
        yield Paragraph(lang.say("No hearing protector is assessed for this workplace."), Tone.MUTED)
        return
    worn = protectors_worn(result.workplace, result.places, result.setting)
    names = dict.fromkeys(f"{title_of(each, lang)} (NRR {lang.exact(each.nrr_db)})" for each in worn if each)
    yield from cells.stated(
        (
            (label_of("protector", lang), cells.verbatim(", ".join(names))),
            (lang.say("Rating"), ear_cells(found, lang)[1]),
            (lang.say("TWA at the ear"), cells.figure(lang, found.twa_db, "dB(A)")),
            (lang.say("With half the attenuation"), cells.figure(lang, found.halved_twa_db, "dB(A)")),
        ),
        side_by_side=True,
    )


def method(dose: Dose, rules: RuleSet, lang: Language) -> Iterator[Block]:
    rule, scale = dose.rule, dose.rule.scales[Action.LOWER]
    yield Paragraph(
        lang.say(
            "Eight hours at {criterion} dB(A) are a dose of 100 %, and each {exchange} dB more halve the time. Sound "
            "under a "
            "dose's threshold does not count. The TWA is the steady level that gives the same dose in eight hours. A "
            "dose is "
            "judged as printed. Peaks are not judged.",
            criterion=lang.exact(scale.criterion_db),
            exchange=lang.exact(scale.exchange_db),
        )
    )
    texts = [
        lang.say(
            "A protector takes off its NRR less 7 dB, or less LCeq − LAeq where that is known. The limit at the ear "
            "is {limit} dB(A) ({source}).",
            limit=lang.exact(rules.limit_at_ear_db),
            source=rules.limit_source,
        )
    ]
    if rule.nrr_credits:
        credits = (f"{name_of(kind, lang)} {lang.percent(part)}" for kind, part in rule.nrr_credits.items())
        texts.append(lang.say("Of the NRR, this much counts: {credits}.", credits=", ".join(credits)))
    if rule.halves_for_controls:
        texts.append(
            lang.say(
                "After a threshold shift it is 85 dB(A). Inspectors halve the attenuation when they decide on "
                "engineering controls."
            )
        )
    yield Paragraph(" ".join(texts), Tone.MUTED)
