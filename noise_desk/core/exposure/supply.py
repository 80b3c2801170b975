"""Figures that a workplace takes from a study, and follows when the study changes."""

from collections.abc import Sequence

from msgspec import Struct, field
from msgspec.structs import replace

from noise_desk.core.exposure.plan import Strategy, Task, Workplace
from noise_desk.core.findings import Finding, Topic, info, warning


class Supply(Struct, frozen=True):
    id: str
    name: str
    u_db: float
    level_db: float | None = None
    covers_position: bool = False  # u₂² + u₃² = s_R²
    is_extrapolated: bool = False


class Supplied(Struct):
    workplace: Workplace  # with the studies' figures in the place of typed ones
    used: dict[str, Supply] = field(default_factory=dict)  # by the workplace's field that it fills
    findings: list[Finding] = field(default_factory=list)


def supplied(workplace: Workplace, supplies: Sequence[Supply]) -> Supplied:
    found = Supplied(workplace)

    def chosen(record: Workplace | Task, reference: str, *typed_fields: str) -> Supply | None:
        if not getattr(record, reference):
            return None
        supply = next((each for each in supplies if each.id == getattr(record, reference)), None)
        if supply is None:
            found.findings.append(warning(Topic.STUDY_WITHOUT_RESULT, record, reference))
        elif any(getattr(record, name) is not None for name in typed_fields):
            found.findings.append(info(Topic.STUDY_REPLACES_VALUE, record, reference))
        return supply

    def with_estimate(task: Task) -> Task:
        if (supply := chosen(task, "estimate_study", "estimated_level_db", "estimated_u_db")) is None:
            return task
        found.findings += [warning(Topic.EXTRAPOLATED, task, "estimate_study")] * supply.is_extrapolated
        return replace(
            task, estimated_level_db=supply.level_db, estimated_u_db=supply.u_db, estimate_source=supply.name
        )

    figures = {}
    for reference, name in (("instrument_study", "instrument_u_db"), ("position_study", "position_u_db")):
        if supply := chosen(workplace, reference, name):
            found.used[name], figures[name] = supply, supply.u_db
    of_meter = found.used.get("instrument_u_db")
    if of_meter and of_meter.covers_position and not workplace.position_study and workplace.position_u_db is None:
        found.used["position_u_db"], figures["position_u_db"] = of_meter, 0.0
        found.findings.append(info(Topic.STUDY_COVERS_POSITION, workplace, "instrument_study"))
    if workplace.strategy is Strategy.TASK and any(task.estimate_study for task in workplace.tasks):
        found.workplace = replace(workplace, tasks=tuple(map(with_estimate, workplace.tasks)))
    if figures:
        found.workplace = replace(found.workplace, **figures)
    return found
