"""What hearing protectors leave at the ear."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.core.advice.protector_choice import Candidate, need_of
from noise_desk.core.exposure.plan import Task
from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.protection import Protection, Rating
from noise_desk.core.law.rules import DutyKind, Standing
from noise_desk.core.site.forecast import source_id
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Heading, Paragraph, Tone
from noise_desk.document.sections import dose
from noise_desk.document.sections.duties import limit_text, limit_values, standing_cell
from noise_desk.wording.findings import sentence
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened

_RATING_LOOKS = {
    Rating.OVER_PROTECTION: ("▼", Tone.CAUTION),
    Rating.RECOMMENDED: ("✓", Tone.GOOD),
    Rating.NOT_RECOMMENDED: ("△", Tone.CAUTION),
    Rating.NOT_PERMITTED: ("▲", Tone.ALERT),
}
_UNPROTECTED = (Topic.OVER_LIMIT_UNPROTECTED, Topic.PEAK_OVER_LIMIT_UNPROTECTED, Topic.QUALIFIED_USE_REQUIRED)


def _rating(rating: Rating | None, lang: Language) -> Cell:
    if rating is None:
        return cells.NOT_KNOWN
    mark, tone = _RATING_LOOKS[rating]
    return Cell(f"{mark}\u00a0{name_of(rating, lang)}", tone=tone)


def _peak(protection: Protection, lang: Language) -> Cell:
    return cells.figure(lang, protection.peak_at_ear_db, "dB(C)")


def _without_protector(result: Assessment, lang: Language) -> Iterator[Block]:
    lead = lang.say("No hearing protector is assessed for this workplace.")
    yield Paragraph(f"{lead} {limit_text(result.setting.rule_set, lang)}", Tone.MUTED)
    yield from (Paragraph(sentence(each, lang), Tone.ALERT) for each in result.findings if each.code in _UNPROTECTED)


def protection(result: Assessment, lang: Language) -> Iterator[Block]:
    if result.dose:
        yield from dose.at_the_ear(result, lang)
        return
    if (found := result.protection) is None:
        yield from _without_protector(result, lang)
        return
    yield Facts(
        (
            (lang.say("Daily level at the ear"), cells.strong(cells.figure(lang, found.lex_at_ear_db, "dB(A)"))),
            (lang.say("Peak at the ear"), _peak(found, lang)),
            (lang.say("Rating"), cells.strong(_rating(found.rating, lang))),
            (lang.say("Limit at the ear"), Cell(limit_values(result.setting.rule_set, lang))),
        )
    )
    yield from _at_the_ear([result], lang)


def in_short(result: Assessment, lang: Language) -> Block:
    if (found := result.protection) is None:
        return Paragraph(lang.say("No hearing protector is assessed for this workplace."), Tone.MUTED)
    worn = dict.fromkeys(shortened(title_of(each.protector, lang)) for each in found.spans if each.protector)
    pairs = (
        (label_of("protector", lang), cells.verbatim(", ".join(worn))),
        (lang.say("Rating"), cells.strong(_rating(found.rating, lang))),
        (lang.say("Daily level at the ear"), cells.strong(cells.figure(lang, found.lex_at_ear_db, "dB(A)"))),
        (lang.say("Peak at the ear"), _peak(found, lang)),
    )
    return next(cells.stated(pairs, side_by_side=True))


def _at_the_ear(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    rows = [
        (
            Cell(title_of(result.workplace, lang)) if len(results) > 1 else cells.EMPTY,
            Cell(title_of(each.span, lang) if result.day.tasks else lang.say("Whole day")),
            Cell(title_of(each.protector, lang) if each.protector else lang.say("not worn")),
            Cell(name_of(each.method, lang)) if each.method else cells.NOT_KNOWN,
            cells.figure(lang, each.allowance_db, decimals=0 if (each.allowance_db or 0) % 1 == 0 else 1),
            cells.minutes(lang, each.span.unprotected_minutes) if each.span.unprotected_minutes else cells.EMPTY,
            cells.figure(lang, each.at_ear_db),
            cells.EMPTY if each.peak_db is None else cells.figure(lang, each.peak_at_ear_db),
            _rating(each.rating, lang),
        )
        for result in results
        if result.protection
        for each in result.protection.spans
    ]
    columns = (
        Column(lang.say("Group"), 2),
        Column(lang.say("Task"), 2),
        Column(label_of("protector", lang), 2.3),
        Column(lang.say("Method"), 1.3),
        cells.numeric(lang.say("Allowance\ndB"), 0.9),
        cells.numeric(label_of("unprotected_minutes", lang), 1.2),
        cells.numeric(lang.say("At the ear\ndB(A)"), 1),
        cells.numeric(lang.say("Peak\ndB(C)"), 1),
        Column(lang.say("Rating"), 2.2),
    )
    yield replace(cells.table(columns, rows), is_grouped=len(results) > 1)
    text = lang.say(
        "70 to 80 dB(A) at the ear, and peaks up to 135 dB(C), are recommended; the worse of the two gives the rating. "
        "Time without the protector is included. The practice allowance is taken off the attenuation."
    )
    yield Paragraph(text, Tone.MUTED)


def protection_data(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    """All that is needed to recompute the levels at the ear."""

    def described(record: object, *field_names: str) -> Cell:
        parts = []
        for name in field_names:
            value = getattr(record, name)
            if isinstance(value, str):
                parts.append(name_of(getattr(record, name), lang))
            elif value is not None and value != ():
                figures = " / ".join(map(lang.exact, value if isinstance(value, tuple) else (value,)))
                parts.append(f"{label_of(name, lang)} {figures} dB")
        return cells.verbatim("; ".join(parts))

    if not (protected := [each for each in results if each.protection]):
        return
    yield from _at_the_ear(protected, lang)
    spans = [each for result in results if result.protection for each in result.protection.spans if each.protector]
    worn = {each.protector.id: each.protector for each in spans if each.protector}
    noises = {source_id(each.span) if isinstance(each.span, Task) else each.span.id: each.span for each in spans}
    noises |= {each.workplace.id: each.workplace for each in protected}
    pairs = [
        *(
            (title_of(each, lang), described(each, "kind", "snr_db", "h_db", "m_db", "l_db", "apv_db"))
            for each in worn.values()
        ),
        *(
            (title_of(each, lang), described(each, "noise_kind", "lceq_db", "octave_bands_db"))
            for each in noises.values()
        ),
    ]
    if stated := tuple(pair for pair in pairs if pair[1] is not cells.NOT_KNOWN):
        yield from (Heading(lang.say("Data of protectors and noise"), 3), Facts(stated))


def need(result: Assessment, lang: Language) -> Iterator[Block]:
    """Whether protectors are required, and how much they must do."""
    standings = {each.duty.kind: each for each in result.duties}
    for kind in (DutyKind.ENSURE_WEARING, DutyKind.PROVIDE_PROTECTORS):
        if (found := standings.get(kind)) and found.standing is not Standing.DOES_NOT_APPLY:
            yield Paragraph(
                f"{name_of(kind, lang)}: {standing_cell(found, result, lang).text}.",
                standing_cell(found, result, lang).tone,
            )
            break
    if result.dose:
        return
    if (needed := need_of(result)) is None:
        if result.day.lex_db is not None:
            yield Paragraph(lang.say("No attenuation is needed: nothing in this day is over 80 dB(A)."), Tone.GOOD)
        return
    least, most = lang.number(needed.least_db), lang.number(needed.most_db)
    yield Heading(lang.say("Needed in practice: {least} to {most} dB of attenuation", least=least, most=most))
    texts = [
        lang.say(
            "That brings {level} dB(A) at “{name}” down to between 80 and 70 dB(A) at the ear.",
            level=lang.number(needed.level_db),
            name=shortened(title_of(needed.loudest, lang)),
        )
    ]
    if (allowances := result.setting.rule_set.allowances_db) and not result.workplace.qualified_use:
        low, high = lang.exact(min(allowances.values())), lang.exact(max(allowances.values()))
        texts.append(
            lang.say(
                "The data sheet must promise {low} to {high} dB more, by the kind of protector.", low=low, high=high
            )
        )
    if needed.peak_db:
        texts.append(lang.say("The highest peak needs at least {amount} dB.", amount=lang.number(needed.peak_db)))
    yield Paragraph(" ".join(texts))


def candidate_cells(found: Candidate, lang: Language) -> tuple[Cell, Cell]:
    """The daily level at the ear, and the rating, as if it were the one worn."""
    if found.protection and found.protection.lex_at_ear_db is not None:
        return cells.figure(lang, found.protection.lex_at_ear_db), _rating(found.protection.rating, lang)
    if found.by_kind:
        low, high = sorted(each.lex_at_ear_db or 0 for each in found.by_kind)
        ratings = {each.rating for each in found.by_kind}
        rating = (
            _rating(ratings.pop(), lang)
            if len(ratings) == 1
            else Cell(lang.say("depends on the noise"), tone=Tone.CAUTION)
        )
        return Cell(f"{lang.number(low)}–{lang.number(high)}"), rating
    if found.is_hopeless:
        return cells.NOT_KNOWN, Cell(f"△\u00a0{lang.say('not enough')}", tone=Tone.CAUTION)
    return cells.NOT_KNOWN, Cell(
        lang.say("measure LCeq") if found.highest_lceq_db else lang.say("data missing"), tone=Tone.MUTED
    )


def candidate_note(found: Candidate, result: Assessment, lang: Language) -> str:
    """What can be said while it has no rating, and what would settle it."""
    needed = need_of(result)
    if found.highest_lceq_db and needed:
        figures = {"name": shortened(title_of(needed.loudest, lang)), "level": lang.number(found.highest_lceq_db)}
        if found.is_hopeless:
            return lang.say("Its SNR cannot bring “{name}” down to 80 dB(A), whatever the LCeq is there.", **figures)
        return lang.say(
            "Its SNR keeps 80 dB(A) at the ear if LCeq at “{name}” is at most {level} dB(C). Measure LCeq for each "
            "task, or enter M and L from the data sheet.",
            **figures,
        )
    is_open = found.protection and found.protection.lex_at_ear_db is None and found.protection.findings
    return sentence(found.protection.findings[0], lang) if found.protection and is_open else ""
