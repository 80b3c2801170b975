"""What an export says about the meter, its calibration and its settings."""

import re
from collections.abc import Sequence

from msgspec import Struct

from noise_desk.readers.sheets.settings import stated_beside
from noise_desk.readers.sheets.values import letters_of

_MODEL = (
    r"(?:instrument|meter|device)?model|(?:instrument|meter|device)type|modell|device(?:info|name)?|instrument"
    r"|(?:mess)?geraet(?:etyp)?|meter"
)
_SERIAL = r"(?:instrument|meter|device)?(?:serial(?:number|no)?|serien(?:nummer|nr)|sn|sno)"
_BEFORE = r"(?:pre(?:run)?|before|vor)(?:der)?[ck]al\w*|[ck]al\w*?(?:before|pre|start|vorher|vor\w*)"
_AFTER = r"(?:post(?:run)?|after|nach)(?:der)?[ck]al\w*|[ck]al\w*?(?:after|post|end|nachher|nach\w*)"
_CALIBRATOR_LEVEL = re.compile(r"((?:9\d|1[012]\d)(?:[.,]\d+)?) ?(?:db.*)?", re.IGNORECASE)
_SERIAL_IN_TEXT = re.compile(r"[,;(]? ?\b(?:sno|s/n|sn|serial(?: no| number)?)\b[.:]? ?([\w-]+).*", re.IGNORECASE)
_CALIBRATED = re.compile(r"(?:user |last )?(?:pre-?)?[ck]alibr\w+\W+\d[\d./-]{7,9}(?: +\d\d:\d\d)?", re.IGNORECASE)


class Device(Struct, frozen=True):
    model: str = ""
    serial: str = ""
    before_db: float | None = None
    after_db: float | None = None
    calibration: str = ""  # as the export words it, where it gives no levels


def device_of(rows: Sequence[Sequence[str]]) -> Device:
    model, serial = stated_beside(rows, _MODEL), stated_beside(rows, _SERIAL)
    if model and re.fullmatch(_SERIAL, letters_of(model[0][:60])):  # titles, with the meter in the next row
        model = stated_beside(rows, "meter")
        serial = model[1:]
    name = model[0][:120] if model else ""
    within = _SERIAL_IN_TEXT.search(name)
    before_db, after_db = (
        next(
            (
                float(found[1].replace(",", "."))
                for each in stated_beside(rows, words)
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
