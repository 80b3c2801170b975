"""A document without options, as PDF or as a workbook."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from noise_desk.core.progress import Progress
from noise_desk.document.blocks import Document
from noise_desk.gui.state.background import with_progress
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views.prompts import choose, file_to_save, guarded
from noise_desk.project.safe_write import write_safely
from noise_desk.writers.export import as_pdf, as_workbook

_WRITERS = ((as_pdf, ".pdf"), (as_workbook, ".xlsx"))


def save_document(parent: QWidget, desk: Desk, question: str, stem: str, make: Callable[[Progress], Document]) -> None:
    lang = desk.lang
    with guarded(parent, lang):
        writer, suffix = _WRITERS[choose(parent, lang, question, (lang.say("Save as PDF"), lang.say("Save as Excel")))]
        path = file_to_save(parent, question, stem, suffix, "export")
        write_safely(
            path,
            with_progress(parent, lang, lang.say("Writing the protocol …"), lambda progress: writer(make(progress))),
        )
        desk.said.emit(lang.say("Written: {path}", path=path))
