"""noise-desk validate"""

import argparse
import math

from noise_desk.document.validation import explanation_of, quantity_of, validation_blocks, validation_document, verdict
from noise_desk.project.safe_write import write_safely
from noise_desk.validation.figure import Figure, Kind, Outcome
from noise_desk.validation.run import Validation, validate
from noise_desk.version import VERSION
from noise_desk.wording.language import Language
from noise_desk.writers.as_json import Json, dumped
from noise_desk.writers.export import as_pdf
from noise_desk.writers.text import as_text

FAILED = 1


def run(options: argparse.Namespace, lang: Language) -> int:
    validation = validate()
    if options.pdf:
        write_safely(options.pdf, as_pdf(validation_document(validation, lang)))
    if options.json:
        print(dumped(_json(validation, lang)))
    else:
        print(as_text((*validation_blocks(validation, lang), verdict(validation, lang))))
    return 0 if validation.has_passed else FAILED


def _figure_json(figure: Figure, kind: Kind, lang: Language) -> Json:
    return {
        "quantity": quantity_of(figure, lang),
        "published": float(figure.stated) if figure.stated and kind is not Kind.SECOND_IMPLEMENTATION else None,
        "expected": figure.expected and float(figure.expected),
        "corrected": float(figure.erratum.corrected) if figure.erratum else None,
        "computed": figure.computed if math.isfinite(figure.computed or 0) else None,
        "tolerance": figure.tolerance,
        "result": figure.outcome,
        "explanation": explanation_of(figure, lang),
    }


def _json(validation: Validation, lang: Language) -> Json:
    cases = [
        {
            "kind": each.case.kind,
            "source": lang.say(each.case.source),
            "title": lang.say(each.case.title),
            "remark": lang.say(each.case.remark) or None,
            "error": each.error or None,
            "figures": [_figure_json(figure, each.case.kind, lang) for figure in each.figures],
        }
        for each in validation.cases
    ]
    counts = {kind: {each: validation.of_kind(kind).counts[each] for each in Outcome} for kind in Kind}
    return {"version": VERSION, "passed": validation.has_passed, "counts": counts, "cases": cases}
