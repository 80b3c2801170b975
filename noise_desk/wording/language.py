"""A language as an object, so that a protocol's language is independent of the window's."""

import datetime
import gettext
import os
import sys
from collections.abc import Iterable
from functools import cache

from noise_desk.core.rounding import round_half_up
from noise_desk.resources import resource

LANGUAGE_NAMES = {"de": "Deutsch", "en": "English"}
UNKNOWN = "–"
_NO_BREAK = "\u00a0"
_WINDOWS_GERMAN = 0x07


Wording = str | tuple[str, str]  # what is the case, and what to do


def phrase(message: str) -> str:
    """Marks a text for the catalogue where it is translated later, by `Language.say`."""
    return message


class Language:
    def __init__(self, code: str, is_record: bool = False) -> None:
        self.code, self.is_record = code, is_record
        self._decimal_mark = "," if code == "de" else "."
        self.thousands_mark = "." if code == "de" else ","  # which Noise Desk itself never writes
        self.catalogue = gettext.translation("noise_desk", resource("locale"), [code], fallback=True)

    def say(self, message: str, /, **values: object) -> str:
        return self.catalogue.gettext(message).format(**values) if message else ""

    @property
    def for_record(self) -> "Language":
        """A signed document says what was the case. What to do about it is for the screen."""
        return Language(self.code, is_record=True)

    def advised(self, case: str, advice: str) -> str:
        return case if self.is_record else f"{case} {advice}"

    def count(self, singular: str, plural: str, n: int, /, **values: object) -> str:
        return self.catalogue.ngettext(singular, plural, n).format(n=n, **values)

    def listing(self, items: Iterable[str]) -> str:
        *first, last = items
        return self.say("{first} and {last}", first=", ".join(first), last=last) if first else last

    def number(self, value: float | None, decimals: int = 1) -> str:
        if value is None:
            return UNKNOWN
        return self.notation(f"{round_half_up(value, decimals):.{decimals}f}")

    def exact(self, value: float | None, least_decimals: int = 0) -> str:
        """An input, with the digits that it was given."""
        if value is None:
            return UNKNOWN
        text = f"{value:.10g}"
        if "e" in text or "n" in text or len(text.partition(".")[2]) >= least_decimals:
            return text.replace(".", self._decimal_mark)
        return self.number(value, least_decimals)

    def notation(self, text: str) -> str:
        """Figures that are written with a decimal point, in this language's notation."""
        return text.replace(".", self._decimal_mark).replace("-", "−")

    def quantity(self, value: float | None, unit: str, decimals: int = 1) -> str:
        return UNKNOWN if value is None else f"{self.number(value, decimals)}{_NO_BREAK}{unit}"

    def percent(self, share: float | None, decimals: int = 0) -> str:
        if share is not None and share > 0 and round_half_up(100 * share, decimals) == 0:
            return "<" + _NO_BREAK + self.quantity(10**-decimals, "%", decimals)
        return self.quantity(None if share is None else 100 * share, "%", decimals)

    def duration(self, hours: float | None) -> str:
        """1:30 h, 45 min or 20 s; seconds show only where there are any."""
        if hours is None:
            return UNKNOWN
        if not 0 <= hours < 1e6:
            return f"{self.exact(hours)}{_NO_BREAK}h"
        if 0 < hours < 1 / 60:
            return f"{self.exact(round_half_up(3600 * hours, 3))}{_NO_BREAK}s"
        minutes, seconds = divmod(int(round_half_up(3600 * hours, 0)), 60)
        tail = f":{seconds:02}" if seconds else ""
        if minutes < 60:
            return f"{minutes}{tail}{_NO_BREAK}min"
        return f"{minutes // 60}:{minutes % 60:02}{tail}{_NO_BREAK}h"

    def date(self, day: datetime.date | None) -> str:
        if day is None:
            return UNKNOWN
        return f"{day.day:02}.{day.month:02}.{day.year:04}" if self.code == "de" else day.isoformat()

    def time(self, moment: datetime.time | None) -> str:
        return UNKNOWN if moment is None else moment.isoformat("seconds" if moment.second else "minutes")


@cache
def language(code: str | None = None) -> Language:
    """German or English; without a code, by the system."""
    code = code or _system_code()
    if code not in LANGUAGE_NAMES:
        raise ValueError(f"the language is 'de' or 'en', not {code!r}")
    return Language(code)


def _system_code() -> str:
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if setting := os.environ.get(name):
            return "de" if setting.lower().startswith("de") else "en"
    if sys.platform == "win32":
        import ctypes

        return "de" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_GERMAN else "en"
    return "en"
