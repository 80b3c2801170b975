"""Which forms and grids each kind of study has."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from noise_desk.core.exposure.plan import Reading
from noise_desk.core.lab import studies
from noise_desk.core.lab.studies import BudgetInput, CheckValue, Correlation, CurvePoint, Readout, RingCell, TableValue
from noise_desk.core.records import Record
from noise_desk.gui.editing.rows import GridColumn
from noise_desk.readers.study import rows as study_rows
from noise_desk.readers.study import tables as study_tables
from noise_desk.wording.language import Language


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
    study_type: type[studies.Study]
    intro: str
    fields: Sequence[str]
    lists: Sequence[ListInput]
    wide_fields: Sequence[str] = ()
    simulation_fields: Sequence[str] = ()


def _columns(record_type: type[Record], prompt: str, **weights: float) -> list[GridColumn]:
    return [
        GridColumn(record_type, name, weight, prompt=prompt * (not place))
        for place, (name, weight) in enumerate(weights.items())
    ]


def _series_length(lang: Language, record: Record) -> str:
    count = len(record.values) if isinstance(record, BudgetInput) else 0
    return lang.count("{n} value", "{n} values", count) if count else ""


def inputs_for(list_name: str, lang: Language) -> StudyInputs:
    say = lang.say
    add = say("+ Row")
    if list_name == "method_studies":
        levels = ListInput(
            say("Readings"),
            "readings",
            _columns(Reading, add, level_db=1, exclusion_reason=4),
            study_tables.levels,
            replaced_by="span",
        )
        return StudyInputs(
            studies.MethodStudy,
            say("Shows why the methods disagree on a series of levels, and how often each one's bound holds."),
            ("name", "span", "confidence_percent", "trlv_class", "known_sigma_db", "estimator"),
            [levels],
            simulation_fields=("series_length", "true_sigma_db", "runs", "seed"),
        )
    if list_name == "budgets":
        columns = _columns(BudgetInput, add, name=1.3, value=1, distribution=1.3, u=0.9, half_width=1.1, note=3)
        columns[1] = replace(columns[1], stand_in=partial(_series_length, lang))
        details = ("values", "pooled_s", "dof", "coverage_factor", "confidence_percent", "beta")
        lists = (
            ListInput(say("Input quantities"), "inputs", columns, study_tables.budget_inputs, details),
            ListInput(say("Correlations"), "correlations", _columns(Correlation, add, first=1, second=1, r=1)),
        )
        fields_of_budget = ("name", "unit", "coverage_factor")
        intro = say("Carries the uncertainties of named inputs through a formula, linearly and by Monte Carlo.")
        return StudyInputs(
            studies.BudgetStudy, intro, fields_of_budget, lists, ["formula"], ("draws", "seed", "trimmed_percent")
        )
    if list_name == "ring_tests":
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
        return StudyInputs(studies.RingTest, intro, ("name", "compared", "unit"), [results])
    if list_name == "reference_checks":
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
        return StudyInputs(studies.ReferenceCheck, intro, fields_of_check, [series])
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
    return StudyInputs(
        studies.CurveStudy, intro, ("name", "unit", "is_logarithmic", "x_u", "y_u", "averaged"), lists_of_curve
    )
