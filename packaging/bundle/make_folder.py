"""Builds a folder that runs without Python, and validates it."""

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
FOLDER = DIST / "windows" / "noise-desk" if sys.platform == "win32" else DIST / "noise-desk"


def draw_icons(folder: Path) -> None:
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    image.save(str(folder / "icon.png"))
    with Image.open(folder / "icon.png") as picture:
        picture.save(folder / "icon.ico")


def make_folder() -> None:
    BUILD.mkdir(exist_ok=True)
    draw_icons(BUILD)
    places = [f"--workpath={BUILD / sys.platform}", f"--distpath={FOLDER.parent}"]
    options = ["--noconfirm", "--clean", "--log-level=WARN", *places]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "noise-desk.spec"], check=True)
    check = [str(FOLDER / "noise-desk"), "validate", "--pdf", str(BUILD / "validation.pdf")]
    subprocess.run(check, check=True, stdout=subprocess.PIPE)
    size = sum(path.lstat().st_size for path in FOLDER.rglob("*"))
    print(f"{FOLDER} ({size / 1e6:.0f} MB)")


if __name__ == "__main__":
    make_folder()
