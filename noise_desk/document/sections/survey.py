"""The manager's questions: how many people stand where, what causes it, and what is still to do."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

from noise_desk.core.findings import count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.places import Place
from noise_desk.core.law.rules import Action, DutyKind, Standing
from noise_desk.core.site.census import ExposureBand, has_high_peak, must
from noise_desk.core.site.ranking import NoiseSource
from noise_desk.core.site.survey import Survey
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Heading, KeyFigures, Paragraph, Tone
from noise_desk.document.sections.duties import condition_of
from noise_desk.document.sections.site import BAND_TONES
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import band_name, name_of, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

_MOST_RANKED, _LONGEST_LISTING = 15, 56
MOST_NAMED = 12
_MAIN_DUTIES = (
    DutyKind.ACT_AT_ONCE,
    DutyKind.REDUCTION_PROGRAMME,
    DutyKind.USE_CONTROLS,
    DutyKind.CONSERVATION_PROGRAMME,
    DutyKind.ENSURE_WEARING,
    DutyKind.MANDATORY_HEARING_CHECK,
    DutyKind.RIGHT_TO_HEARING_CHECK,
)
_LESSER_DUTIES = (DutyKind.PROVIDE_PROTECTORS, DutyKind.OFFER_HEARING_CHECK, DutyKind.INFORM)


class Mention(NamedTuple):
    text: str
    record_id: str
    field_name: str | None = None


def people(survey: Survey, lang: Language) -> Iterator[Block]:
    def figure(band: ExposureBand) -> tuple[str, Cell]:
        count = survey.people_in(band)
        text = lang.count("{n} person", "{n} people", count)
        return band_name(band, survey.rules, lang), Cell(text, tone=BAND_TONES[band] if count else Tone.MUTED)

    rare = (ExposureBand.OPEN, *[ExposureBand.LOWER] * (Action.LOWER not in survey.rules.actions))
    bands = [each for each in ExposureBand if each not in rare or survey.groups_in(each)]
    yield KeyFigures(tuple(map(figure, bands)))
    notes = [
        lang.count(
            "“{band}” includes {n} person whose level is lower, but too uncertain to rule it out.",
            "“{band}” includes {n} people whose level is lower, but too uncertain to rule it out.",
            count,
            band=band_name(band, survey.rules, lang),
        )
        for band in ExposureBand
        if (count := survey.assumed_in(band))
    ]
    if any(each.decision.verdicts != each.decision.level_verdicts for each in survey.results):
        notes.append(lang.say("A peak that reaches its action value counts like the level."))
    if twice := len(survey.in_several_groups):
        notes.append(
            lang.count(
                "{n} person is named in several groups, and counts in each.",
                "{n} people are named in several groups, and count in each.",
                twice,
            )
        )
    if unknown := len(survey.without_headcount):
        notes.append(
            lang.count(
                "{n} group has no size, and counts as one person.",
                "{n} groups have no size, and count as one person each.",
                unknown,
            )
        )
    if notes:
        yield Paragraph(" ".join(notes), Tone.CAUTION if unknown else Tone.MUTED)


def source_title(source: NoiseSource, lang: Language) -> str:
    title = title_of(source.place.span, lang)
    return title if source.is_activity else Verbatim(lang.say("{name} (whole day)", name=title))


def _titles(survey: Survey, lang: Language) -> dict[str, str]:
    """By the source's id. Namesakes, such as each group's own break, are told apart by their group."""
    titles = {each.id: source_title(each, lang) for each in survey.sources}
    counts = Counter(titles.values())
    for each in survey.sources:
        if counts[titles[each.id]] > 1 and len(each.groups) == 1:
            titles[each.id] = Verbatim(f"{titles[each.id]} ({title_of(each.groups[0].workplace, lang)})")
    return titles


def ranking_columns(lang: Language) -> tuple[Column, ...]:
    return (
        Column(lang.say("Activity"), 3),
        Column(label_of("area", lang), 1.6),
        cells.numeric("LAeq\ndB(A)", 0.9),
        cells.numeric(lang.say("People"), 1.1),
        cells.numeric(lang.say("Noise\npoints")),
        cells.numeric(lang.say("Share"), 0.9),
        cells.numeric(lang.say("Highest\nLEX,8h"), 1.1),
        Column(lang.say("Noise zone"), 1.7),
    )


def zone_cell(place: Place, lang: Language) -> Cell:
    if place.zone is Standing.NOT_RULED_OUT:
        return Cell(name_of(place.zone, lang), tone=Tone.CAUTION)
    return (
        Cell(f"▲\u00a0{lang.say('yes')}", tone=Tone.ALERT) if place.zone is Standing.APPLIES else Cell(lang.say("no"))
    )


def ranking_rows(survey: Survey, lang: Language) -> Iterator[tuple[Cell, ...]]:
    total, titles = survey.known_points, _titles(survey, lang)
    for source in survey.sources:
        points, area = source.points, source.area
        highest_db = max((each.day.lex_db for each in source.groups if each.day.lex_db is not None), default=None)
        yield (
            Cell(titles[source.id]),
            cells.verbatim(area) if area.strip() else cells.EMPTY,
            cells.figure(lang, source.place.level_db),
            cells.whole(source.people),
            cells.figure(lang, points, decimals=0),
            cells.share(lang, points / total if points is not None and total else None),
            cells.figure(lang, highest_db),
            zone_cell(source.place, lang) if survey.rules.has_zones else cells.EMPTY,
        )


def about_points(lang: Language) -> str:
    return lang.say("Noise points are people × time × sound energy. One person at 85 dB(A) for 8 h gives 100.")


def to_do(survey: Survey, today: datetime.date, lang: Language) -> list[tuple[str, list[Mention]]]:
    titles = _titles(survey, lang)

    def sources(found: Sequence[NoiseSource], field_name: str | None = None) -> list[Mention]:
        return [Mention(shortened(titles[each.id]), each.id, field_name) for each in found]

    def group(result: Assessment, field_name: str | None = None, remark: str = "") -> Mention:
        title = shortened(title_of(result.workplace, lang))
        return Mention(f"{title} ({remark})" if remark else title, result.workplace.id, field_name)

    def owed(kinds: Sequence[DutyKind]) -> Iterator[tuple[str, list[Mention]]]:
        for kind in kinds:
            due = [(each, condition_of(each, kind, lang)) for each in survey.results if must(each, kind)]
            common = due[0][1] if len({condition for _, condition in due}) == 1 else ""
            title = name_of(kind, lang) + f" ({common})" * bool(common)
            yield title, [group(each, None, "" if common else condition) for each, condition in due]

    peaks = [
        group(each, None, lang.quantity(each.decision.peaks.highest_db, "dB(C)"))
        for each in filter(has_high_peak, survey.results)
    ]
    reviews = [(date < today, group(each, "review_date", lang.date(date))) for date, each in survey.reviews_due(today)]
    overdue = [
        Mention(f"{shortened(title_of(each, lang))} ({lang.date(each.due)})", each.id, "due")
        for each in survey.measures
        if each.is_overdue(today)
    ]
    open_points = [group(each, None, str(count)) for each in survey.results if (count := count_open(each.findings))]
    lists = (
        *owed(_MAIN_DUTIES),
        (lang.say("Peaks that reach an action value"), peaks),
        (lang.say("Measures overdue"), overdue),
        (lang.say("No measure planned yet"), [group(each, "measures") for each in survey.without_measure]),
        (lang.say("Mark as noise zones"), sources(survey.zones)),
        (lang.say("Not measured yet"), sources(survey.unmeasured, "readings")),
        (lang.say("Only estimated"), sources(survey.estimated, "readings")),
        (
            lang.say("No verdict without its uncertainty"),
            [sources([each], cause.field_name)[0] for each, cause in survey.without_uncertainty],
        ),
        (lang.say("No daily level yet"), [group(each) for each in survey.without_level]),
        (lang.say("Day not complete"), [group(each, "working_day_h") for each in survey.with_short_day]),
        (lang.say("Review overdue"), [mention for is_over, mention in reviews if is_over]),
        (lang.say("Review due within 90 days"), [mention for is_over, mention in reviews if not is_over]),
        (
            lang.say("Meter not stated; class 2 is assumed"),
            [group(each, "instrument") for each in survey.without_meter],
        ),
        (lang.say("Group size missing"), [group(each, "group_size") for each in survey.without_headcount]),
        (lang.say("Open points"), open_points),
        *owed(_LESSER_DUTIES),
    )
    return [(title, mentions) for title, mentions in lists if mentions]


def and_more(count: int, lang: Language) -> list[str]:
    return [lang.say("and {count} more", count=count - MOST_NAMED)] * (count > MOST_NAMED)


def listed(titles: Sequence[str], lang: Language) -> str:
    """A few are all named. Of many, as many as fill about two lines of a table."""
    names = [shortened(each, 32) for each in titles]
    if sum(map(len, names)) > 2 * _LONGEST_LISTING:
        names = names[: sum(length <= _LONGEST_LISTING for length in accumulate(map(len, names)))]
    more = f" {lang.say('and {count} more', count=len(titles) - len(names))}" * (len(titles) > len(names))
    return Verbatim(", ".join(names) + more)


def names_of(groups: Sequence[Assessment], of_count: int, lang: Language) -> str:
    if len(groups) == of_count > 2:
        return lang.say("all groups")
    return listed([title_of(each.workplace, lang) for each in groups], lang)


def ranking(survey: Survey, lang: Language) -> Iterator[Block]:
    yield cells.table(ranking_columns(lang), rows := list(islice(ranking_rows(survey, lang), _MOST_RANKED)))
    rest = lang.say("The first {shown} of {count} are listed.", shown=len(rows), count=len(survey.sources))
    yield Paragraph(" ".join((about_points(lang), *[rest] * (len(rows) < len(survey.sources)))), Tone.MUTED)


def overview(survey: Survey, today: datetime.date, lang: Language) -> Iterator[Block]:
    yield from people(survey, lang)
    if survey.sources:
        yield Heading(lang.say("What causes most of the exposure"), 3)
        yield from ranking(survey, lang)
    pairs = tuple(
        (title, cells.verbatim(", ".join((*(each.text for each in found[:MOST_NAMED]), *and_more(len(found), lang)))))
        for title, found in to_do(survey, today, lang)
    )
    if pairs:
        yield from (Heading(lang.say("To do"), 3), Facts(pairs))
