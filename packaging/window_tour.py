"""Opens the pages of an installed program by keyboard. They are imported by name, so a bundle can lack any of them."""

import datetime
import shutil
import time
from pathlib import Path

from desktop import screenshot, titles, wait_until, xdotool
from main_job import expect
from msgspec.structs import replace
from PIL import Image, ImageChops

from noise_desk.project.file import save_project
from noise_desk.project.joinery import joinery_project
from noise_desk.readers.study.examples import three_levels
from noise_desk.wording.language import language

_PROJECT = "Lärmkataster.noisedesk"
_TITLE = "Lärmkataster – Noise Desk"
_KEYS_TO_PAGES = {  # each from the page before, through the navigator
    "study": "F6 ctrl+End",
    "log": "Up",
    "map": "Up",
    "activity": "Up",
    "details": "ctrl+Home",
    "overview": "Down",
    "matrix": "Down",
    "measures": "Down",
    "meters": "Down",
    "protectors": "Down",
    "workplace": "Down Down",
}
_KEYS_TO_DIALOGS = {"manual": "F1", "protocol": "ctrl+p"}  # each stays open
_PAGE = (420, 100, 1100, 800)  # of the screen, without the navigator
_PREVIEW = (750, 250, 1150, 600)
_PAUSE_S = 0.4


def write_project(folder: Path) -> Path:
    lang = language("de")
    site = joinery_project(lang, datetime.date.today())
    save_project(replace(site, method_studies=(three_levels(lang),)), folder / _PROJECT)
    return folder / _PROJECT


def _differ(one: Image.Image, other: Image.Image) -> bool:
    """By more than a blinking cursor."""
    left, _, right, _ = ImageChops.difference(one, other).crop(_PAGE).getbbox() or (0, 0, 0, 0)
    return right - left > 20


def _next_picture(display: str, before: Image.Image, what: str) -> Image.Image:
    wait_until(lambda: _differ(before, screenshot(display)), what)
    while True:
        picture = screenshot(display)
        time.sleep(_PAUSE_S)
        if not _differ(picture, screenshot(display)):
            return picture


def _activate(display: str) -> None:
    """There is no window manager. Qt follows the focus, and Wine a click, which here hits the empty menu bar."""
    click = ("mousemove", "--window", "%1", "900", "8", "click", "1")
    xdotool(display, "search", "--onlyvisible", "--name", " Noise Desk$", "windowfocus", "--sync", *click)


def take_tour(display: str, pictures: Path) -> None:
    """The program is starting with the project from `write_project`. An error would show as a further window."""
    shutil.rmtree(pictures, ignore_errors=True)
    pictures.mkdir(parents=True)
    try:
        wait_until(lambda: _TITLE in titles(display), f"a window “{_TITLE}” opens; see {pictures}")
        picture = _next_picture(display, Image.new("RGB", screenshot(display).size), "the window is drawn")
        windows = 1
        for page, keys in (_KEYS_TO_PAGES | _KEYS_TO_DIALOGS).items():
            _activate(display)
            xdotool(display, "key", *keys.split())
            picture = _next_picture(display, picture, f"{keys} leads to the page “{page}”; see {pictures}")
            picture.save(pictures / f"{page}.png")
            windows += page in _KEYS_TO_DIALOGS
            expect(len(titles(display)) == windows, f"“{page}” opens, and no message; see {pictures}")
        wait_until(lambda: screenshot(display).crop(_PREVIEW).getcolors(2) is None, "the preview shows a page")
    finally:
        screenshot(display).save(pictures / "last.png")
