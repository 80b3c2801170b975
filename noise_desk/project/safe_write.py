"""Writing that leaves either the old file or the whole new one."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path

from noise_desk.wording.refusal import unwritable


def write_safely(path: Path, content: bytes) -> None:
    write_all_safely({path: content})


def write_all_safely(contents: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are written, and if one cannot be replaced, the others are put back."""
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
            new[path].replace(target)  # on Windows this fails while another program has the file open
            replaced.append(path)
    except OSError as error:
        for done in replaced:
            with contextlib.suppress(OSError):  # then the old content at least stays beside it
                _put_back(old.pop(done, None), targets[done])
        raise unwritable(path, error) from error
    finally:
        for temporary in (*new.values(), *old.values()):
            with contextlib.suppress(OSError):
                temporary.unlink(missing_ok=True)


def _beside(target: Path, suffix: str) -> Path:
    return target.parent / f".{target.name[:40]}.{secrets.token_hex(4)}.{suffix}"


def _put_back(old: Path | None, target: Path) -> None:
    if old:
        old.replace(target)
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
