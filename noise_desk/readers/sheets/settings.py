"""Settings that a file states as names and values, and those among them that make a level no LAeq."""

import re
from collections.abc import Sequence

from noise_desk.core.findings import Finding, Topic, warning
from noise_desk.readers.sheets.values import letters_of

EXCHANGE_RATE = r"exchange(?:rate)?|q(?:factor|faktor)?|halbierungsparameter|doublingrate|aequivalenzparameter|er"
THRESHOLD = r"threshold(?:level)?|schwelle(?:nwert)?|schwellwert|cutoff"
DOSE_SPELLINGS = {  # by a reading's field. Each names its threshold; a mere “Dose” does not
    name: rf"(?:osha)?(?:{spelling})(?:dba?|percent|prozent)*"
    for name, spelling in {
        "dose_80_percent": r"dos(?:e|is)(?:from|ab)?80|hcdose|dose(?:osha)?hc",
        "dose_90_percent": r"dos(?:e|is)(?:from|ab)?90|peldose|dose(?:osha)?pel",
        "lavg_80_db": r"lavg(?:from|ab)?80|hclavg|lavg(?:osha)?hc",
        "lavg_90_db": r"lavg(?:from|ab)?90|pellavg|lavg(?:osha)?pel",
        "niosh_dose_percent": r"nioshdos(?:e|is)|dos(?:e|is)niosh",
    }.items()
}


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
        for words in (EXCHANGE_RATE, THRESHOLD)
    )
    notes = [warning(Topic.LOG_EXCHANGE_RATE, value=rates[0])] if rates and 3 not in rates else []
    return notes + (
        [warning(Topic.LOG_THRESHOLD, value=thresholds[0])] if len(thresholds) == 1 and thresholds[0] else []
    )
