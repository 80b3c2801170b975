"""The licence notices of everything in the bundle that is not Noise Desk's own."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from trimming import is_from_system

FILE_NAME = "THIRD-PARTY-NOTICES.txt"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_PACKAGES = ("pyside6", "shiboken6")  # their wheels hold no licence text
_QT = """Qt, PySide6 and Shiboken are copyright The Qt Company Ltd. and others, and are used unchanged under the GNU
Lesser General Public License, version 3, which follows with the General Public License that it builds on. They are
separate files under _internal, which you may replace. Their source code is at https://code.qt.io. The parts of others
that Qt holds, such as ICU, are listed with their licences at https://doc.qt.io/qt-6/licenses-used-in-qt.html."""

Notice = tuple[str, list[str]]  # a title and its texts


def _text(path: Path) -> str:
    return path.read_text("utf-8", "replace").strip()


def _key(path: str | os.PathLike[str]) -> str:
    """On Windows a library is found in the capitals in which another names it."""
    return os.path.normcase(os.path.normpath(path))


def _python() -> Notice:
    places = (
        Path(sysconfig.get_path("stdlib"), "LICENSE.txt"),
        Path(sys.base_prefix, "LICENSE.txt"),
        Path(sys.base_prefix, "LICENSE_PYTHON.txt"),  # conda's, on Windows
    )
    return f"Python {platform.python_version()}", [_text(next(each for each in places if each.exists()))]


def _packages(sources: set[str]) -> Iterator[Notice]:
    for package in sorted(metadata.distributions(), key=lambda each: each.name.lower()):
        files, name = package.files or [], package.name.lower().replace("-", "_")
        is_bundled = any(_key(file.locate()) in sources for file in files)
        if name == "noise_desk" or not (is_bundled or name == "pyinstaller"):  # whose loader is the program's file
            continue
        licences = [file for file in files if _LICENCE_FILE.search(str(file)) and file.suffix not in (".py", ".pyc")]
        texts = ["See Qt."] if name.startswith(_QT_PACKAGES) else [_text(Path(file.locate())) for file in licences]
        if not texts:
            raise SystemExit(f"{package.name} is bundled, but has no licence file")
        yield f"{package.name} {package.version}", list(dict.fromkeys(texts))


def _conda_libraries(sources: set[str]) -> Iterator[Notice]:
    """A Python from conda has OpenSSL, zlib and the like as packages, and its own licence does not cover them."""
    for record in sorted(Path(sys.base_prefix, "conda-meta").glob("*.json")):
        package = json.loads(record.read_bytes())
        files = {_key(Path(sys.base_prefix, file)) for file in package["files"]}
        if package["name"] == "python" or not any(file.endswith(".dll") or ".so" in file for file in files & sources):
            continue
        licences = sorted(Path(package["extracted_package_dir"], "info", "licenses").rglob("*"))
        texts = [_text(file) for file in licences if file.is_file() and file.suffix.lower() not in (".rtf", ".docx")]
        if not texts:
            raise SystemExit(f"{package['name']} is bundled, but conda's cache has no licence file of it")
        yield f"{package['name']} {package['version']}", texts


def _system_libraries(sources: set[str]) -> Iterator[Notice]:
    for source in sorted(filter(is_from_system, sources)):
        name = Path(source).name
        if not shutil.which("dpkg-query"):
            raise SystemExit(f"{name} is bundled, and only Debian's packages say under which licence")
        owner = subprocess.check_output(["dpkg-query", "--search", f"*/{name}"], text=True).partition(":")[0]
        yield name, [_text(Path("/usr/share/doc", owner, "copyright"))]


def write(target: Path, bundled: Iterable[str | None]) -> None:
    sources = {_key(each) for each in bundled if each}
    qt = ("Qt", [_QT, *map(_text, sorted((Path(__file__).parent / "licences").iterdir(), reverse=True))])
    notices = [_python(), qt, *_packages(sources), *_conda_libraries(sources), *_system_libraries(sources)]
    parts = ["Noise Desk comes with these works of others:", "\n".join(f"- {title}" for title, _ in notices)]
    for title, texts in notices:
        parts += [f"{'=' * 100}\n{title}\n{'=' * 100}", *texts]
    target.write_text("\n\n".join(parts) + "\n", "utf-8")
