"""Which parts a protocol has, and in which order."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from noise_desk.core.law.assessment import Assessment
from noise_desk.document.blocks import (
    Block,
    Cell,
    Contents,
    Document,
    Facts,
    Heading,
    MapFigure,
    Paragraph,
    Part,
    Start,
    Tone,
)
from noise_desk.document.listed_readings import Listed, listed_readings
from noise_desk.document.protocol.annexes import annexes
from noise_desk.document.protocol.options import SECTION_TITLES, Options, Section
from noise_desk.document.protocol.summary import summary
from noise_desk.document.protocol.workplace import week_page, workplace_page
from noise_desk.document.required import missing_items
from noise_desk.document.sections import closing, site, work
from noise_desk.document.sections.notice import notice
from noise_desk.project.areas import by_area
from noise_desk.project.coding import without_names
from noise_desk.project.excerpt import excerpt
from noise_desk.project.file import project_bytes
from noise_desk.project.model import Project
from noise_desk.project.people import without_members
from noise_desk.project.results import Results
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

if TYPE_CHECKING:
    from noise_desk.core.site.mapping.surface import Surface

_MOST_GROUPS_BESIDE_A_FULL_MAP = 10


def as_shown(project: Project, lang: Language, options: Options) -> Project:
    """Coded first, so that the names of all workplaces are known and a worker has one code in every excerpt."""
    if options.codes_for_names:
        project = without_names(project, lang.say("[withheld]"), options.kept_texts)
    return project if options.workplace_ids is None else excerpt(project, options.workplace_ids)


def compose(project: Project, lang: Language, options: Options) -> Document:
    project, results = as_shown(project, lang, options), Results()
    assessments = [results.of(project, each) for _, own in by_area(project.workplaces) for each in own]
    project_file = project_bytes(_attached(project, options)) if options.attaches_project else None
    if options.is_notice and assessments:
        notices = [Part(title_of(each.workplace, lang), tuple(notice(project, each, lang))) for each in assessments]
        return document_of(project, lang.say("Noise at this workplace"), notices, lang, project_file=project_file)
    lang = lang.for_record
    missing, surfaces = missing_items(project, assessments, lang), list(surfaces_of(project, results))
    figures = [MapFigure(each, len(assessments) > _MOST_GROUPS_BESIDE_A_FULL_MAP) for each in surfaces[:1]]
    parts = [Part(lang.say("Summary"), tuple(_summary(project, results, figures, bool(missing), lang, options)))]
    sources: list[Listed] = []
    if not options.is_summary:
        parts.append(
            Part(
                lang.say("About this protocol"),
                tuple(_about(project, assessments, missing, lang, options)),
                start=Start.WHOLE,
            )
        )
        if len(assessments) > 1:
            parts.append(Part(lang.say("Noise register"), tuple(site.register(assessments, lang)), start=Start.WHOLE))
        parts += [
            Part(title_of(each.workplace, lang), tuple(workplace_page(each, lang, options)), each)
            for each in assessments
        ]
        for place, week in enumerate(project.weeks):
            parts.append(
                Part(
                    title_of(week, lang),
                    tuple(week_page(results.of_week(project, week), lang)),
                    start=Start.WHOLE if place else Start.PAGE,
                )
            )
        unused = [
            results.of_activity(project, each).all_day for each in project.activities if not project.users_of(each.id)
        ]
        sources = listed_readings([*assessments, *unused], lang)
        if assessments:
            shown = [each.surface for each in figures if not each.is_small]
            parts += annexes(project, assessments, sources, _maps(surfaces, shown, lang), lang, options)
    title = lang.say("Noise assessment protocol")
    return document_of(
        project, title, parts, lang, project_file=project_file, is_draft=bool(missing), sources=tuple(sources)
    )


def surfaces_of(project: Project, results: Results) -> Iterator["Surface"]:
    for plan in project.floor_plans:
        from noise_desk.core.site.mapping.surface import surface_of  # with scipy, which most protocols do without

        yield surface_of(results.of_plan(project, plan))


def map_title(surface: "Surface", lang: Language) -> str:
    return Verbatim(lang.say("Noise map: {name}", name=shortened(title_of(surface.noise_map.plan, lang))))


def _maps(surfaces: Sequence["Surface"], shown: Sequence["Surface"], lang: Language) -> Iterator[Block]:
    for surface in surfaces:
        from noise_desk.document.sections.noise_map import map_blocks

        yield Heading(title_of(surface.noise_map.plan, lang), 3)
        yield from map_blocks(surface, lang, with_figure=not any(each is surface for each in shown))


def document_of(project: Project, title: str, parts: Iterable[Part], lang: Language, **more: Any) -> Document:
    number = project.number.strip() and f"{label_of('number', lang)} {project.number.strip()}"
    reference = " · ".join(
        filter(None, (number, project.name.strip(), lang.date(project.date) if project.date else ""))
    )
    return Document(title, lang, tuple(parts), project.organisation.strip(), reference, project.logo, **more)


def _attached(project: Project, options: Options) -> Project:
    """The lists of members never travel. A meter's file may name the worker, and cannot be changed."""
    return replace(project, logs=()) if options.codes_for_names else without_members(project)


def _summary(
    project: Project, results: Results, figures: Sequence[MapFigure], is_draft: bool, lang: Language, options: Options
) -> Iterator[Block]:
    programme = results.of_programme(project, project.date or datetime.date.today())
    yield from summary(project, results.of_site(project), programme, lang)
    for figure in figures:
        yield from (Heading(map_title(figure.surface, lang), 3), figure)
    if options.is_summary:
        notes = [lang.say("This is an extract. The full protocol holds the results, the readings and the signatures.")]
        notes += [lang.say("It is a draft: required items are missing.")] * is_draft
        yield Paragraph(" ".join(notes), Tone.MUTED)


def _about(
    project: Project,
    results: Sequence[Assessment],
    missing: Sequence[tuple[str, str]],
    lang: Language,
    options: Options,
) -> Iterator[Block]:
    yield from work.general(project, results, lang)
    if missing:
        yield Heading(lang.say("A draft, because required items are missing"), 3)
        yield Facts(tuple((where, Cell(items, tone=Tone.CAUTION)) for where, items in missing))
    if options.left_out:
        titles = [lang.say(SECTION_TITLES[section]) for section in Section if section in options.left_out]
        yield Paragraph(lang.say("Not included in this copy: {sections}.", sections=", ".join(titles)), Tone.MUTED)
    yield closing.signatures(project, results, lang)
    yield Contents()
