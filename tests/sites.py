"""An invented joinery, and its levels by a calculation of its own."""

import math
from statistics import fmean

from plans import readings

from noise_desk.core.exposure.plan import Activity, Task, Workplace
from noise_desk.project.model import Project

GROUPS = {"Cutting": 3, "Planing": 2, "Bench": 8, "Sanding": 2, "Assembly": 5}
MACHINES = {  # readings, and each group's hours
    "Saw": ((90.2, 91.1, 90.6), (5, 1, 1.5, 0, 0)),
    "Planer": ((93.0, 94.1, 92.4), (0.5, 4, 0, 0, 0)),
    "Moulder": ((88.2, 89.0, 88.5), (0, 2, 0.5, 0, 0)),
    "Router": ((82.1, 83.0, 81.8), (1.5, 0, 0, 0, 0)),
    "Edge bander": ((80.5, 81.2, 80.9), (0, 0, 1, 1, 0)),
    "Belt sander": ((83.4, 84.0, 83.1), (0, 0, 0, 5, 0)),
    "Drill": ((77.5, 78.4, 78.0), (0, 0, 1, 0, 2)),
    "Handwork": ((72.0, 73.5, 72.8), (1, 1, 4, 2, 6)),
}


def joinery():
    activities = tuple(
        Activity(id=name, name=name, instrument="class-1", readings=readings(*levels))
        for name, (levels, _) in MACHINES.items()
    )
    workplaces = tuple(
        Workplace(
            id=group,
            name=group,
            area="Machine hall" if at < 2 else "Bench room",
            group_size=size,
            tasks=tuple(
                Task(id=f"{group}/{name}", activity=name, duration_h=hours[at])
                for name, (_, hours) in MACHINES.items()
                if hours[at]
            ),
        )
        for at, (group, size) in enumerate(GROUPS.items())
    )
    return Project(name="Joinery", activities=activities, workplaces=workplaces)


def daily_levels(**other_readings):
    energies = [
        fmean(10 ** (each / 10) for each in other_readings.get(name, own)) for name, (own, _) in MACHINES.items()
    ]
    hours = [each for _, each in MACHINES.values()]
    return [
        10 * math.log10(sum(energy * own[at] / 8 for energy, own in zip(energies, hours, strict=True)))
        for at in range(len(GROUPS))
    ]
