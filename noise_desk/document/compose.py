"""Which sections a protocol has, and in which order."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import auto

from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.exposure.plan import Measured
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.week import WeekResult
from noise_desk.core.site.survey import Survey
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Document, Facts, Heading, PageBreak, Paragraph, Part, Tone
from noise_desk.document.sections import (
    advice,
    answer,
    closing,
    comparison,
    duties,
    equipment,
    findings,
    logs,
    measurements,
    protection,
    site,
    survey,
    weeks,
    work,
)
from noise_desk.document.sections.measures import history_table
from noise_desk.document.sections.notice import notice
from noise_desk.document.sections.uncertainty import uncertainty
from noise_desk.project.areas import by_area
from noise_desk.project.coding import without_names
from noise_desk.project.excerpt import excerpt
from noise_desk.project.file import project_bytes
from noise_desk.project.model import Project
from noise_desk.project.people import without_members
from noise_desk.project.results import Results
from noise_desk.wording.explanations import DECISION_RULE
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import title_of
from noise_desk.wording.symbols import Verbatim


class Section(Code):
    """Those that can be switched off. The answer, the findings and the signatures cannot."""

    WORK = auto()
    INSTRUMENTS = auto()
    READINGS = auto()
    UNCERTAINTY = auto()
    COMPARISON = auto()
    HISTORIES = auto()
    PROTECTION = auto()
    ADVICE = auto()


SECTION_TITLES = {
    Section.WORK: phrase("Work analysis"),
    Section.INSTRUMENTS: phrase("Instruments"),
    Section.READINGS: phrase("Readings and levels"),
    Section.UNCERTAINTY: phrase("Uncertainty"),
    Section.COMPARISON: phrase("Comparison of methods"),
    Section.HISTORIES: phrase("Time histories"),
    Section.PROTECTION: phrase("Hearing protection"),
    Section.ADVICE: phrase("Recommendations"),
}


@dataclass(frozen=True, slots=True)
class Options:
    workplace_ids: frozenset[str] | None = None  # None: the whole site
    left_out: frozenset[Section] = frozenset()
    codes_for_names: bool = False
    is_notice: bool = False  # one page per workplace, to be put up there
    attaches_project: bool = False
    kept_texts: frozenset[str] = frozenset()  # free text that the user has seen, and keeps beside the codes
    with_history: bool = False  # readings from before an activity was measured again


def as_shown(project: Project, lang: Language, options: Options) -> Project:
    """Coded first, so that the names of all workplaces are known and a worker has one code in every excerpt."""
    if options.codes_for_names:
        project = without_names(project, lang.say("[withheld]"), options.kept_texts)
    return project if options.workplace_ids is None else excerpt(project, options.workplace_ids)


def compose(project: Project, lang: Language, options: Options | None = None) -> Document:
    options = options or Options()
    project = as_shown(project, lang, options)
    results = Results()
    assessments = [results.of(project, each) for _, own in by_area(project.workplaces) for each in own]
    if options.is_notice:
        parts = [Part(title_of(each.workplace, lang), tuple(notice(project, each, lang))) for each in assessments]
    else:
        parts = [
            Part(title_of(each.workplace, lang), tuple(_workplace(project, each, lang, options)), each)
            for each in assessments
        ]
        for week in project.weeks:
            parts.append(Part(title_of(week, lang), tuple(_week(project, results.of_week(project, week), lang))))
    if not assessments or (len(assessments) > 1 and not options.is_notice):
        parts.insert(
            0, Part(lang.say("Noise register"), tuple(_register(project, results.of_site(project), assessments, lang)))
        )
    if not options.is_notice:
        parts += map_parts(project, results, lang)
    title = lang.say("Noise at this workplace") if options.is_notice else lang.say("Noise assessment protocol")
    project_file = project_bytes(_attached(project, options)) if options.attaches_project else None
    return document_of(project, title, parts, lang, project_file)


def map_parts(project: Project, results: Results, lang: Language, with_readings: bool = True) -> Iterator[Part]:
    for plan in project.floor_plans:
        from noise_desk.core.site.mapping.surface import surface_of  # with scipy, which most protocols do without
        from noise_desk.document.sections.noise_map import map_blocks

        blocks = map_blocks(surface_of(results.of_plan(project, plan)), lang, with_readings)
        yield Part(Verbatim(lang.say("Noise map: {name}", name=title_of(plan, lang))), tuple(blocks))


def document_of(
    project: Project, title: str, parts: Iterable[Part], lang: Language, project_file: bytes | None = None
) -> Document:
    number = project.number.strip() and f"{label_of('number', lang)} {project.number.strip()}"
    reference = " · ".join(
        filter(None, (number, project.name.strip(), lang.date(project.date) if project.date else ""))
    )
    return Document(title, lang, tuple(parts), project.organisation.strip(), reference, project.logo, project_file)


def _attached(project: Project, options: Options) -> Project:
    """The lists of members never travel. A meter's file may name the worker, and cannot be changed."""
    return replace(project, logs=()) if options.codes_for_names else without_members(project)


def _register(project: Project, whole: Survey, results: list[Assessment], lang: Language) -> Iterator[Block]:
    yield work.general(project, None, lang)
    if results:
        yield from survey.overview(whole, project.date or datetime.date.today(), lang)
        yield Heading(lang.say("Workplaces"))
        yield from site.register(results, lang)
        yield site.overview_chart(results, project.setting.rule_set, lang)
    else:
        yield Paragraph(lang.say("The project has no workplace yet."), Tone.MUTED)
    yield from closing.signatures(project, lang, results)


def _first_page(project: Project, result: Assessment, lang: Language) -> Iterator[Block]:
    yield work.general(project, result, lang)
    yield Heading(lang.say("Result"))
    yield from answer.answer(result, lang)
    yield Heading(lang.say("The employer's duties"))
    yield from duties.duties(result, lang)


def _workplace(project: Project, result: Assessment, lang: Language, options: Options) -> Iterator[Block]:
    yield from _first_page(project, result, lang)
    yield Paragraph(lang.say(DECISION_RULE), Tone.MUTED)
    yield PageBreak()
    for section in Section:
        is_wanted = section not in options.left_out or section is Section.HISTORIES
        if is_wanted and (blocks := list(_section(section, project, result, lang, options))):
            yield Heading(lang.say(SECTION_TITLES[section]))
            yield from blocks
    yield Heading(lang.say("Findings"))
    yield from findings.findings(result, lang)
    if options.left_out:
        titles = [lang.say(SECTION_TITLES[section]) for section in Section if section in options.left_out]
        yield Paragraph(lang.say("Not included in this copy: {sections}.", sections=", ".join(titles)), Tone.MUTED)
    yield from closing.signatures(project, lang, [result])


def _section(
    section: Section, project: Project, result: Assessment, lang: Language, options: Options
) -> Iterable[Block]:
    match section:
        case Section.WORK:
            yield from work.work_analysis(result, lang)
            if result.day.tasks:
                yield Heading(lang.say("The nominal day"), 3)
                yield work.nominal_day(result, lang)
        case Section.INSTRUMENTS:
            yield from equipment.equipment(result, lang)
        case Section.READINGS:
            yield from measurements.readings(result, project.logs, lang)
            spans: tuple[Measured, ...] = (*result.workplace.tasks, result.workplace)
            if options.with_history and any(each.history for each in spans):
                yield from (Heading(lang.say("Earlier readings"), 3), history_table(spans, lang))
            if levels := list(work.levels(result, lang)):
                yield from (Heading(lang.say("From the readings to the daily level"), 3), *levels)
        case Section.UNCERTAINTY:
            yield from uncertainty(result, lang)
        case Section.COMPARISON:
            yield from comparison.as_prescribed(result, lang)
            if result.day.lex_db is not None:
                yield Heading(lang.say("On the same footing"), 3)
                yield from comparison.on_same_footing(result, lang)
        case Section.HISTORIES:
            yield from logs.histories(project, result, lang, Section.HISTORIES not in options.left_out)
        case Section.PROTECTION:
            yield from protection.protection(result, lang)
            yield from protection.protection_data(result, lang)
        case Section.ADVICE:
            yield Facts(((lang.say("The assessor recommends"), cells.stated(lang, result.workplace.recommendations)),))
            yield from advice.more_readings(result, lang)
            yield from advice.less_exposure(result, lang)


def _week(project: Project, result: WeekResult, lang: Language) -> Iterator[Block]:
    yield work.general(project, None, lang)
    yield Heading(lang.say("Result"))
    yield from weeks.week_figures(result, lang)
    yield weeks.week_days(result, lang)
    yield Heading(lang.say("Findings"))
    yield from findings.findings(result, lang)
    yield from closing.signatures(project, lang)
