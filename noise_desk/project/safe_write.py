"""Writing that leaves either the old file or the whole new one."""

import contextlib
import errno
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Mapping
from pathlib import Path

from noise_desk.wording.refusal import Refusal, display_name, unwritable

_ON_WINDOWS = sys.platform == "win32"
# There the first are devices, whatever their suffix, and what follows a colon is a hidden part of another file.
_RESERVED_ON_WINDOWS = re.compile(r'^(con|prn|aux|nul|(com|lpt)[1-9¹²³]) *(\.|$)|[<>:"|?*\x00-\x1f]', re.IGNORECASE)
_LONGEST_ON_WINDOWS = 259
_PAUSES_S = (0.05, 0.1, 0.2, 0.4) if _ON_WINDOWS else ()


def write_safely(path: Path, content: bytes) -> None:
    write_all_safely({path: content})


def write_all_safely(contents: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are written, and if one cannot be replaced, the others are put back."""
    for path in contents:
        check_name(path)
    targets = {path: Path(os.path.realpath(path)) for path in contents}  # keep a link a link
    new = {path: _beside(target, "tmp") for path, target in targets.items()}
    old: dict[Path, Path] = {}
    replaced: list[Path] = []
    try:
        for path, target in targets.items():
            _check_replaceable(target)
            _write(new[path], contents[path], target)
            if target.exists() and len(targets) > 1:
                old[path] = _beside(target, "old")
                shutil.copy2(target, old[path])
        for path, target in targets.items():
            _replace(new[path], target)
            replaced.append(path)
    except OSError as error:
        for done in replaced:
            with contextlib.suppress(OSError):  # then the old content at least stays beside it
                _put_back(old.pop(done, None), targets[done])
        raise _refusal(path, targets[path], error) from error
    finally:
        for temporary in (*new.values(), *old.values()):
            with contextlib.suppress(OSError):
                temporary.unlink(missing_ok=True)


def check_name(path: Path) -> None:
    """Before anything else touches the path: even to resolve it would open the device."""
    if _ON_WINDOWS and _RESERVED_ON_WINDOWS.search(path.name):
        raise Refusal("Windows does not allow this file name. Choose another.").at(display_name(path))


def _refusal(path: Path, target: Path, error: OSError) -> Refusal:
    """Of a path that is too long, Windows says that it is missing or invalid."""
    is_long = _ON_WINDOWS and len(str(target)) > _LONGEST_ON_WINDOWS
    if error.errno == errno.ENAMETOOLONG or (is_long and error.errno in (errno.ENOENT, errno.EINVAL)):
        return Refusal("The file cannot be written: its name or its folder's path is too long.").at(display_name(path))
    return unwritable(path, error)


def _beside(target: Path, suffix: str) -> Path:
    """If possible no longer than the target, which may be as long as the system allows."""
    ending = f".{secrets.token_hex(4)}.{suffix}"
    return target.parent / f".{target.name[: -len(ending) - 1][:40]}{ending}"


def _replace(source: Path, target: Path) -> None:
    """Windows refuses while another program has either file open. A virus scanner soon lets go; Excel does not."""
    for pause_s in _PAUSES_S:
        with contextlib.suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause_s)
    source.replace(target)


def _put_back(old: Path | None, target: Path) -> None:
    if old:
        _replace(old, target)
    else:
        target.unlink()


def _check_replaceable(target: Path) -> None:
    if target.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))  # replacing would ignore the protection


def _write(temporary: Path, content: bytes, target: Path) -> None:
    with temporary.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    with contextlib.suppress(OSError):  # a new file, or a file system without modes
        shutil.copymode(target, temporary)
