"""A project's protocol as the bytes of a file. Each writer's library is loaded only when it is needed."""

import threading

from msgspec.structs import replace

from noise_desk.core.progress import Progress, unwatched
from noise_desk.document.blocks import Document
from noise_desk.document.compose import compose
from noise_desk.document.protocol.options import Options, Section
from noise_desk.project.model import Project
from noise_desk.wording.language import Language

_NEEDED_BY_FORMULAS = frozenset((Section.READINGS, Section.UNCERTAINTY))
_one_pdf_at_a_time = threading.Lock()  # reportlab reads its fonts through shared state


def as_pdf(document: Document, progress: Progress = unwatched) -> bytes:
    from noise_desk.writers.pdf.pages import pdf_bytes

    with _one_pdf_at_a_time:
        return pdf_bytes(document, progress)


def as_workbook(document: Document, progress: Progress = unwatched) -> bytes:
    from noise_desk.writers.excel.workbook import workbook_bytes

    return workbook_bytes(document, progress)


def protocol_pdf(project: Project, lang: Language, options: Options, progress: Progress = unwatched) -> bytes:
    return as_pdf(compose(project, lang, options), progress)


def protocol_workbook(project: Project, lang: Language, options: Options, progress: Progress = unwatched) -> bytes:
    options = replace(
        options, left_out=options.left_out - _NEEDED_BY_FORMULAS, attaches_project=False, is_workbook=True
    )
    return as_workbook(compose(project, lang, options), progress)
