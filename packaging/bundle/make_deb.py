"""Builds the folder, and from it a Debian package. It needs the package dpkg-dev."""

import os
import shutil
import subprocess
from pathlib import Path

from make_folder import BUILD, DIST, FOLDER, HERE, ROOT, make_folder
from notices import FILE_NAME

from noise_desk.cli.libraries import missing_packages
from noise_desk.version import VERSION

_WORK = BUILD / "deb"
_TREE = _WORK / "debian" / "noise-desk"
# The window runs without them, but a package can depend only on libraries that are there when it is built.
_PLUGIN_LIBRARIES = {
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
    "libcups.so.2": "libcups2",
}
_CONTROL = """Package: noise-desk
Version: {version}
Architecture: {architecture}
Maintainer: {maintainer}
Installed-Size: {size_kb}
Depends: {depends}, xkb-data, hicolor-icon-theme, shared-mime-info
Recommends: fonts-dejavu-core, desktop-file-utils
Section: science
Priority: optional
Description: assessment of noise at work after ISO 9612
 Gives the daily noise exposure level with its uncertainty, sets five further
 methods beside it, says which duties follow, and writes the protocol as PDF
 or Excel. In German and English.
"""


def _output(*command: str | Path) -> str:
    try:
        return subprocess.check_output(command, cwd=_WORK, text=True).strip()
    except subprocess.CalledProcessError:  # its traceback would bury the cause under hundreds of paths
        raise SystemExit(f"{command[0]} failed; its message stands above.") from None


def _lay_out() -> None:
    shutil.rmtree(_WORK, ignore_errors=True)
    shutil.copytree(FOLDER, _TREE / "opt/noise-desk", symlinks=True)
    shared = {
        "applications/noise-desk.desktop": HERE / "noise-desk.desktop",
        "mime/packages/noise-desk.xml": HERE / "noise-desk.xml",
        "icons/hicolor/scalable/apps/noise-desk.svg": ROOT / "resources/icon.svg",
        "icons/hicolor/256x256/apps/noise-desk.png": BUILD / "icon.png",
        "doc/noise-desk/copyright": FOLDER / FILE_NAME,
    }
    for place, source in shared.items():
        (target := _TREE / "usr/share" / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    (_TREE / "usr/bin").mkdir()
    (_TREE / "usr/bin/noise-desk").symlink_to("/opt/noise-desk/noise-desk")
    (_TREE / "DEBIAN").mkdir()


def _files() -> list[Path]:
    return [path for path in _TREE.rglob("*") if path.is_file() and not path.is_symlink()]


def _library_dependencies() -> str:
    """Read off the binaries, so that the list cannot fall behind."""
    binaries = [path for path in _files() if ".so" in path.name or path.name == "noise-desk"]
    own_folders = {f"-l{path.parent}" for path in binaries}
    (_WORK / "debian/control").write_text("Source: noise-desk\n\nPackage: noise-desk\nArchitecture: any\n")
    found = _output("dpkg-shlibdeps", "-O", "--ignore-missing-info", "--warnings=0", *sorted(own_folders), *binaries)
    return found.removeprefix("shlibs:Depends=")


def make_deb() -> None:
    missing = missing_packages(with_x11=True, further=_PLUGIN_LIBRARIES)
    if not shutil.which("dpkg-shlibdeps"):
        missing.append("dpkg-dev")
    if missing:
        raise SystemExit(f"The build needs further packages: sudo apt install {' '.join(missing)}")
    os.umask(0o022)
    make_folder()
    _lay_out()
    architecture = _output("dpkg", "--print-architecture")
    control = _CONTROL.format(
        version=VERSION,
        architecture=architecture,
        maintainer=os.environ.get("DEBEMAIL", "The Noise Desk developers"),
        size_kb=sum(path.stat().st_size for path in _files()) // 1024,
        depends=_library_dependencies(),
    )
    (_TREE / "DEBIAN/control").write_text(control)
    package = DIST / f"noise-desk_{VERSION}_{architecture}.deb"
    _output("dpkg-deb", "--root-owner-group", "--build", _TREE, package)
    print(package)


if __name__ == "__main__":
    make_deb()
