"""Whatever file a user names, as a project."""

import zipfile
from pathlib import Path

from noise_desk.core.findings import Finding
from noise_desk.project.file import SUFFIX, ZIP_ERRORS, load_project
from noise_desk.project.model import Project
from noise_desk.readers.table import read_table
from noise_desk.wording.refusal import display_name


def is_project(path: Path) -> bool:
    """Also one that was renamed, as mail programs and backups do."""
    if path.suffix.lower() in (SUFFIX, ".pdf"):
        return True
    try:
        if not path.is_file():
            return False
        with zipfile.ZipFile(path) as archive:
            return "project.json" in archive.namelist()
    except (OSError, *ZIP_ERRORS):
        return False


def open_project_or_table(path: Path) -> tuple[Project, tuple[Finding, ...]]:
    """With notes on how a table was understood."""
    if is_project(path):
        return load_project(path), ()
    table = read_table(path)
    return Project(name=Path(display_name(path)).stem, workplaces=table.workplaces), table.notes
