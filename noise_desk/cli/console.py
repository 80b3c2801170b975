"""Output for consoles that cannot print σ."""

import codecs
import io
import sys
import unicodedata

_SPELLED = {
    "σ": "sigma",
    "α": "alpha",
    "β": "beta",
    "ν": "nu",
    "χ": "chi",
    "φ": "phi",
    "Δ": "Delta",
    "√": "sqrt",
    "∞": "inf",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "→": "->",
    "°": " deg",
    "§": "Par.",
    "×": "x",
    "′": "'",
    "✓": "+",
    "△": "!",
    "▲": "!!",
    "■": "=",
    "◆": "!",
    "·": "|",
    "ä": "ae",
    "ö": "oe",
    "ü": "ue",
    "Ä": "Ae",
    "Ö": "Oe",
    "Ü": "Ue",
    "ß": "ss",
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("„“”", '"'),
}
_SPELL_OUT = "noise-desk-spell-out"


def _spelled(character: str) -> str:
    return _SPELLED.get(character) or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def prepare_streams(is_json: bool) -> None:
    """JSON is UTF-8 everywhere. Text keeps the console's encoding, and spells out what that lacks."""
    codecs.register_error(_SPELL_OUT, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8" if is_json and stream is sys.stdout else None, errors=_SPELL_OUT)
