"""Measuring again: the readings become history, and the measures that are done get their proof from them."""

import datetime
from collections.abc import Collection

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Activity, Earlier, Measured, Workplace
from noise_desk.core.site.measures import Measure, MeasureState
from noise_desk.core.site.proof import awaits_readings
from noise_desk.project import sharing, tree
from noise_desk.project.model import Project


def with_new_series(project: Project, source_id: str, today: datetime.date) -> Project:
    """An estimate and a spectrum go too, or they would stand in for the new readings."""
    address, source = sharing.all_sources(project)[source_id]
    estimate_db = getattr(source, "estimated_level_db", None)
    if source.readings or estimate_db is not None or not source.history:
        readings = (
            replace(each, instrument=each.instrument or source.instrument * (not each.calibration))
            for each in source.readings
        )
        earlier = Earlier(
            until=today,
            readings=tuple(map(tree.copied, readings)),
            estimated_level_db=estimate_db,
            lceq_db=source.lceq_db,
            octave_bands_db=source.octave_bands_db,
        )
        project = tree.updated(project, address, lambda old: _emptied(old, earlier))
    return with_last_series_as_proof(project, source_id)


def with_last_series_as_proof(project: Project, source_id: str) -> Project:
    earlier_id = sharing.all_sources(project)[source_id][1].history[-1].id
    for measure in (each for each in project.measures if each.state is MeasureState.DONE):
        for effect in (each for each in measure.effects if each.source == source_id and awaits_readings(each)):
            project = tree.changed(project, (("measures", measure.id), ("effects", effect.id)), earlier=earlier_id)
    return project


def _emptied(old: Activity | Workplace, earlier: Earlier) -> Measured:
    new = replace(old, readings=(), lceq_db=None, laieq_db=None, octave_bands_db=(), history=(*old.history, earlier))
    if isinstance(new, Workplace):  # its tasks, from another strategy, have given their readings to the day
        return replace(new, calibration="", tasks=tuple(replace(each, readings=(), activity="") for each in new.tasks))
    return replace(new, estimated_level_db=None, estimated_u_db=None, estimate_source="", estimate_study="")


def sources_to_measure(project: Project, measure: Measure) -> list[str]:
    known = sharing.all_sources(project)
    return list(
        dict.fromkeys(each.source for each in measure.effects if each.source in known and awaits_readings(each))
    )


def may_be_measured_already(project: Project, source_id: str) -> bool:
    """It has a new series, which no measure claims."""
    source = sharing.all_sources(project)[source_id][1]
    claimed = {effect.earlier for each in project.measures for effect in each.effects}
    return bool(source.readings and source.history) and source.history[-1].id not in claimed


def with_measure_done(
    project: Project, measure: Measure, today: datetime.date, measured: Collection[str] = ()
) -> Project:
    """`measured` are the sources whose present readings were taken after it."""
    project = tree.changed(
        project, (("measures", measure.id),), state=MeasureState.DONE, done_on=measure.done_on or today
    )
    for source_id in sources_to_measure(project, measure):
        is_measured = source_id in measured
        project = (
            with_last_series_as_proof(project, source_id) if is_measured else with_new_series(project, source_id, today)
        )
    return project


def without_proofs(project: Project, earlier_ids: Collection[str]) -> Project:
    for measure in project.measures:
        for effect in (each for each in measure.effects if each.earlier in earlier_ids):
            project = tree.changed(project, (("measures", measure.id), ("effects", effect.id)), earlier="")
    return project
