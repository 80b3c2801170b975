"""How each field is shown and typed. Forms, grids and pasting share it."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from noise_desk.core.codes import Code
from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.equipment import (
    METER_KINDS,
    NOT_STATED,
    Instrument,
    InstrumentKind,
    Protector,
    ProtectorKind,
    Round,
)
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import NOT_WORN, NoiseKind, NoisePattern, Reading, Strategy, Task, WorkCategory
from noise_desk.core.exposure.screening import HOURS_PER_DAY, OCTAVE_BANDS_HZ
from noise_desk.core.lab.studies import CURVE_FIELDS, Compared, Distribution, ReferenceCheck
from noise_desk.core.lab.supplies import Supplier
from noise_desk.core.law.setting import Rules
from noise_desk.core.records import R, Record, name_key
from noise_desk.core.site.measures import ALL_GROUPS, Effect, Measure, MeasureKind, MeasureState
from noise_desk.core.statistics.estimators import Estimator
from noise_desk.project.edits import with_value
from noise_desk.project.model import Project
from noise_desk.project.sharing import sources
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.thousands import may_be_grouped
from noise_desk.readers.table.cells import choice_named
from noise_desk.readers.table.roles import Role
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import name_of, title_of

Choices = list[tuple[Any, str]]


@dataclass(frozen=True, slots=True)
class Field:
    read: Callable[[str], Any] = str.strip
    show: Callable[[Any, Language], str] = lambda value, _lang: str(value)
    empty: Any = ""
    unit: str = ""
    is_numeric: bool = False
    is_long: bool = False
    may_be_large: bool = False  # so that 1.000 may mean a thousand
    choices: Callable[[Project, Language], Choices] | None = None
    suggestions: Callable[[Project], list[str]] | None = None


def _decibels(unit: str, least_decimals: int = 1) -> Field:
    read = partial(values.decibels, weighting=unit[3:4].lower() or None)
    return Field(read, lambda value, lang: lang.exact(value, least_decimals), None, unit, True)


def _several(one: Field) -> Field:
    def show(items: tuple[float, ...], lang: Language) -> str:
        return "; ".join(one.show(each, lang) for each in items)

    return Field(partial(values.several, read_one=one.read), show, (), one.unit, may_be_large=one.may_be_large)


def _bands(text: str) -> tuple[float, ...]:
    """A gap must not move the values after it to other bands."""
    if not all(map(str.strip, text.rstrip("; ").split(";"))):
        raise ValueError(text)
    return values.several(text, values.decibels)


def band_texts(whole: str) -> list[str]:
    parts = [each.strip() for each in whole.split(";")]
    return parts + [""] * (len(OCTAVE_BANDS_HZ) - len(parts))


def with_band(whole: str, band: int, text: str) -> str:
    """Several values in one cell fill the bands from there on."""
    parts, entered = band_texts(whole), re.split(r";|,\s|(?<=\d)\s+(?=\d)", text.strip())
    parts[band : band + len(entered)] = entered
    return "; ".join(map(str.strip, parts)).rstrip("; ")


def _hours_text(hours: float, lang: Language) -> str:
    """More than a day is a slip, and is known again more easily as it was typed."""
    return lang.duration(hours) if hours <= HOURS_PER_DAY else f"{lang.exact(hours)}\u00a0h"


def _no_choice(text: str) -> str:
    raise ValueError(text)


def _code_named(codes: type[Code], text: str) -> Code:
    return codes(values.tidy(text))


def _codes(codes: type[Code], may_be_empty: bool = True) -> Field:
    def choices(_project: Project, lang: Language) -> Choices:
        return [(None, "")] * may_be_empty + [(code, name_of(code, lang)) for code in codes]

    # Where the field cannot be empty, clearing it or typing nonsense leaves the first code.
    return Field(partial(_code_named, codes), empty=None if may_be_empty else next(iter(codes)), choices=choices)


def _references(offered: Callable[[Project, Language], Choices], without: str = "") -> Field:
    return Field(_no_choice, choices=lambda project, lang: [("", lang.say(without)), *offered(project, lang)])


def _titled(records: Iterable[Record], lang: Language) -> Choices:
    return [(record.id, title_of(record, lang)) for record in records]


def _meters(project: Project, lang: Language) -> Choices:
    return _titled((each for each in project.instruments if each.kind in (None, *METER_KINDS)), lang)


def _meters_and_kinds(project: Project, lang: Language) -> Choices:
    return [*_meters(project, lang), *((kind, name_of(kind, lang)) for kind in METER_KINDS)]


def _rounds(project: Project, lang: Language) -> Choices:
    def described(check: Round) -> str:
        parts = [
            lang.date(check.date) if check.date else "",
            shown(check, "instrument", project, lang),
            check.measured_by,
        ]
        if check.before_db is not None or check.after_db is not None:
            parts.append(f"{lang.exact(check.before_db, 1)} → {lang.exact(check.after_db, 1)} dB")
        return ", ".join(filter(None, parts)) or title_of(check, lang)

    return [(check.id, described(check)) for check in project.calibrations]


def _sources(project: Project, lang: Language) -> Choices:
    found = _titled(project.activities, lang)
    for workplace in project.workplaces:
        title = title_of(workplace, lang)
        own = [(task.id, f"{title_of(task, lang)} ({title})") for task in workplace.tasks if not task.activity]
        found += (
            own if workplace.strategy is Strategy.TASK else [(workplace.id, lang.say("{name} (whole day)", name=title))]
        )
    return found


def _corners(text: str) -> tuple[tuple[float, float], ...]:
    pairs = (map(values.metres, each.split("/")) for each in text.split(";") if each.strip())
    return tuple((x, y) for x, y in pairs)


def _activity_names(project: Project) -> list[str]:
    return list({name_key(each.name): each.name for _, each in sources(project) if each.name}.values())


def _estimates(_project: Project, lang: Language) -> Choices:
    def text(limit_db: float) -> str:
        return lang.say("at most {limit} dB", limit=lang.exact(limit_db))

    estimates = [(float(each.greatest_estimate_db), text(each.greatest_estimate_db)) for each in CLASSES]
    return [(None, lang.say("none: the class is calculated")), *estimates]


def _uncertainty_studies(project: Project, lang: Language) -> Choices:
    studies: list[Supplier] = [*project.budgets, *project.ring_tests]
    return _titled(studies, lang)


def _input_names(project: Project) -> list[str]:
    return list(dict.fromkeys(each.name for study in project.budgets for each in study.inputs if each.name))


def _curve_values(project: Project, lang: Language) -> Choices:
    return [
        (entry.id, f"{title_of(study, lang)}: {title_of(entry, lang)}")
        for study in project.curves
        for entry in (*study.readouts, *study.table_values)
    ]


def _spans(project: Project, lang: Language) -> Choices:
    found = _titled(project.activities, lang)
    for workplace in map(project.joined, project.workplaces):
        title = title_of(workplace, lang)
        by_task = [(task.id, f"{title}: {title_of(task, lang)}") for task in workplace.tasks]
        found += by_task if workplace.strategy is Strategy.TASK else [(workplace.id, title)]
    return found


_NUMBER = Field(values.quantity, lambda value, lang: lang.exact(value), None, is_numeric=True, may_be_large=True)
_WHOLE = Field(values.whole_number, empty=None, is_numeric=True)
_HOURS = Field(values.duration, _hours_text, None, "h", is_numeric=True)
_MINUTES = Field(
    partial(values.duration, bare_unit=values.MINUTES, result_unit=values.MINUTES, clock_unit=None),
    lambda value, lang: lang.duration(value / 60),
    None,
    "min",
    is_numeric=True,
)
_DATE = Field(values.date, lambda value, lang: lang.date(value), None)
_AS_WORKPLACE = phrase("as the workplace")
_FIELDS: dict[str | tuple[type[Record], str], Field] = {
    **dict.fromkeys(("dose_80_percent", "dose_90_percent", "niosh_dose_percent"), replace(_NUMBER, unit="%")),
    **dict.fromkeys(("level_db", "estimated_level_db", "lavg_80_db", "lavg_90_db", "laieq_db"), _decibels("dB(A)")),
    **dict.fromkeys(("peak_db", "lceq_db"), _decibels("dB(C)")),
    **dict.fromkeys(("before_db", "after_db", "expanded_u_db", "estimated_u_db"), _decibels("dB")),
    **dict.fromkeys(("instrument_u_db", "position_u_db"), _decibels("dB")),
    **dict.fromkeys(("snr_db", "nrr_db", "h_db", "m_db", "l_db", "allowance_db", "tone_db"), _decibels("dB", 0)),
    **dict.fromkeys(("octave_bands_db", "apv_db"), replace(_several(_decibels("dB", 0)), read=_bands)),
    **dict.fromkeys(("duration_h", "shortest_h", "longest_h", "working_day_h"), _HOURS),
    **dict.fromkeys(("minutes", "cycle_minutes", "unprotected_minutes"), _MINUTES),
    **dict.fromkeys(("date", "laboratory_check", "review_date", "due", "done_on"), _DATE),
    **dict.fromkeys(
        ("activities", "noise_sources", "conditions", "departures", "recommendations"), Field(is_long=True)
    ),
    **dict.fromkeys(
        ("qualified_use", "is_logarithmic", "is_spot"),
        Field(_no_choice, empty=False, choices=lambda _, lang: [(False, lang.say("no")), (True, lang.say("yes"))]),
    ),
    **dict.fromkeys(("value", "u", "half_width", "beta", "coverage_factor", "confidence_percent"), _NUMBER),
    **dict.fromkeys(("dof", "pooled_s", "r", "trimmed_percent", "y", "x_u", "y_u"), _NUMBER),
    **dict.fromkeys(
        ("reference", "reference_u", "method_s", "method_dof", "repeatability", "reproducibility", "tolerance"), _NUMBER
    ),
    **dict.fromkeys(("values", "x"), _several(_NUMBER)),
    **dict.fromkeys(("series_length", "runs", "seed", "draws", "averaged", "mean_of"), _WHOLE),
    **dict.fromkeys((*CURVE_FIELDS.values(), "shown_factor", "swept_to"), _NUMBER),
    "swept_input": Field(suggestions=_input_names),
    **dict.fromkeys(("known_sigma_db", "true_sigma_db"), _decibels("dB")),
    **dict.fromkeys(("instrument_study", "position_study"), _references(_uncertainty_studies)),
    "estimate_study": _references(_curve_values),
    "span": _references(_spans, phrase("the levels below")),
    "trlv_class": Field(
        values.whole_number,
        empty=None,
        choices=lambda *_: [(None, ""), *((each.number, str(each.number)) for each in CLASSES)],
    ),
    "estimator": _codes(Estimator, may_be_empty=False),
    "distribution": _codes(Distribution, may_be_empty=False),
    "compared": _codes(Compared, may_be_empty=False),
    (ReferenceCheck, "instrument"): _references(_meters, phrase("the values below")),
    "observed_durations_h": _several(_HOURS),
    "start": Field(values.time_of_day, lambda value, lang: lang.time(value), None),
    "group_size": _WHOLE,
    "days_per_week": _NUMBER,
    "class_estimate_db": Field(values.decibels, lambda value, lang: lang.exact(value), None, choices=_estimates),
    "strategy": _codes(Strategy, may_be_empty=False),
    "edition": _codes(Edition, may_be_empty=False),
    "rules": _codes(Rules, may_be_empty=False),
    "category": _codes(WorkCategory),
    "pattern": _codes(NoisePattern),
    "noise_kind": _codes(NoiseKind),
    (Instrument, "kind"): _codes(InstrumentKind),
    (Protector, "kind"): _codes(ProtectorKind),
    "instrument": _references(_meters_and_kinds),
    (Reading, "instrument"): Field(
        partial(choice_named, Role.INSTRUMENT),
        choices=_references(
            lambda project, lang: [*_meters_and_kinds(project, lang), (NOT_STATED, lang.say("not stated"))],
            phrase("as the others"),
        ).choices,
    ),
    **dict.fromkeys(("source", "moved_to"), _references(_sources)),
    **dict.fromkeys(
        ("x_m", "y_m", "width_m", "height_m"),
        Field(values.metres, lambda value, lang: lang.exact(value), None, "m", True),
    ),
    (Effect, "workplace"): _references(
        lambda project, lang: [(ALL_GROUPS, lang.say("all groups")), *_titled(project.workplaces, lang)]
    ),
    (Measure, "kind"): _codes(MeasureKind),
    "state": _codes(MeasureState, may_be_empty=False),
    "reduction_db": replace(
        _decibels("dB", 0), read=lambda text: abs(values.decibels(text))
    ),  # “−10 dB” means the same
    "moved_h": _HOURS,
    "cost": replace(_NUMBER, read=lambda text: values.quantity(re.sub(r"(?i)[€$£]|eur|chf", "", text).strip())),
    "corners": Field(
        _corners, lambda corners, lang: "; ".join(" / ".join(map(lang.exact, each)) for each in corners), ()
    ),
    "area": Field(suggestions=lambda project: project.areas),
    (Task, "name"): Field(suggestions=_activity_names),
    "calibrator": _references(
        lambda project, lang: _titled((i for i in project.instruments if i.kind not in METER_KINDS), lang)
    ),
    "calibration": _references(_rounds),
    "protector": _references(lambda project, lang: _titled(project.protectors, lang)),
    (Task, "protector"): _references(
        lambda project, lang: [(NOT_WORN, lang.say("not worn")), *_titled(project.protectors, lang)], _AS_WORKPLACE
    ),
    "workplace": _references(lambda project, lang: _titled(project.workplaces, lang)),
}
_TEXT = Field()


def field_of(record_type: type[Record], name: str) -> Field:
    return _FIELDS.get((record_type, name)) or _FIELDS.get(name, _TEXT)


def shown(record: Record, name: str, project: Project, lang: Language) -> str:
    if name in record.unread:
        return record.unread[name]
    field, value = field_of(type(record), name), getattr(record, name)
    if field.choices:
        named = [text for choice, text in field.choices(project, lang) if choice == value]
        return named[0] if named else name_of(value, lang) if isinstance(value, Code) else field.show(value, lang)
    return "" if value == field.empty else field.show(value, lang)


def typed(record: R, name: str, text: str, project: Project, lang: Language) -> R:
    """Text that is no value is kept and marked. Text that was left as shown keeps the value with all its digits."""
    field, text = field_of(type(record), name), text.encode("utf-8", "replace").decode().strip()
    if text == shown(record, name, project, lang):
        return record
    if not text:
        return with_value(record, name, field.empty)
    for choice, choice_text in field.choices(project, lang) if field.choices else ():
        if values.tidy(choice_text) == values.tidy(text):
            return with_value(record, name, choice)
    if field.may_be_large and any(may_be_grouped(each, lang.thousands_mark) for each in re.split(r"[;\s]+", text)):
        return with_value(record, name, field.empty, text)
    try:
        return with_value(record, name, field.read(text))
    except (ValueError, OverflowError):
        return with_value(record, name, field.empty, text)
