"""Errors that are the user's to put right. They are put into words where they are shown."""

import errno
from pathlib import Path
from typing import Self

from noise_desk.wording.language import Language, language, phrase


class Refusal(Exception):
    """A value that is a function is called with the language."""

    def __init__(self, message: str, /, **values: object) -> None:
        super().__init__(message)
        self._message, self._values = message, values
        self.file_name: str | None = None
        self.sheet: str | None = None
        self.row: int | None = None
        self.column: str | None = None

    def at(
        self, file_name: str | None = None, sheet: str | None = None, row: int | None = None, column: str | None = None
    ) -> Self:
        """Adds what is known of the place; each caller on the way up knows a part."""
        self.file_name, self.sheet = self.file_name or file_name, self.sheet or sheet
        self.row, self.column = self.row or row, self.column or column
        return self

    def text(self, lang: Language) -> str:
        values = {name: value(lang) if callable(value) else value for name, value in self._values.items()}
        place = (
            self.file_name,
            self.sheet and lang.say("sheet “{name}”", name=self.sheet),
            self.row and lang.say("row {number}", number=self.row),
            self.column and lang.say("column “{name}”", name=self.column),
        )
        where, cause = ", ".join(part for part in place if part), lang.say(self._message, **values)
        return f"{where}: {cause}" if where else cause

    def __str__(self) -> str:
        return self.text(language("en"))


def shortened(text: str, length: int = 60) -> str:
    """A user's text, fit to be quoted in one line."""
    line = " ".join("".join(each if each.isprintable() else " " for each in text[: 4 * length]).split())
    return line if len(line) <= length else line[: length - 1] + "…"


def display_name(path: Path) -> str:
    """File names need not be valid Unicode; messages and project files must be."""
    return (path.name or str(path)).encode("utf-8", "replace").decode()


_READ_CAUSES = {
    errno.ENOENT: phrase("The file does not exist."),
    errno.EISDIR: phrase("This is a folder, not a file."),
    errno.EACCES: phrase("The file cannot be read: access is denied."),
}
_WRITE_CAUSES = {
    **dict.fromkeys((errno.ENOENT, errno.ENOTDIR), phrase("The file cannot be written: its folder does not exist.")),
    errno.EISDIR: phrase("This is a folder, not a file."),
    errno.ENOSPC: phrase("The file cannot be written: the disk is full."),
    **dict.fromkeys(
        (errno.EACCES, errno.EPERM, errno.EROFS),
        phrase("The file cannot be written: it is read-only or open in another program, or the folder is protected."),
    ),
}


def unreadable(path: Path, error: OSError) -> Refusal:
    message = _READ_CAUSES.get(error.errno or 0, phrase("The file cannot be read: {cause}."))
    return Refusal(message, cause=error.strerror).at(display_name(path))


def unwritable(path: Path, error: OSError) -> Refusal:
    message = _WRITE_CAUSES.get(error.errno or 0, phrase("The file cannot be written: {cause}."))
    return Refusal(message, cause=error.strerror).at(display_name(path))
