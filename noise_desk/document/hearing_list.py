"""The list for the company doctor: who is due which hearing check. It holds no medical data."""

import datetime
from collections.abc import Iterator, Sequence

from noise_desk.core.exposure.headcount import member_names
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import HEARING_CHECKS, Duty
from noise_desk.core.records import name_key
from noise_desk.core.site.census import HearingCheck, hearing_check_of
from noise_desk.core.site.survey import Survey
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Document, Heading, Paragraph, Part, Tone
from noise_desk.document.compose import document_of
from noise_desk.document.sections.duties import check_dates_text
from noise_desk.document.sections.site import band_cell
from noise_desk.document.sections.work import as_of
from noise_desk.project.areas import by_area
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import legal_source, name_of, title_of
from noise_desk.wording.symbols import Verbatim


def _people_rows(result: Assessment, area: str, twice: set[str], lang: Language) -> Iterator[tuple[Cell, ...]]:
    workplace, names = result.workplace, member_names(result.workplace)
    group = (
        Cell(title_of(workplace, lang)),
        cells.verbatim(area) if area else cells.EMPTY,
        cells.figure(lang, result.judged_db),
        cells.figure(lang, result.decision.peaks.highest_db) if result.decision.peaks.loudest else cells.EMPTY,
        band_cell(result, lang),
    )
    for name in names:
        yield cells.verbatim(f"{name} *" if name_key(name) in twice else name), *group
    if result.headcount is None:
        yield Cell(lang.say("number not stated"), tone=Tone.CAUTION), *group
    elif rest := result.headcount - len(names):
        yield Cell(lang.count("{n} person, not named", "{n} people, not named", rest), tone=Tone.MUTED), *group


def _named(check: HearingCheck) -> Duty | None:
    """None while a stricter check is open. One that the rules leave to judgement is listed wherever it may be due."""
    if check.possible:
        return check.possible.duty if check.possible.duty.has_no_figure else None
    return check.due.duty if check.due else None


def hearing_blocks(survey: Survey, lang: Language) -> Iterator[Block]:
    rules, twice = survey.rules, survey.in_several_groups
    areas = by_area(survey.results, lambda result: result.workplace.area)
    checks = [hearing_check_of(result) for _, own in areas for result in own]
    area_of = {result.workplace.id: area for area, own in areas for result in own}
    columns = (
        Column(label_of("name", lang), 2.6),
        Column(lang.say("Group"), 2.2),
        Column(label_of("area", lang), 1.6),
        cells.numeric(f"{rules.symbol}\ndB(A)", 0.8),
        cells.numeric("LCpeak\ndB(C)", 0.8),
        Column(lang.say("Verdict"), 2),
    )

    def section(title: str, note: str, own: Sequence[HearingCheck]) -> Iterator[Block]:
        if own:
            yield from (Heading(title), Paragraph(note, Tone.MUTED))
            yield cells.table(
                columns,
                [
                    row
                    for each in own
                    for row in _people_rows(each.result, area_of[each.result.workplace.id], twice, lang)
                ],
            )

    if twice:
        yield Paragraph(lang.say("* Named in several groups. The strictest check counts."), Tone.MUTED)
    duties = {duty.kind: duty for duty in rules.duties}
    for duty in (duties[kind] for kind in reversed(HEARING_CHECKS) if kind in duties):
        own = [each for each in checks if _named(each) is duty]
        yield from section(name_of(duty.kind, lang), legal_source(duty.source, lang), own)
    yield from section(
        lang.say("Not yet decided"),
        lang.say("The assessment is incomplete, so the strictest check is not ruled out. Offer one meanwhile."),
        [each for each in checks if each.possible and not _named(each)],
    )
    if quiet := [title_of(each.result.workplace, lang) for each in checks if not (each.due or each.possible)]:
        yield Heading(lang.say("No hearing check is due for noise"))
        yield Paragraph(Verbatim(", ".join(quiet)))
    if rules.check_dates and len(quiet) < len(checks):
        yield Paragraph(check_dates_text(rules.check_dates, lang), Tone.MUTED)
    if not checks:
        yield Paragraph(lang.say("The project has no workplace yet."), Tone.MUTED)


def hearing_document(project: Project, lang: Language, today: datetime.date) -> Document:
    note = lang.say("For the company doctor. It follows from the noise assessment, and holds no medical data.")
    blocks = (Paragraph(note), as_of(project, today, lang), *hearing_blocks(Results().of_site(project), lang))
    return document_of(
        project, lang.say("List for the company doctor"), [Part(lang.say("Hearing checks"), blocks)], lang
    )
