"""The lock beside a project file, which keeps two windows from saving over each other."""

import contextlib
import datetime
import os
import sys
from pathlib import Path

from msgspec import Struct
from PySide6.QtCore import QLockFile, QSysInfo

from noise_desk.wording.language import Language
from noise_desk.wording.refusal import display_name, shortened

_ABANDONED_AFTER = datetime.timedelta(days=7)


def lock_for(path: Path) -> QLockFile:
    lock = QLockFile(f"{path}.lock")
    lock.setStaleLockTime(0)  # Qt's own rule by age would also take a lock from a window that is still open here
    return lock


def locked(path: Path) -> QLockFile | None:
    """None if another window holds it. Where no lock can be made, as in a read-only folder, none is needed."""
    lock = lock_for(path.resolve())
    return lock if lock.tryLock(0) or lock.error() != QLockFile.LockError.LockFailedError else None


def _own_name() -> str:
    """As Qt writes it into a lock. On Windows that is not the host name, but a short form in capitals."""
    return (sys.platform == "win32" and os.environ.get("COMPUTERNAME")) or QSysInfo.machineHostName()


class Holder(Struct, frozen=True):
    project: Path
    lock_file: Path
    computer: str  # empty where the lock cannot be read
    since: datetime.datetime

    @property
    def is_here(self) -> bool:
        """Then it is running: Qt removes the lock of a process that is gone. Of other computers that is not known."""
        return self.computer == _own_name()

    @property
    def is_abandoned(self) -> bool:
        return not self.is_here and datetime.datetime.now() - self.since > _ABANDONED_AFTER

    def evict(self) -> None:
        lock_for(self.project.resolve()).removeStaleLockFile()

    def described(self, lang: Language) -> str:
        return lang.say(
            "“{name}” has been open since {date}, {time}, on {computer}. Its lock file is {lock_file}.",
            name=display_name(self.project),
            date=lang.date(self.since.date()),
            time=f"{self.since:%H:%M}",
            computer=lang.say("this computer")
            if self.is_here
            else shortened(self.computer) or lang.say("another computer"),
            lock_file=str(self.lock_file).encode("utf-8", "replace").decode(),
        )


def holder_of(path: Path) -> Holder:
    lock_file, computer, since = Path(f"{path.resolve()}.lock"), "", datetime.datetime.now()
    with contextlib.suppress(OSError, IndexError):
        since = datetime.datetime.fromtimestamp(lock_file.stat().st_mtime)
        computer = lock_file.read_text("utf-8", "replace").splitlines()[2]  # after the process and the program
    return Holder(path, lock_file, computer, since)
