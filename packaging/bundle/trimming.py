"""What the bundle leaves out."""

import re
import sys
from pathlib import PurePath

from PyInstaller.depend.bindepend import get_imports
from windows_libraries import is_part_of_windows

Entry = tuple[str, str, str]  # place in the bundle, source, kind

UNUSED_MODULES = [
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "Pdf")),
    *(f"pyqtgraph.{name}" for name in ("opengl", "examples", "jupyter", "flowchart", "console")),
    *(f"scipy.{name}" for name in ("stats", "optimize", "integrate", "interpolate", "ndimage", "signal")),
    *("scipy.fft", "scipy.io", "scipy.cluster", "PIL.AvifImagePlugin", "PIL._avif", "PIL.ImageTk"),
    *("tkinter", "ssl", "_ssl", "readline", "curses", "sqlite3", "setuptools", "pkg_resources"),
    # Whatever else the environment holds.
    *("pandas", "matplotlib", "pytest", "hypothesis", "mypy", "babel", "rich", "pygments", "yaml", "IPython"),
]
_USED_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)|iconengines/|imageformats/(lib)?q(svg|jpeg|gif|ico|tiff|webp)"
    r"|printsupport/|platformthemes/libqxdgdesktopportal|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-shell-integration/libxdg-shell|wayland-decoration-client/"
)
_UNUSED_DATA = re.compile(r"translations/(?!qtbase_de\.)|^pyqtgraph/colors/maps/|^reportlab/fonts/")
# Small helpers that a desktop may lack, and those whose name differs among distributions. All other system libraries
# (C++, X11, GL, fonts, D-Bus, printing) must be the desktop's own.
_BUNDLED_SYSTEM_LIBRARIES = re.compile(
    r"libxcb-(cursor|icccm|image|keysyms|render-util|util)\.|lib(python|ffi|crypto|bz2)"
)


def is_from_system(source: str) -> bool:
    return sys.platform == "linux" and source.startswith(("/lib", "/usr/lib")) and ("/python3" not in source)


def _is_only_linked(entry: Entry) -> bool:
    """Nothing loads it but another binary."""
    name = PurePath(entry[0]).name
    return name.startswith(("libQt6", "Qt6", "libicu", "opengl32sw")) or (
        is_from_system(entry[1]) and "python" not in name
    )


def _is_wanted(entry: Entry) -> bool:
    place = PurePath(entry[0])
    if "plugins" in place.parts and "PySide6" in place.parts:
        return bool(_USED_PLUGINS.search(place.as_posix()))
    if sys.platform == "win32" and entry[2] == "BINARY" and is_part_of_windows(place.name):
        return False
    if is_from_system(entry[1]):
        return bool(_BUNDLED_SYSTEM_LIBRARIES.match(place.name))
    return not _UNUSED_DATA.search(place.as_posix())


def trimmed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    wanted = list(filter(_is_wanted, binaries))
    unreached = {PurePath(entry[0]).name.lower(): entry for entry in wanted if _is_only_linked(entry)}
    kept = [entry for entry in wanted if not _is_only_linked(entry)]
    for _, source, _ in kept:  # it grows on the way
        names = (PurePath(name).name.lower() for name, _ in sorted(get_imports(source), key=str))
        kept.extend([unreached.pop(name) for name in names if name in unreached])
    places = {place for place, _, _ in kept}
    return kept, [entry for entry in datas if (entry[1] in places if entry[2] == "SYMLINK" else _is_wanted(entry))]
