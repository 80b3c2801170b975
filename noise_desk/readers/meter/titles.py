"""What a column's title, or a name in a summary, says about its content."""

import re
from enum import Enum, auto
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.values import letters_of


class Kind(Enum):
    LEVEL = auto()
    PEAK = auto()
    DATE = auto()
    TIME = auto()
    END_DATE = auto()
    END_TIME = auto()
    DURATION = auto()
    OVERLOAD = auto()
    MARKER = auto()
    NAME = auto()
    SOURCE = auto()  # the meter or the wearer, whose rows may be mixed with those of others
    UNKNOWN_PEAK = auto()
    EVENT = auto()  # Start, Stop, Pause


class Title(Struct, frozen=True):
    text: str
    kind: Kind | None = None
    weighting: str = ""  # a, c, z, or not stated
    interval_s: float | None = None  # LAeq,1s; 0 for _dt: whatever the log's interval is
    is_running: bool = False
    is_sampled: bool = False  # a momentary level, not an Leq
    is_corrected: bool = False  # LAeq+k1: the meter has added an offset
    unit_s: float | None = None  # of a bare number in a time column
    parts: tuple[int, ...] = ()  # the columns that a stamp is spread over, or that of a level's unit


_UNIT = re.compile(r"(?:\bin )?(?<![a-z])db(?: ?[(\[-] ?([acz])\b[)\]]?|([acz])\b| ([acz])$|\b)(?: ?re\.? ?20 ?.pa)?")
_WEIGHTED = re.compile(r"\b([acz])[ -](?:weighted|bewertet\w*)|\(([acz])(?:,[^)]*)?\)")
_CHANNEL = r"(?:main|(?:ch|channel|kanal|p|profile?|mic|dosimeter)\d|slm|broadband|breitband|overall|max)*"
_SPAN = r"(?P<span>t|t?dt|th|\d+(?:ms|s|se[ck]|min|m|h)|intervall?|short|log|total|gesamt|run(?:ning)?|[ck]um\w*)?"
_LEVEL = re.compile(
    rf"{_CHANNEL}(?:(?:soundlevel|pegel|mittelungspegel)?lp?(?P<a>[acz])?[fs]?[eä]q(?P<b>[acz])?"
    rf"|(?P<words>mittelungspegel|"
    rf"(?:aequivalenter)?dauerschallpegel|equivalent(?:continuous)?(?:sound)?level)|l(?P<c>a)(?:t|(?=\d+(?:ms"
    rf"|s|min|h)))){_SPAN}{_CHANNEL}"
)
_SAMPLED = re.compile(
    r"l(?P<a>[acz])[fs](?:p|inst)?|lp(?P<b>[acz])?|spl|(?:sound|noise)?level|(?:schall|laerm)?pegel|value"
    r"|(?:mess)?wert|"
)
_PEAK = re.compile(
    rf"{_CHANNEL}(?:l?p?(?P<a>[acz])?p(?:ea)?k"
    rf"|spitzen(?:schalldruck)?pegel)(?:level)?(?P<b>[acz])?(?:max)?{_SPAN}{_CHANNEL}"
)
_CLOCK = r"(?:date)?(?:and)?time(?:stamp)?(?:date)?|(?:datum)?(?:und)?(?:uhr)?zeit(?:stempel|punkt)?|heure"
_OTHERS = {
    Kind.END_DATE: r"(?:stopp?|ende?)(?:date|datum)",
    Kind.END_TIME: rf"(?:period|interval|mess)?(?:stopp?|ende?)(?:{_CLOCK})?|bis|to",
    Kind.DATE: r"(?:start|mess)?(?:date|datum)",
    Kind.TIME: rf"(?:local|log|period|interval|mess(?=b))?(?:(?:start|beginn?)(?:{_CLOCK})?|{_CLOCK})"
    r"(?:local|utc)?|von|from|t",
    Kind.DURATION: r"(?:measurement|meas|run|interval|total)?duration|(?:mess)?dauer|elapsed(?:time)?"
    r"|(?:mess|lauf)zeit"
    r"|(?:measurement|measuring|meas|run|integration)time|verstrichenezeit|length|intervall?|period|seconds|sekunden",
    Kind.OVERLOAD: r"(?:momentary)?over(?:load(?:ed|flag|count)?|range)?|ovl?d?|ol|uebersteuer(?:ung|t)",
    Kind.MARKER: r"exclude[d]?|ausschl\w*|mark(?:er|ers|ierung)\d*|paused?|invalid|ungueltig",
    Kind.NAME: r"(?:project|projekt|file|datei|measurement|session|mess)?name"
    r"|measurement(?:id)?|messung|session|file|datei",
    Kind.SOURCE: r"(?:serial|serien)(?:number|nummer|no|nr)?|sn|(?:device|meter|instrument|geraete?|badge"
    r"|dosimeter)(?:id|no|nr)?"
    r"|worker|employee|wearer|person|mitarbeiter(?:in)?|traeger|channel|kanal",
    Kind.EVENT: r"recordtype",
}
_FORMAT = re.compile(r"[(\[][^)\]]*[)\]]|\b(?:h+:mm|yyyy|dd[./]|tt\.)\S*")
_TIME_UNIT = re.compile(r"(?:[(\[/_]|\bin | ) ?(ms|s|sec|sek|seconds|sekunden|min|minutes|minuten|h|hours|mm(?=:ss))\b")
_MAY_BE_PEAK = re.compile(r"peak|spitze|crête|(?<![a-z])l?[a-z]?pk")
_ABOUT_A_PEAK = re.compile(r"time|zeit|date|count|anzahl|weight|bewert|exceed|over|thresh|range|>")
_LONGEST_TITLE = 80


def seconds_per(word: str) -> float:
    return 0.001 if word == "ms" else round(3600 * (values.unit_named(word.replace("mm", "m")) or 0))


@lru_cache(maxsize=4096)
def recognise(text: str) -> Title:
    plain = values.tidy(text[: _LONGEST_TITLE + 1]).replace("ω", "")
    plain = re.sub(r"(?<=[a-z])-[1-4]$", "", plain)  # the number of a dosimeter's channel
    if not plain or len(plain) > _LONGEST_TITLE or plain[0].isdigit():
        return Title(text)
    unit = _TIME_UNIT.search(plain)
    bare = _FORMAT.sub("", plain[: unit.start()] if unit and plain[unit.start()] not in "([" else plain)
    for kind, spellings in _OTHERS.items():
        if re.fullmatch(spellings, letters_of(bare)):
            return Title(text, kind, unit_s=seconds_per(unit[1]) if unit else None)
    plain, corrections = re.subn(r" ?\+ ?k[12it]?\b", "", plain.replace("dbdb", "db"))
    title = _level_title(text, re.sub(r" ?[+&] ?(?:time|zeit)$", "", plain).replace("_", " "))
    if title.kind is None and _MAY_BE_PEAK.search(plain) and not _ABOUT_A_PEAK.search(plain):
        return Title(text, Kind.UNKNOWN_PEAK)
    return replace(title, is_corrected=bool(corrections))


def _level_title(text: str, plain: str) -> Title:
    stated = [
        letter for pattern in (_UNIT, _WEIGHTED) for found in pattern.findall(plain) for letter in found if letter
    ]
    has_unit = bool(_UNIT.search(plain))
    letters = letters_of(_WEIGHTED.sub("", _UNIT.sub("", plain)))
    for kind, pattern in ((Kind.LEVEL, _LEVEL), (Kind.PEAK, _PEAK), (Kind.LEVEL, _SAMPLED)):
        found = pattern.fullmatch(letters)
        if found is None or (pattern is _SAMPLED and not has_unit and not letters.startswith(("l", "s"))):
            continue
        parts = found.groupdict()
        span, is_max = parts.get("span") or "", kind is Kind.LEVEL and "max" in letters
        if is_max or not (letters or stated):
            break
        length = re.fullmatch(r"(\d+)(\w+)", span)
        return Title(
            text,
            kind,
            parts["a"] or parts["b"] or parts.get("c") or next(iter(stated), ""),
            int(length[1]) * seconds_per(length[2])
            if length
            else 0
            if span.endswith("dt") or span.startswith("int")
            else None,
            is_running=span.startswith(("total", "gesamt", "run", "cum", "kum")) or "overall" in letters,
            is_sampled=pattern is _SAMPLED,
        )
    return Title(text)
