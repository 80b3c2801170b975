"""The answers to a table's questions, as flags."""

import argparse
import codecs
from collections.abc import Iterator, Sequence

from noise_desk.core.records import name_key
from noise_desk.readers.table.account import HIDDEN_ROWS, Answers, Question, Use
from noise_desk.readers.table.left_out import offer_text
from noise_desk.readers.table.reading import Account
from noise_desk.readers.table.roles import meaning_coded
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal, shortened


def answers_of(options: argparse.Namespace) -> Answers:
    rows = {key: _use(use, tuple(Use)) for key, use in pairs_of("--row", options.row)}
    headers = {key: use for key, use in rows.items() if use is Use.HEADER and key.rpartition("!")[2].isdecimal()}
    return Answers(
        columns={key: meaning_coded(code) for key, code in pairs_of("--column", options.column)},
        rows={key: use for key, use in rows.items() if key not in headers},
        sheets={key: _use(use, (Use.USE, Use.IGNORE)) for key, use in pairs_of("--sheet", options.sheet)},
        header_rows={key.rpartition("!")[0]: int(key.rpartition("!")[2]) for key in headers},
        encoding=checked_encoding(options.encoding),
    )


def checked_encoding(name: str | None) -> str:
    try:
        b"a\0\0\0".decode(name or "utf-8")
    except (LookupError, UnicodeError):
        raise Refusal("“{text}” is no encoding. Try utf-8, cp1252 or cp1250.", text=shortened(name or "")) from None
    return codecs.lookup(name).name if name else ""


def pairs_of(flag: str, texts: Sequence[str] | None) -> Iterator[tuple[str, str]]:
    for text in texts or ():
        key, _, value = text.rpartition("=")
        if not key.strip():
            raise Refusal("{flag} needs a name, “=” and an answer, not “{text}”.", flag=flag, text=shortened(text))
        yield key.strip(), value.strip()


def _use(text: str, allowed: Sequence[Use]) -> Use:
    if (code := text.casefold().replace("_", "-")) not in allowed:
        raise Refusal("“{text}” is none of {choices}.", text=shortened(text), choices=", ".join(allowed))
    return Use(code)


def check_all_apply(answers: Answers, account: Account) -> None:
    """A mistyped answer must not pass for a given one."""
    known = {"--column": set(), "--row": set(), "--sheet": {each.sheet.name for each in account.ledgers}}
    for ledger in account.ledgers:
        names = [name for block in ledger.blocks for each in block.columns for name in (each.title, each.letter)]
        numbers = [
            HIDDEN_ROWS,
            *(str(ledger.sheet.row_number(at)) for at in range(len(ledger.sheet.rows) * bool(answers.rows))),
        ]
        known["--column"] |= {*names, *map(ledger.key, names)}
        known["--row"] |= {*numbers, *map(ledger.key, numbers)}
    for flag, keys in (("--column", answers.columns), ("--row", answers.rows), ("--sheet", answers.sheets)):
        present = set(map(name_key, known[flag]))
        if unknown := next((key for key in keys if name_key(key) not in present), None):
            raise Refusal("{flag}: the table has no “{name}”.", flag=flag, name=shortened(unknown))


def with_flags(question: Question) -> Refusal:
    def text(lang: Language) -> str:
        flags = [_flags(offer) for offer in question.offers]
        width = max(map(len, flags), default=0)
        lines = [
            f"  {flag:{width}}  {offer_text(offer, lang)}" for flag, offer in zip(flags, question.offers, strict=True)
        ]
        return "\n".join(
            [question.text(lang), *[lang.say("Put the table right, or answer with:")] * bool(lines), *lines]
        )

    return Refusal("{cause}", cause=text)


def _flags(offer: Answers) -> str:
    pairs = [("--column", key, meaning.code) for key, meaning in offer.columns.items()]
    pairs += [("--row", key, use) for key, use in offer.rows.items()]
    pairs += [("--sheet", key, use) for key, use in offer.sheets.items()]
    pairs += [("--row", f"{sheet}!{row}".lstrip("!"), Use.HEADER) for sheet, row in offer.header_rows.items()]
    return " ".join(f'{flag} "{shortened(key, 200)}={answer}"' for flag, key, answer in pairs)
