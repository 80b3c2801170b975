"""What a column's title says: for certain by the documented spellings, or as a hint that its content must bear out."""

import re
from functools import lru_cache

from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.settings import DOSE_SPELLINGS
from noise_desk.readers.sheets.values import letters_of
from noise_desk.readers.table.account import Basis, Column, Reason
from noise_desk.readers.table.roles import DOSE_FIELDS, UNIT_HOURS, Role

_LONGEST_TITLE = 120
_DURATION = r"(?:hours|stunden|(?:task|taetigkeits?|expositions|einwirk)?(?:duration|dauer)(?:perday|protag|jetag)?|tm)"
_LEVEL = (
    r"(?:lp?aeq[tm]{0,2}|leqa?|level|soundlevel|noiselevel|pegel|messwert|schallpegel|laermpegel"
    r"|mittelungspegel|(?:aequivalenter)?dauerschallpegel)"
)
_SPELLINGS = {
    Role.WORKPLACE: r"workplace|workstation|arbeitsplatz|arbeitsbereich",
    Role.AREA: r"area|bereich|abteilung|department",
    Role.STRATEGY: r"(?:measurement)?strategy|(?:mess)?strategie",
    Role.TASK: r"tasks?|taskname|activity|(?:teil)?ta?e?tigkeit(?:en)?|aufgabe",
    Role.HOURS_MIN: rf"{_DURATION}(?:min(?:imum|imal)?|von|from)|"
    rf"(?:min(?:imum|imale)?|mindest|kuerzeste|shortest){_DURATION}|shortest",
    Role.HOURS_MAX: rf"{_DURATION}(?:max(?:imum|imal)?|bis|to)|"
    rf"(?:max(?:imum|imale)?|hoechst|laengste|longest){_DURATION}|longest",
    Role.HOURS: rf"{_DURATION}|expositionszeit|einwirkzeit|exposuretime",
    Role.LEVEL: rf"{_LEVEL}(?:laeq)?|(?:{_LEVEL}|messung|reading)\d{{1,2}}",
    Role.PEAK: r"lp?cp(?:ea)?k(?:max)?|lp(?:ea)?kc?|c?peak(?:c|level)?|spitzen(?:schalldruck)?pegel(?:lcpeak)?|spitze",
    Role.MINUTES: r"minutes|minuten|messdauer|messzeit|length|measur(?:ement|ing)(?:duration|time|length)",
    Role.INSTRUMENT: r"instrument|meter|(?:mess)?gera?e?t|geraeteklasse|instrumentclass",
    Role.WORKER: r"worker|employee|person|mitarbeiter(?:in)?|mitarbeitende|beschaeftigter?",
    Role.GROUP_SIZE: r"groupsize|gruppengroe?(?:ss)?e",
    Role.WORKING_DAY: r"workingday|arbeitstag|arbeitszeit|schichtdauer|te",
    Role.DATE: r"date|(?:mess)?datum",
    Role.START: r"start(?:time|zeit)?|beginn|uhrzeit",
    Role.POSITION: r"(?:microphone|mikro(?:f|ph)on)?position",
    Role.NOTE: r"notes?|comments?|remarks?|bemerkung(?:en)?|notiz|anmerkung|kommentar",
}
_SPELLINGS |= {role: DOSE_SPELLINGS[name] for role, name in DOSE_FIELDS.items()}
_DECIBEL_UNIT = re.compile(r"(?:\bin )?(?<![a-z])db ?(?:\(([acz])\)|([acz])\b|\b)")
_TIME_UNIT = re.compile(r"[(\[] ?(?:in )?([a-z:]+)\.? ?[)\]]|(?:\bin |/ ?)([a-z:]+)\.?$|[ _]([a-z:]+)\.?$")
_UNIT_WORD = re.compile(
    r"%|prozent|per ?cent|\b(?:hh?:mm|mm?:ss|h|hrs?|hours|std|mins?|minutes|sek|secs?|seconds)\b|stunden"
    r"|minuten|sekunden|[(\[]s[)\]]|\bin s\b"
)

# The first that fits holds.
_NUMBER_HINTS: dict[Role | Reason, str] = {
    Reason.CALIBRATION: r"[ck]alib|\b[ck]al\b",
    Reason.LIMIT: r"\bsoll|ausloese|grenzw|richtw|limit|action|\b[ul]?[eo]?a[vw]\b",
    Reason.OTHER_QUANTITY: r"\bl ?p?[az] ?p(?:ea)?k|\bl ?p?[acz]? ?[fsi]? ?(?:max|min)|\bl ?p?[cz] ?eq"
    r"|\bl ?ai ?eq|laeq ?i\b|laft|\bl ?a?f? ?(?:10|50|9[059])\b|\blae\b|\bsel\b|\d ?k?hz|\bhz\b|maximalp"
    r"|^m(?:ax|in)\w*\.?\W+(?:in )?db"
    r"|hintergrund|grundger|fremdger|background|ambient|\bohr\b|\bear\b|restpegel|daemm|attenuat|\bsnr\b"
    r"|leistung|\blwa\b|unsicher|uncertain|abw|\bsd\b|deviat|streu|differen|delta|spannw|gehoerschutz|protect"
    r"|muff|plug|stoepsel|kapselg|\bgs\b"
    r"|\blavg",
    Role.PEAK: r"peak|spitze|\bl ?p?c? ?pk",
    Reason.RESULT: r"\bl ?a?,? ?ex(?:\b|\d)|\bl ?ep ?,? ?[dw]|\blr\b|tages.*(?:pegel|expos.*db)|beurteilungs"
    r"|teil(?:pegel|expos)|beitrag|contribut|partial|punkte\b|points|\bdos(?:is|e)\b|laermdosis|energie"
    r"|energy|10 ?\^|pa2|\btwa\b",
    Role.GROUP_SIZE: r"^(?:anz|zahl).*(?:mitarb|person|besch|expon|\bma\b)|(?:no|number).* of (?:work|empl|peop"
    r"|staff|pers|oper)|headcount|(?:mitarbeiter|personen|beschaeftigten)(?:an)?zahl|^(?:personen|exponierte"
    r"|koepfe|people|staff)$",
    Reason.NO_BEARING: r"\b(?:nr|no|lfd|id|pos|kw|jahr|year)\b|#|nummer|temp(?:\b|er)|°|feucht|humid|wind"
    r"|luftdruck|kost"
    r"|cost|preis|€|£|\beur\b|\bchf\b|baujahr|abstand|entfern|hoehe|distance|height|klasse|class|prio|(?:zahl"
    r"|number).*(?:mess|read|sampl)|drehzahl",
    Role.MINUTES: r"mess\w*(?:dauer|zeit)|dauer.*mess|laufzeit|trage(?:dauer|zeit)|run ?time|elapsed|aufzeichn"
    r"|(?:meas|sampl|logg?)\w*\.? ?(?:dur|time|per|len)|\bt ?mess",
    Role.WORKING_DAY: r"^(?!.*(?:anteil|%|\bpro\b|\bje\b|\bper\b|/ ?s))(?:.*schicht ?(?:laenge|dauer|zeit)"
    r"|.*shift (?:len|dur|h)|.*arbeitszeit|.*working (?:day|time|hours)|schicht\W+(?:h|std)|shift\W+h)",
    Role.START: r"^(?:\w+ )?(?:von|ab|from)\b|beginn|anfang|start|\bon$",
    Role.END: r"^(?:\w+ )?(?:bis|to|until)\b|ende\b|\bend\b|schluss|stop|finish|\boff$",
    Role.COUNT: r"^(?:x ?)?(?:pro|je|per|/) ?(?:tag|schicht|day|shift)$|faktor|factor|anzahl|\banz\b|haeufig"
    r"|wie oft|\bmal\b|vorgaenge|zyklen|takte|stueck(?:zahl|e?\b(?!.*(?:min|sek"
    r"|\bs\b)))|wiederhol|einsaetze|count|times|frequen|cycles|number of|\bqty|^[nx]\b",
    Role.LEVEL: r"l ?p?a? ?,? ?eq|pegel|level|\bdba?\b|\blaut|loud|^(?:laerm|noise)$|messung|messwert|reading"
    r"|\bl ?p?a\b|niveau",
    Role.HOURS: r"dauer|zeit|duration|time|dur[eé]e|anteil|share|einwirk|expos|aufenthalt|^t ?[im]?\b|wie lang"
    r"|how long|^\W*(?:h|std|stunden|hrs?|hours|mins?|minuten|minutes|%|prozent)(?:\W*$|\W+(?:pro|je|per|am|a"
    r"|der|of|tag|d|day|schicht|shift|wo\w*|week)\b)",
}
_TEXT_HINTS: dict[Role | Reason, str] = {
    Reason.NO_BEARING: r"wetter|weather|defender|badge|\bref\b|schutz|protect|\bp(?:sa|pe)\b|massnahm|action"
    r"|control|pruefer|gemessen|measured|assessor|unterschr|serien|serial|datei|file|foto|photo|wochentag"
    r"|^(?:mess)?tag$|^day$|bewert|beurteil|ergebnis|result|status|ampel|einheit|\bunit\b|[ck]alib|herstell"
    r"|\blfd|^(?:nr|no|id)\b|^schicht$|^shift$|vorsorge|kennzeich|verantw|termin|risi?k|\bart\b|charakt"
    r"|impuls|laermbereich|gueltig|werten|valid|ueberschr|exceed",
    Role.NOTE: r"bemerk|anmerk|\bbem\b|hinweis|komment|notiz|comment|remark|\bnotes?\b|besonderh",
    Role.INSTRUMENT: r"messger|pegelmess|dos[ie]meter|instrument|\bmeter\b|\bslm\b",
    Role.WORKPLACE: r"gruppe|group|team|beruf|\bjob\b(?! ?step)|funktion|\brole\b|occupation|trade|gewerk|kolonne"
    r"|crew|arbeitspl|workplace|\b(?:seg|heg|ap)\b|^stelle|profil",
    Role.AREA: r"bereich|abteil|\babt\b|halle|\barea\b|\bdep(?:t|art)|section|\bwerk\b|standort|gebaeude|\bsite\b"
    r"|kostenst",
    Role.TASK: r"ta?e?tigk|arbeits(?:gang|schritt|vorg|ablauf)|^arbeit\b|schritt|\bstep\b|vorgang|aufgabe|task"
    r"|activit|operation\b|pro[cz]ess|maschine|machine|anlage|quelle|source|werkzeug|\btool|arbeitsmittel"
    r"|equipment|beschreib|bezeichn|descript|^was\b|^what\b",
    Role.WORKER: r"name|mitarb|\bma\b|person|traeger|proband|worker|employee|operator|wearer|worn by|bediener|^wer\b"
    r"|^who\b|kuerzel",
    Role.POSITION: r"mess(?:ort|punkt|stelle|platz)|\bmp\b|^ort\b|position|location|mikro",
}


@lru_cache(maxsize=4096)
def words_of(title: str) -> str:
    return values.tidy(title[:_LONGEST_TITLE]).translate(values.UMLAUTS).replace("_", " ")


def dose_roles_for(title: str) -> tuple[Role, ...]:
    """What a title can mean that names a dose or an Lavg, but not its threshold."""
    if re.search(r"\blavg\b", words := words_of(title)):
        return Role.LAVG_80, Role.LAVG_90
    return (Role.DOSE_80, Role.DOSE_90, Role.NIOSH_DOSE) if re.search(r"\bdos(?:e|is)\b", words) else ()


def names_a_summary(text: str) -> bool:
    words = r"summe|sum|total|gesamt|mittel(?:wert)?|durchschnitt|mean|average|ergebnis|result|lex8h"
    return len(text) < 20 and bool(re.fullmatch(words, letters_of(text)))


def recognise(title: str) -> Column:
    role, unit, clock_unit = _recognised(title)
    return Column(role, title, unit, clock_unit, Basis.TITLE if role else Basis.CONTENT)


@lru_cache(maxsize=4096)
def _recognised(title: str) -> tuple[Role | None, str, float]:
    unit, clock_unit = unit_in(title)
    if not title or len(title) > _LONGEST_TITLE or title[0].isdigit():
        return None, unit, clock_unit
    text, weighting = values.tidy(title), None
    if decibels := _DECIBEL_UNIT.search(text.replace("_", " ")):
        weighting = decibels[1] or decibels[2]
        text = text[: decibels.start()] + text[decibels.end() :]
        if weighting == "a" and not letters_of(text):
            return Role.LEVEL, "", clock_unit
    # "Dauer min" is the shortest duration; "Dauer (min)" and "Dauer in min" are in minutes.
    if (found := _TIME_UNIT.search(text)) and not (found[3] == "min" and _role_of(text) is Role.HOURS_MIN):
        named = _unit_of(found[1] or found[2] or found[3])
        if named[0] and letters_of(rest := text[: found.start()] + text[found.end() :]):
            return _fitting(_role_of(rest), weighting), *named
    role = _fitting(_role_of(text), weighting)
    return role, "" if role is Role.HOURS_MIN and unit == "min" else unit, clock_unit


def _fitting(role: Role | None, weighting: str | None) -> Role | None:
    return role if not weighting or (role, weighting) in ((Role.LEVEL, "a"), (Role.PEAK, "c")) else None


def _role_of(text: str) -> Role | None:
    letters = letters_of(text)
    return next((role for role, spellings in _SPELLINGS.items() if re.fullmatch(spellings, letters)), None)


def _unit_of(word: str) -> tuple[str, float]:
    size = values.unit_named(word.partition(":")[0].replace("hh", "h").replace("mm", "m"))
    unit = next((name for name, each in UNIT_HOURS.items() if each == size), "")
    return unit, size if size and ":" in word else values.HOURS


def unit_in(title: str) -> tuple[str, float]:
    """The unit of a bare number, and that of the part before a single colon. “8-h-Schicht” names neither."""
    words = _UNIT_WORD.findall(re.sub(r"\d[ -]?(?:h|std|stunden|hours?|min)\b", "", words_of(title)))
    if any(word == "%" or word.startswith("p") for word in words):
        return "%", values.HOURS
    if len(words) == 2 and re.search(r"(?:h|std|stunden)\.? ?: ?min", words_of(title)):
        return "h", values.HOURS
    if len(words) == 2 and re.search(r"min\.? ?: ?se", words_of(title)):
        return "min", values.MINUTES
    return _unit_of(words[-1].strip("()[]").removeprefix("in ")) if words else ("", values.HOURS)


def unit_words_removed(title: str) -> str:
    return letters_of(_UNIT_WORD.sub("", words_of(title)))


def without_unit(title: str) -> str:
    return re.sub(r"\s*(?:[(\[][^()\[\]]*[)\]]|(?:\bin |/ ?|\s)(?:h|min|Std\.?|%))\s*$", "", title).strip() or title


@lru_cache(maxsize=4096)
def hint_in(title: str, holds_text: bool) -> Role | Reason | None:
    words = words_of(title)
    hints = _TEXT_HINTS if holds_text else _NUMBER_HINTS
    hint = next((meaning for meaning, pattern in hints.items() if re.search(pattern, words)), None)
    if (
        not holds_text
        and hint in (None, Role.COUNT)
        and unit_in(title)[0]
        and not re.search(r"/ ?h\b|(?:pro|je|per) (?:st(?:d|unde)|h|min)", words)
    ):
        return Role.HOURS
    if (
        not holds_text
        and hint is None
        and re.search(r"\w(?: ?/ ?| (?:pro|je|per|am) )(?:tag|schicht|day|shift)$", words)
    ):
        return Role.COUNT
    if (
        holds_text
        and hint is Role.WORKPLACE
        and re.search(r"(?:maschine|machine|ta?e?tigkeit|task)\b(?! ?-)(?! group)", words)
    ):
        return Role.TASK  # “Machine / job”; if it fills no day, it is still tried as the workplace
    decibels = _DECIBEL_UNIT.search(words)
    if decibels and hint in (Role.LEVEL, Role.PEAK) and not _fitting(Role(hint), decibels[1] or decibels[2]):
        return Reason.OTHER_QUANTITY
    return Role.LEVEL if decibels and isinstance(hint, Role) and hint is not Role.PEAK and not holds_text else hint


def is_known(title: str) -> bool:
    return bool(title) and any((_recognised(title)[0], hint_in(title, True), hint_in(title, False)))


def names_a_level(title: str) -> bool:
    return bool(title) and Role.LEVEL in (_recognised(title)[0], hint_in(title, False))


def may_be_the_level(title: str, reason: Reason | None) -> bool:
    """For want of a better column. “At the ear” may mean the microphone's place, or under a protector."""
    if reason is Reason.OTHER_QUANTITY:
        return bool(re.search(r"\b(?:ohr|ear)\b|schutz|protect", words_of(title)))
    return reason is Reason.RESULT or not hint_in(title, holds_text=False)


def has_level_word(title: str) -> bool:
    """Whatever else it says, as in “Messung Nr. 2”."""
    return bool(re.search(_NUMBER_HINTS[Role.LEVEL], words_of(title)))


def is_at_the_open_ear(title: str) -> bool:
    rest, count = re.subn(r"\b(?:ohr|ear)\b", "", words_of(title))
    return (
        bool(count)
        and hint_in(rest, False) is Role.LEVEL
        and not re.search(r"\b(?:mit|unter|with|under)\b|['′’]", rest)
    )
