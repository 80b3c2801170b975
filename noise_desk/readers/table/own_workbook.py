"""The sheet of readings in a protocol's workbook. Nothing about it needs guessing, and the other sheets are results."""

from collections.abc import Sequence

from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.table.account import Answers, Use
from noise_desk.readers.table.roles import ROLE_TITLES, Meaning, Role, usual_unit
from noise_desk.wording.language import LANGUAGE_NAMES, UNKNOWN, Language, language, phrase

_TITLE = phrase("Noise Desk: all readings")
IN_NO_GROUP = UNKNOWN
METER = phrase("Make and model")
ROLES = (
    *(Role.AREA, Role.WORKPLACE, Role.TASK, Role.HOURS, Role.LEVEL, Role.PEAK, Role.MINUTES, Role.DATE, Role.START),
    *(Role.WORKER, Role.POSITION, Role.INSTRUMENT, Role.EXCLUSION, Role.NOTE, Role.ESTIMATE, Role.ESTIMATE_U),
    *(Role.HOURS_MIN, Role.HOURS_MAX, Role.WORKING_DAY, Role.GROUP_SIZE, Role.STRATEGY),
)
_IN_DB = (Role.LEVEL, Role.PEAK, Role.ESTIMATE, Role.ESTIMATE_U)


def sheet_title(lang: Language) -> str:
    return lang.say(_TITLE)


def column_title(role: Role, lang: Language) -> str:
    unit = "dB" if role in _IN_DB else usual_unit(role)
    return (lang.say(ROLE_TITLES[role]) if role in ROLE_TITLES else Meaning(role).text(lang)) + f" ({unit})" * bool(
        unit
    )


def answers_for(sheets: Sequence[Sheet]) -> Answers:
    """Empty for any other table."""
    for lang in map(language, LANGUAGE_NAMES):
        for sheet in sheets:
            if sheet.rows and sheet_title(lang) in sheet.rows[0][:1] and (found := _answers(sheet, sheets, lang)):
                return found
    return Answers()


def _answers(own: Sheet, sheets: Sequence[Sheet], lang: Language) -> Answers | None:
    title = column_title(Role.WORKPLACE, lang)
    if (header := next((at for at, row in enumerate(own.rows) if title in row), None)) is None:
        return None
    place, prefix = list(own.rows[header]).index(title), f"{own.name}!" * bool(own.name)
    columns = {column_title(role, lang): Meaning(role, usual_unit(role)) for role in ROLES}
    return Answers(
        columns=columns | {lang.say(METER): Meaning()},
        rows={
            f"{prefix}{own.row_number(at)}": Use.USE
            if at > header and IN_NO_GROUP not in row[place : place + 1]
            else Use.IGNORE
            for at, row in enumerate(own.rows)
            if at != header and any(row)
        },
        sheets={each.name: Use.IGNORE for each in sheets if each is not own},
        header_rows={own.name: own.row_number(header)},
    )
