"""Packs the Windows folder as an installer and as a ZIP, which land beside it. It needs NSIS, on any system.

pack_windows.py FOLDER [VERSION]
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from make_folder import HERE, draw_icons

from noise_desk.version import VERSION


def _removal(folder: Path) -> str:
    """Each file by its name, so that uninstalling takes nothing that the user has put there."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):  # a folder after its content
        place = "\\".join(path.relative_to(folder).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{place}"\n')
    return "".join(lines)


def make_installer(folder: Path, version: str) -> Path:
    makensis = shutil.which("makensis") or shutil.which("makensis", path=rf"{os.getenv('PROGRAMFILES(X86)')}\NSIS")
    if not makensis:
        raise SystemExit("The installer needs NSIS 3. On Debian: sudo apt install nsis")
    installer = folder.with_name(f"noise-desk-{version}-setup.exe")
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        draw_icons(work)
        (work / "removal.nsh").write_text(_removal(folder), "utf-8-sig")
        values = {
            # NSIS for Windows makes 32-bit installers only, and those would need a second Wine.
            "TARGET": "x86-unicode" if sys.platform == "win32" else "amd64-unicode",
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


if __name__ == "__main__":
    for make in (make_installer, make_zip):
        made = make(Path(sys.argv[1]).resolve(), sys.argv[2] if sys.argv[2:] else VERSION)
        print(f"{made} ({made.stat().st_size / 1e6:.0f} MB)")
