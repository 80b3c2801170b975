"""The answer in one breath: how to treat the group, what that takes, and what measuring could change."""

from typing import NamedTuple

from noise_desk.core.advice.outlook import Route, way_to_clear
from noise_desk.core.exposure.day import Obstacle
from noise_desk.core.exposure.plan import Strategy
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action, DutyKind, Standing
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.site.census import ExposureBand, band_of, deciding_action, disputed, is_close, missing_h
from noise_desk.document.blocks import Paragraph, Tone
from noise_desk.document.sections.answer import deciding_value
from noise_desk.document.sections.duties import zone_text
from noise_desk.document.sections.site import BAND_TONES
from noise_desk.wording.advice import added_readings
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened

_HEADLINES = {
    Verdict.BELOW: phrase("“{name}” stays under {value}."),
    Verdict.UNDECIDED: phrase("Whether “{name}” reaches {value} is still open."),
    Verdict.REACHED: phrase("“{name}” reaches {value}."),
    Verdict.ASSUMED_EXCEEDED: phrase("Treat “{name}” as over {value}."),
    Verdict.EXCEEDED: phrase("“{name}” is over {value}."),
}
# Of each line, the first duty that applies is named.
_IN_A_WORD = (
    {
        DutyKind.ENSURE_WEARING: phrase("wearing hearing protection"),
        **dict.fromkeys((DutyKind.PROVIDE_PROTECTORS, DutyKind.ISSUE_PROTECTORS), phrase("providing protectors")),
    },
    {
        DutyKind.MANDATORY_HEARING_CHECK: phrase("mandatory hearing checks"),
        **dict.fromkeys(
            (DutyKind.RIGHT_TO_HEARING_CHECK, DutyKind.OFFER_HEARING_CHECK, DutyKind.HEALTH_SURVEILLANCE),
            phrase("offering hearing checks"),
        ),
    },
    {
        DutyKind.REDUCTION_PROGRAMME: phrase("a noise reduction programme"),
        DutyKind.USE_CONTROLS: phrase("noise controls"),
        DutyKind.CONSERVATION_PROGRAMME: phrase("a hearing conservation program"),
        DutyKind.INFORM: phrase("instruction"),
    },
)


class Lead(NamedTuple):
    headline: str
    sentences: tuple[str, ...]
    tone: Tone


def lead(result: Assessment, lang: Language) -> Lead:
    name, band, action = shortened(title_of(result.workplace, lang), 50), band_of(result), deciding_action(result)
    verdict, value = result.decision.verdicts[action], deciding_value(result, lang)
    if band is ExposureBand.OPEN and result.judged_db is None and verdict is Verdict.UNDECIDED:
        sentences = (lang.say("The open points below say what is missing."), *_needs(result, lang, is_final=False))
        return Lead(lang.say("“{name}” has no result yet.", name=name), sentences, Tone.MUTED)
    if band is ExposureBand.OPEN or verdict is Verdict.UNDECIDED:
        is_lower_open = verdict is Verdict.UNDECIDED
        open_db = result.setting.rule_set.action_levels_db[action if is_lower_open else Action.UPPER]
        verdict, value = Verdict.UNDECIDED, lang.quantity(open_db, "dB(A)", 0)
    headline = lang.say(_HEADLINES[verdict], name=name, value=value)
    if missing_h(result) and band is not ExposureBand.UPPER:
        gap = lang.say(
            "{missing} of the working day are missing, so the level may be higher. Add the other tasks, or enter the "
            "shorter day.",
            missing=lang.duration(missing_h(result)),
        )
        sentences = (gap, *_needs(result, lang, is_final=False))
        return Lead(lang.say("The day of “{name}” is not complete yet.", name=name), sentences, Tone.MUTED)
    needs = _needs(result, lang, is_final=verdict is not Verdict.UNDECIDED)
    return Lead(headline, (*needs, *_outlook(result, action, verdict, lang)), BAND_TONES[band])


def _needs(result: Assessment, lang: Language, is_final: bool) -> list[str]:
    due = {each.duty.kind for each in result.duties if each.standing is Standing.APPLIES and not each.is_by_place_only}
    words = [lang.say(word) for line in _IN_A_WORD if (word := next((line[each] for each in line if each in due), ""))]
    text = phrase("That takes {duties}.") if is_final else phrase("Needed already: {duties}.")
    sentences = [lang.say(text, duties=lang.listing(words))] if words else []
    if DutyKind.ACT_AT_ONCE in due and result.limit.is_protected:
        sentences.append(lang.say("Act at once: the protector is not enough."))
    if any(each.is_by_place_only for each in result.duties):
        sentences.append(zone_text(result, lang))
    elif is_final and all(each.standing is Standing.DOES_NOT_APPLY for each in result.duties):
        sentences.append(lang.say("No duty arises from this noise."))
    return sentences


def _outlook(result: Assessment, action: Action, verdict: Verdict, lang: Language) -> list[str]:
    if verdict.is_open and result.uncertainty is Obstacle.SINGLE_READING and not result.dose:
        return [lang.say("A single reading says too little: measure at least three times.")]
    if route := way_to_clear(result, action):
        return [_or_measure(route, result, lang)]
    rules = result.setting.rule_set
    close = (lang.quantity(rules.action_levels_db[each], "dB(A)", 0) for each in Action if is_close(result, each))
    text = phrase(
        "A close case: with the full uncertainty, {value} is possible. To be safe, act as if it were reached."
    )
    return [lang.say(text, value=value) for value in close]


def _or_measure(route: Route, result: Assessment, lang: Language) -> str:
    count, readings = sum(count for _, count in route.added or ()), added_readings(route, lang)
    if count and result.workplace.strategy is Strategy.FULL_DAY:
        readings = lang.count("{n} more day", "{n} more days", count)
    if not route.remedies:
        return lang.say("Or show that it is less. At like levels, that takes {readings}.", readings=readings)
    remedies = lang.listing(name_of(each, lang) for each in route.remedies)
    if not count:
        return lang.say(
            "Or show that it is less. At like levels, measuring again with {remedies} would do.", remedies=remedies
        )
    return lang.say(
        "Or show that it is less. At like levels, and with {remedies}, that takes {readings}.",
        remedies=remedies,
        readings=readings,
    )


def agreement(result: Assessment, lang: Language) -> Paragraph | None:
    """None where there is nothing to compare."""
    if (actions := disputed(result)) is None:
        return None
    if not actions:
        return Paragraph(lang.say("All ways of calculating lead to the same duties."))
    values = (lang.quantity(result.setting.rule_set.action_levels_db[each], "dB(A)", 0) for each in actions)
    is_lenient = result.decision.level_verdicts[actions[0]] is Verdict.BELOW
    text = (
        phrase("Other ways of calculating are stricter about {values}, but the rules go by {method}.")
        if is_lenient
        else phrase("Other ways of calculating would clear {values}, but the rules go by {method}.")
    )
    return Paragraph(lang.say(text, values=lang.listing(values), method=result.decision.governing.method.name))
