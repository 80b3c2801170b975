"""Level and peak together: the workplace's verdicts, and the duties that follow."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.exposure.accuracy import Accuracy
from noise_desk.core.exposure.comparison import Band
from noise_desk.core.exposure.methods import ISO_9612
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.exposure.readings import Sample
from noise_desk.core.exposure.rules import ACTION_PEAKS_DB, Action, Duty, RuleSet
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.exposure.verdicts import ReportedBand, Verdict, worst
from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.rounding import denoised, round_half_up

_PEAK_CAUTION_DB = 3


class Standing(Code):
    """Of a duty, from the weakest to the strongest."""

    DOES_NOT_APPLY = auto()
    NOT_RULED_OUT = auto()
    APPLIES = auto()


@dataclass(frozen=True, slots=True)
class Peak:
    """The highest LCpeak. It has no uncertainty: Annex H of ISO 9612:2025 is not covered."""

    reading: Reading
    level_db: float
    reported_db: float
    decimals: int
    readings_reaching: Mapping[Action, int]


@dataclass(frozen=True, slots=True)
class Decision:
    governing: Band
    peak: Peak | None
    peak_verdicts: Mapping[Action, Verdict]  # empty where no peak was measured
    verdicts: Mapping[Action, Verdict]
    duties: tuple[tuple[Duty, Standing], ...]

    @property
    def is_complete(self) -> bool:
        return Verdict.UNDECIDED not in (*self.governing.verdicts.values(), *self.peak_verdicts.values())


def decide(
    bands: Iterable[Band], accuracy: Accuracy, samples: Iterable[Sample], faults: Faults, rules: RuleSet
) -> Decision:
    # Without this step, more scatter than any class allows would yield a milder verdict.
    method_id = ISO_9612.id if accuracy.is_too_uncertain else rules.governing_method
    governing = next(band for band in bands if band.method.id == method_id)

    valid = [sample.reading for sample in samples if not sample.is_set_aside]
    sound = [reading for reading in valid if not faults.any(reading, "peak_db")]
    peak = _highest_peak(sound, governing.reported.decimals if governing.reported else 1)
    peak_verdicts = {}
    for action, value_db in ACTION_PEAKS_DB.items():
        found = [ReportedBand(peak.reported_db, peak.reported_db).verdict(value_db)] if peak else []
        if len(sound) < len(valid):
            found.append(Verdict.UNDECIDED)  # the mistyped peak may be the highest
        if found:
            peak_verdicts[action] = worst(found)

    by_quantity = {
        action: [verdict, *([peak_verdicts[action]] if peak_verdicts else [])]
        for action, verdict in governing.verdicts.items()
    }
    duties = tuple((duty, _standing(duty, by_quantity[duty.action])) for duty in rules.duties)
    verdicts = {action: worst(found) for action, found in by_quantity.items()}
    return Decision(governing, peak, peak_verdicts, verdicts, duties)


def _highest_peak(readings: Iterable[Reading], decimals: int) -> Peak | None:
    measured = [(reading.peak_db, reading) for reading in readings if reading.peak_db is not None]
    if not measured:
        return None
    level_db, reading = max(measured, key=lambda pair: pair[0])
    reported = [round_half_up(peak_db, decimals) for peak_db, _ in measured]
    reaching = {action: sum(each >= value_db for each in reported) for action, value_db in ACTION_PEAKS_DB.items()}
    return Peak(reading, level_db, max(reported), decimals, reaching)


def _standing(duty: Duty, verdicts: list[Verdict]) -> Standing:
    triggers = {Verdict.EXCEEDED, Verdict.ASSUMED_EXCEEDED, *([Verdict.REACHED] if duty.on_reaching else [])}
    if triggers.intersection(verdicts):
        return Standing.APPLIES
    return Standing.NOT_RULED_OUT if Verdict.UNDECIDED in verdicts else Standing.DOES_NOT_APPLY


def check_peak(peak: Peak | None) -> Iterator[Finding]:
    if peak is None:
        return
    for value_db in ACTION_PEAKS_DB.values():
        if 0 < denoised(value_db - peak.reported_db) < _PEAK_CAUTION_DB:
            yield info(Topic.PEAK_NEAR_ACTION_VALUE, peak.reading, "peak_db", action_value=value_db)
            return
