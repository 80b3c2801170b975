"""The highest LCpeak. It has no uncertainty: Annex H of ISO 9612:2025 is not covered."""

from collections.abc import Iterable, Iterator, Mapping

from msgspec import Struct

from noise_desk.core.exposure.plan import Reading
from noise_desk.core.exposure.readings import Sample
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.core.law.verdicts import ReportedBand, Verdict, worst
from noise_desk.core.rounding import denoised, round_half_up

_CAUTION_DB = 3


class Peaks(Struct, frozen=True):
    """Of some readings. Each is judged to 0.1 dB, whatever the accuracy class."""

    action_values_db: Mapping[Action, float]
    reported_db: tuple[float, ...] = ()
    loudest: Reading | None = None
    has_faulty: bool = False  # the mistyped peak may be the highest

    @property
    def highest_db(self) -> float | None:
        return self.loudest.peak_db if self.loudest else None

    def count_reaching(self, value_db: float) -> int:
        return sum(each >= value_db for each in self.reported_db)

    @property
    def verdicts(self) -> Mapping[Action, Verdict]:
        """Empty where no peak was measured."""
        if not self.reported_db:
            return dict.fromkeys(self.action_values_db, Verdict.UNDECIDED) if self.has_faulty else {}
        band = ReportedBand(max(self.reported_db), max(self.reported_db))
        least = Verdict.UNDECIDED if self.has_faulty else Verdict.BELOW
        return {action: worst((band.verdict(value_db), least)) for action, value_db in self.action_values_db.items()}


def peaks_of(samples: Iterable[Sample], faults: Faults, rules: RuleSet) -> Peaks:
    valid = [sample.reading for sample in samples if not sample.is_set_aside]
    sound = [reading for reading in valid if not faults.any(reading, "peak_db")]
    measured = [(reading.peak_db, reading) for reading in sound if reading.peak_db is not None]
    loudest = max(measured, key=lambda pair: pair[0])[1] if measured else None
    return Peaks(
        rules.action_peaks_db,
        tuple(round_half_up(peak_db) for peak_db, _ in measured),
        loudest,
        len(sound) < len(valid),
    )


def check_peaks(peaks: Peaks) -> Iterator[Finding]:
    for value_db in peaks.action_values_db.values() if peaks.reported_db else ():
        if 0 < denoised(value_db - max(peaks.reported_db)) < _CAUTION_DB:
            yield info(Topic.PEAK_NEAR_ACTION_VALUE, peaks.loudest, "peak_db", action_value=value_db)
            return
