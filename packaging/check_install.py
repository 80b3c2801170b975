"""Installs the wheel, and the last commit by its git URL, and runs the main job with each outside the checkout."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from main_job import check_main_job

ROOT = Path(__file__).resolve().parents[1]
_WINDOW = """
import sys
from PySide6.QtWidgets import QApplication, QTextBrowser
import noise_desk
from noise_desk.gui.shell.application import begin, prepare
from noise_desk.gui.dialogs.manual import show_manual
from noise_desk.gui.shell.main_window import MainWindow
from noise_desk.wording.language import language

assert "site-packages" in noise_desk.__file__, noise_desk.__file__
application = QApplication([])
prepare(application)
window = MainWindow(language("de"))
window.show()
begin(window, None, with_example=True)
show_manual(window, window.desk.lang)
application.processEvents()
assert not application.windowIcon().pixmap(32).isNull()
assert window.desk.project.workplaces[0].name == "Zuschnitt"
assert "Auslösewert" in window.findChild(QTextBrowser).toPlainText()
assert not window.findChild(QTextBrowser).loadResource(2, "pictures/readings.de.png").isNull()
window.close()
"""


def _check(scripts: Path, folder: Path) -> None:
    settings = {"QT_QPA_PLATFORM": "offscreen", "NOISE_DESK_HOME": str(folder), "PYTHONUTF8": "1", "PYTHONPATH": ""}

    def run(program: str, *arguments: str) -> str:
        command = [str(scripts / program), *arguments]
        return subprocess.check_output(command, cwd=folder, env=os.environ | settings, encoding="utf-8")

    folder.mkdir()
    check_main_job(partial(run, "noise-desk"), folder)
    run("noise-desk-window", "--version")
    run("python", "-c", _WINDOW)
    print(f"{folder.name}: the main job runs")


def main(folder: Path) -> None:
    scripts = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([sys.executable, "-m", "venv", scripts.parent], check=True)

    def pip(*arguments: str | Path) -> None:
        subprocess.run(
            [scripts / "python", "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments], check=True
        )

    pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    pip("install", "--no-compile", "-c", ROOT / "packaging" / "constraints.txt", *folder.glob("*.whl"))
    _check(scripts, folder / "wheel")
    if not (ROOT / ".git").exists():
        print("git: not checked, since this is no git checkout")
        return
    pip("uninstall", "--yes", "noise-desk")
    pip("install", "--no-deps", f"git+{ROOT.as_uri()}")
    _check(scripts, folder / "git")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
