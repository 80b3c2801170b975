"""One day under every rule set."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.duties import DutyStanding
from noise_desk.core.law.rules import Action, DutyKind, Standing
from noise_desk.core.law.setting import Rules
from noise_desk.core.site.census import band_of
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Paragraph, Tone
from noise_desk.document.sections.comparison import band_text
from noise_desk.document.sections.dose import dose_cell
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
            Cell(f"{each.setting.rule_set.symbol} = {lang.number(each.judged_db)}"),
            _judged(each, lang),
            *(_verdict(each, action, lang) for action in Action),
        )
        for each in all_of
    ]
    columns = (
        Column(lang.say("Rules"), 1.5),
        Column(lang.say("Quantity\ndB(A)"), 1.5),
        cells.numeric(lang.say("Judged"), 1.6),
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
            (Column(lang.say("Duty"), 4), *(Column(each.setting.rules.upper(), 0.9) for each in all_of)), duties
        )


def _judged(result: Assessment, lang: Language) -> Cell:
    if found := result.dose:
        return Cell(" / ".join(dose_cell(found.percents[each], lang).text for each in result.setting.rule_set.actions))
    if result.decision.governing.is_useless:
        return cells.too_few_readings(lang)
    return Cell(f"{band_text(result.decision.judged, lang)}\u00a0dB(A)") if result.decision.judged else cells.NOT_KNOWN


def _verdict(result: Assessment, action: Action, lang: Language) -> Cell:
    rules = result.setting.rule_set
    if action not in rules.actions:
        return cells.NOT_KNOWN
    verdict = cells.verdict(lang, result.decision.verdicts[action])
    return replace(verdict, text=f"{lang.exact(rules.action_levels_db[action])}: {verdict.text}")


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
    by_band: dict[str, list[str]] = {}
    for each in differing:
        by_band.setdefault(band_name(band_of(each), each.setting.rule_set, lang), []).append(_country(each, lang))
    if differing:
        yield lang.say(
            "By the project's rules the day counts as “{band}”.",
            band=band_name(band_of(own), own.setting.rule_set, lang),
        )
    yield from (
        lang.say("{countries}: “{band}”.", countries=", ".join(names), band=band) for band, names in by_band.items()
    )
    by_level = [each for each in differing if not (each.dose or own.dose)]
    if any(each.decision.verdicts != own.decision.verdicts for each in by_level):
        yield lang.say("The rules count the uncertainty differently.")
    if any(each.decision.verdicts == own.decision.verdicts for each in by_level):
        yield lang.say("The value is reached exactly, which not all rules count.")
    if len(by_level) < len(differing):
        yield lang.say("A dose has values and thresholds of its own, and no uncertainty.")
    if any(finding.code is Topic.DOSE_AS_STEADY for each in all_of for finding in each.findings):
        yield lang.say("The doses assume steady noise.")
