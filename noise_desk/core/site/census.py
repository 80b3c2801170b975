"""Where a group stands against the action values, and which hearing check its people are due."""

from dataclasses import dataclass
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.duties import DutyStanding
from noise_desk.core.law.rules import HEARING_CHECKS, Action, DutyKind, Standing
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.rounding import round_half_up


class ExposureBand(Code):
    """A group that may have reached a value stands with those that have: its duties are the same."""

    UPPER = auto()
    LOWER = auto()
    BELOW = auto()
    OPEN = auto()  # the upper action value is undecided


def band_of(result: Assessment) -> ExposureBand:
    verdicts = result.decision.verdicts
    if verdicts[Action.UPPER] is not Verdict.BELOW:
        return ExposureBand.OPEN if verdicts[Action.UPPER] is Verdict.UNDECIDED else ExposureBand.UPPER
    return ExposureBand.BELOW if verdicts[Action.LOWER] is Verdict.BELOW else ExposureBand.LOWER


def is_assumed(result: Assessment) -> bool:
    """Whether the group stands in its band only because the uncertainty allows it."""
    action = Action.UPPER if band_of(result) is ExposureBand.UPPER else Action.LOWER
    level_db, value_db = result.day.known_db, result.setting.rule_set.action_levels_db[action]
    is_under = level_db is not None and round_half_up(level_db) < value_db
    return (
        is_under
        and band_of(result) is not ExposureBand.OPEN
        and result.decision.verdicts[action] is Verdict.ASSUMED_EXCEEDED
    )


@dataclass(frozen=True, slots=True)
class HearingCheck:
    result: Assessment
    due: DutyStanding | None
    possible: DutyStanding | None  # the strictest that is not ruled out


def hearing_check_of(result: Assessment) -> HearingCheck:
    checks = [each for each in result.duties if each.duty.kind in HEARING_CHECKS]
    checks.sort(key=lambda each: HEARING_CHECKS.index(each.duty.kind))
    strictest = {each.standing: each for each in checks}
    return HearingCheck(result, strictest.get(Standing.APPLIES), strictest.get(Standing.NOT_RULED_OUT))


def must(result: Assessment, kind: DutyKind) -> bool:
    return any(each.duty.kind is kind and each.standing is Standing.APPLIES for each in result.duties)


def needs_programme(result: Assessment) -> bool:
    return must(result, DutyKind.REDUCTION_PROGRAMME)
