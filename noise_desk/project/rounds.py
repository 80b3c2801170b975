"""Putting readings into a measuring round."""

from collections.abc import Iterator

from noise_desk.core.exposure.equipment import Round
from noise_desk.core.exposure.plan import Measured, Reading
from noise_desk.core.records import by_id
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.tree import Address


def _readings(project: Project) -> Iterator[tuple[Address, Reading, str, str]]:
    """Each with the ids of the round and the meter that are stated for it."""
    owners: list[tuple[Address, Measured, Measured]] = [
        ((("activities", each.id),), each, each) for each in project.activities
    ]
    for workplace in project.workplaces:
        address = (("workplaces", workplace.id),)
        owners += [((*address, ("tasks", task.id)), task, workplace) for task in workplace.tasks]
        owners.append((address, workplace, workplace))
    for place, owner, outer in owners:
        for reading in owner.readings:
            its_round = reading.calibration or getattr(outer, "calibration", "")
            meter = reading.instrument or owner.instrument or outer.instrument
            yield (*place, ("readings", reading.id)), reading, its_round, meter


def count_in(project: Project, its_round: Round) -> int:
    return sum(
        stated == its_round.id or (not stated and _is_of_its_day(reading, meter, its_round))
        for _, reading, stated, meter in _readings(project)
    )


def _is_of_its_day(reading: Reading, meter: str, its_round: Round) -> bool:
    return bool(meter and reading.date) and (meter, reading.date) == (its_round.instrument, its_round.date)


def candidates(project: Project, its_round: Round | None = None) -> list[Address]:
    """Readings that count and have no round, unless they state another day or another meter than this one."""
    instrument = by_id(project.instruments, its_round.instrument) if its_round else None

    def fits(reading: Reading, meter: str) -> bool:
        if any(_is_of_its_day(reading, meter, each) for each in project.calibrations):
            return False
        if its_round is None:
            return True
        is_other_meter = its_round.instrument and meter not in (
            "",
            its_round.instrument,
            instrument and instrument.kind,
        )
        return not is_other_meter and reading.date in (None, its_round.date)

    return [
        address
        for address, reading, stated, meter in _readings(project)
        if not stated and not reading.exclusion_reason.strip() and fits(reading, meter)
    ]


def with_candidates(project: Project, its_round: Round) -> Project:
    for address in candidates(project, its_round):
        project = tree.changed(project, address, calibration=its_round.id)
    return project
