"""noise-desk study, budget, interlab and curve"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from msgspec import structs

from noise_desk.cli.arguments import check_targets
from noise_desk.core.findings import Finding
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.studies import BudgetStudy, CurveStudy, MethodStudy, RingTest, Study
from noise_desk.core.progress import unwatched
from noise_desk.core.records import R, name_key
from noise_desk.document.studies.kinds import reports_of, result_blocks, study_document, study_finding_texts
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_all_safely
from noise_desk.readers.sheets import values
from noise_desk.readers.study import rows as study_rows
from noise_desk.readers.study import tables as study_tables
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.refusal import Refusal, display_name, shortened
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
        print(as_text(result_blocks(study, report, lang)))
    return 0


def _flag(options: argparse.Namespace, name: str, read: Callable[[str], T]) -> T | None:
    text = getattr(options, name)
    try:
        return None if text is None else read(text)
    except ValueError:
        message = (
            phrase("“{text}” is no whole number.") if read is values.whole_number else phrase("“{text}” is no number.")
        )
        raise Refusal(message, text=shortened(text)).at(f"--{name}") from None


def _read(options: argparse.Namespace, records_of: Callable[[study_rows.Rows], Iterator[R]]) -> tuple[R, ...]:
    numbered = study_rows.read_study_table(options.file, study_rows.with_row_numbers(records_of))
    options.row_numbers = {record.id: number for number, record in numbered}
    return tuple(record for _, record in numbered)


def _name(path: Path) -> str:
    return Path(display_name(path)).stem


def _study(options: argparse.Namespace, _lang: Language) -> tuple[Study, Calculation]:
    from noise_desk.core.lab.method_study import run_experiment

    n, runs, seed = (_flag(options, name, values.whole_number) for name in ("n", "runs", "seed"))
    study = MethodStudy(series_length=n, true_sigma_db=_flag(options, "sigma", values.decibels), runs=runs, seed=seed)

    def calculate() -> tuple[Json, tuple[Finding, ...]]:
        found = run_experiment(study, None, unwatched)
        methods: Json = {
            name: {"nominal": held.nominal, "coverage": held.coverage, "median_margin": held.median_margin_db}
            for name, held in found.methods.items()
        }
        return {"n": found.n, "sigma": found.sigma_db, "runs": found.runs, "seed": found.seed, "methods": methods}, ()

    return study, calculate


def _budget(options: argparse.Namespace, _lang: Language) -> tuple[Study, Calculation]:
    from noise_desk.core.lab.gum import propagate
    from noise_desk.core.lab.monte_carlo import simulate_budget

    inputs = _read(options, study_tables.budget_inputs)
    draws, seed = (_flag(options, name, values.whole_number) for name in ("draws", "seed"))
    study = BudgetStudy(
        name=_name(options.file),
        formula=options.model,
        inputs=inputs,
        draws=draws,
        seed=seed,
        trimmed_percent=_flag(options, "trim", values.number),
    )

    def calculate() -> tuple[Json, tuple[Finding, ...]]:
        linear = propagate(study)
        found = simulate_budget(study, linear, unwatched)
        simulated = {
            name: getattr(found, name) for name in ("mean", "u", "lower", "upper", "negative_share", "confirms_linear")
        }
        figures = {"value": linear.value, "u": linear.u, "dof": linear.dof, "k": linear.coverage_factor}
        return figures | {"monte_carlo": simulated}, (*found.findings, *linear.findings)

    return study, calculate


def _interlab(options: argparse.Namespace, lang: Language) -> tuple[Study, Calculation]:
    from noise_desk.core.lab.ring_test import OutlierTest, Remark, evaluate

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
        levels = [
            {
                "name": level.name or None,
                "mean": level.mean,
                "s_r": level.s_r,
                "s_L": level.s_between,
                "s_R": level.s_reproducibility,
                "cochran": level.tests[OutlierTest.COCHRAN].value,
                "stragglers": level.marked(Remark.STRAGGLER),
                "outliers": level.marked(Remark.OUTLIER),
            }
            for level in found.levels
        ]
        return {"levels": levels}, found.findings

    return study, calculate


def _curve(options: argparse.Namespace, _lang: Language) -> tuple[Study, Calculation]:
    from noise_desk.core.lab.curve import fit_curve

    points = _read(options, study_tables.curve_points)
    x_u, y_u = (_flag(options, name, values.number) for name in ("ux", "uy"))
    study = CurveStudy(name=_name(options.file), points=points, is_logarithmic=options.log_x, x_u=x_u, y_u=y_u)

    def calculate() -> tuple[Json, tuple[Finding, ...]]:
        fit = fit_curve(study)
        return {
            "coefficients": fit.coefficients.tolist(),
            "s": fit.s,
            "u_prediction": fit.largest_uncertainty,
        }, fit.findings

    return study, calculate
