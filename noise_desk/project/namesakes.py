"""Activities and tasks of one name, which may be one thing. Only the user can tell."""

from collections import Counter
from collections.abc import Sequence

from msgspec.structs import replace

from noise_desk.core.exposure.equipment import NOT_STATED
from noise_desk.core.exposure.plan import Activity, Reading, Task
from noise_desk.core.exposure.sharing import OF_THE_ACTIVITY
from noise_desk.core.records import name_key
from noise_desk.project import sharing, tree
from noise_desk.project.model import Project
from noise_desk.project.remeasuring import without_proofs
from noise_desk.project.tree import Address

_STATED_TOGETHER = (
    ("area",),
    ("estimated_level_db", "estimated_u_db", "estimate_source", "estimate_study"),
    ("lceq_db", "octave_bands_db", "noise_kind"),
    ("pattern", "cycle_minutes"),
)


def namesakes(project: Project) -> list[list[Address]]:
    """Two tasks of one group's day are no such case."""
    by_name: dict[str, list[Address]] = {}
    for address, source in sharing.sources(project):
        by_name.setdefault(name_key(source.name), []).append(address)
    return [found for name, found in by_name.items() if name and len({each[0] for each in found}) > 1]


def merged(project: Project, sources: Sequence[Address], kept: Address | None, reason: str) -> Project:
    """One activity for all. Only the readings of `kept` count, if it is given; the others stay on record."""
    ordered = sorted(sources, key=lambda each: each != kept)
    records = [_self_contained(project, each) for each in ordered]
    readings: list[Reading] = []
    for place, record in enumerate(records):
        new = _without_copies(record.readings, readings)
        if record.instrument != records[0].instrument:
            stated = record.instrument or NOT_STATED
            new = [each if each.instrument or each.calibration else replace(each, instrument=stated) for each in new]
        is_replaced = kept is not None and place > 0
        readings += [replace(each, exclusion_reason=each.exclusion_reason or reason * is_replaced) for each in new]
    # An estimate and its uncertainty, or a level and its spectrum, must not come from two sources.
    facts = {name: getattr(records[0], name) for name in OF_THE_ACTIVITY}
    for together in _STATED_TOGETHER:
        source = next((each for each in records if any(getattr(each, name) for name in together)), records[0])
        facts |= {name: getattr(source, name) for name in together}
    history = tuple(each for record in reversed(records) for each in record.history)
    for record in records[1:]:  # what follows these readings in the history is no longer their source's next series
        project = without_proofs(project, {each.id for each in record.history[-1:]})
    project, activity_id = sharing.shared(project, ordered[0])
    target: Address = (("activities", activity_id),)
    project = tree.changed(project, target, **facts | {"readings": tuple(readings), "history": history})
    for address, record in zip(ordered[1:], records[1:], strict=True):
        if isinstance(record, Task):
            project = sharing.using(project, address, target)
            continue
        for user in project.users_of(record.id):
            for task in (each for each in user.tasks if each.activity == record.id):
                project = sharing.using(project, sharing.task_address(user, task), target)
        project = tree.removed(sharing.retargeted(project, record.id, activity_id), address)
    return project


def _self_contained(project: Project, address: Address) -> Activity:
    record: Activity = tree.get(project, address)
    return sharing.self_contained(record, tree.get(project, address[:1])) if isinstance(record, Task) else record


def _without_copies(readings: Sequence[Reading], present: Sequence[Reading]) -> list[Reading]:
    """A copy would count twice, and make the level look better known. One equal level may be chance; two are not."""

    def key(reading: Reading) -> tuple[object, ...]:
        return reading.level_db, reading.peak_db, reading.minutes, reading.date, reading.start, reading.worker

    common = Counter(map(key, readings)) & Counter(map(key, present))
    if common.total() < min(2, len(readings), len(present)):
        return list(readings)
    new = []
    for reading in readings:
        common[key(reading)] -= 1
        new += [reading] * (common[key(reading)] < 0)
    return new
