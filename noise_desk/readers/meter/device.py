"""What an export says about the meter, its calibration and its settings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from noise_desk.core.findings import Finding, Topic, warning
from noise_desk.readers.sheets.values import letters_of

_MODEL = (
    r"(?:instrument|meter|device)?model|(?:instrument|meter|device)type|modell|device(?:info|name)?|instrument"
    r"|(?:mess)?geraet(?:etyp)?|meter"
)
_SERIAL = r"(?:instrument|meter|device)?(?:serial(?:number|no)?|serien(?:nummer|nr)|sn|sno)"
_BEFORE = r"(?:pre(?:run)?|before|vor)(?:der)?[ck]al\w*|[ck]al\w*?(?:before|pre|start|vorher|vor\w*)"
_AFTER = r"(?:post(?:run)?|after|nach)(?:der)?[ck]al\w*|[ck]al\w*?(?:after|post|end|nachher|nach\w*)"
_EXCHANGE_RATE = r"exchange(?:rate)?|q(?:factor|faktor)?|halbierungsparameter|doublingrate|aequivalenzparameter|er"
_THRESHOLD = r"threshold(?:level)?|schwelle(?:nwert)?|schwellwert|cutoff"
_CALIBRATOR_LEVEL = re.compile(r"((?:9\d|1[012]\d)(?:[.,]\d+)?) ?(?:db.*)?", re.IGNORECASE)
_SERIAL_IN_TEXT = re.compile(r"[,;(]? ?\b(?:sno|s/n|sn|serial(?: no| number)?)\b[.:]? ?([\w-]+).*", re.IGNORECASE)
_CALIBRATED = re.compile(r"(?:user |last )?(?:pre-?)?[ck]alibr\w+\W+\d[\d./-]{7,9}(?: +\d\d:\d\d)?", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Device:
    model: str = ""
    serial: str = ""
    before_db: float | None = None
    after_db: float | None = None
    calibration: str = ""  # as the export words it, where it gives no levels


def _stated(rows: Sequence[Sequence[str]], spellings: str) -> list[str]:
    """The values beside the first name that fits."""
    for name, *others in filter(None, ([cell for cell in row if cell.strip("\0")] for row in rows)):
        if others and re.fullmatch(rf"(?:{spellings})(?:db)?", letters_of(name[:60])):
            return others
    return []


def device_of(rows: Sequence[Sequence[str]]) -> Device:
    model, serial = _stated(rows, _MODEL), _stated(rows, _SERIAL)
    if model and re.fullmatch(_SERIAL, letters_of(model[0][:60])):  # titles, with the meter in the next row
        model = _stated(rows, "meter")
        serial = model[1:]
    name = model[0][:120] if model else ""
    within = _SERIAL_IN_TEXT.search(name)
    before_db, after_db = (
        next(
            (
                float(found[1].replace(",", "."))
                for each in _stated(rows, words)
                if (found := _CALIBRATOR_LEVEL.fullmatch(each))
            ),
            None,
        )
        for words in (_BEFORE, _AFTER)
    )
    worded = (found[0] for row in rows if (found := _CALIBRATED.search(" ".join(row)[:300])))
    return Device(
        _SERIAL_IN_TEXT.sub("", name).strip(),
        serial[0][:60] if serial else within[1] if within else "",
        before_db,
        after_db,
        " ".join(next(worded, "").split()),
    )


def check_settings(rows: Sequence[Sequence[str]]) -> list[Finding]:
    """Several values side by side belong to virtual dosimeters, which run beside the LAeq."""
    rates, thresholds = (
        [
            float(found[0].replace(",", "."))
            for each in _stated(rows, words)
            if (found := re.match(r"\d+(?:[.,]\d+)?", each))
        ]
        for words in (_EXCHANGE_RATE, _THRESHOLD)
    )
    notes = [warning(Topic.LOG_EXCHANGE_RATE, value=rates[0])] if rates and 3 not in rates else []
    return notes + (
        [warning(Topic.LOG_THRESHOLD, value=thresholds[0])] if len(thresholds) == 1 and thresholds[0] else []
    )
