"""The public Python interface. Results are the command line's JSON, so that one promise covers both."""

import json
import logging
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from noise_desk.core.exposure.plan import Reading, Task, Workplace
from noise_desk.core.findings import Severity
from noise_desk.document.protocol.options import Options
from noise_desk.project import file
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_safely
from noise_desk.project.sharing import with_tasks_filled
from noise_desk.readers.opening import open_project_or_table
from noise_desk.readers.scripted import tidied_project
from noise_desk.readers.study.series import accuracy_class_of, confidence_of, series_of
from noise_desk.readers.table.reading import Account
from noise_desk.wording.explanations import copy_kept
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal as InputError
from noise_desk.wording.refusal import display_name
from noise_desk.writers.as_json import dumped, project_json, series_json
from noise_desk.writers.export import protocol_pdf, protocol_workbook

__all__ = ["InputError", "Project", "Reading", "Task", "Workplace"]  # those that are only passed on

_WRITERS = {".pdf": protocol_pdf, ".xlsx": protocol_workbook}


def _plain(content: dict[str, Any]) -> dict[str, Any]:
    return dict(json.loads(dumped(content)))


def assess(workplace: Workplace, *, edition: str = "2025", rules: str = "de", lang: str = "en") -> dict[str, Any]:
    """One workplace's level, uncertainty, verdicts, methods and findings."""
    stated: dict[str, Any] = {"edition": str(edition), "rules": rules}
    return dict(assess_project(Project(workplaces=(workplace,), **stated), lang=lang)["workplaces"][0])


def assess_project(project: Project, *, lang: str = "en") -> dict[str, Any]:
    """Every workplace and week, with the project's instruments, protectors and studies."""
    return _plain(project_json(tidied_project(project), Account(), language(lang)))


def compare(
    levels: Iterable[float], *, confidence: float | None = None, trlv_class: int | None = None, lang: str = "en"
) -> dict[str, Any]:
    """The six methods' bounds on one series of levels in dB(A), from its scatter alone."""
    if isinstance(levels, str):
        raise TypeError("levels are numbers, not one text")
    series = series_of(map(str, levels))
    one_sided = None if confidence is None else confidence_of(str(confidence), "confidence")
    return _plain(series_json(series, one_sided, accuracy_class_of(trlv_class), language(lang)))


def load_project(path: str | os.PathLike[str]) -> Project:
    """A project file, a PDF that carries one, or a readings table. What was passed over in a table is a warning."""
    project, account = open_project_or_table(Path(path))
    for note in account.notes:
        if note.severity is not Severity.INFO:
            warnings.warn(f"{display_name(Path(path))}: {sentence(note, language('en'))}", stacklevel=2)
    return with_tasks_filled(project)


def save_project(project: Project, path: str | os.PathLike[str]) -> None:
    """If it fails, an older file stays whole. Of a file in an older format, a copy is kept."""
    if copy := file.save_project(tidied_project(project), Path(path)):
        logging.getLogger("noise_desk").warning(copy_kept(copy, language("en")))


def write_protocol(project: Project, path: str | os.PathLike[str], *, lang: str = "en") -> None:
    """As PDF or as an Excel workbook, by the path's suffix."""
    target = Path(path)
    if (writer := _WRITERS.get(target.suffix.lower())) is None:
        raise InputError("A protocol's name ends in .pdf or .xlsx.").at(display_name(target))
    write_safely(target, writer(tidied_project(project), language(lang), Options()))
