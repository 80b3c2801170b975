"""Windows Python with the pinned Windows wheels, set up from Linux."""

import hashlib
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from wine import stand_ins

ROOT = Path(__file__).resolve().parents[2]
_CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
_VERSION = "3.11"
_ONLY_ON_WINDOWS = ["colorama", "pefile", "pywin32-ctypes", "tzdata"]  # pip reads markers for the system it runs on


def _requirements() -> list[str]:
    """Without Noise Desk itself, which is taken from the checkout."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    return [*project["dependencies"], *extras["test"], *extras["bundle"], *_ONLY_ON_WINDOWS]


def _conda(target: Path, package: str) -> None:
    cache = {"CONDA_PKGS_DIRS": str(target.parent / "packages")}  # the notices take the licences from there
    source = ["--override-channels", "--channel=conda-forge", "--platform=win-64"]
    command = ["micromamba", "create", "--quiet", "--yes", f"--prefix={target}", *source, package]
    subprocess.run(command, env=os.environ | cache, check=True)


def _wheels(target: Path) -> None:
    shutil.rmtree(target)  # conda's pip and its helpers, in other versions than the pinned ones
    platform = ["--platform=win_amd64", f"--python-version={_VERSION}", "--only-binary=:all:"]
    quiet = ["--quiet", "--disable-pip-version-check", "--root-user-action=ignore", "--no-warn-conflicts"]
    options = [*quiet, *platform, "--no-compile", f"--target={target}", f"--constraint={_CONSTRAINTS}"]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, *_requirements()], check=True)


def set_up(home: Path) -> None:
    """Leaves `python` and `stand-ins` in home. What is there is kept, unless the recipe has changed."""
    recipe = b"".join(path.read_bytes() for path in (_CONSTRAINTS, Path(__file__), Path(stand_ins.__file__)))
    digest, stamp = hashlib.sha256(recipe + str(_requirements()).encode()).hexdigest(), home / "recipe"
    if stamp.exists() and stamp.read_text() == digest:
        return
    stamp.unlink(missing_ok=True)
    for name in ("python", "icu", "stand-ins", "builder"):
        shutil.rmtree(home / name, ignore_errors=True)
    home.mkdir(parents=True, exist_ok=True)
    _conda(home / "python", f"python={_VERSION}")
    _conda(home / "icu", "icu")
    _wheels(home / "python/Lib/site-packages")
    stand_ins.make(home / "stand-ins", home / "python", home / "icu")
    stamp.write_text(digest)
