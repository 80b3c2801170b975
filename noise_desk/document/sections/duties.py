"""The employer's duties, where they come from, and whom they do not protect enough."""

from collections.abc import Iterator, Sequence

from noise_desk.core.exposure.plan import Task
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.duties import DutyStanding
from noise_desk.core.law.rules import Action, CheckDates, Duty, DutyKind, RuleSet, Standing
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Paragraph, Tone
from noise_desk.document.sections import dose
from noise_desk.wording.language import Language
from noise_desk.wording.names import legal_source, name_of, title_of
from noise_desk.wording.refusal import shortened

_TONES = {Standing.APPLIES: Tone.ALERT, Standing.NOT_RULED_OUT: Tone.CAUTION}
_MOST_ZONES_NAMED = 6


def _table(found: Sequence[DutyStanding], result: Assessment, lang: Language) -> Iterator[Block]:
    rows = [
        (
            Cell(name_of(each.duty.kind, lang), tone=Tone.PLAIN if each.standing in _TONES else Tone.MUTED),
            standing_cell(each, result, lang),
            Cell(legal_source(each.duty.source, lang), tone=Tone.MUTED),
        )
        for each in found
    ]
    columns = (Column(lang.say("Duty"), 5), Column(lang.say("Standing"), 2.2), Column(lang.say("Legal source"), 3.4))
    yield cells.table(columns, rows) if rows else Paragraph(lang.say("No duty arises from this noise."))
    if zones := zone_text(result, lang):
        yield Paragraph(zones)


def duties(result: Assessment, lang: Language) -> Iterator[Block]:
    yield from _table(result.duties, result, lang)
    yield from legal_notes([result], lang)


def duties_that_count(result: Assessment, lang: Language) -> Iterator[Block]:
    return _table([each for each in result.duties if each.standing in _TONES], result, lang)


def legal_notes(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    if results[0].dose:
        yield from dose.method(results[0].dose, results[0].setting.rule_set, lang)
        return
    notes = dict.fromkeys(note for result in results for note in _about_people(result, lang))
    yield Paragraph(" ".join((limit_text(results[0].setting.rule_set, lang), *notes)), Tone.MUTED)


def _condition(found: DutyStanding, result: Assessment, lang: Language) -> str:
    if found.standing is not Standing.APPLIES:
        return ""
    if found.is_by_place_only:
        return lang.say("in the noise zone")
    return lang.say("if no protector is worn") if found.duty.action is None and not result.limit.is_protected else ""


def condition_of(result: Assessment, kind: DutyKind, lang: Language) -> str:
    """Empty where the duty applies without one."""
    due = (each for each in result.duties if each.duty.kind is kind and each.standing is Standing.APPLIES)
    return min((_condition(each, result, lang) for each in due), key=len, default="")


def precaution(duty: Duty, lang: Language) -> str:
    """For a duty that is not ruled out."""
    return lang.say("may apply") if duty.action else lang.say("may apply, unless a protector that suffices is worn")


def standing_cell(found: DutyStanding, result: Assessment, lang: Language) -> Cell:
    text = name_of(found.standing, lang)
    if found.is_replaced:
        text = lang.say("replaced, see below")
    elif condition := _condition(found, result, lang):
        text = f"{text} {condition}" if found.is_by_place_only else lang.say("applies unless protected")
    return Cell(text, tone=_TONES.get(found.standing, Tone.MUTED), is_strong=found.standing is Standing.APPLIES)


def limit_values(rules: RuleSet, lang: Language) -> str:
    source = legal_source(rules.limit_source, lang)
    return f"{rules.limit_at_ear_db:.0f} dB(A), {rules.peak_limit_at_ear_db:.0f} dB(C) ({source})"


def limit_text(rules: RuleSet, lang: Language) -> str:
    return lang.say("Limit at the ear, with or without a protector: {values}.", values=limit_values(rules, lang))


def zone_text(result: Assessment, lang: Language) -> str:
    """Empty where no place needs naming."""
    zones = [place.span for place in result.places if place.zone is Standing.APPLIES]
    if names := [
        lang.say("“{name}”", name=shortened(title_of(each, lang))) for each in zones if isinstance(each, Task)
    ]:
        listed = names if len(names) <= _MOST_ZONES_NAMED else [*names[:_MOST_ZONES_NAMED], "…"]
        return lang.say(
            "Noise zone at {tasks}: everyone there must wear hearing protection, however short the stay.",
            tasks=lang.listing(listed),
        )
    if not any(each.is_by_place_only for each in result.duties):
        return ""
    if zones:
        return lang.say("This place is a noise zone: the duties hold for everyone there, however short the stay.")
    value = lang.exact(result.setting.rule_set.action_levels_db[Action.UPPER])
    case = lang.say("A reading is over {value} dB(A), so its place may be a noise zone.", value=value)
    return lang.advised(case, lang.say("Find out where it was loud."))


def _about_people(result: Assessment, lang: Language) -> Iterator[str]:
    if not result.risk_groups:
        return
    groups = (
        name_of(group, lang) + f" ({legal_source(source, lang)})" * bool(source)
        for group, source in result.risk_groups.items()
    )
    yield lang.say("People at particular risk are to be assessed one by one: {groups}.", groups="; ".join(groups))
    dates = result.setting.rule_set.check_dates
    if dates and any(each.duty.replaced_by and (each.is_replaced or each.standing in _TONES) for each in result.duties):
        yield check_dates_text(dates, lang)


def check_dates_text(dates: CheckDates, lang: Language) -> str:
    if dates.first is None:
        return lang.say(
            "Hearing checks are repeated at least every {further} months ({source}).",
            further=dates.further,
            source=dates.source,
        )
    return lang.say(
        "Hearing checks fall due within {before} months before starting, after {second} months at most, then at "
        "least every {further} months ({source}).",
        before=dates.first[0],
        second=dates.first[1],
        further=dates.further,
        source=dates.source,
    )
