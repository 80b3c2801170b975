"""A file's bytes and text, within limits."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from noise_desk.wording.refusal import Refusal, unreadable

_PROBE_BYTES, _CHUNK_BYTES = 4096, 1 << 20
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL_CHARACTERS = frozenset(map(chr, range(32))) - set("\t\n\r\f\x1a")
# An umlaut within a word, as bytes that make no sense there in Windows-1252. Excel also saves for MS-DOS and Macintosh.
_TELLTALES = {
    "utf-8": re.compile(rb"\xc3[\x80-\xbf]"),
    "cp850": re.compile(rb"[\x81\x84\x94](?<=[A-Za-z].)(?=[a-z\xe1])"),
    "mac-roman": re.compile(rb"[\x8a\x9f](?<=[A-Za-z].)(?=[a-z\xa7])"),
}
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


class FileBytes:
    """An open file that is sliced like bytes, so that a large one need not be held."""

    def __init__(self, file: BinaryIO, size: int) -> None:
        self._file, self._size = file, size

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, part: slice) -> bytes:
        start, stop, _ = part.indices(self._size)
        self._file.seek(start)
        return self._file.read(max(stop - start, 0))


Content = bytes | FileBytes


@contextmanager
def opened(path: Path, largest_mb: int) -> Iterator[Content]:
    limit = largest_mb * 10**6
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            # A pipe or a device states no size, so the read itself is bounded too.
            content = FileBytes(file, size) if size > _CHUNK_BYTES else file.read((size or limit) + 1)
            if len(content) > limit:
                raise Refusal("The file is larger than the limit of {limit} MB.", limit=largest_mb)
            if not content:
                raise Refusal("The file is empty.")
            yield content
    except OSError as error:
        raise unreadable(path, error) from error


def read_bytes(path: Path, largest_mb: int) -> bytes:
    with opened(path, largest_mb) as content:
        return content[:]


def chunks(content: Content, end: int | None = None) -> Iterator[bytes]:
    end = len(content) if end is None else end
    return (content[start : min(start + _CHUNK_BYTES, end)] for start in range(0, end, _CHUNK_BYTES))


def is_workbook(content: Content) -> bool:
    return content[:8].startswith(_WORKBOOK_SIGNATURES)


def encoding_of(content: Content) -> str:
    """By byte order mark, then by the zero bytes of UTF-16, then UTF-8 if it is valid, else by the umlauts."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content[:4].startswith(mark):
            return encoding
    probe = content[:_PROBE_BYTES]
    odd_zeros, even_zeros = probe[1::2].count(0), probe[::2].count(0)
    if abs(odd_zeros - even_zeros) > len(probe) / 3:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in chunks(content):
            decoder.decode(chunk)
    except UnicodeDecodeError:
        return next(
            (encoding for encoding, telltale in _TELLTALES.items() if telltale.search(content[:_CHUNK_BYTES])), "cp1252"
        )
    return "utf-8"


def check_is_text(start: str) -> None:
    probe = start[:_PROBE_BYTES].rstrip("\0")
    if not probe or sum(each in _CONTROL_CHARACTERS or each == "\ufffd" for each in probe) > len(probe) / 50:
        raise Refusal(
            "The file is neither text nor a workbook. If it is a meter's own format, export it from the meter's "
            "software as CSV, text or Excel, with LAeq and LCpeak."
        )


def decoded_as(content: bytes, encoding: str) -> str:
    """Bytes that are no UTF-8 within UTF-8 were added by an editor that writes Windows-1252."""
    try:
        return content.decode(encoding, "strict" if encoding.startswith("utf-8") else "replace")
    except UnicodeDecodeError:
        return content.decode(encoding, "surrogateescape").translate(_STRAY_BYTES)


def decoded(content: bytes) -> str:
    text = decoded_as(content, encoding_of(content))
    check_is_text(text)
    return text.rstrip("\0\x1a")
