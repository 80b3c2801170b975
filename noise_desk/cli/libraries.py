"""Names the system libraries that Qt lacks on Linux."""

import ctypes
import sys

from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal

# What Qt needs and does not bring along, with the Debian package of each. Qt's own error blames the wrong one.
_ALWAYS_NEEDED = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_NEEDED_FOR_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def missing_packages(with_x11: bool, further: dict[str, str] | None = None) -> list[str]:
    missing = []
    for library, package in (_ALWAYS_NEEDED | (_NEEDED_FOR_X11 if with_x11 else {}) | (further or {})).items():
        try:
            if sys.platform == "linux":
                ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def check_libraries(with_x11: bool) -> None:
    if missing := missing_packages(with_x11):
        raise Refusal(
            "The window needs system libraries that are missing. On Debian or Ubuntu: sudo apt install {packages}",
            packages=" ".join(missing),
        )


if __name__ == "__main__":  # before the tests, which need no X11
    try:
        check_libraries(with_x11=False)
    except Refusal as refusal:
        sys.exit(refusal.text(language()))
