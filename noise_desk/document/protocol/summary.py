"""For the manager, on two pages at most: who is exposed, by what, and what must be done."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noise_desk.core.findings import count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action, DutyKind, Standing
from noise_desk.core.site.census import ExposureBand
from noise_desk.core.site.forecast import people_getting_under
from noise_desk.core.site.programme import Programme
from noise_desk.core.site.survey import Survey
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Heading, Paragraph, Tone
from noise_desk.document.sections import site, survey, work
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

_MOST_SOURCES, _MOST_MEASURES, _MOST_GAINS = 3, 4, 2
_SHARE_WORTH_NAMING = 0.05
Row = tuple[Cell, Cell, Cell, Cell]


def summary(project: Project, whole: Survey, programme: Programme, lang: Language) -> Iterator[Block]:
    period = work.measured_on(whole.results, lang)
    head = (
        shortened(project.client.strip(), 80),
        shortened(project.site.strip(), 80),
        period and f"{lang.say('Measured on')} {period}",
    )
    if any(head):
        yield Paragraph(Verbatim(" · ".join(filter(None, head))), Tone.MUTED)
    if not whole.results:
        yield Paragraph(lang.say("The project has no workplace yet."), Tone.MUTED)
        return
    yield Paragraph(Verbatim(" ".join((*_exposure(whole, lang), *_sources(whole, lang)))))
    yield from survey.people(whole, lang)
    yield Heading(lang.say("What must be done"))
    rows = [
        *_duties(whole, lang),
        *_measures(whole, programme, lang),
        *_assessing(project, whole, programme.today, lang),
    ]
    titles = (
        (lang.say("What"), 4),
        (lang.say("For whom, or where"), 3.4),
        (lang.say("Who"), 1.5),
        (label_of("due", lang), 1.3),
    )
    if rows:
        yield cells.table([Column(*each) for each in titles], rows)
    else:
        yield Paragraph(lang.say("No duty arises from the action values."))
    if outlook := " ".join(_outlook(whole, programme, lang)):
        yield Paragraph(Verbatim(outlook))
    loudest_first = sorted(whole.results, key=lambda each: -(each.day.known_db or 0))
    chart = site.overview_chart(loudest_first, whole.rules, lang)
    yield replace(chart, title=lang.say("Daily level of each group, and the range that is judged"), is_compact=True)


def _exposure(whole: Survey, lang: Language) -> Iterator[str]:
    total = sum(map(whole.people_in, ExposureBand))
    lower, upper = (lang.exact(whole.rules.action_levels_db[action]) for action in Action)
    at_upper, at_lower = whole.people_in(ExposureBand.UPPER), whole.people_in(ExposureBand.LOWER)
    counts = [lang.count("{n} group", "{n} groups", len(whole.results))]
    counts += [f"({lang.count('{n} person', '{n} people', total)})"] * (not whole.without_headcount)
    yield lang.say("The noise at work was assessed for {groups}.", groups=" ".join(counts))

    def named(band: ExposureBand) -> str:
        return survey.listed([title_of(each.workplace, lang) for each in whole.groups_in(band)], lang)

    if at_upper:
        yield lang.say(
            "The upper action value of {value} dB(A) counts as reached for {groups}. There, noise can damage hearing.",
            value=upper,
            groups=named(ExposureBand.UPPER),
        )
    if at_lower:
        yield lang.say(
            "The lower action value of {value} dB(A) counts as reached, or cannot be ruled out, for {groups}.",
            value=lower,
            groups=named(ExposureBand.LOWER),
        )
    if whole.groups_in(ExposureBand.OPEN):
        yield lang.say("There is no verdict yet for {groups}.", groups=named(ExposureBand.OPEN))
    if whole.people_in(ExposureBand.BELOW) == total:
        yield lang.say("All stay under the lower action value of {value} dB(A).", value=lower)
    if known := [each for each in whole.results if each.day.lex_db is not None]:
        loudest = max(known, key=lambda each: each.day.lex_db or 0)
        level, name = lang.quantity(loudest.day.lex_db, "dB(A)"), shortened(title_of(loudest.workplace, lang), 32)
        if len(whole.results) > 1:
            yield lang.say("The highest daily level is {level} ({name}).", level=level, name=name)
        else:
            yield lang.say("The daily level is {level}.", level=level)


def _sources(whole: Survey, lang: Language) -> Iterator[str]:
    total = whole.known_points
    shares = [(each, each.points / total) for each in whole.sources[:_MOST_SOURCES] if each.points]
    named = [
        f"{shortened(survey.source_title(each, lang), 48)} ({lang.percent(share)})"
        for place, (each, share) in enumerate(shares)
        if share >= _SHARE_WORTH_NAMING or not place
    ]
    if named and len(whole.sources) > 1:
        yield lang.say("The main sources, by their share of all exposure: {sources}.", sources=lang.listing(named))


def _duties(whole: Survey, lang: Language) -> Iterator[Row]:
    """The strictest first. One that goes by the place names the place."""
    zones = survey.listed([survey.source_title(each, lang) for each in whole.zones], lang)
    for place, duty in reversed(list(enumerate(whole.rules.duties))):
        found = [(each, each.duties[place]) for each in whole.results]
        due = [result for result, own in found if own.standing is Standing.APPLIES and not own.is_by_place_only]
        possible = [result for result, own in found if own.standing is Standing.NOT_RULED_OUT]
        whom = [survey.names_of(due, len(found), lang)] * bool(due)
        is_in_zones = any(own.standing is Standing.APPLIES and own.is_by_place_only for _, own in found)
        if zones and duty.kind is DutyKind.MARK_ZONES:
            whom = [zones]
        elif is_in_zones:
            whom.append(lang.say("everyone in a noise zone"))
        if possible:
            whom.append(f"{name_of(Standing.NOT_RULED_OUT, lang)}: {survey.names_of(possible, len(found), lang)}")
        is_urgent = duty.action is None
        what = name_of(duty.kind, lang)
        if is_urgent and due and not any(each.limit.is_protected for each in due):
            what += f" ({lang.say('applies unless protected')})"
        if whom:
            when = Cell(lang.say("at once"), tone=Tone.ALERT) if is_urgent else Cell(lang.say("from now on"))
            yield Cell(what, is_strong=is_urgent), cells.verbatim("; ".join(whom)), Cell(lang.say("Employer")), when


def _measures(whole: Survey, programme: Programme, lang: Language) -> Iterator[Row]:
    """Those that fall due first."""
    planned = sorted(
        (each for each in programme.measures if each.is_open), key=lambda each: each.due or datetime.date.max
    )
    for each in planned[:_MOST_MEASURES]:
        sources = [
            title_of(programme.sources[one.source], lang) for one in each.effects if one.source in programme.sources
        ]
        due = cells.date(lang, each.due)
        if each.is_overdue(programme.today):
            due = Cell(f"{due.text}, {lang.say('overdue')}", tone=Tone.ALERT)
        what = f"{shortened(title_of(each, lang), 70)} ({name_of(each.state, lang)})"
        yield (
            cells.verbatim(what),
            cells.verbatim(survey.listed(sources, lang, 2)),
            cells.verbatim(shortened(each.responsible, 32)),
            due,
        )
    if (more := len(planned) - _MOST_MEASURES) > 0:
        text = lang.count("{n} more measure stands in the programme", "{n} more measures stand in the programme", more)
        yield Cell(text, tone=Tone.MUTED), cells.EMPTY, cells.EMPTY, cells.EMPTY


def _assessing(project: Project, whole: Survey, today: datetime.date, lang: Language) -> Iterator[Row]:
    who = cells.verbatim(shortened(project.assessed_by.strip(), 32) or lang.say("Employer"))

    def row(what: str, groups: Sequence[Assessment], when: Cell) -> Row:
        return Cell(what), cells.verbatim(survey.names_of(groups, len(whole.results), lang)), who, when

    if groups := [each for each in whole.results if not each.decision.is_complete]:
        yield row(lang.say("Complete the assessment"), groups, Cell(lang.say("soon")))
    if groups := [each for each in whole.results if each.decision.is_complete and count_open(each.findings)]:
        yield row(lang.say("Settle the open findings"), groups, Cell(lang.say("soon")))
    if first := min(filter(None, (each.workplace.review_date for each in whole.results)), default=None):
        groups = [each for each in whole.results if each.workplace.review_date == first]
        when = replace(cells.date(lang, first), tone=Tone.ALERT if first < today else Tone.PLAIN)
        yield row(lang.say("Review the assessment"), groups, when)


def _outlook(whole: Survey, programme: Programme, lang: Language) -> Iterator[str]:
    shown = [(each, each.gain) for each in programme.proofs if each.gain and each.gain.is_shown]
    for proof, gain in shown[:_MOST_GAINS]:
        name = shortened(title_of(proof.source, lang), 32)
        yield lang.say(
            "Already done: “{name}” is measured to be {gain} dB quieter.", name=name, gain=lang.number(gain.gain_db)
        )
    under, over = people_getting_under(programme.forecasts, Action.UPPER) if programme.forecast_measures else (0, 0)
    if over:
        yield lang.say(
            "By a forecast, which is no result, the open measures get {shown} of {count} people under {value} dB(A).",
            shown=under,
            count=over,
            value=lang.exact(whole.rules.action_levels_db[Action.UPPER]),
        )
    if groups := whole.without_measure:
        yield lang.say(
            "No measure is planned yet for {groups}.", groups=survey.names_of(groups, len(whole.results), lang)
        )
