"""What an edit has done to a group's result, or would do."""

from msgspec import Struct

from noise_desk.core.law.assessment import Assessment


class Change(Struct, frozen=True):
    before: Assessment
    after: Assessment

    @property
    def alters_verdict(self) -> bool:
        return self.before.decision.verdicts != self.after.decision.verdicts
