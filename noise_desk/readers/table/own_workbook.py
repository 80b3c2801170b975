"""The sheet of readings in a protocol's workbook. Nothing about it needs guessing, and the other sheets are results."""

from collections.abc import Sequence
from itertools import islice

from noise_desk.core.records import name_key
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.table.account import Answers, Use
from noise_desk.readers.table.roles import DOSE_FIELDS, ROLE_TITLES, Meaning, Role, usual_unit
from noise_desk.wording.language import LANGUAGE_NAMES, UNKNOWN, Language, language, phrase
from noise_desk.wording.refusal import Refusal, shortened

_TITLE = phrase("Noise Desk: all readings")
IN_NO_GROUP = UNKNOWN
FIRST_ACTIVITY_COLUMN = 5  # of the matrix
METER = phrase("Make and model")
ROLES = (
    *(Role.AREA, Role.WORKPLACE, Role.TASK, Role.HOURS, Role.LEVEL, Role.PEAK, Role.MINUTES, Role.DATE, Role.START),
    *(Role.WORKER, Role.POSITION, Role.INSTRUMENT, Role.EXCLUSION, Role.NOTE, Role.ESTIMATE, Role.ESTIMATE_U),
    *(Role.HOURS_MIN, Role.HOURS_MAX, Role.WORKING_DAY, Role.GROUP_SIZE, Role.STRATEGY),
    *DOSE_FIELDS,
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


def _check_matrix(table: Sequence[Sequence[str]], sheets: Sequence[Sheet], lang: Language) -> None:
    """Hours typed into an empty cell of the matrix are not on the sheet of readings, and must not get lost."""
    titles = [column_title(role, lang) for role in (Role.WORKPLACE, Role.TASK)]
    places = [list(table[0]).index(each) for each in titles if each in table[0]]
    known = {tuple(name_key(row[at]) for at in places if at < len(row)) for row in table}
    for sheet in (each for each in sheets if each.rows and lang.say("Who does what") in each.rows[0][:1]):
        header = next((at for at, row in enumerate(sheet.rows) if lang.say("Group") in row[:1]), len(sheet.rows))
        for index, row in enumerate(sheet.rows[header + 2 :], header + 2):
            for activity, hours in islice(zip(sheet.rows[header], row, strict=False), FIRST_ACTIVITY_COLUMN - 1, None):
                if hours.strip("0.,") and (name_key(row[0]), name_key(activity)) not in known:
                    raise Refusal(
                        "“{group}” has hours at “{name}” here, but no row for it on the sheet of readings. Add a row "
                        "there "
                        "with the group, the activity and the hours, or empty the cell.",
                        group=shortened(row[0]),
                        name=shortened(activity),
                    ).at(sheet=sheet.name, row=sheet.row_number(index))


def _answers(own: Sheet, sheets: Sequence[Sheet], lang: Language) -> Answers | None:
    title = column_title(Role.WORKPLACE, lang)
    if (header := next((at for at, row in enumerate(own.rows) if title in row), None)) is None:
        return None
    _check_matrix(own.rows[header:], sheets, lang)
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
