"""What to do next: measure more, or lower the exposure."""

from collections.abc import Iterator

from noise_desk.core.advice.levers import Levers, levers_of
from noise_desk.core.advice.outlook import goals_of
from noise_desk.core.exposure.campaign import LARGEST_JOB_GROUP
from noise_desk.core.exposure.plan import Strategy, Task
from noise_desk.core.exposure.screening import HOURS_PER_DAY
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Heading, Paragraph, Table, Tone
from noise_desk.wording.advice import aim_text, route_sentences
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of


def more_readings(result: Assessment, lang: Language) -> Iterator[Block]:
    if result.budget is None or result.dose:
        return
    yield Heading(lang.say("What more measuring would gain"), 3)
    goals = goals_of(result)
    if not goals:
        yield Paragraph(lang.say("Further readings would change neither the accuracy class nor a verdict."))
        return
    rows = [(Cell(aim_text(goal, lang)), Cell(" ".join(route_sentences(goal, lang)))) for goal in goals]
    columns = (Column(lang.say("Aim"), 2), Column(lang.say("If level and scatter stay as they are"), 3.4))
    yield cells.table(columns, rows)


def less_exposure(result: Assessment, lang: Language) -> Iterator[Block]:
    if (levers := levers_of(result)) is None:
        return
    yield Heading(lang.say("What would lower the daily level"), 3)
    sentences = [_reduction_sentence(result, levers, action, lang) for action in reversed(Action)]
    if result.accuracy.is_too_uncertain:
        sentences.append(lang.say("The level is too uncertain to say how much less would clear a verdict."))
    if result.decision.peaks.count_reaching(result.setting.rule_set.action_peaks_db[Action.LOWER]):
        sentences.append(lang.say("The peak reaches an action value of its own. Less time does not change that."))
    yield Paragraph(" ".join(sentences))
    yield _lever_table(levers, result.setting.rule_set, lang)
    text = lang.say(
        "Each row changes one task and leaves the others as they are; the uncertainty is not counted. “Not alone” "
        "means that the other tasks reach the value by themselves. 100 points are 85 dB(A)."
    )
    yield Paragraph(text, Tone.MUTED)


def _reduction_sentence(result: Assessment, levers: Levers, action: Action, lang: Language) -> str:
    value = f"{result.setting.rule_set.action_levels_db[action]:.0f}"
    for_level, for_verdict = levers.reduction_db[action], levers.reduction_for_verdict_db.get(action)
    text = (
        lang.say(
            "{amount} dB less all day would bring the level under {value} dB(A).",
            amount=lang.number(for_level),
            value=value,
        )
        if for_level
        else lang.say("The level is under {value} dB(A).", value=value)
    )
    if for_verdict and for_verdict != for_level:
        text += " " + lang.say(
            "With the uncertainty counted, it takes {amount} dB less.", amount=lang.number(for_verdict)
        )
    return text


def _lever_table(levers: Levers, rules: RuleSet, lang: Language) -> Table:
    def time(duration_h: float) -> str:
        return lang.say("any") if duration_h >= HOURS_PER_DAY else lang.duration(duration_h)

    rows = []
    for each in levers.spans:
        is_task = isinstance(each.span, Task)
        row = [
            Cell(title_of(each.span, lang) if is_task else lang.say("Whole day")),
            cells.share(lang, each.share),
            cells.figure(lang, each.points, decimals=0),
        ]
        for action in reversed(Action):
            lever = each.by_action[action]
            if lever.longest_h is None or lever.reduction_db is None:
                row += [Cell(lang.say("not alone"), tone=Tone.MUTED)] * 2
            else:
                row += [Cell(time(lever.longest_h)), cells.figure(lang, lever.reduction_db, "dB")]
        row.append(Cell(time(each.by_action[Action.UPPER].alone_h), tone=Tone.MUTED))
        rows.append(row)
    columns = [
        Column(lang.say("Task"), 2.3),
        cells.numeric(lang.say("Share"), 0.85),
        cells.numeric(lang.say("Noise\npoints"), 0.9),
    ]
    for action in reversed(Action):
        value = f"{rules.action_levels_db[action]:.0f}"
        columns.append(cells.numeric(lang.say("Under {value}:\nat most", value=value), 1.45))
        columns.append(cells.numeric(lang.say("or\nquieter by"), 1.45))
    upper = f"{rules.action_levels_db[Action.UPPER]:.0f}"
    columns.append(cells.numeric(lang.say("Reaches {value}\nby itself after", value=upper), 1.7))
    return cells.table(columns, rows)


def before_going_out(result: Assessment, lang: Language) -> Iterator[Block]:
    workplace, edition = result.workplace, result.setting.edition
    yield Heading(lang.say("Before going out"), 3)
    plans = {strategy: plan for strategy in Strategy if (plan := result.campaign(strategy))}
    if not plans:
        yield Paragraph(
            lang.say("Enter the group size to see the readings, time and workers that it needs."), Tone.MUTED
        )
        return
    rows = []
    for strategy, plan in plans.items():
        length = lang.say("a whole day") if strategy is Strategy.FULL_DAY else lang.say("equal")
        if plan.shortest_minutes and plan.longest_minutes:
            low, high = lang.duration(plan.shortest_minutes / 60), lang.duration(plan.longest_minutes / 60)
            length = lang.say("{low} to {high}", low=low, high=high)
        elif plan.shortest_minutes:
            length = f"≥ {lang.duration(plan.shortest_minutes / 60)}"
        readings = (
            lang.say("{count} per task", count=plan.readings) if strategy is Strategy.TASK else str(plan.readings)
        )
        rows.append(
            (
                Cell(name_of(strategy, lang), is_strong=strategy is workplace.strategy),
                Cell(readings),
                Cell(length),
                cells.hours(lang, plan.total_h),
                cells.whole(plan.workers) if plan.workers else cells.EMPTY,
            )
        )
    titles = (lang.say("Readings"), lang.say("Length of each"), lang.say("Total time"), lang.say("Workers"))
    yield cells.table((Column(lang.say("Strategy")), *map(cells.numeric, titles)), rows)
    text = lang.say(
        "The least that {edition} asks for a group of {size}.",
        edition=name_of(edition, lang),
        size=workplace.group_size,
    )
    if (workplace.group_size or 0) > LARGEST_JOB_GROUP:
        text += " " + lang.say("A group of over 40 may be split instead.")
    yield Paragraph(text, Tone.MUTED)
