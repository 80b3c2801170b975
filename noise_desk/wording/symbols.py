"""Symbols are written plainly (LEX,8h) and get real subscripts where the medium has them."""

import html
import re

_SYMBOLS = re.compile(
    r"\b(?:(L′?)(A,EX,8h|EP,d|EX,8h,95%|EX,8h|EX,40h|Aeq|AIeq|r|Ceq|Cpeak)|(c)(1a|1b|1)|(u)(1a|1b|1|2|3)|(T)(e)|(K)(s|I|T)|(σ|s)(r|R|L|I))(?![^\W_²])"
)
_UNBROKEN = re.compile(r"(?<=\d) (?=dB|%)|(?<=ISO|DIN|VDI) (?=\d)|(?<=§) ")
_C1U1 = re.compile(r"\bc1u1\b")


class Verbatim(str):
    """A user's text: a worker called u2 is no symbol."""

    __slots__ = ()


def as_markup(text: str) -> str:
    """For Qt's rich text and reportlab. Whatever the text holds stays text."""
    if isinstance(text, Verbatim):
        return html.escape(text, quote=False).replace("\n", "<br/>")
    escaped = _C1U1.sub("c<sub>1</sub>u<sub>1</sub>", html.escape(_UNBROKEN.sub("\u00a0", text), quote=False))
    marked = _SYMBOLS.sub(lambda found: "{}<sub>{}</sub>".format(*filter(None, found.groups())), escaped)
    return marked.replace("\n", "<br/>")


def without_mark(text: str) -> str | None:
    """On paper a verdict starts with a mark, so that it survives a black-and-white copy. None: it has none."""
    return text[2:] if text[:1] in "✓?■△▲◆" and text[1:2].isspace() and not isinstance(text, Verbatim) else None
