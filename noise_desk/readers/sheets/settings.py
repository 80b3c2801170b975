"""Settings that a file states as names and values, and those among them that make a level no LAeq."""

import re
from collections.abc import Sequence

from noise_desk.core.findings import Finding, Topic, warning
from noise_desk.readers.sheets.values import letters_of

_EXCHANGE_RATE = r"exchange(?:rate)?|q(?:factor|faktor)?|halbierungsparameter|doublingrate|aequivalenzparameter|er"
_THRESHOLD = r"threshold(?:level)?|schwelle(?:nwert)?|schwellwert|cutoff"


def stated_beside(rows: Sequence[Sequence[str]], spellings: str) -> list[str]:
    """The values beside the first name that fits."""
    for name, *others in filter(None, ([cell for cell in row if cell.strip("\0")] for row in rows)):
        if others and re.fullmatch(rf"(?:{spellings})(?:db)?", letters_of(name[:60])):
            return others
    return []


def check_settings(rows: Sequence[Sequence[str]]) -> list[Finding]:
    """Several values side by side belong to virtual dosimeters, which run beside the LAeq."""
    rates, thresholds = (
        [
            float(found[0].replace(",", "."))
            for each in stated_beside(rows, words)
            if (found := re.match(r"\d+(?:[.,]\d+)?", each))
        ]
        for words in (_EXCHANGE_RATE, _THRESHOLD)
    )
    notes = [warning(Topic.LOG_EXCHANGE_RATE, value=rates[0])] if rates and 3 not in rates else []
    return notes + (
        [warning(Topic.LOG_THRESHOLD, value=thresholds[0])] if len(thresholds) == 1 and thresholds[0] else []
    )
