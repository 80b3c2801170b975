"""What the employer must do: by the person's day, by the place, and by the limit at the ear."""

from collections.abc import Sequence

from msgspec import Struct

from noise_desk.core.law.decision import Decision
from noise_desk.core.law.limits import Limit
from noise_desk.core.law.places import Place
from noise_desk.core.law.rules import Duty, RuleSet, Standing, strongest
from noise_desk.core.law.verdicts import Verdict


class DutyStanding(Struct, frozen=True):
    duty: Duty
    standing: Standing
    is_by_place_only: bool = False  # the person's day alone would ask for less
    is_replaced: bool = False  # by a stricter duty that applies


def duties_of(decision: Decision, places: Sequence[Place], limit: Limit, rules: RuleSet) -> tuple[DutyStanding, ...]:
    by_person = {duty.kind: _by_person(duty, decision, limit) for duty in rules.duties}
    zone = strongest(Standing.DOES_NOT_APPLY, *(place.zone for place in places))
    found = []
    for duty in rules.duties:
        own = by_person[duty.kind]
        if duty.replaced_by and by_person[duty.replaced_by] is Standing.APPLIES:
            found.append(DutyStanding(duty, Standing.DOES_NOT_APPLY, is_replaced=True))
        else:
            standing = strongest(own, zone) if duty.by_place else own
            found.append(DutyStanding(duty, standing, is_by_place_only=standing is not own))
    return tuple(found)


def _by_person(duty: Duty, decision: Decision, limit: Limit) -> Standing:
    if duty.action is None:
        return limit.standing
    verdicts = {decision.level_verdicts[duty.action], decision.peaks.verdicts.get(duty.action)}
    if verdicts & {Verdict.EXCEEDED, Verdict.ASSUMED_EXCEEDED, *([Verdict.REACHED] if duty.on_reaching else [])}:
        return Standing.NOT_RULED_OUT if duty.has_no_figure else Standing.APPLIES
    is_open = Verdict.UNDECIDED in verdicts or (decision.peaks.has_faulty and bool(decision.peaks.action_values_db))
    return Standing.NOT_RULED_OUT if is_open else Standing.DOES_NOT_APPLY
