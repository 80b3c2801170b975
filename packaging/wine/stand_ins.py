"""Libraries that are part of Windows 10, and that Wine 8 lacks in whole or in part. They are for Wine alone."""

import hashlib
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

_TOOL = "x86_64-w64-mingw32-"
_RETURN_ZERO = ".globl zero\nzero:\n    xorl %eax, %eax\n    ret\n"
_COLOUR_FUNCTIONS = ("OpenColorProfileW", "CloseColorProfile", "GetColorProfileFromHandle", "WcsCreateIccProfile")


def _link(library: Path, exports: Mapping[str, str]) -> None:
    """Each export is `zero`, or is passed on to another library's function."""
    with tempfile.TemporaryDirectory() as work:
        lines = [f"LIBRARY {library.name}", "EXPORTS", *(f"{name} = {to}" for name, to in exports.items())]
        Path(work, "exports.def").write_text("\n".join(lines) + "\n")
        subprocess.run([f"{_TOOL}as", "-o", "zero.o"], input=_RETURN_ZERO, text=True, cwd=work, check=True)
        linking = [f"{_TOOL}ld", "--shared", "--entry=0", "zero.o", "exports.def", "-o", str(library)]
        subprocess.run(linking, cwd=work, check=True)


def _imported(binary: Path, library: str) -> list[str]:
    listing = subprocess.check_output([f"{_TOOL}objdump", "--private-headers", binary], text=True)
    table = listing.partition(f"DLL Name: {library}")[2].partition("\n\n")[0]
    return re.findall(r"\s([A-Za-z]+_\w+)$", table, re.MULTILINE)


def make(folder: Path, python: Path, icu: Path) -> None:
    folder.mkdir()
    shutil.copy(python / "ucrtbase.dll", folder)  # NumPy calls functions that Wine's C runtime has not
    _link(folder / "bcryptprimitives.dll", {"ProcessPrng": "advapi32.SystemFunction036"})  # Rust's random numbers
    _link(folder / "mscms.dll", dict.fromkeys(_COLOUR_FUNCTIONS, "zero"))  # Qt then finds no colour profile

    # Qt uses the ICU of Windows, whose names carry no version. Those of the public build do.
    (common,) = (icu / "Library/bin").glob("icuuc[0-9]*.dll")
    version = common.stem.removeprefix("icuuc")
    for library in (common, common.with_stem(f"icudt{version}")):
        shutil.copy(library, folder)
    used = _imported(python / "Lib/site-packages/PySide6/Qt6Core.dll", "icuuc.dll")
    _link(folder / "icuuc.dll", {name: f"{common.stem}.{name}_{version}" for name in used})


def put_into(drive: Path, folder: Path) -> None:
    for library in folder.iterdir():
        (target := drive / "windows/system32" / library.name).unlink(missing_ok=True)  # it may link to Wine's own
        shutil.copy(library, target)


def found_in(shipped: Path, folder: Path) -> list[Path]:
    """The stand-ins, under any name, and whatever else is Wine's."""
    names = {library.name.lower() for library in folder.iterdir()}
    digests = {hashlib.sha256(library.read_bytes()).digest() for library in folder.iterdir()}

    def is_for_wine(file: Path) -> bool:
        content = file.read_bytes()
        is_wines = content.startswith((b"Wine builtin DLL", b"Wine placeholder DLL"), 64)
        return is_wines or file.name.lower() in names or hashlib.sha256(content).digest() in digests

    return [file for file in shipped.rglob("*") if file.is_file() and is_for_wine(file)]
