"""The .noisedesk file: a ZIP with a versioned, readable project.json, and attachments named by their hash."""

import contextlib
import io
import os
import zipfile
import zlib
from functools import cache
from itertools import count
from pathlib import Path
from typing import IO

import msgspec

from noise_desk.core.exposure.sharing import parted
from noise_desk.core.records import Blob
from noise_desk.project import tree
from noise_desk.project.migrations import FORMAT, migrated
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_all_safely
from noise_desk.version import VERSION
from noise_desk.wording.refusal import Refusal, display_name, shortened, unreadable

SUFFIX = ".noisedesk"
PDF_ATTACHMENT = f"project{SUFFIX}"
LARGEST_PROJECT_JSON_MB = 100
LARGEST_UNPACKED_MB = 2000
_PROJECT_JSON = "project.json"
_ATTACHMENTS = "attachments/"
# zipfile has no one error for a damaged archive.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OverflowError)


class _Envelope(msgspec.Struct):
    """Read first and alone, so that a newer file is refused before its content is looked at."""

    format: int
    written_by: str = ""


class _Content(_Envelope, kw_only=True):
    project: Project


def project_bytes(project: Project) -> bytes:
    attachments: dict[str, bytes] = {}

    def attach(blob: Blob) -> str:
        attachments[_ATTACHMENTS + blob.sha256] = blob.content
        return blob.sha256

    content = msgspec.json.encode(_Content(FORMAT, f"Noise Desk {VERSION}", project=project), enc_hook=attach)
    content = msgspec.json.format(content)
    _check_size(len(content), LARGEST_PROJECT_JSON_MB)  # never write what could not be opened again
    _check_size(len(content) + sum(map(len, attachments.values())), LARGEST_UNPACKED_MB)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_PROJECT_JSON), content, zipfile.ZIP_DEFLATED)
        for name, attachment in attachments.items():
            archive.writestr(zipfile.ZipInfo(name), attachment, zipfile.ZIP_DEFLATED, compresslevel=1)
    return buffer.getvalue()


def save_project(project: Project, path: Path | str) -> Path | None:
    """Returns where a copy of the file that it replaces was kept, if one was."""
    copy = copy_of_older_format(Path(path))
    write_all_safely(copy | {Path(path): project_bytes(project)})
    return next(iter(copy), None)


def copy_of_older_format(path: Path) -> dict[Path, bytes]:
    """To be written before the file is replaced, since the release that saved it cannot open the new one."""
    try:
        if not path.is_file():
            return {}
        with zipfile.ZipFile(path) as archive:
            _check_size(archive.getinfo(_PROJECT_JSON).file_size, LARGEST_PROJECT_JSON_MB)
            old_format = msgspec.json.decode(_project_json(archive), type=_Envelope).format
        if old_format >= FORMAT:
            return {}
        content = path.read_bytes()
        names = (f"{path.stem[:200]}.format-{old_format}{f'-{number}' * (number > 1)}{SUFFIX}" for number in count(1))
        return {next(each for each in map(path.with_name, names) if not os.path.lexists(each)): content}
    except (*ZIP_ERRORS, KeyError, OSError, Refusal):
        return {}  # it is no project


def is_project(path: Path) -> bool:
    """Also one that was renamed, as mail programs and backups do."""
    if path.suffix.lower() in (SUFFIX, ".pdf"):
        return True
    try:
        if not path.is_file():
            return False
        with zipfile.ZipFile(path) as archive:
            return _PROJECT_JSON in archive.namelist()
    except (OSError, *ZIP_ERRORS):
        return False


def load_project(path: Path | str) -> Project:
    path = Path(path)
    try:
        with path.open("rb") as file:
            is_pdf = file.read(5) == b"%PDF-"
            return read_project(io.BytesIO(_attached_to_pdf(path)) if is_pdf else file)
    except OSError as error:
        raise unreadable(path, error) from error
    except Refusal as refusal:
        raise refusal.at(display_name(path)) from None


def _attached_to_pdf(path: Path) -> bytes:
    import pypdfium2

    try:
        with contextlib.closing(pypdfium2.PdfDocument(path)) as pdf:
            for index in range(pdf.count_attachments()):
                if (attachment := pdf.get_attachment(index)).get_name() == PDF_ATTACHMENT:
                    return bytes(attachment.get_data())
    except pypdfium2.PdfiumError as error:
        raise Refusal("The PDF is damaged or protected by a password.") from error
    raise Refusal("This PDF holds no project data. Only a protocol that was exported with them can be opened.")


def read_project(file: IO[bytes]) -> Project:
    try:
        with zipfile.ZipFile(file) as archive:
            _check_size(sum(member.file_size for member in archive.infolist()), LARGEST_UNPACKED_MB)
            _check_size(archive.getinfo(_PROJECT_JSON).file_size, LARGEST_PROJECT_JSON_MB)
            return _decoded(archive)
    except (*ZIP_ERRORS, KeyError, OSError) as error:
        raise Refusal("This is no Noise Desk project, or it is damaged.") from error


def _check_size(size: int, largest_mb: int) -> None:
    if size > largest_mb * 10**6:
        raise Refusal("Unpacked, the file is larger than the limit of {limit} MB.", limit=largest_mb)


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size + 1)  # bounded, whatever the stream holds


def _project_json(archive: zipfile.ZipFile) -> bytes:
    return _member(archive, _PROJECT_JSON).removeprefix(b"\xef\xbb\xbf")  # as Notepad saves it


def _decoded(archive: zipfile.ZipFile) -> Project:
    @cache
    def attachment(_type: type, sha256: str) -> Blob:
        name = f"{_ATTACHMENTS}{sha256}"
        if name not in archive.namelist() or (blob := Blob(_member(archive, name))).sha256 != sha256:
            raise Refusal("The project is damaged: an attachment is missing or was changed.")
        return blob

    content = _project_json(archive)
    try:
        envelope = msgspec.json.decode(content, type=_Envelope)
        if envelope.format > FORMAT:
            raise Refusal(
                "The project was saved by a newer version ({version}, format {format}). Please update Noise Desk.",
                version=shortened(envelope.written_by) or "?",
                format=envelope.format,
            )
        project = msgspec.json.decode(content, type=_Content, dec_hook=attachment).project
    except msgspec.DecodeError as error:
        raise Refusal("The project is damaged: {cause}", cause=shortened(str(error), 200)) from error
    ids = [record.id for _, record in tree.walk(project)]
    if "" in ids or len(set(ids)) < len(ids):
        raise Refusal("The project is damaged: its entries do not each have an id of their own.")
    for task in (task for each in project.workplaces for task in each.tasks if task.activity):
        if task.activity not in project.activities_by_id or parted(task, task.activity)[0] != task:
            raise Refusal("The project is damaged: a task and its shared activity do not fit together.")
    return migrated(project, envelope.format)
