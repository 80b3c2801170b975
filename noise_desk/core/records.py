"""What everything that a user enters has in common."""

import hashlib
import secrets
import unicodedata
from collections.abc import Iterable
from typing import TypeVar

from msgspec import Struct, field


def new_id() -> str:
    return secrets.token_hex(8)


class Record(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """Field names and defaults are part of the file format."""

    id: str = field(default_factory=new_id)
    # Typed text that is no value, by field name. It is kept, marked, and never counts as "not stated".
    unread: dict[str, str] = field(default_factory=dict)


class Blob:
    """An attachment's bytes, known by their hash."""

    __slots__ = ("content", "sha256")

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.sha256 = hashlib.sha256(content).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blob) and other.sha256 == self.sha256

    def __hash__(self) -> int:
        return hash(self.sha256)


def name_key(name: str) -> str:
    """The same for “Süd”, “SÜD” and “Süd.”, however the ü is encoded."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("\0", "").split()).removesuffix(".")


R = TypeVar("R", bound=Record)


def by_id(records: Iterable[R], record_id: str) -> R | None:
    return next((record for record in records if record.id == record_id), None) if record_id else None
