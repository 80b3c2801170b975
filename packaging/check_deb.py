"""Installs the Debian package in dist, runs the main job and the window with it, and removes it again."""

import os
import subprocess
import tempfile
from pathlib import Path

from desktop import virtual_screen
from main_job import check_main_job, expect
from window_tour import take_tour, write_project

from noise_desk.version import VERSION

ROOT = Path(__file__).resolve().parents[1]
_COMMAND = Path("/usr/bin/noise-desk")


def _apt(*arguments: str | Path) -> None:
    as_root = ["sudo"] if os.geteuid() else []
    options = ["--yes", "-qq", "--no-install-recommends"]
    subprocess.run([*as_root, "apt-get", *options, *arguments], check=True, stdout=subprocess.DEVNULL)


def _use(folder: Path) -> None:
    environment = {"HOME": str(folder), "LC_ALL": "C.UTF-8"}  # and no way to a Python

    def noise_desk(*arguments: str) -> str:
        return subprocess.check_output([_COMMAND, *arguments], cwd=folder, env=environment, encoding="utf-8")

    check_main_job(noise_desk, folder)
    with (
        virtual_screen() as display,
        subprocess.Popen([_COMMAND, write_project(folder)], env=environment | {"DISPLAY": display}) as window,
    ):
        try:
            take_tour(display, ROOT / "build/deb-pictures")
        finally:
            window.terminate()


def main() -> None:
    package = next((ROOT / "dist").glob(f"noise-desk_{VERSION}_*.deb"), None)
    if not package:
        raise SystemExit("Build the package first: python3 packaging/start.py deb")
    if _COMMAND.exists():
        raise SystemExit("Noise Desk is installed here, and the check would remove it.")
    _apt("install", package)
    try:
        with tempfile.TemporaryDirectory() as folder:
            _use(Path(folder))
    finally:
        _apt("remove", "noise-desk")
    expect(not Path("/opt/noise-desk").exists(), "the program's folder is gone")
    print("deb: the main job runs, and the window opens its pages")


if __name__ == "__main__":
    main()
