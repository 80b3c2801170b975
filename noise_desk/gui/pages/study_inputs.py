"""The window's part of each kind of study: its forms and grids, and the ways to begin one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from noise_desk.core.exposure.equipment import METER_KINDS
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.lab import studies
from noise_desk.core.lab.studies import BudgetInput, CheckValue, Correlation, CurvePoint, Readout, RingCell, TableValue
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import Record
from noise_desk.gui.editing.rows import GridColumn
from noise_desk.project import derived_studies
from noise_desk.project.model import Project
from noise_desk.readers.study import examples
from noise_desk.readers.study import rows as study_rows
from noise_desk.readers.study import tables as study_tables
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of

Way = tuple[str, Callable[[], studies.Study]]


@dataclass(frozen=True, slots=True)
class ListInput:
    title: str
    list_name: str
    columns: Sequence[GridColumn]
    read_table: Callable[[study_rows.Rows], Iterator[Record]] | None = None
    details: Sequence[str] = ()  # fields of the row under the cursor
    replaced_by: str = ""  # a field that, once set, takes the list's place


@dataclass(frozen=True, slots=True)
class StudyInputs:
    intro: str
    fields: Sequence[str]
    lists: Sequence[ListInput]
    wide_fields: Sequence[str] = ()
    simulation_fields: Sequence[str] = ()
    section_fields: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by the title of the tab they stand on


def _columns(record_type: type[Record], prompt: str, **weights: float) -> list[GridColumn]:
    return [
        GridColumn(record_type, name, weight, prompt=prompt * (not place))
        for place, (name, weight) in enumerate(weights.items())
    ]


def _series_length(lang: Language, record: Record) -> str:
    count = len(record.values) if isinstance(record, BudgetInput) else 0
    return lang.count("{n} value", "{n} values", count) if count else ""


def _of(record: Record, lang: Language) -> str:
    return lang.say("Of “{name}”", name=title_of(record, lang))


def _method_inputs(lang: Language) -> StudyInputs:
    say, add = lang.say, lang.say("+ Row")
    levels = ListInput(
        say("Readings"),
        "readings",
        _columns(Reading, add, level_db=1, exclusion_reason=4),
        study_tables.levels,
        replaced_by="span",
    )
    return StudyInputs(
        say("Shows why the methods disagree on a series of levels, and how often each one's bound holds."),
        ("name", "span", "confidence_percent", "trlv_class", "known_sigma_db", "estimator"),
        [levels],
        simulation_fields=("series_length", "true_sigma_db", "runs", "seed"),
        section_fields={
            say("Distributions"): ("shown_factor", "mean_of"),
            say("Factors"): tuple(studies.CURVE_FIELDS.values()),
        },
    )


def _method_ways(project: Project, result: Assessment | None, lang: Language) -> Iterator[Way]:
    yield lang.say("Worked example"), partial(examples.three_levels, lang)
    if result:
        yield _of(result.workplace, lang), partial(derived_studies.of_series, result, lang)


def _budget_inputs(lang: Language) -> StudyInputs:
    say, add = lang.say, lang.say("+ Row")
    columns = _columns(BudgetInput, add, name=1.3, value=1, distribution=1.3, u=0.9, half_width=1.1, note=3)
    columns[1] = replace(columns[1], stand_in=partial(_series_length, lang))
    details = ("values", "pooled_s", "dof", "coverage_factor", "confidence_percent", "beta")
    lists = (
        ListInput(say("Input quantities"), "inputs", columns, study_tables.budget_inputs, details),
        ListInput(say("Correlations"), "correlations", _columns(Correlation, add, first=1, second=1, r=1)),
    )
    fields_of_budget = ("name", "unit", "coverage_factor")
    intro = say("Carries the uncertainties of named inputs through a formula, linearly and by Monte Carlo.")
    sweep = {say("Varying u"): ("swept_input", "swept_to")}
    return StudyInputs(intro, fields_of_budget, lists, ["formula"], ("draws", "seed", "trimmed_percent"), sweep)


def _budget_ways(project: Project, result: Assessment | None, lang: Language) -> Iterator[Way]:
    yield lang.say("Seat transmissibility"), partial(examples.seat, lang)
    yield lang.say("Measuring chain"), partial(examples.measuring_chain, lang)
    if result and result.day.tasks:
        yield _of(result.workplace, lang), partial(derived_studies.of_task_plan, result, lang)


def _ring_inputs(lang: Language) -> StudyInputs:
    say, add = lang.say, lang.say("+ Row")
    results = ListInput(
        say("Results"),
        "cells",
        [
            GridColumn(RingCell, "lab", 1.4, prompt=add),
            GridColumn(RingCell, "values", 4, say("All its values in one cell: 86.1; 85.8; 86.0"), ends_row=True),
            *_columns(RingCell, "", level=1.2, exclusion_reason=2),
        ],
        study_tables.ring_cells,
    )
    intro = say(
        "Labs, people or meters measure the same thing several times (ISO 5725). The tests mark; you exclude, "
        "with a reason."
    )
    return StudyInputs(intro, ("name", "compared", "unit"), [results])


def _ring_ways(project: Project, result: Assessment | None, lang: Language) -> Iterator[Way]:
    yield lang.say("Worked example"), partial(examples.phase_angle, lang)


def _reference_inputs(lang: Language) -> StudyInputs:
    say, add = lang.say, lang.say("+ Row")
    series = ListInput(
        say("Values"),
        "checks",
        _columns(CheckValue, add, value=1, date=3),
        study_tables.check_values,
        replaced_by="instrument",
    )
    fields_of_check = (
        "name",
        "instrument",
        "unit",
        "reference",
        "reference_u",
        "tolerance",
        "method_s",
        "method_dof",
        "repeatability",
        "reproducibility",
    )
    intro = say(
        "Tests repeated measurements of a reference for bias and scatter. Choose an instrument to take its "
        "calibration checks."
    )
    return StudyInputs(intro, fields_of_check, [series])


def _reference_ways(project: Project, result: Assessment | None, lang: Language) -> Iterator[Way]:
    yield lang.say("Worked example"), partial(examples.reference_example, lang)
    for meter in (each for each in project.instruments if each.kind in (None, *METER_KINDS)):
        yield _of(meter, lang), partial(derived_studies.of_instrument, project, meter, lang)


def _curve_inputs(lang: Language) -> StudyInputs:
    say, add = lang.say, lang.say("+ Row")
    lists_of_curve = (
        ListInput(say("Points of the curve"), "points", _columns(CurvePoint, add, x=1, y=1), study_tables.curve_points),
        ListInput(say("Read the curve at"), "readouts", _columns(Readout, add, name=1, x=1)),
        ListInput(
            say("Table values"), "table_values", _columns(TableValue, add, name=2, values=3, reproducibility=1.5)
        ),
    )
    intro = say(
        "Gives a value and its uncertainty from a fitted curve or a table, such as the level of a task that cannot "
        "be measured. A task takes a value in dB under “Details”."
    )
    return StudyInputs(intro, ("name", "unit", "is_logarithmic", "x_u", "y_u", "averaged"), lists_of_curve)


def _curve_ways(project: Project, result: Assessment | None, lang: Language) -> Iterator[Way]:
    yield lang.say("Worked example"), partial(examples.mass_law, lang)


STUDY_PAGES: dict[
    type[studies.Study],
    tuple[Callable[[Language], StudyInputs], Callable[[Project, Assessment | None, Language], Iterator[Way]]],
] = {
    studies.MethodStudy: (_method_inputs, _method_ways),
    studies.BudgetStudy: (_budget_inputs, _budget_ways),
    studies.RingTest: (_ring_inputs, _ring_ways),
    studies.ReferenceCheck: (_reference_inputs, _reference_ways),
    studies.CurveStudy: (_curve_inputs, _curve_ways),
}
