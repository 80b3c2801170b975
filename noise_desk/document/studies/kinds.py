"""Any study as a report or a document. A kind's module is loaded when it is first needed."""

import importlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from types import ModuleType

from noise_desk.core.findings import Finding, gravest_first
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.studies import BudgetStudy, CurveStudy, MethodStudy, ReferenceCheck, RingTest, Study
from noise_desk.core.progress import Progress, unwatched
from noise_desk.document.blocks import Block, Document, Facts, Heading, KeyFigures, Paragraph, Part, Tone
from noise_desk.document.compose import document_of
from noise_desk.document.sections.closing import signatures
from noise_desk.document.sections.findings import finding_heading, finding_table
from noise_desk.document.studies.report import Report, with_captions_inside
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.wording.findings import placed_sentences
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import STUDY_KINDS, title_of
from noise_desk.wording.refusal import shortened

_MODULES: dict[type[Study], str] = {
    MethodStudy: "method",
    BudgetStudy: "budget",
    RingTest: "ring",
    ReferenceCheck: "reference",
    CurveStudy: "curve",
}


def _module(study: Study) -> ModuleType:
    return importlib.import_module(f"noise_desk.document.studies.{_MODULES[type(study)]}")


def reports_of(project: Project, study: Study, lang: Language, progress: Progress) -> Iterator[Report]:
    """What is quick comes first, and then the whole with its simulation."""
    try:
        for report in _module(study).reports(project, study, lang, progress):
            sections = tuple(map(with_captions_inside, report.sections))
            yield replace(report, sections=sections, findings=gravest_first(report.findings))
    except Unsound as unsound:
        yield Report(findings=unsound.findings)


def study_finding_texts(
    study: Study, findings: tuple[Finding, ...], lang: Language, numbers_rows: bool = True
) -> list[str]:
    places = {}
    for name in tree.child_fields(type(study)):
        for number, row in enumerate(getattr(study, name), 1):
            words = [getattr(row, field, "").strip() for field in ("level", "lab", "name")]
            if words[1].isdigit():
                words[1] = f"{label_of('lab', lang)} {words[1]}"
            places[row.id] = (
                shortened(" / ".join(filter(None, words))) or lang.say("Row {number}", number=number) * numbers_rows
            )
    return placed_sentences(findings, places, lang)


def result_blocks(study: Study, report: Report, lang: Language) -> Iterator[Block]:
    yield (
        KeyFigures(report.headline)
        if report.headline
        else Paragraph("" if report.sections else lang.say("There is no result yet."), Tone.MUTED)
    )
    for title, blocks in report.sections:
        yield from (Heading(title), *(block for block in blocks if block != Facts(())))
    yield finding_heading(report.findings, lang)
    yield finding_table(report.findings, study_finding_texts(study, report.findings, lang), lang)


def study_document(project: Project, study: Study, lang: Language, progress: Progress = unwatched) -> Document:
    lang = lang.for_record
    *_, report = reports_of(project, study, lang, progress)
    inputs: list[Block] = []
    with suppress(Unsound):  # the findings say why
        inputs += (block for block in _module(study).inputs(project, study, lang) if block != Facts(()))
    blocks = (
        *result_blocks(study, report, lang),
        Heading(lang.say("Inputs")),
        *inputs,
        signatures(project, (), lang),
    )
    return document_of(project, lang.say(STUDY_KINDS[type(study)]), [Part(title_of(study, lang), blocks)], lang)
