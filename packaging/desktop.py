"""A virtual screen, with a keyboard, on which an installed program is watched from outside."""

import os
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from main_job import expect
from PIL import Image, ImageGrab

_PATIENCE_S = 90


@contextmanager
def virtual_screen() -> Iterator[str]:
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        raise SystemExit("The check needs further packages: sudo apt install xvfb xdotool")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            if not (number := server.stdout and server.stdout.readline().strip()):
                raise SystemExit("Xvfb did not start.")
            yield f":{number}"
        finally:
            server.terminate()


def wait_until(is_so: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + _PATIENCE_S
    while not is_so():
        expect(time.monotonic() < deadline, what)
        time.sleep(0.25)


def xdotool(display: str, *command: str) -> list[str]:
    environment = os.environ | {"DISPLAY": display, "LC_ALL": "C.UTF-8"}
    done = subprocess.run(["xdotool", *command], env=environment, capture_output=True, encoding="utf-8")
    return done.stdout.splitlines()


def titles(display: str) -> list[str]:
    return xdotool(display, "search", "--onlyvisible", "--name", ".", "getwindowname", "%@")


def screenshot(display: str) -> Image.Image:
    return ImageGrab.grab(xdisplay=display)
