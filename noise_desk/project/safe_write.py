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
    """No file is replaced until all are written."""
    targets = {path: Path(os.path.realpath(path)) for path in contents}  # keep a link a link
    temporaries: dict[Path, Path] = {}
    try:
        for path, target in targets.items():
            _check_replaceable(target)
            temporaries[path] = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
            _write(temporaries[path], contents[path], target)
        for path, target in targets.items():
            temporaries[path].replace(target)
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        for temporary in temporaries.values():
            with contextlib.suppress(OSError):
                temporary.unlink(missing_ok=True)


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
