"""Tests, builds, installs and uninstalls the Windows program on Debian, under Wine."""

import argparse
import platform
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from desktop import virtual_screen
from wine import installing, stand_ins
from wine.prefix import Prefix, windows_path
from wine.windows_python import ROOT, set_up

_STEPS = ("tests", "folder", "pack", "install")
_PACKAGES = {  # Debian's, by a program in each
    "wine": "wine wine64",
    "x86_64-w64-mingw32-ld": "binutils-mingw-w64-x86-64",
    "makensis": "nsis",
    "Xvfb": "xvfb",
    "xdotool": "xdotool",
}
_CHATTER = re.compile(r"wine: Read access denied for device .*\n")  # each time that Qt asks for a drive's label


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="start.py windows", description=__doc__)
    parser.add_argument("--home", type=Path, default=ROOT / "build/wine", help="where Wine is set up, and kept")
    parser.add_argument("--only", nargs="+", choices=_STEPS, default=_STEPS, help="the steps to take")
    parser.add_argument("--quick", action="store_true", help="compress the installer less")
    parser.add_argument(
        "--pytest", nargs=argparse.REMAINDER, default=["-n", "auto"], help="all that follows goes to pytest"
    )
    return parser.parse_args()


def _check_programs() -> None:
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        sys.exit("The check needs Linux on an x86-64 processor.")
    if missing := [package for name, package in _PACKAGES.items() if not shutil.which(name)]:
        sys.exit(f"The check needs further packages: sudo apt install {' '.join(missing)}")
    if not shutil.which("micromamba"):
        sys.exit("The check needs micromamba, which fetches Windows Python.")


@contextmanager
def _step(title: str) -> Iterator[None]:
    print(f"== {title}", flush=True)
    start = time.monotonic()
    yield
    print(f"   {time.monotonic() - start:.0f} s", flush=True)


def _python(builder: Prefix, home: Path, *arguments: str) -> bool:
    """Shows the output as it comes."""
    with builder.start(home / "python/python.exe", *arguments, cwd=ROOT) as process:
        for line in process.stdout or ():
            print(_CHATTER.sub("", line.decode("cp1252", "replace").replace("\r", "")), end="", flush=True)
    return process.returncode == 0


def main(home: Path, steps: list[str], is_quick: bool, pytest_arguments: list[str]) -> None:
    _check_programs()
    with _step("Windows Python"):
        set_up(home)
    libraries = ";".join(windows_path(home / each) for each in ("python", "python/Library/bin"))
    compiled = r"C:\compiled"  # in the checkout it would take the place of Linux's
    variables = {"WINEPATH": libraries, "PYTHONPATH": windows_path(ROOT), "PYTHONPYCACHEPREFIX": compiled}
    tests_pass = True
    with virtual_screen() as display:
        builder = Prefix(home / "builder", display, "builder", variables)
        with builder.running():
            stand_ins.put_into(builder.drive, home / "stand-ins")
            if "tests" in steps:
                with _step("Tests"):
                    options = ["-q", "-rfEs", "-p", "no:cacheprovider", *pytest_arguments]
                    tests_pass = _python(builder, home, "-m", "pytest", *options)
            if "folder" in steps:
                with _step("Folder"):
                    if not _python(builder, home, "packaging/bundle/make_folder.py"):
                        sys.exit("The folder could not be built.")
        if "pack" in steps:
            with _step("Installer and ZIP"):
                if found := stand_ins.found_in(installing.FOLDER, home / "stand-ins"):
                    sys.exit(f"These are for Wine alone, and must not ship: {', '.join(map(str, found))}")
                print(installing.pack(installing.FOLDER, *["--quick"] * is_quick), end="")
        if "install" in steps:
            with _step("A computer without Python"):
                installing.check(home, display)
    if not tests_pass:
        sys.exit("Tests failed; see above.")


if __name__ == "__main__":
    chosen = _options()
    main(chosen.home.resolve(), chosen.only, chosen.quick, chosen.pytest)
