"""Accuracy classes after TRLV Lärm, Teil 2."""

from collections.abc import Iterator

from msgspec import Struct

from noise_desk.core.exposure.budget import Budget, are_class_1
from noise_desk.core.exposure.day import Day
from noise_desk.core.exposure.plan import Strategy, Workplace
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.rounding import denoised


class AccuracyClass(Struct, frozen=True):
    number: int
    greatest_u_db: float  # ISO 9612's u, not U
    greatest_estimate_db: float
    margin_db: float  # ΔL
    decimals: int  # to which the level is reported


CLASSES = (AccuracyClass(1, 2, 1.5, 0, 1), AccuracyClass(2, 4, 3, 3, 0), AccuracyClass(3, 6, 6, 6, 0))


class Accuracy(Struct, frozen=True):
    accuracy_class: AccuracyClass | None
    is_estimated: bool = False
    is_too_uncertain: bool = False  # tells "no class" from "not known"
    estimate_db: float | None = None


def class_from_u(u_db: float) -> AccuracyClass | None:
    return next((candidate for candidate in CLASSES if denoised(u_db) <= candidate.greatest_u_db), None)


def accuracy_of(workplace: Workplace, day: Day, budget: Budget | None, faults: Faults) -> Accuracy:
    if day.lex_db is None or faults.any(workplace, "class_estimate_db"):
        return Accuracy(None)
    if workplace.class_estimate_db is not None and workplace.class_reason.strip():
        allowed = CLASSES if are_class_1(day.samples) else CLASSES[1:]
        found = next((each for each in allowed if workplace.class_estimate_db <= each.greatest_estimate_db), None)
        return Accuracy(
            found, is_estimated=True, is_too_uncertain=found is None, estimate_db=workplace.class_estimate_db
        )
    if budget is None:
        return Accuracy(None)
    found = class_from_u(budget.u_db)
    return Accuracy(found, is_too_uncertain=found is None)


def check_accuracy(workplace: Workplace, accuracy: Accuracy, budget: Budget | None) -> Iterator[Finding]:
    if workplace.class_estimate_db is not None and not workplace.class_reason.strip():
        yield warning(Topic.REASON_MISSING, workplace, "class_reason")
    if accuracy.is_too_uncertain and accuracy.estimate_db:
        yield warning(Topic.NO_ACCURACY_CLASS, workplace, "class_estimate_db", estimate=accuracy.estimate_db)
    elif accuracy.is_too_uncertain:
        yield warning(Topic.NO_ACCURACY_CLASS, workplace, "readings")
    if not accuracy.is_estimated:
        return
    if workplace.strategy is not Strategy.TASK:
        yield info(Topic.CLASS_ESTIMATE_NOT_TASK_BASED, workplace, "class_estimate_db")
    if budget and accuracy.accuracy_class and denoised(budget.u_db) > accuracy.accuracy_class.greatest_u_db:
        yield warning(Topic.CLASS_ESTIMATE_BETTER_THAN_U, workplace, "class_estimate_db")
