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
CODE_PAGES = ("cp1250", "iso8859_2", "cp1254", "cp1257", "cp852", "cp1251", "cp1253")
_OTHER_SCRIPTS = ("cp1251", "cp1253")
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp850", "mac-roman", *CODE_PAGES)
# Signs within a word, letters that Western names hardly have, and words without any plain letter.
_FOREIGN_TO_THE_WEST = re.compile(
    r"[£¥³¹¿¯±¶¼¾\ufffd][a-zà-ÿ]|[a-z]{2}[£¥³¹¿¾]$|[ðýþÐÝÞ]|[a-z]ì[a-z]|ø[íìá]"
    r"|ù[a-z]|è[íá]|^È[a-z]|[šžŠŽ].*[èìøæ]|[èìøæ].*[šž]|^[À-ÿ]{4,}$"
)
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
        start = content[:_CHUNK_BYTES]
        told = (encoding for encoding, telltale in _TELLTALES.items() if telltale.search(start))
        return next(told, None) or _code_page(start)
    return "utf-8"


def _code_page(start: bytes) -> str:
    """Windows-1252, unless its words then look like those of no Western language."""
    words = {word for word in re.findall(rb"[A-Za-z\x80-\xff]{2,}", start)[:5000] if not word.isascii()}
    odd = [word for word in words if _FOREIGN_TO_THE_WEST.search(word.decode("cp1252", "replace"))]
    if not odd:
        return "cp1252"
    import charset_normalizer

    text = b" ".join(sorted(words))
    is_latin = sum(byte < 128 for byte in text.replace(b" ", b"")) > len(text) / 4
    candidates = [each for each in CODE_PAGES if (each in _OTHER_SCRIPTS) != is_latin and _spells_words(odd, each)]
    if re.search(rb"[\xf0\xfe\xe7]", text) and b"\xfd" in text and not re.search(rb"[\xec\xf8\xe8\x9a\x9e]", text):
        return "cp1254"  # the dotless i, beside Turkish letters and no Czech ones
    # Too few words tell the library nothing, and then the most common code page stands.
    best = (
        charset_normalizer.from_bytes(text, cp_isolation=candidates).best()
        if candidates[1:] and (len(words) > 20 or not is_latin)
        else None
    )
    return best.encoding if best else next(iter(candidates), "cp1252")


def _spells_words(words: list[bytes], encoding: str) -> bool:
    return all(word.decode(encoding, "replace").strip("„“”«»’").isalpha() for word in words)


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


def decoded(content: bytes, encoding: str = "") -> str:
    text = decoded_as(content, encoding or encoding_of(content))
    check_is_text(text)
    return text.rstrip("\0\x1a")
