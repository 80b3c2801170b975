"""A Wine prefix, which is one make-believe Windows computer."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

_OVERRIDES = (
    "mscoree,mshtml=",  # or Wine offers to download .NET and a browser
    "winemenubuilder.exe=",  # or shortcuts and file types leak into the Linux desktop
    "winedbg.exe=",  # or a crash waits for a click
    "ucrtbase,mscms=n,b",  # the stand-ins before Wine's own
)
_LONGEST_STEP_S = 1800


def windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


@dataclass(frozen=True, slots=True)
class Prefix:
    folder: Path
    display: str
    user: str
    variables: dict[str, str] = field(default_factory=dict)

    @property
    def drive(self) -> Path:
        return self.folder / "drive_c"

    @property
    def profile(self) -> Path:
        return self.drive / "users" / self.user

    @property
    def environment(self) -> dict[str, str]:
        """Wine hands every variable on, so none of the caller's gets in."""
        return {
            "PATH": os.environ["PATH"],
            "HOME": str(self.folder),
            "USER": self.user,
            "LC_ALL": "C.UTF-8",
            "DISPLAY": self.display,
            "WINEPREFIX": str(self.folder),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": ";".join(_OVERRIDES),
        } | self.variables

    def on_drive(self, path: Path) -> str:
        return "C:\\" + str(path.relative_to(self.drive)).replace("/", "\\")

    @contextmanager
    def running(self) -> Iterator[None]:
        """Keeps Wine's services up. Started by a program, they would inherit its pipes and hold them open."""
        is_new = not self.folder.exists()
        self.folder.mkdir(parents=True, exist_ok=True)
        self._quietly("wineserver", "--persistent")
        try:
            self._quietly("wine", "wineboot", *["--init"] * is_new)
            if is_new:
                self.output("winecfg", "-v", "win10")
            self._cut_links()
            yield
        finally:  # this prefix's server alone
            self._quietly("wineserver", "--kill")
            self._quietly("wineserver", "--wait")

    def _cut_links(self) -> None:
        """Wine links Documents and the like out of its drive, and COM1 to the real port."""
        for link in [each for each in self.profile.iterdir() if each.is_symlink()]:
            link.unlink()
            link.mkdir()
        for port in self.folder.glob("dosdevices/[cl][op][mt][0-9]*"):
            port.unlink()

    def _quietly(self, *command: str) -> None:
        null = subprocess.DEVNULL
        subprocess.run(command, env=self.environment, stdin=null, stdout=null, stderr=null, timeout=_LONGEST_STEP_S)

    def start(self, *command: str | Path, cwd: Path | None = None) -> subprocess.Popen[bytes]:
        """With pipes all round: on other streams Python does not start under Wine."""
        return subprocess.Popen(
            ["wine", *command],
            cwd=cwd or self.drive,
            env=self.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )

    def run(self, *command: str | Path, cwd: Path | None = None) -> tuple[int, str]:
        process = self.start(*command, cwd=cwd)
        printed, _ = process.communicate(timeout=_LONGEST_STEP_S)
        return process.returncode, printed.decode("cp1252", "replace").replace("\r\n", "\n")

    def output(self, *command: str | Path, cwd: Path | None = None) -> str:
        status, printed = self.run(*command, cwd=cwd)
        if status:
            raise SystemExit(f"{printed}\n{' '.join(map(str, command))} ended with status {status}.")
        return printed
