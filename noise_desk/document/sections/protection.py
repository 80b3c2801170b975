"""What hearing protectors leave at the ear."""

from collections.abc import Iterator

from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.protection import Protection, Rating
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Heading, Paragraph, Table, Tone
from noise_desk.document.sections.duties import limit_text, limit_values
from noise_desk.wording.findings import sentence
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of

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
    rows = [
        (
            Cell(title_of(each.span, lang) if result.day.tasks else lang.say("Whole day")),
            Cell(title_of(each.protector, lang) if each.protector else lang.say("not worn")),
            Cell(name_of(each.method, lang)) if each.method else cells.NOT_KNOWN,
            cells.figure(lang, each.allowance_db, decimals=0 if (each.allowance_db or 0) % 1 == 0 else 1),
            cells.minutes(lang, each.span.unprotected_minutes) if each.span.unprotected_minutes else cells.EMPTY,
            cells.figure(lang, each.at_ear_db),
            cells.EMPTY if each.peak_db is None else cells.figure(lang, each.peak_at_ear_db),
            _rating(each.rating, lang),
        )
        for each in found.spans
    ]
    columns = (
        Column(lang.say("Task"), 2),
        Column(label_of("protector", lang), 2.3),
        Column(lang.say("Method"), 1.3),
        cells.numeric("Ks\ndB", 0.6),
        cells.numeric(label_of("unprotected_minutes", lang), 1.2),
        cells.numeric(lang.say("At the ear\ndB(A)"), 1),
        cells.numeric(lang.say("Peak\ndB(C)"), 1),
        Column(lang.say("Rating"), 2.2),
    )
    yield cells.table(columns, rows)
    text = lang.say(
        "70 to 80 dB(A) at the ear, and peaks up to 135 dB(C), are recommended; the worse of the two gives the rating. "
        "Time without the protector is included. Ks is the practice allowance taken off the attenuation."
    )
    yield Paragraph(text, Tone.MUTED)


def protection_data(result: Assessment, lang: Language) -> Iterator[Block]:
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

    spans = [each for each in (result.protection.spans if result.protection else ()) if each.protector]
    worn = {each.protector.id: each.protector for each in spans if each.protector}
    noises = {each.id: each for each in (*(each.span for each in spans), *([result.workplace] if spans else []))}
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


def candidates(result: Assessment, lang: Language) -> Table:
    """Each protector of the project's list, as if it were the one worn."""

    def row(protector: Protector) -> tuple[Cell, ...]:
        found = result.with_protector(protector)
        if found is None or found.lex_at_ear_db is None:
            cause = sentence(found.findings[0], lang) if found and found.findings else lang.say("data missing")
            missing = Cell(cause, tone=Tone.MUTED)
            return Cell(title_of(protector, lang)), cells.NOT_KNOWN, cells.NOT_KNOWN, missing
        at_ear = cells.figure(lang, found.lex_at_ear_db, "dB(A)")
        return Cell(title_of(protector, lang)), at_ear, _peak(found, lang), _rating(found.rating, lang)

    columns = (
        Column(label_of("protector", lang), 3),
        cells.numeric(lang.say("Daily level at the ear"), 2),
        cells.numeric(lang.say("Peak at the ear"), 2),
        Column(lang.say("Rating"), 2.6),
    )
    return cells.table(columns, [row(protector) for protector in result.setting.protectors])
