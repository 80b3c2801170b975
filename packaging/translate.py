"""Brings the German catalogue up to date with the source, compiles it, and lists what is untranslated."""

import ast
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[1]
CATALOGUE = ROOT / "resources/locale/de/LC_MESSAGES/noise_desk.po"
_TEXTS_PER_CALL = {"say": 1, "phrase": 1, "Refusal": 1, "Question": 1, "NoLevelColumn": 1, "count": 2}


def messages_in_source() -> list[str | tuple[str, ...]]:
    return list(dict.fromkeys(each for path in sorted((ROOT / "noise_desk").rglob("*.py")) for each in _messages(path)))


def _messages(path: Path) -> Iterator[str | tuple[str, ...]]:
    """Babel's extractor misses a call that is nested in another's arguments."""
    calls = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        wanted = _TEXTS_PER_CALL.get(getattr(call.func, "attr", getattr(call.func, "id", "")), 0)
        texts = [
            each.value for each in call.args[:wanted] if isinstance(each, ast.Constant) and isinstance(each.value, str)
        ]
        if texts and len(texts) == wanted:
            yield texts[0] if wanted == 1 else tuple(texts)


def read_catalogue() -> Catalog:
    with CATALOGUE.open("rb") as file:
        return read_po(file, "de")


def write_catalogue(old: Catalog) -> Catalog:
    new = Catalog("de", project="Noise Desk", header_comment="", fuzzy=False, creation_date=old.creation_date)
    for message in messages_in_source():
        known = old.get(message)
        is_same_kind = known is not None and known.pluralizable == isinstance(message, tuple)
        new.add(message, known.string if known and is_same_kind else None).flags.clear()
    with CATALOGUE.open("wb") as file:
        file.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(file, new, width=120, omit_header=True)
    with CATALOGUE.with_suffix(".mo").open("wb") as file:
        write_mo(file, new)
    return new


if __name__ == "__main__":
    for entry in write_catalogue(read_catalogue()):
        if entry.id and not (all(entry.string or [""]) if entry.pluralizable else entry.string):
            print("untranslated:", entry.id)
