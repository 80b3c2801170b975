"""Builds dist/noise-desk, a folder that runs without Python, and validates it."""

import subprocess
import sys
from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD, DIST = ROOT / "build", ROOT / "dist"
FOLDER = DIST / "noise-desk"


def _windows_icon() -> None:
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    image.save(str(BUILD / "icon.png"))
    with Image.open(BUILD / "icon.png") as picture:
        picture.save(BUILD / "icon.ico")


def make_folder() -> None:
    BUILD.mkdir(exist_ok=True)
    _windows_icon()
    options = ["--noconfirm", "--clean", "--log-level=WARN", f"--workpath={BUILD}", f"--distpath={DIST}"]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "noise-desk.spec"], check=True)
    check = [str(FOLDER / "noise-desk"), "validate", "--pdf", str(BUILD / "validation.pdf")]
    subprocess.run(check, check=True, stdout=subprocess.DEVNULL)
    print(FOLDER)


if __name__ == "__main__":
    make_folder()
