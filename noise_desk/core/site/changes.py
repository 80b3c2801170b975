"""What an edit has done to a group's result, or would do."""

from dataclasses import dataclass

from noise_desk.core.law.assessment import Assessment


@dataclass(frozen=True, slots=True)
class Change:
    before: Assessment
    after: Assessment

    @property
    def alters_verdict(self) -> bool:
        return self.before.decision.verdicts != self.after.decision.verdicts
