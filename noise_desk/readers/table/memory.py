"""Answers as text, to be kept for the next table of the same layout."""

import hashlib
import re
from collections.abc import Sequence

import msgspec

from noise_desk.core.records import name_key
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.sheets.source import ENCODINGS
from noise_desk.readers.table.account import Answers, Ledger, Use
from noise_desk.readers.table.header import header_index
from noise_desk.readers.table.roles import Meaning


class _Kept(msgspec.Struct):
    columns: dict[str, Meaning]
    sheets: dict[str, Use]
    rows: dict[str, Use]
    encoding: str
    day_first: bool | None


def layout_key(sheets: Sequence[Sheet]) -> str:
    """Empty without a header: two bare pastes of one width need not mean the same."""
    headers = {
        re.sub("[^\0-\x7f]", "", "\t".join(sheet.rows[index]).strip())  # the same in any code page
        for sheet in sheets
        if (index := header_index(sheet)) is not None
    }
    return hashlib.sha256("\n".join(sorted(headers)).encode()).hexdigest()[:20] if headers else ""


def as_text(answers: Answers, ledgers: Sequence[Ledger]) -> str:
    """Rows are kept by their label, since next month they stand elsewhere."""
    rows = dict(answers.earlier_rows)
    for ledger in ledgers if answers.rows else ():
        for index in range(len(ledger.sheet.rows)):
            if use := ledger.answer_for(index):
                rows[name_key(ledger.label(index))] = use
    kept = _Kept(dict(answers.columns), dict(answers.sheets), rows, answers.encoding, answers.day_first)
    return msgspec.json.encode(kept).decode() if any((*msgspec.structs.astuple(kept), kept.day_first is False)) else ""


def from_text(text: str) -> Answers | None:
    try:
        kept = msgspec.json.decode(text, type=_Kept)
    except msgspec.DecodeError:
        return None
    encoding = kept.encoding if kept.encoding in ENCODINGS else ""
    return Answers(
        kept.columns, sheets=kept.sheets, earlier_rows=kept.rows, encoding=encoding, day_first=kept.day_first
    )
