"""Packs the Windows folder as an installer and as a ZIP, which land beside it. It needs NSIS, on any system."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from make_folder import FOLDER, HERE, draw_icons, make_folder

from noise_desk.version import VERSION


def _removal(folder: Path) -> str:
    """Each file by its name, so that uninstalling takes nothing that the user has put there."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):  # a folder after its content
        place = "\\".join(path.relative_to(folder).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{place}"\n')
    return "".join(lines)


def _makensis() -> str:
    makensis = shutil.which("makensis") or shutil.which("makensis", path=rf"{os.getenv('PROGRAMFILES(X86)')}\NSIS")
    if not makensis:
        raise SystemExit("The installer needs NSIS 3. On Debian: sudo apt install nsis")
    return makensis


def make_installer(makensis: str, folder: Path, version: str, is_quick: bool) -> Path:
    installer = folder.with_name(f"noise-desk-{version}-setup.exe")
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        draw_icons(work)
        (work / "removal.nsh").write_text(_removal(folder), "utf-8-sig")
        values = {
            # NSIS for Windows makes 32-bit installers only, and those would need a second Wine.
            "TARGET": "x86-unicode" if sys.platform == "win32" else "amd64-unicode",
            "COMPRESSOR": "zlib" if is_quick else "/SOLID lzma",
            "VERSION": version,
            "FILES": folder / "*",
            "SIZE_KB": sum(path.stat().st_size for path in folder.rglob("*")) // 1024,
            "ICON": work / "icon.ico",
            "REMOVAL": work / "removal.nsh",
            "INSTALLER": installer,
        }
        defines = [f"-D{key}={value}" for key, value in values.items()]
        subprocess.run([makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, HERE / "installer.nsi"], check=True)
    return installer


def make_zip(folder: Path, version: str) -> Path:
    stem = folder.with_name(f"noise-desk-{version}-portable")
    return Path(shutil.make_archive(str(stem), "zip", folder.parent, folder.name))


def main() -> None:
    parser = argparse.ArgumentParser(prog="start.py installer", description=__doc__)
    parser.add_argument("--folder", type=Path, help="one that is built already")
    parser.add_argument("--version", default=VERSION, help="the version that the installer states")
    parser.add_argument("--quick", action="store_true", help="compress less")
    options, makensis = parser.parse_args(), _makensis()
    if not options.folder:
        if sys.platform != "win32":
            raise SystemExit("Only Windows builds its folder. On Debian: python3 packaging/start.py windows")
        make_folder()
    folder = (options.folder or FOLDER).resolve()
    if not (folder / "noise-desk-window.exe").exists():
        raise SystemExit(f"{folder} is no Windows folder of Noise Desk: it lacks noise-desk-window.exe.")
    for made in (make_installer(makensis, folder, options.version, options.quick), make_zip(folder, options.version)):
        print(f"{made} ({made.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
