"""What the words in a row suggest. Most of them count only together with the row's figures."""

import re
from functools import lru_cache

from noise_desk.readers.sheets import values
from noise_desk.readers.table.account import Reason
from noise_desk.readers.table.roles import Role
from noise_desk.readers.table.titles import hint_in, names_a_summary, words_of

_SUGGESTIONS = {
    Reason.CALIBRATION: r"[ck]alib|\b[ck]al\b|pistonphon|pruef(?:ton|schall)|justier|referenzpegel|(?:field|pre"
    r"|post).?check",
    Reason.LIMIT: r"ausloese(?:wert|schw)|grenzwert|richtwert|sollwert|action (?:value|level)|\blimit"
    r"|\b(?:[ul]eav|elv|[ou]aw)\b",
    Reason.RESULT: r"\bl ?ex(?:\b|\d|,)|\bl ?ep ?,? ?d|expositionspegel|beurteilungspegel|tages\w*(?:wert|pegel)"
    r"|tages\W?(?:laerm)?(?:expos|belast|dosis)|ergebnis|result|daily (?:\w+ )?expos|exposure level",
    Reason.TOTAL: r"uebertrag\b|(?:carried|brought) forward|summe\b|\bsum\b|total\b|gesamt\b|gesamt(?:zeit|dauer"
    r"|pegel|wert|schicht|expos|belast)"
    r"|zusammen\b|overall|^[σ∑]",
    Reason.MEAN: r"mittel(?:wert\w*)?\b|mittelung|gemittelt|durchschnitt|^schnitt$|\bmean\b|average|\bavg\b|[ø⌀∅]"
    r"|\bmw\b|median|^(?:max|min)(?:\.|imum|imal\w*|\.? ?wert)?$|hoechstwert|abweichung|deviation"
    r"|\bstd\.? ?dev|\bstabw|spannweite|^anzahl|unsicherheit|uncertainty",
    Reason.OTHER_QUANTITY: r"hintergrund|grundger|fremdger|ruhepegel|background|ambient",
}
_SURE = re.compile(
    r"^uebertrag$|^(?:carried|brought) forward|ausloesewert|grenzwert\b|action (?:value|level)"
    r"|expositionspegel|^\W*l ?ex ?,? ?8|^(?:zwischen"
    r"|gesamt)?summe\b|^mittelwert\b"
)
_INVALID = re.compile(
    r"ungueltig|verworfen|fehlmessung|invalid|discard|\bvoid\b|rejected|gestrichen|storniert|unbrauchbar"
    r"|nicht (?:mit)?(?:ge|be|ver)?(?:wert|beruecks|wend|rechn|gueltig|zaehl)|(?:do )?not (?:use|count|valid)"
    r"|exclude"
)
_DISTURBANCE = re.compile(
    r"gestossen|anstoss|stoerger|gestoert|windger|ausreisser|untypisch|nicht (?:repr|typ)|fraglich|knock|bump"
    r"|wind noise|outlier|atypical|not (?:repr|typ)|\bvor (?:de[rm] )?(?:umbau|sanier|kapsel|einhaus"
    r"|massnahm)|\bbefore (?:the )?(?:refit|enclos|modif|treat)|veraltet|supersed"
)
_NAMES_A_TIME = re.compile(
    r"\d\d?\.\d\d?\.|\d{4}-\d\d|\d/\d\d?/|(?:mess)?tag \d|\d\. ?(?:mess)?tag|\bday \d|\bkw ?\d|woche|week"
    r"|mittag|morning|afternoon|(?:mon|diens|donners|frei)tag|mittwoch|(?:mon|tues|wednes|thurs|fri)day"
    r"|(?:frueh|spaet|nacht)schicht|(?:seite|blatt|page) \d|fortsetzung|continued|messreihe|pause"
)
_NUMBERED_READING = re.compile(
    r"(?:messung|messwert|reading|sample|probe|wiederholung|m) ?(?:nr\.? ?)?\d+|\d+\. ?(?:messung|messwert)"
)
_WORKING_DAY = r"schicht\w*|\w*arbeitszeit|arbeitstag|shift\w*|working (?:day|time|hours)"
_HOURS = r"\d\d?(?:[.,:]\d\d?)? ?-?(?:h\b|hrs?\b|std\b|stunden|hours?)(?: \d\d ?min)?|\d{3} ?min"


@lru_cache(maxsize=4096)
def suggestion(text: str) -> Reason | None:
    if not text or text[0].isdigit():
        return None
    return next((reason for reason, pattern in _SUGGESTIONS.items() if re.search(pattern, words_of(text))), None)


@lru_cache(maxsize=4096)
def surely_no_reading(text: str) -> bool:
    return (
        bool(text)
        and not text[0].isdigit()
        and (names_a_summary(text) or bool(_SURE.search(words_of(text)[:45])) or states_of_groups(text) is not None)
    )


def states_of_groups(text: str) -> Role | None:
    """A row of a matrix that gives each group's headcount or working day."""
    hint = hint_in(text, holds_text=False)
    is_plain = re.match(
        r"(?:eff\w*\.? )?(?:schicht|arbeitszeit|shift|working|anzahl|zahl|no\b|number|head|pers|mitarbeiter\w*zahl)",
        words_of(text),
    )
    return Role(hint) if hint in (Role.GROUP_SIZE, Role.WORKING_DAY) and is_plain else None


@lru_cache(maxsize=4096)
def doubts_validity(text: str) -> bool:
    return bool(_INVALID.search(words_of(text)))


def denies_validity(text: str) -> bool:
    """Beyond doubt, and of this row."""
    words = words_of(text)
    return any(_INVALID.match(part.strip()) for part in re.split(r"[,;:(]| [-–] ", words)) and not re.search(
        r"\d|\?|ersatz|wiederh|repeat|replac|vorher|erste|first", words
    )


@lru_cache(maxsize=4096)
def reports_a_disturbance(remark: str) -> bool:
    """Or a state of the workplace that is past. Whether the reading counts is the user's to say."""
    return bool(_DISTURBANCE.search(words_of(remark)))


def flags_as_invalid(title: str, text: str) -> bool:
    """A column of ticks: “gültig: nein”, or “verworfen: x”."""
    if doubts_validity(title) or re.search("ausschl|ausgeschl", words_of(title)):
        return words_of(text) in ("x", "ja", "j", "yes", "y", "true", "wahr")
    is_about_validity = re.search(
        r"^(?:messung )?(?:gueltig|valid|(?:ver|ge)?wert(?:en|bar|et)|beruecks|include|use\b)", words_of(title)
    )
    return bool(is_about_validity) and bool(re.match(r"(?:nein|n|no|false|falsch)\b", words_of(text)))


@lru_cache(maxsize=4096)
def names_a_portion(text: str) -> bool:
    return bool(re.match(r"\W*(?:davon|darin|darunter|hiervon|of which|thereof|incl)\b", words_of(text)))


def names_a_time(text: str) -> bool:
    return bool(_NAMES_A_TIME.search(words_of(text)))


def numbers_a_reading(text: str) -> bool:
    return bool(_NUMBERED_READING.fullmatch(words_of(text)))


def working_days_in(line: str) -> list[str]:
    """The lengths of a shift that a line of text states; the effective one, if it says which that is."""
    text = values.tidy(line[:600]).translate(values.UMLAUTS)
    text = re.sub(r"[(\[](h|std\.?|min)[)\]]\W*([\d.,]+)", r" \2 \1", text)
    text = re.sub(
        r"(schicht(?:dauer|laenge)|arbeitszeit|shift length)\W+(\d\d?(?:[.,]\d+)?|\d\d?:\d\d(?::00)?)\s*$",
        r"\1 \2 h",
        text,
    ).replace(":00:00", ":00")
    found = re.findall(
        rf"(eff\w*\.?|netto|net)?\W*(?:(?:{_WORKING_DAY})([^\d]{{0,30}}?)(?<![\d:.,-])({_HOURS})"
        rf"|(?<![\d:.,])({_HOURS})\W?(?:{_WORKING_DAY}))",
        text,
    )
    found = [each for each in found if not re.search("woche|week|pause|break", each[1])]
    effective = [each for each in found if each[0] or re.search("eff|net", each[1])]
    return list(dict.fromkeys((each[2] or each[3]).replace("-", " ") for each in effective or found))


def shift_period_in(line: str) -> str:
    found = re.search(
        rf"(?:{_WORKING_DAY})[^\d]{{0,20}}(\d\d?[:.]\d\d ?(?:[-–]|bis|to) ?\d\d?[:.]\d\d)", line[:600].casefold()
    )
    return found[1] if found else ""


def mentions_a_break(line: str) -> bool:
    return bool(
        re.search(
            r"(?:davon|abz\w*\.?|minus|less|of which|inkl\.?|incl\w*\.?).{0,20}(?:pause|break)", line[:600].casefold()
        )
    )
