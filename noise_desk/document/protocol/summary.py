"""For the manager, on two pages at most: who is exposed, by what, and what must be done."""

import datetime
import operator
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.core.findings import Topic, count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action, DutyKind, Standing
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.site.census import ExposureBand, has_high_peak, is_assumed, is_close, is_decided_by_peak
from noise_desk.core.site.forecast import people_getting_under
from noise_desk.core.site.programme import Programme
from noise_desk.core.site.survey import Survey
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Heading, Paragraph, Tone
from noise_desk.document.sections import site, survey, work
from noise_desk.document.sections.answer import deciding_value
from noise_desk.document.sections.duties import precaution
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import band_name, name_of, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

_MOST_SOURCES, _MOST_MEASURES, _MOST_GAINS = 3, 4, 2
_SHARE_WORTH_NAMING = 0.05
_NOT_IN_A_DOSE = (Topic.OVER_HIGHEST_STEADY, Topic.PEAK_NOT_JUDGED)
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
    if reservations := " ".join(_reservations(whole, lang)):
        yield Paragraph(Verbatim(reservations))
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
        yield Paragraph(lang.say("No duty arises from this noise."))
    if outlook := " ".join(_outlook(whole, programme, lang)):
        yield Paragraph(Verbatim(outlook))
    loudest_first = sorted(whole.results, key=lambda each: -(each.judged_db or each.day.at_least_db or 0))
    chart = site.overview_chart(loudest_first, whole.rules, lang)
    yield replace(chart, is_compact=True)


def _exposure(whole: Survey, lang: Language) -> Iterator[str]:
    total = sum(map(whole.people_in, ExposureBand))
    counts = [lang.count("{n} group", "{n} groups", len(whole.results))]
    counts += [f"({lang.count('{n} person', '{n} people', total)})"] * (not whole.without_headcount)
    yield lang.say("The noise at work was assessed for {groups}.", groups=" ".join(counts))

    def named(band: ExposureBand) -> str:
        groups = whole.groups_in(band)
        sizes = [f" ({each.headcount})" * (len(groups) > 1 and each.headcount is not None) for each in groups]
        titles = [shortened(title_of(each.workplace, lang), 26) for each in groups]
        return survey.listed(list(map(operator.add, titles, sizes)), lang)

    for action, band in ((Action.UPPER, ExposureBand.UPPER), (Action.LOWER, ExposureBand.LOWER)):
        if whole.groups_in(band):
            yield lang.count(
                "{n} person counts as being in the band {band}: {groups}.",
                "{n} people count as being in the band {band}: {groups}.",
                whole.people_in(band),
                band=band_name(band, whole.rules, lang),
                groups=named(band),
            )
            yield from [lang.say("There, noise can damage hearing.")] * (action is Action.UPPER)
    if whole.groups_in(ExposureBand.OPEN):
        yield lang.say(
            "Whether {value} dB(A) is reached is still open for {groups}.",
            value=lang.exact(whole.rules.action_levels_db[Action.UPPER]),
            groups=named(ExposureBand.OPEN),
        )
    if whole.people_in(ExposureBand.BELOW) == total:
        yield lang.say("All stay {band}.", band=band_name(ExposureBand.BELOW, whole.rules, lang))
    if known := [each for each in whole.results if each.judged_db is not None]:
        loudest = max(known, key=lambda each: each.judged_db or 0)
        level, name = (
            "TWA " * bool(loudest.dose) + lang.quantity(loudest.judged_db, "dB(A)"),
            shortened(title_of(loudest.workplace, lang), 32),
        )
        if len(whole.results) > 1:
            yield lang.say("The highest daily level is {level} ({name}).", level=level, name=name)
        elif is_assumed(loudest):
            value = deciding_value(loudest, lang)
            yield lang.say(
                "The daily level is {level}, but too uncertain to rule out {value}.", level=level, value=value
            )
        else:
            yield lang.say("The daily level is {level}.", level=level)


def _reservations(whole: Survey, lang: Language) -> Iterator[str]:
    """What the daily levels alone would hide."""
    results, count = whole.results, len(whole.results)
    peak_values = {str(action): lang.exact(value) for action, value in whole.rules.action_peaks_db.items()}
    if by_peak := list(filter(is_decided_by_peak, results)):
        highest_db = max(each.decision.peaks.highest_db or 0 for each in by_peak)
        yield lang.say(
            "For {groups}, peaks of up to {peak} dB(C) decide. They count like the level, from {lower} and {upper} "
            "dB(C).",
            groups=survey.names_of(by_peak, count, lang),
            peak=lang.number(highest_db),
            **peak_values,
        )
    if high := [each for each in results if has_high_peak(each) and not is_decided_by_peak(each)]:
        yield lang.say(
            "For {groups}, peaks of up to {peak} dB(C) occur; the action values for peaks are {lower} and {upper} "
            "dB(C).",
            groups=survey.names_of(high, count, lang),
            peak=lang.number(max(each.decision.peaks.highest_db or 0 for each in high)),
            **peak_values,
        )
    if short := whole.with_short_day:
        yield lang.say(
            "For {groups}, part of the working day is missing, so the level may be higher.",
            groups=survey.names_of(short, count, lang),
        )
    for action in reversed(whole.rules.actions):
        if close := [each for each in results if is_close(each, action)]:
            yield lang.say(
                "A close case: with its full uncertainty after ISO 9612, {value} dB(A) is not ruled out for {groups}.",
                value=lang.exact(whole.rules.action_levels_db[action]),
                groups=survey.names_of(close, count, lang),
            )
    if over := [each for each in results if any(own.verdict is Verdict.EXCEEDED for own in each.ratings)]:
        yield lang.say(
            "For {groups} it is too loud for the concentration that the work needs (ASR A3.7).",
            groups=survey.names_of(over, count, lang),
        )
    if steady := [each for each in results if any(own.code is Topic.DOSE_AS_STEADY for own in each.findings)]:
        yield lang.say("The dose assumes steady noise for {groups}.", groups=survey.names_of(steady, count, lang))
    if loud := [each for each in results if any(own.code in _NOT_IN_A_DOSE for own in each.findings)]:
        yield lang.say(
            "Very high levels or peaks, which a dose does not show, occur for {groups}.",
            groups=survey.names_of(loud, count, lang),
        )
    if unmeasured := [each for each in results if not each.decision.peaks.loudest]:
        yield lang.say("No peak was measured for {groups}.", groups=survey.names_of(unmeasured, count, lang))


def _sources(whole: Survey, lang: Language) -> Iterator[str]:
    total = whole.known_points
    shares = [(each, each.points / total) for each in whole.sources[:_MOST_SOURCES] if each.points]
    named = [
        f"{shortened(survey.source_title(each, lang), 48)} ({lang.percent(share)})"
        for place, (each, share) in enumerate(shares)
        if share >= _SHARE_WORTH_NAMING or not place
    ]
    if named and len(whole.sources) > 1:
        yield lang.say("The main sources, by their share of all sound energy: {sources}.", sources=lang.listing(named))


def _duties(whole: Survey, lang: Language) -> Iterator[Row]:
    """The strictest first. One that goes by the place names the place."""
    zones = survey.listed(list(dict.fromkeys(survey.source_title(each, lang) for each in whole.zones)), lang)
    for place, duty in reversed(list(enumerate(whole.rules.duties))):
        found = [(each, each.duties[place]) for each in whole.results]
        due = [result for result, own in found if own.standing is Standing.APPLIES and not own.is_by_place_only]
        possible = [result for result, own in found if own.standing is Standing.NOT_RULED_OUT]
        whom = [survey.names_of(due, len(found), lang)] * bool(due)
        is_in_zones = any(own.standing is Standing.APPLIES and own.is_by_place_only for _, own in found)
        if zones and duty.kind is DutyKind.MARK_ZONES:
            unplaced = [each for each in due if all(own.zone is not Standing.APPLIES for own in each.places)]
            whom = [zones, *[survey.names_of(unplaced, len(found), lang)] * bool(unplaced)]
        elif is_in_zones:
            whom.append(lang.say("everyone in a noise zone"))
        if possible:
            whom.append(f"{survey.names_of(possible, len(found), lang)} ({precaution(duty, lang)})")
        is_urgent = duty.kind is DutyKind.ACT_AT_ONCE and bool(due)
        what = name_of(duty.kind, lang)
        if duty.action is None and due and not any(each.limit.is_protected for each in due):
            what += f" ({lang.say('if no protector is worn')})"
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
            cells.verbatim(survey.listed(sources, lang)),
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
        yield row(lang.say("Settle the open points in the assessment"), groups, Cell(lang.say("soon")))
    if first := min(filter(None, (each.review_date for each in whole.results)), default=None):
        groups = [each for each in whole.results if each.review_date == first]
        when = replace(cells.date(lang, first), tone=Tone.ALERT if first < today else Tone.PLAIN)
        yield row(lang.say("Review the assessment"), groups, when)


def _outlook(whole: Survey, programme: Programme, lang: Language) -> Iterator[str]:
    shown = [(each, each.gain) for each in programme.proofs if each.gain and each.gain.is_shown]
    for proof, gain in shown[:_MOST_GAINS]:
        name = shortened(title_of(proof.source, lang), 32)
        yield lang.say(
            "Finished measures have made “{name}” {gain} dB quieter, as measured.",
            name=name,
            gain=lang.number(gain.gain_db),
        )
    under, over = people_getting_under(programme.forecasts, Action.UPPER) if programme.forecast_measures else (0, 0)
    if over:
        yield lang.say(
            "The open measures are forecast to get {shown} of {count} people under {value} dB(A).",
            shown=under,
            count=over,
            value=lang.exact(whole.rules.action_levels_db[Action.UPPER]),
        )
    if shown or over:
        yield lang.say("The figures stand in the noise reduction programme.")
    if groups := whole.without_measure:
        yield lang.say(
            "No measure is planned yet for {groups}.", groups=survey.names_of(groups, len(whole.results), lang)
        )
