"""One step per format: from a project as that format meant it, to the next format's with the same figures."""

from collections.abc import Callable

from msgspec.structs import replace

from noise_desk.core.exposure.equipment import NOT_STATED
from noise_desk.core.exposure.plan import Reading, Workplace
from noise_desk.core.records import by_id
from noise_desk.project.model import Project


def _from_format_1(project: Project) -> Project:
    """A calibration check has become a round, which gives its readings their meter. Each keeps the one that it had."""

    def pinned(reading: Reading, workplace: Workplace) -> Reading:
        check_id = reading.calibration or workplace.calibration * (not workplace.instrument)
        check = by_id(project.calibrations, check_id)
        if reading.instrument or check is None or check.instrument in ("", workplace.instrument):
            return reading
        return replace(reading, instrument=workplace.instrument or NOT_STATED)

    def with_pins(workplace: Workplace) -> Workplace:
        tasks = tuple(
            replace(task, readings=tuple(pinned(each, workplace) for each in task.readings)) for task in workplace.tasks
        )
        return replace(workplace, tasks=tasks, readings=tuple(pinned(each, workplace) for each in workplace.readings))

    return replace(project, workplaces=tuple(map(with_pins, project.workplaces)))


_STEPS: dict[int, Callable[[Project], Project]] = {1: _from_format_1}
FORMAT = max(_STEPS) + 1


def migrated(project: Project, from_format: int) -> Project:
    for step in (step for number, step in _STEPS.items() if number >= from_format):
        project = step(project)
    return project
