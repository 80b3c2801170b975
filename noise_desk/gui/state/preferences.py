"""What the program remembers between starts. None of it belongs to a project."""

import contextlib
import os
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

from noise_desk.core.records import Blob
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_safely
from noise_desk.wording.language import LANGUAGE_NAMES
from noise_desk.wording.refusal import Refusal

_MOST_RECENT = 8
_ASSESSOR_FIELDS = ("organisation", "measured_by", "assessed_by", "place")


class Preferences:
    def __init__(self) -> None:
        standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
        self.folder = Path(os.environ.get("NOISE_DESK_HOME") or Path(standard, "noise-desk"))
        self._settings = QSettings(str(self.folder / "settings.ini"), QSettings.Format.IniFormat)

    def text(self, key: str) -> str:
        value = self._settings.value(key)
        return value if isinstance(value, str) else ""

    def layout(self, key: str) -> QByteArray:
        value = self._settings.value(f"layout/{key}")
        return value if isinstance(value, QByteArray) else QByteArray()

    def keep(self, key: str, value: str | QByteArray) -> None:
        self._settings.setValue(key if isinstance(value, str) else f"layout/{key}", value)
        self._settings.sync()

    @property
    def language_code(self) -> str | None:
        return code if (code := self.text("language")) in LANGUAGE_NAMES else None

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").splitlines()]

    def add_recent(self, path: Path) -> None:
        paths = dict.fromkeys((path.absolute(), *self.recent))
        self.keep("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))

    def remember_assessor(self, project: Project) -> None:
        for name in _ASSESSOR_FIELDS:
            if value := getattr(project, name).strip():
                self.keep(f"assessor/{name}", value)
        if project.logo:
            with contextlib.suppress(Refusal):  # a convenience only
                write_safely(self.folder / "logo", project.logo.content)

    def new_project(self) -> Project:
        logo = None
        with contextlib.suppress(OSError):
            logo = Blob((self.folder / "logo").read_bytes())
        organisation, measured_by, assessed_by, place = (self.text(f"assessor/{name}") for name in _ASSESSOR_FIELDS)
        return Project(
            organisation=organisation, measured_by=measured_by, assessed_by=assessed_by, place=place, logo=logo
        )
