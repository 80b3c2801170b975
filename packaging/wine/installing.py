"""What a user does with the installer and the ZIP, in a new prefix that has no Python."""

import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path

from desktop import titles, wait_until
from main_job import PROJECT, check_main_job, expect
from window_tour import take_tour, write_project

from noise_desk.version import VERSION
from wine import stand_ins
from wine.prefix import Prefix
from wine.windows_python import ROOT

FOLDER = ROOT / "dist/windows/noise-desk"
_PACKER = ROOT / "packaging/bundle/pack_windows.py"
_SETUP = FOLDER.with_name(f"noise-desk-{VERSION}-setup.exe")
_ZIP = FOLDER.with_name(f"noise-desk-{VERSION}-portable.zip")
_WINDOW = "noise-desk-window.exe"
_ENTRY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\NoiseDesk"
_KEYS = (_ENTRY, r"HKCU\Software\Classes\.noisedesk", r"HKCU\Software\Classes\NoiseDesk.Project")
_IS_RUNNING, _IS_FOREIGN = 3, 5  # the installer's exit statuses


def pack(folder: Path, *options: str) -> str:
    command = [sys.executable, str(_PACKER), f"--folder={folder}", *options]
    if (done := subprocess.run(command, stdout=subprocess.PIPE, text=True)).returncode:
        raise SystemExit(f"{done.stdout}The folder could not be packed.")
    return done.stdout


def _files(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def _command(computer: Prefix, program: Path, folder: Path) -> Callable[..., str]:
    folder.mkdir(parents=True, exist_ok=True)
    return lambda *arguments: computer.output(program / "noise-desk.exe", *arguments, cwd=folder)


def _setup(computer: Prefix, installer: Path, folder: Path | None = None) -> int:
    # NSIS wants the folder without quotes, which Wine would put around an argument with a space.
    return computer.run(installer, "/S", *(f"/D={computer.on_drive(folder)}".split(" ") if folder else ()))[0]


def _shortcuts(computer: Prefix) -> list[Path]:
    return list((computer.profile / "AppData/Roaming").rglob("Noise Desk.lnk"))


def _check_installed(computer: Prefix, program: Path, besides: set[Path]) -> None:
    expect(_files(program) == _files(FOLDER) | {Path("uninstall.exe")} | besides, f"{program} holds the folder")
    expect(len(_shortcuts(computer)) == 1, "the start menu has one entry")
    listed = computer.output("reg", "query", _ENTRY, "/v", "DisplayVersion")
    expect(listed.split()[-1] == VERSION, f"the list of programs shows {VERSION}")


def _uninstall(computer: Prefix, program: Path) -> None:
    computer.output(program / "uninstall.exe", "/S")  # which goes on in a copy of itself
    wait_until(lambda: all(computer.run("reg", "query", key)[0] for key in _KEYS), "the registry is clean")
    expect(not _shortcuts(computer), "the start menu's entry is gone")


def _for_all_users(computer: Prefix) -> str:
    computer.output("reg", "export", r"HKLM\Software", "machine.reg", "/y")
    return (computer.drive / "machine.reg").read_text("utf-16", "replace")


def _first_installation(computer: Prefix, installer: Path, pictures: Path) -> None:
    program, work = computer.profile / "AppData/Local/Programs/Noise Desk", computer.profile / "Documents/Lärm"
    expect(_setup(computer, installer) == 0, "the installer succeeds")
    _check_installed(computer, program, set())
    expect(not re.search("noise.?desk", _for_all_users(computer), re.IGNORECASE), "nothing is set for all users")
    check_main_job(_command(computer, program, work), work)
    print("installed for one user; a table became a PDF", flush=True)

    # Wine 8 looks for file types among those of all users only. Windows merges the user's into them.
    for key in _KEYS[1:]:
        computer.output("reg", "copy", key, key.replace("HKCU", "HKLM"), "/s", "/f")
    with computer.start("start", "/wait", computer.on_drive(write_project(work))) as window:
        try:
            take_tour(computer.display, pictures)
            expect(_setup(computer, installer) == _IS_RUNNING, "the installer leaves a running program alone")
            in_place = f"_?={computer.on_drive(program)}".split(" ")
            expect(computer.run(program / "uninstall.exe", "/S", *in_place)[0] == _IS_RUNNING, "so does uninstalling")
            _check_installed(computer, program, set())
            computer.output("taskkill", "/im", _WINDOW)  # asks it to close
            wait_until(lambda: window.poll() is not None and not titles(computer.display), "the window closes")
        finally:
            window.kill()
    expect(not list(work.glob("*.lock")), "the project's lock is gone")
    print(f"the file type opens the window, and the window its pages: {pictures}", flush=True)

    settings = computer.profile / "AppData/Local/noise-desk"
    kept = _files(work), _files(settings)
    _uninstall(computer, program)
    expect(not program.exists(), "the program's folder is gone")
    expect(all(kept) and (_files(work), _files(settings)) == kept, "projects and settings stay")
    print("uninstalled", flush=True)


def _older_installer(folder: Path) -> Path:
    """The same recipe around the two programs and a library that today's version has not."""
    (folder / "_internal/dropped").mkdir(parents=True)
    (folder / "_internal/dropped/library.dll").write_bytes(b"older")
    for program in FOLDER.glob("*.exe"):
        (folder / program.name).write_bytes(b"older")
    pack(folder, "--version=0.9.0")
    return folder.with_name("noise-desk-0.9.0-setup.exe")


def _upgrade(computer: Prefix, installer: Path) -> None:
    program = computer.profile / "Eigene Geräte/Noise Desk"
    older = _older_installer(computer.drive / "older/noise-desk")
    expect(_setup(computer, older, program) == 0, "an older version installs into a chosen folder")
    project = (computer.profile / "Documents/Lärm" / PROJECT).read_bytes()
    strays = {Path(PROJECT), Path("_internal", PROJECT)}
    for stray in strays:
        (program / stray).write_bytes(project)

    expect(_setup(computer, installer) == 0, "the upgrade succeeds")
    _check_installed(computer, program, strays)
    expect("84.3" in _command(computer, program, program)("assess", PROJECT, "--lang", "en"), "the upgrade runs")
    _uninstall(computer, program)
    expect(_files(program) == strays, "only the projects stay in the program's folder")
    expect(all((program / stray).read_bytes() == project for stray in strays), "they are unchanged")

    (other := computer.profile / "Other program/_internal").mkdir(parents=True)
    (other / "python311.dll").write_bytes(b"other")
    expect(_setup(computer, installer, other.parent) == _IS_FOREIGN, "another program's folder is refused")
    print("upgraded in place, and uninstalled around two projects", flush=True)


def _portable(computer: Prefix, home: Path) -> None:
    stick = computer.drive / "USB Stick"
    with zipfile.ZipFile(_ZIP) as archive:
        archive.extractall(stick)
    expect(_files(stick / "noise-desk") == _files(FOLDER), "the ZIP holds the folder")
    expect(not stand_ins.found_in(stick, home / "stand-ins"), "the ZIP holds nothing of Wine's")
    check_main_job(_command(computer, stick / "noise-desk", stick / "work"), stick / "work")
    print("the ZIP does the main job", flush=True)


def check(home: Path, display: str) -> None:
    if not (_SETUP.exists() and _ZIP.exists()):
        raise SystemExit(f"{_SETUP} or its ZIP is missing. The steps “folder” and “pack” make them.")
    computer = Prefix(home / "user", display, "Jürgen Müller")
    shutil.rmtree(computer.folder, ignore_errors=True)
    with computer.running():
        stand_ins.put_into(computer.drive, home / "stand-ins")
        (computer.folder / "dosdevices/z:").unlink()  # the way to the checkout and to the builder's Python
        installer = Path(shutil.copy(_SETUP, computer.profile))
        _first_installation(computer, installer, home / "pictures")
        _upgrade(computer, installer)
        _portable(computer, home)
