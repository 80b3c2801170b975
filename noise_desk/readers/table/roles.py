"""What a column of a readings table can mean."""

from enum import auto

from msgspec import Struct

from noise_desk.core.codes import Code
from noise_desk.readers.sheets import values
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.refusal import Refusal, shortened


class Role(Code):
    WORKPLACE = auto()
    AREA = auto()
    STRATEGY = auto()
    TASK = auto()
    HOURS = auto()
    HOURS_PER_ROW = auto()  # rows of one task add up
    GROUP_HOURS = auto()  # a column of a matrix: the hours of the group that its title names
    COUNT = auto()
    HOURS_MIN = auto()
    HOURS_MAX = auto()
    LEVEL = auto()
    GROUP_LEVEL = auto()  # the readings of the group that the title names
    PEAK = auto()
    MINUTES = auto()
    INSTRUMENT = auto()
    WORKER = auto()
    GROUP_SIZE = auto()
    WORKING_DAY = auto()
    DATE = auto()
    START = auto()
    END = auto()
    PERIOD = auto()
    POSITION = auto()
    NOTE = auto()
    DOSE_80 = auto()
    DOSE_90 = auto()
    LAVG_80 = auto()
    LAVG_90 = auto()
    NIOSH_DOSE = auto()
    ESTIMATE = auto()  # these three are never guessed
    ESTIMATE_U = auto()
    EXCLUSION = auto()


# Each is recognised as its role, in both languages.
ROLE_TITLES = {
    Role.WORKPLACE: phrase("Workplace"),
    Role.AREA: phrase("Area"),
    Role.STRATEGY: phrase("Strategy"),
    Role.TASK: phrase("Task"),
    Role.HOURS: phrase("Duration"),
    Role.HOURS_MIN: phrase("Shortest duration"),
    Role.HOURS_MAX: phrase("Longest duration"),
    Role.LEVEL: "LAeq",
    Role.PEAK: "LCpeak",
    Role.MINUTES: phrase("Length"),
    Role.INSTRUMENT: phrase("Instrument"),
    Role.WORKER: phrase("Worker"),
    Role.GROUP_SIZE: phrase("Group size"),
    Role.WORKING_DAY: phrase("Working day"),
    Role.DATE: phrase("Date"),
    Role.START: phrase("Start"),
    Role.POSITION: phrase("Microphone position"),
    Role.NOTE: phrase("Note"),
    Role.DOSE_80: phrase("Dose from 80 dB"),
    Role.DOSE_90: phrase("Dose from 90 dB"),
    Role.LAVG_80: phrase("Lavg from 80 dB"),
    Role.LAVG_90: phrase("Lavg from 90 dB"),
    Role.NIOSH_DOSE: phrase("NIOSH dose"),
}
DOSE_FIELDS = {
    Role.DOSE_80: "dose_80_percent",
    Role.DOSE_90: "dose_90_percent",
    Role.LAVG_80: "lavg_80_db",
    Role.LAVG_90: "lavg_90_db",
    Role.NIOSH_DOSE: "niosh_dose_percent",
}
_ROLE_NAMES = ROLE_TITLES | {
    Role.HOURS: phrase("Time per day"),
    Role.HOURS_PER_ROW: phrase("Time per row, adding up"),
    Role.GROUP_HOURS: phrase("Time of this group"),
    Role.GROUP_LEVEL: phrase("LAeq of this group"),
    Role.COUNT: phrase("Times per day"),
    Role.MINUTES: phrase("Time measured"),
    Role.ESTIMATE: phrase("Estimated level"),
    Role.ESTIMATE_U: phrase("Uncertainty of the estimate"),
    Role.EXCLUSION: phrase("Left out because"),
    Role.END: phrase("End"),
    Role.PERIOD: phrase("From–to"),
}
DAILY_ROLES = (Role.HOURS, Role.HOURS_PER_ROW, Role.GROUP_HOURS)
DURATION_ROLES = (*DAILY_ROLES, Role.HOURS_MIN, Role.HOURS_MAX, Role.MINUTES, Role.WORKING_DAY)
NAMING_ROLES = (Role.AREA, Role.WORKPLACE, Role.TASK)

_WORKING_DAYS_PER_WEEK = 5  # ISO 1999
UNIT_HOURS = {
    "h": values.HOURS,
    "min": values.MINUTES,
    "s": values.SECONDS,
    "d": 24.0,  # a spreadsheet's time without its format
    "h/week": values.HOURS / _WORKING_DAYS_PER_WEEK,
    "min/week": values.MINUTES / _WORKING_DAYS_PER_WEEK,
}
UNIT_SHARES = {"%": 0.01, "share": 1.0}  # of the working day
_UNIT_NAMES = {
    "d": phrase("days"),
    "h/week": phrase("h a week"),
    "min/week": phrase("min a week"),
    "share": phrase("share of 1"),
}
_CODES = {role: {Role.LEVEL: "LAeq", Role.PEAK: "LCpeak"}.get(role, role.replace("-", "_")) for role in Role}


class Meaning(Struct, frozen=True):
    """Without a role, the column is left out. Without a unit, the title's holds, or else the role's usual one."""

    role: Role | None = None
    unit: str = ""

    @property
    def code(self) -> str:
        return (_CODES[self.role] if self.role else "ignore") + (f":{self.unit}" if self.unit else "")

    def text(self, lang: Language) -> str:
        if self.role is None:
            return lang.say("Leave out")
        unit = lang.say(_UNIT_NAMES.get(self.unit, self.unit))
        return lang.say(_ROLE_NAMES[self.role]) + (f" ({unit})" if unit else "")


def usual_unit(role: Role | None) -> str:
    return "" if role not in DURATION_ROLES else "min" if role is Role.MINUTES else "h"


def units_of(role: Role) -> tuple[str, ...]:
    if role in DAILY_ROLES:
        return (*UNIT_HOURS, *UNIT_SHARES)
    return ("h", "min", "s") if role in DURATION_ROLES else ()


def meaning_coded(code: str) -> Meaning:
    name, _, unit = code.strip().casefold().replace("-", "_").partition(":")
    role = next((role for role, each in _CODES.items() if each.casefold() == name), None)
    if (role is None and name != "ignore") or (unit and (role is None or unit not in units_of(role))):
        raise Refusal(
            "“{text}” is no meaning of a column. There are: {meanings}. A duration may have its unit, as in hours:min.",
            text=shortened(code),
            meanings=", ".join((*_CODES.values(), "ignore")),
        )
    return Meaning(role, unit)
