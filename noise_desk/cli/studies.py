"""noise-desk study, budget, interlab and curve"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from msgspec import structs

from noise_desk.cli.arguments import check_targets
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.findings import Finding
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.curve import fit_curve
from noise_desk.core.lab.gum import propagate
from noise_desk.core.lab.method_study import own_series, run_experiment, study_series
from noise_desk.core.lab.monte_carlo import simulate_budget
from noise_desk.core.lab.ring_test import evaluate
from noise_desk.core.lab.scatter_study import study_scatter
from noise_desk.core.lab.studies import CURVE_FIELDS, BudgetStudy, CurveStudy, MethodStudy, RingTest, Study
from noise_desk.core.lab.sweep import sweep_budget
from noise_desk.core.progress import unwatched
from noise_desk.core.records import R, name_key
from noise_desk.document.studies.kinds import reports_of, result_blocks, study_document, study_finding_texts
from noise_desk.document.studies.report import Caption
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_all_safely
from noise_desk.readers.sheets import values
from noise_desk.readers.study import rows as study_rows
from noise_desk.readers.study import tables as study_tables
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.refusal import Refusal, display_name, shortened
from noise_desk.writers import study_json
from noise_desk.writers.as_json import Json, dumped, findings_json
from noise_desk.writers.export import as_pdf, as_workbook
from noise_desk.writers.text import as_text

T = TypeVar("T")
Calculation = Callable[[], tuple[Json, tuple[Finding, ...]]]


def run(options: argparse.Namespace, lang: Language) -> int:
    check_targets(options)
    options.row_numbers = {}
    study, calculate = {"study": _study, "budget": _budget, "interlab": _interlab, "curve": _curve}[options.command](
        options, lang
    )
    try:
        content, findings = calculate()
    except Unsound as unsound:
        first = unsound.findings[0]
        cause = Refusal("{cause}", cause=study_finding_texts(study, (first,), lang, numbers_rows=False)[0])
        is_about_file = options.file and (
            first.record_id != study.id or isinstance(getattr(study, first.field_name or "id"), tuple)
        )
        raise cause.at(
            display_name(options.file) if is_about_file else None, row=options.row_numbers.get(first.record_id)
        ) from None
    if writers := {path: writer for path, writer in ((options.pdf, as_pdf), (options.xlsx, as_workbook)) if path}:
        document = study_document(Project(), study, lang)
        write_all_safely({path: writer(document) for path, writer in writers.items()})
    if options.json:
        print(dumped(content | {"findings": findings_json(findings, study_finding_texts(study, findings, lang))}))
    else:
        *_, report = reports_of(Project(), study, lang, unwatched)
        print(as_text(block for block in result_blocks(study, report, lang) if not isinstance(block, Caption)))
    return 0


def _flag(options: argparse.Namespace, name: str, read: Callable[[str], T]) -> T | None:
    text = getattr(options, name.replace("-", "_"))
    return None if text is None else _value(text, name, read)


def _value(text: str, flag: str, read: Callable[[str], T]) -> T:
    try:
        return read(text)
    except ValueError:
        message = (
            phrase("“{text}” is no whole number.") if read is values.whole_number else phrase("“{text}” is no number.")
        )
        raise Refusal(message, text=shortened(text)).at(f"--{flag}") from None


def _read(options: argparse.Namespace, records_of: Callable[[study_rows.Rows], Iterator[R]]) -> tuple[R, ...]:
    numbered = study_rows.read_study_table(options.file, study_rows.with_row_numbers(records_of))
    options.row_numbers = {record.id: number for number, record in numbered}
    return tuple(record for _, record in numbered)


def _name(path: Path) -> str:
    return Path(display_name(path)).stem


def _curve_percents(stated: list[str]) -> dict[str, float | None]:
    """By field. Once a curve is named, only those named are drawn."""
    percents: dict[str, float | None] = dict.fromkeys(CURVE_FIELDS.values()) if stated else {}
    for text in stated:
        method, _, percent = text.partition("=")
        if method not in CURVE_FIELDS or not percent:
            raise Refusal("Write METHOD=PERCENT, with one of {names}.", names=", ".join(CURVE_FIELDS)).at("--curve")
        percents[CURVE_FIELDS[method]] = _value(percent, "curve", values.number)
    return percents


def _study(options: argparse.Namespace, _lang: Language) -> tuple[Study, Calculation]:
    if not options.levels and None in (options.n, options.sigma):
        raise Refusal("State --n and --sigma, or --levels.")
    n, runs, seed, mean_of = (_flag(options, name, values.whole_number) for name in ("n", "runs", "seed", "mean-of"))
    study = MethodStudy(
        readings=tuple(Reading(level_db=_value(text, "levels", values.decibels)) for text in options.levels or ()),
        series_length=n,
        true_sigma_db=_flag(options, "sigma", values.decibels),
        runs=runs,
        seed=seed,
        shown_factor=_flag(options, "factor", values.number),
        mean_of=mean_of,
    )
    study = structs.replace(study, **_curve_percents(options.curve or []))

    def calculate() -> tuple[Json, tuple[Finding, ...]]:
        series = own_series(study)
        findings = study_series(study, series).findings if series else ()
        scatter = study_scatter(study, series)
        content = study_json.experiment_json(run_experiment(study, series, unwatched))
        return content | study_json.scatter_json(scatter), (*findings, *scatter.findings)

    return study, calculate


def _budget(options: argparse.Namespace, _lang: Language) -> tuple[Study, Calculation]:
    inputs = _read(options, study_tables.budget_inputs)
    draws, seed = (_flag(options, name, values.whole_number) for name in ("draws", "seed"))
    study = BudgetStudy(
        name=_name(options.file),
        formula=options.model,
        inputs=inputs,
        draws=draws,
        seed=seed,
        trimmed_percent=_flag(options, "trim", values.number),
        swept_input=options.sweep or "",
        swept_to=_flag(options, "sweep-to", values.number),
    )

    def calculate() -> tuple[Json, tuple[Finding, ...]]:
        linear = propagate(study)
        found = simulate_budget(study, linear, unwatched)
        content = study_json.budget_json(linear, found, sweep_budget(study, linear, unwatched))
        return content, (*found.findings, *linear.findings)

    return study, calculate


def _interlab(options: argparse.Namespace, lang: Language) -> tuple[Study, Calculation]:
    cells = study_rows.read_study_table(options.file, study_tables.ring_cells)
    excluded = {name_key(each): each for each in options.exclude or ()}
    if unknown := sorted(excluded.keys() - {name_key(cell.lab) for cell in cells}):
        raise Refusal("There is no participant “{name}”.", name=shortened(excluded[unknown[0]])).at(
            display_name(options.file)
        )
    reason = lang.say("on the command line")
    study = RingTest(
        name=_name(options.file),
        cells=tuple(
            structs.replace(cell, exclusion_reason=reason * (name_key(cell.lab) in excluded)) for cell in cells
        ),
    )

    def calculate() -> tuple[Json, tuple[Finding, ...]]:
        found = evaluate(study)
        return {"levels": [study_json.level_json(level) for level in found.levels]}, found.findings

    return study, calculate


def _curve(options: argparse.Namespace, _lang: Language) -> tuple[Study, Calculation]:
    points = _read(options, study_tables.curve_points)
    x_u, y_u = (_flag(options, name, values.number) for name in ("ux", "uy"))
    study = CurveStudy(name=_name(options.file), points=points, is_logarithmic=options.log_x, x_u=x_u, y_u=y_u)

    def calculate() -> tuple[Json, tuple[Finding, ...]]:
        fit = fit_curve(study)
        return study_json.curve_json(fit), fit.findings

    return study, calculate
