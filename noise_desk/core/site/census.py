"""Where a group stands against the action values, and which hearing check its people are due."""

from dataclasses import dataclass
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.exposure.methods import ISO_9612
from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.duties import DutyStanding
from noise_desk.core.law.rules import HEARING_CHECKS, Action, DutyKind, Standing
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.rounding import round_half_up

REDUCING = (DutyKind.REDUCTION_PROGRAMME, DutyKind.USE_CONTROLS)


class ExposureBand(Code):
    """A group that may have reached a value stands with those that have: its duties are the same."""

    UPPER = auto()
    LOWER = auto()
    BELOW = auto()
    OPEN = auto()  # the upper action value is undecided


def band_of(result: Assessment) -> ExposureBand:
    if not is_clear_of(result, Action.UPPER):
        return ExposureBand.OPEN if result.decision.verdicts[Action.UPPER] is Verdict.UNDECIDED else ExposureBand.UPPER
    return ExposureBand.BELOW if is_clear_of(result, Action.LOWER) else ExposureBand.LOWER


def deciding_action(result: Assessment) -> Action:
    """The value by which the group stands in its band."""
    is_upper = band_of(result) is ExposureBand.UPPER or Action.LOWER not in result.setting.rule_set.actions
    return Action.UPPER if is_upper else Action.LOWER


def is_clear_of(result: Assessment, action: Action) -> bool:
    verdict, decision = result.decision.verdicts[action], result.decision
    if verdict is Verdict.REACHED and not result.setting.rule_set.counts_reaching(action):
        return Verdict.UNDECIDED not in (decision.level_verdicts[action], decision.peaks.verdicts.get(action))
    return verdict is Verdict.BELOW


def has_high_peak(result: Assessment) -> bool:
    return any(each in (Verdict.REACHED, Verdict.EXCEEDED) for each in result.decision.peaks.verdicts.values())


def is_decided_by_peak(result: Assessment) -> bool:
    """A peak reaches a value that the level does not."""
    decision, unreached = result.decision, (Verdict.BELOW, Verdict.UNDECIDED)
    return any(
        decision.level_verdicts[each] in unreached and decision.verdicts[each] not in unreached for each in Action
    )


def missing_h(result: Assessment) -> float:
    """Of the working day, what no task accounts for. It counts as silence, so the level may be too low."""
    for each in result.findings:
        if each.code in (Topic.DURATIONS_UNDER_8_H, Topic.DURATIONS_DIFFER_FROM_DAY):
            return max(float(str(each.figures["day_h"])) - float(str(each.figures["total_h"])), 0)
    return 0


def is_close(result: Assessment, action: Action) -> bool:
    """The governing method clears the value, and ISO 9612 does not."""
    by_iso = next(band for band in result.bands if band.method is ISO_9612).verdicts[action]
    return not result.dose and result.decision.verdicts[action] is Verdict.BELOW and by_iso is Verdict.ASSUMED_EXCEEDED


def is_assumed(result: Assessment) -> bool:
    """Whether the group stands in its band only because the uncertainty allows it."""
    action = deciding_action(result)
    level_db, value_db = (
        result.judged_db if result.dose else result.day.known_db,
        result.setting.rule_set.action_levels_db[action],
    )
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
    return any(must(result, kind) for kind in REDUCING)


def disputed(result: Assessment) -> list[Action] | None:
    """The values that some methods clear and others do not. None: fewer than two methods have an answer."""
    bands = [each for each in result.printed_bands if each.bounds and not each.is_useless]
    if len(bands) < 2 or result.dose:
        return None
    return [
        action
        for action in result.setting.rule_set.actions
        if len({each.verdicts[action] is Verdict.BELOW for each in bands}) > 1
    ]
