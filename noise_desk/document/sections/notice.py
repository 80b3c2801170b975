"""The notice for the shop floor: what the worker must do, and only then why."""

from collections.abc import Iterator, Sequence
from itertools import islice

from noise_desk.core.exposure.plan import Span, Task
from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.duties import DutyStanding
from noise_desk.core.law.protection import Rating, protectors_worn
from noise_desk.core.law.rules import DutyKind, Standing
from noise_desk.core.records import Record
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Facts, Heading, Instruction, Paragraph
from noise_desk.document.sections import answer
from noise_desk.document.sign import hearing_protection_sign
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

_MOST_NAMED = 6
_FOR_THE_WORKER = {
    DutyKind.INFORM: phrase("You are instructed about noise and how to protect your hearing."),
    DutyKind.OFFER_HEARING_CHECK: phrase("You are offered a hearing check with the company doctor."),
    DutyKind.OFFER_HEARING_CHECK_IF_AT_RISK: phrase("You are offered a hearing check if your health is at risk."),
    DutyKind.RIGHT_TO_HEARING_CHECK: phrase("You have the right to a hearing check."),
    DutyKind.MANDATORY_HEARING_CHECK: phrase(
        "You must attend the company doctor's hearing care before you do this work, and then regularly."
    ),
    DutyKind.WEARING_AFTER_SHIFT: phrase(
        "You must wear a protector if your hearing has changed, or has not been tested yet."
    ),
    DutyKind.MARK_ZONES: phrase("Enter noise zones only if your work needs it."),
}


def _names(spans: Sequence[Record], lang: Language) -> str:
    titles = list(dict.fromkeys(shortened(title_of(each, lang), 40) for each in spans))
    return ", ".join(titles if len(titles) <= _MOST_NAMED else [*titles[:_MOST_NAMED], "…"])


def _where(result: Assessment, wearing: DutyStanding, lang: Language) -> Iterator[str]:
    zones = [place.span for place in result.places if place.zone is Standing.APPLIES and isinstance(place.span, Task)]
    if zones:
        yield Verbatim(lang.say("Always at: {names}. Even for a short stay.", names=_names(zones, lang)))
    if not (wearing.is_by_place_only and zones):
        yield (
            lang.say("And during all other noisy work.")
            if zones
            else lang.say("During all noisy work, without a break.")
        )


def _protector(result: Assessment, lang: Language) -> Iterator[str]:
    worn = protectors_worn(result.workplace, result.places, result.setting)
    by_protector: dict[str, list[Span]] = {}
    for place, protector in zip(result.places, worn, strict=True):
        if protector:
            by_protector.setdefault(shortened(title_of(protector, lang)), []).append(place.span)
    if result.protection and result.protection.rating is Rating.NOT_PERMITTED:
        yield lang.say("The protector in use is not enough. Ask your supervisor for a better one before you start.")
    elif len(by_protector) == 1:
        yield Verbatim(lang.say("Your protector: {name}", name=next(iter(by_protector))))
    elif by_protector:
        yield from (Verbatim(f"{_names(spans, lang)}: {name}") for name, spans in islice(by_protector.items(), 3))
    else:
        yield lang.say("Ask your supervisor which protector to wear.")


def _instruction(result: Assessment, lang: Language) -> Instruction:
    duties = {each.duty.kind: each for each in result.duties}
    wearing, providing = duties[DutyKind.ENSURE_WEARING], duties[DutyKind.PROVIDE_PROTECTORS]
    protector = tuple(_protector(result, lang))
    if wearing.standing is Standing.APPLIES:
        return Instruction(
            lang.say("Wear hearing protection"), (*_where(result, wearing, lang), *protector), hearing_protection_sign()
        )
    if wearing.standing is Standing.NOT_RULED_OUT:
        reason = lang.say("It is not yet known whether the noise here makes it mandatory.")
        return Instruction(lang.say("Wear hearing protection for now"), (reason, *protector))
    if any(each.code in (Topic.PEAK_NOT_JUDGED, Topic.OVER_HIGHEST_STEADY) for each in result.findings):
        reason = lang.say("At times the noise here is loud enough to damage your hearing at once.")
        return Instruction(lang.say("Wear hearing protection"), (reason, *protector), hearing_protection_sign())
    if providing.standing is not Standing.DOES_NOT_APPLY:
        reason = lang.say("The noise here can harm your hearing over the years. Your employer provides protectors.")
        return Instruction(lang.say("Hearing protection is recommended"), (reason, *protector))
    return Instruction(lang.say("No hearing protection is needed for this work"), ())


def notice(project: Project, result: Assessment, lang: Language) -> Iterator[Block]:
    yield _instruction(result, lang)
    applying = [each.duty.kind for each in result.duties if each.standing is Standing.APPLIES]
    if texts := [lang.say(_FOR_THE_WORKER[kind]) for kind in applying if kind in _FOR_THE_WORKER]:
        yield Heading(lang.say("What else applies to you"))
        yield from map(Paragraph, texts)
        yield Paragraph(
            lang.say("Tell your supervisor if your ears ring, if you hear less well, or if a protector is damaged.")
        )
    yield Heading(lang.say("The noise here"))
    yield answer.key_figures(result, lang)
    yield answer.verdict_table(result, lang)
    names = [name for name in ("client", "assessed_by") if getattr(project, name).strip()]
    if names:
        yield Facts(
            tuple((label_of(name, lang), cells.verbatim(getattr(project, name))) for name in names), side_by_side=True
        )
