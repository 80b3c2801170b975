"""The one list of cases that the command, the window, the tests and the docs use."""

from collections import Counter

from msgspec import Struct

from noise_desk.core.progress import Progress, unwatched
from noise_desk.validation import bounds, budgets, exposure, ring_tests, second_implementation
from noise_desk.validation.figure import Case, Figure, Kind, Outcome

_ALL = (*exposure.CASES, *bounds.CASES, *budgets.CASES, *ring_tests.CASES, *second_implementation.CASES)
CASES = tuple(case for kind in Kind for case in _ALL if case.kind is kind)


class Recomputed(Struct, frozen=True):
    case: Case
    figures: tuple[Figure, ...]
    error: str = ""  # which kept the case from being computed


class Validation(Struct, frozen=True):
    cases: tuple[Recomputed, ...]

    def of_kind(self, kind: Kind) -> "Validation":
        return Validation(tuple(each for each in self.cases if each.case.kind is kind))

    @property
    def counts(self) -> Counter[Outcome]:
        outcomes = [figure.outcome for each in self.cases for figure in each.figures]
        return Counter([*outcomes, *(Outcome.FAILED for each in self.cases if each.error)])

    @property
    def has_passed(self) -> bool:
        return not self.counts[Outcome.FAILED]


def recompute(case: Case) -> Recomputed:
    try:
        return Recomputed(case, tuple(case.compute()))
    except Exception as error:  # a damaged installation fails this case, and the others still run
        return Recomputed(case, (), f"{type(error).__name__}: {error}")


def validate(progress: Progress = unwatched) -> Validation:
    results = []
    for done, case in enumerate(CASES):
        progress(done / len(CASES))
        results.append(recompute(case))
    return Validation(tuple(results))
