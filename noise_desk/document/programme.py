"""The noise reduction programme as a document, in the steps of TRLV Lärm, Teil 3, section 7."""

import datetime
from collections.abc import Iterator

from noise_desk.core.law.rules import RuleSet
from noise_desk.core.site.census import REDUCING
from noise_desk.core.site.forecast import reduction_of
from noise_desk.core.site.programme import Programme
from noise_desk.core.site.survey import Survey
from noise_desk.document import cells
from noise_desk.document.blocks import (
    Block,
    Cell,
    Column,
    Document,
    Facts,
    Heading,
    Paragraph,
    Part,
    Signatures,
    Start,
    Tone,
)
from noise_desk.document.compose import document_of, map_title, surfaces_of
from noise_desk.document.sections import measures, survey
from noise_desk.document.sections.findings import finding_table
from noise_desk.document.sections.work import as_of
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import legal_source, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim


def _why(programme: Programme, rules: RuleSet, lang: Language) -> Paragraph:
    source = next((each.source for each in rules.duties if each.kind in REDUCING), "")
    if not (groups := programme.groups_in_need):
        return Paragraph(lang.say("No group is known to need a programme at present."))
    text = lang.say(
        "This programme is required for {groups}, as long as their noise stays as it is ({source}).",
        groups=shortened(lang.listing(title_of(each.now.workplace, lang) for each in groups), 400),
        source=legal_source(source, lang),
    )
    return Paragraph(Verbatim(text))


def _emissions(programme: Programme, whole: Survey, lang: Language) -> Iterator[Block]:
    rows = [
        (
            Cell(survey.source_title(each, lang)),
            *(cells.figure(lang, value) for value in (level_db, by_db, level_db - by_db)),
        )
        for each in whole.sources
        if (level_db := each.place.level_db) is not None
        and (by_db := reduction_of(each.id, programme.forecast_measures, programme.sources))
    ]
    titles = (lang.say("LAeq today\ndB(A)"), lang.say("Quieter by\ndB"), lang.say("LAeq forecast\ndB(A)"))
    if rows:
        yield cells.table((Column(lang.say("Activity"), 3), *map(cells.numeric, titles)), rows)


def _forecast(programme: Programme, whole: Survey, lang: Language) -> Iterator[Block]:
    numbers = [str(number) for number, each in enumerate(programme.by_priority, 1) if each.is_in_forecast]
    if not numbers:
        return
    yield Heading(lang.say("Forecast"))
    yield Paragraph(
        lang.count("With measure {numbers}.", "With measures {numbers}.", len(numbers), numbers=lang.listing(numbers))
    )
    yield from measures.forecasts(programme, whole.rules, lang)
    yield from _emissions(programme, whole, lang)


def _blocks(project: Project, programme: Programme, whole: Survey, lang: Language) -> Iterator[Block]:
    yield as_of(project, programme.today, lang)
    yield _why(programme, whole.rules, lang)
    yield from survey.people(whole, lang)
    if whole.sources:
        yield Heading(lang.say("Sources by rank"))
        yield from survey.ranking(whole, lang)
    yield Heading(lang.say("Measures, in the order of priority"))
    yield (
        measures.measure_table(programme, lang)
        if programme.measures
        else Paragraph(lang.say("There is no measure yet."), Tone.CAUTION)
    )
    yield Paragraph(
        lang.say(
            "Measures at the source come first, and technical ones before organisational ones. Hearing protectors "
            "replace none."
        ),
        Tone.MUTED,
    )
    if causes := tuple(
        (title_of(each, lang), cells.verbatim(each.cause)) for each in programme.by_priority if each.cause.strip()
    ):
        yield from (Heading(label_of("cause", lang), 3), Facts(causes))
    yield from _forecast(programme, whole, lang)
    if programme.proofs:
        yield Heading(lang.say("Results of finished measures"))
        yield from measures.proof_blocks(programme.proofs, lang)
    if earlier := list({each.source.id: each.source for each in programme.proofs if each.earlier}.values()):
        yield from (Heading(lang.say("Earlier readings"), 3), measures.history_table(earlier, lang))
    if programme.findings:
        yield Heading(lang.say("Open points"))
        yield finding_table(programme.findings, measures.programme_finding_texts(programme, lang), lang)
    lines = (lang.say("Place, date"), label_of("assessed_by", lang), lang.say("For the employer"))
    yield Signatures(
        lang.say("Reconsider this programme after every substantial change."), tuple(("", each) for each in lines)
    )


def _maps(project: Project, results: Results, lang: Language) -> Iterator[Part]:
    for surface in surfaces_of(project, results):
        from noise_desk.document.sections.noise_map import map_blocks

        yield Part(map_title(surface, lang), tuple(map_blocks(surface, lang, with_readings=False)), start=Start.WHOLE)


def programme_document(project: Project, lang: Language, today: datetime.date) -> Document:
    lang = lang.for_record
    results, title = Results(), lang.say("Noise reduction programme")
    blocks = tuple(_blocks(project, results.of_programme(project, today), results.of_site(project), lang))
    return document_of(
        project,
        title,
        [
            Part(Verbatim(project.name.strip() or project.client.strip()) or title, blocks),
            *_maps(project, results, lang),
        ],
        lang,
    )
