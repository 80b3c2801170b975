"""Makes an environment from the pinned versions, once, and runs Noise Desk in it.

python packaging/start.py [ARGUMENTS]     noise-desk with these arguments
python packaging/start.py test [...]      the tests
python packaging/start.py lint            ruff, mypy and import-linter
python packaging/start.py check-install   the wheel and the git URL, outside the checkout
python packaging/start.py benchmark       the speed figures
python packaging/start.py limits          time and memory at each stated limit
python packaging/start.py bundle          a folder that runs without Python
python packaging/start.py deb             that folder as a Debian package
python packaging/start.py check-deb       installs that package, runs the main job and removes it
python packaging/start.py installer       on Windows: that folder as an installer and a ZIP
python packaging/start.py windows [...]   on Debian: tests, builds and installs the Windows program under Wine
"""

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
OLDEST_PYTHON = (3, 11)
_RUFF = [PYTHON, "-m", "ruff"]
_TASKS = {  # the extras that each needs, and its commands; further arguments go to the last
    "test": ("[test]", [[PYTHON, "-m", "noise_desk.cli.libraries"], [PYTHON, "-m", "pytest"]]),
    "lint": (
        "[test,lint]",
        [
            [*_RUFF, "check", "."],
            [*_RUFF, "format", "--check", "."],
            [PYTHON, "-m", "mypy"],
            [str(SCRIPTS / "lint-imports")],
        ],
    ),
    "check-install": ("", [[PYTHON, "packaging/check_install.py"]]),
    "benchmark": ("[benchmark]", [[PYTHON, "tests/benchmark/run.py"]]),
    "limits": ("[benchmark]", [[PYTHON, "tests/benchmark/limits.py"]]),
    "bundle": ("[bundle]", [[PYTHON, "packaging/bundle/make_folder.py"]]),
    "deb": ("[bundle]", [[PYTHON, "packaging/bundle/make_deb.py"]]),
    "check-deb": ("", [[PYTHON, "packaging/check_deb.py"]]),
    "installer": ("[bundle]", [[PYTHON, "packaging/bundle/pack_windows.py"]]),
    "windows": ("", [[PYTHON, "packaging/check_windows.py"]]),
}


def _both(english: str, german: str) -> str:
    """The catalogue is not installed yet."""
    return f"{english}\n{german}"


def _prepare(extras: str) -> None:
    recipe = CONSTRAINTS.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + f"{ROOT}{sys.version}".encode()
    marker = ENVIRONMENT / hashlib.sha256(recipe).hexdigest()[:16]
    installed = marker.read_text().split() if marker.exists() else None
    wanted = re.findall(r"\w+", extras)
    if installed is not None and set(wanted) <= set(installed):
        return
    print(
        _both(
            "Installing into .venv; this takes a few minutes, once.",
            "Einmalige Installation in .venv; das dauert einige Minuten.",
        ),
        file=sys.stderr,
    )
    if installed is None and subprocess.call([sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)]):
        advice = "sudo apt install python3-venv"
        sys.exit(
            _both(
                f"No environment could be made. On Debian or Ubuntu: {advice}",
                f"Die Umgebung fehlt. Unter Debian oder Ubuntu: {advice}",
            )
        )
    install = ["install", "--quiet", "--disable-pip-version-check", "-c", str(CONSTRAINTS), "-e", f".{extras}"]
    if subprocess.call([PYTHON, "-m", "pip", *install], cwd=ROOT, stdout=sys.stderr):
        sys.exit(
            _both(
                "The installation failed. It needs the internet.",
                "Die Installation ist fehlgeschlagen. Sie braucht das Internet.",
            )
        )
    subprocess.call([PYTHON, "-m", "compileall", "-q", "noise_desk"], cwd=ROOT, stdout=sys.stderr)
    marker.write_text(" ".join([*(installed or []), *wanted]))


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(_both("Noise Desk needs Python 3.11 or newer.", "Noise Desk braucht Python 3.11 oder neuer."))
    extras, commands = _TASKS.get(arguments[0] if arguments else "", ("", []))
    _prepare(extras)
    if not commands:
        own_command = subprocess.list2cmdline([Path(sys.executable).stem, sys.argv[0]])
        return subprocess.call(
            [PYTHON, "-m", "noise_desk", *arguments], env={**os.environ, "NOISE_DESK_COMMAND": own_command}
        )
    commands = [*commands[:-1], commands[-1] + arguments[1:]]
    return next(filter(None, (subprocess.call(command, cwd=ROOT) for command in commands)), 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
