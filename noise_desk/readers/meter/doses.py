"""The doses that a dosimeter's summary states. One whose settings are not all known is not taken."""

import re
from collections.abc import Sequence

from noise_desk.core.exposure.dosing import SCALES
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.settings import DOSE_SPELLINGS, EXCHANGE_RATE, THRESHOLD, stated_beside

_CRITERION = r"criterion(?:level)?|kriteriums?(?:pegel)?"


def stated_doses(rows: Sequence[Sequence[str]]) -> dict[str, float]:
    """By a reading's field: from names that say the threshold, or from virtual dosimeters side by side."""
    found = {}
    for name, spelling in DOSE_SPELLINGS.items():
        if len(figures := _figures(stated_beside(rows, spelling))) == 1 and figures[0] is not None:
            found[name] = figures[0]
    settings = [_figures(stated_beside(rows, words)) for words in (_CRITERION, EXCHANGE_RATE, THRESHOLD)]
    for words, field_name in (("dos(?:e|is)", "dose_field"), ("lavg", "lavg_field")):
        figures = _figures(stated_beside(rows, words))
        for figure, *own in (
            zip(figures, *settings, strict=True) if {len(each) for each in settings} == {len(figures)} else ()
        ):
            for scale in SCALES:
                name = getattr(scale, field_name)
                if name and figure is not None and own == [scale.criterion_db, scale.exchange_db, scale.threshold_db]:
                    found.setdefault(name, figure)
    return found


def _figures(cells: Sequence[str]) -> list[float | None]:
    """A cell that holds only a unit has no place of its own."""
    texts = (re.sub(r"(?i)\s*(?:%|db\W*a?\W*)$", "", each.strip()) for each in cells)
    return [values.attempt(values.number, each) for each in texts if each]
