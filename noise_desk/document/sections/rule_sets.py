"""One day under every rule set."""

from collections.abc import Iterator, Sequence

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.duties import DutyStanding
from noise_desk.core.law.rules import Action, DutyKind, Standing
from noise_desk.core.law.setting import Rules
from noise_desk.core.site.census import band_of
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Paragraph, Tone
from noise_desk.document.sections.comparison import band_text
from noise_desk.wording.language import Language
from noise_desk.wording.names import band_name, name_of


def _country(result: Assessment, lang: Language) -> str:
    return name_of(result.setting.rules, lang).partition(" (")[0]


def what_governs(result: Assessment, lang: Language) -> Paragraph:
    text = lang.say(
        "The project's own rules govern: {rules}. A dash means that those rules have no such duty. This is no legal "
        "advice.",
        rules=name_of(result.setting.rules, lang),
    )
    return Paragraph(text, Tone.MUTED)


def side_by_side(result: Assessment, lang: Language) -> Iterator[Block]:
    all_of = [result, *(result.under(each) for each in Rules if each is not result.setting.rules)]
    yield Paragraph(" ".join(_differences(all_of, lang)))
    rows = [
        (
            Cell(_country(each, lang), is_strong=each is result),
            Cell(f"{each.setting.rule_set.symbol} = {lang.number(each.day.lex_db)}"),
            cells.too_few_readings(lang)
            if each.decision.governing.is_useless
            else Cell(band_text(each.decision.judged, lang)),
            *(cells.verdict(lang, each.decision.verdicts[action]) for action in Action),
        )
        for each in all_of
    ]
    columns = (
        Column(lang.say("Rules"), 1.5),
        Column(lang.say("Quantity\ndB(A)"), 1.5),
        cells.numeric(lang.say("Judged\ndB(A)"), 1.3),
        Column(lang.say("Lower value"), 2),
        Column(lang.say("Upper value"), 2),
    )
    yield cells.table(columns, rows)
    by_kind = [{own.duty.kind: own for own in each.duties} for each in all_of]
    duties = [
        (Cell(name_of(kind, lang)), *(_standing(own.get(kind), lang) for own in by_kind))
        for kind in DutyKind
        if any(kind in own and own[kind].standing is not Standing.DOES_NOT_APPLY for own in by_kind)
    ]
    if duties:
        yield cells.table(
            (Column(lang.say("Duty"), 4), *(Column(_country(each, lang), 1.2) for each in all_of)), duties
        )


def _standing(found: DutyStanding | None, lang: Language) -> Cell:
    if found is None:
        return cells.NOT_KNOWN
    if found.standing is Standing.APPLIES:
        return Cell(lang.say("in the zone") if found.is_by_place_only else lang.say("yes"), tone=Tone.ALERT)
    if found.standing is Standing.NOT_RULED_OUT:
        return Cell(lang.say("possibly"), tone=Tone.CAUTION)
    return Cell(lang.say("replaced") if found.is_replaced else lang.say("no"), tone=Tone.MUTED)


def _differences(all_of: Sequence[Assessment], lang: Language) -> Iterator[str]:
    own, *others = all_of
    differing = [each for each in others if band_of(each) is not band_of(own)]
    if not differing:
        yield lang.say("All rule sets put this day in the same band; their duties differ as listed.")
    for band in dict.fromkeys(map(band_of, differing)):
        alike = [each for each in differing if band_of(each) is band]
        yield lang.say(
            "{countries}: the day counts as “{band}”, and not as “{own}”.",
            countries=", ".join(_country(each, lang) for each in alike),
            band=band_name(band, alike[0].setting.rule_set, lang),
            own=band_name(band_of(own), own.setting.rule_set, lang),
        )
    if any(each.decision.verdicts != own.decision.verdicts for each in differing):
        yield lang.say("They count the uncertainty differently.")
    if any(each.decision.verdicts == own.decision.verdicts for each in differing):
        yield lang.say("The value is reached exactly, which not all rules count.")
