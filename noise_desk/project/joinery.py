"""The first example: a small joinery with all that a site can have. Every name and figure in it is invented."""

import datetime
import math
from collections.abc import Mapping, Sequence
from statistics import fmean

from msgspec.structs import replace

from noise_desk.core.exposure.equipment import Instrument, InstrumentKind, Protector, ProtectorKind, Round
from noise_desk.core.exposure.plan import Activity, Earlier, NoiseKind, Reading, Task, Workplace
from noise_desk.core.records import Blob
from noise_desk.core.rounding import round_half_up
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Marker, Outline, Spot
from noise_desk.core.site.measures import Effect, Measure, MeasureKind, MeasureState
from noise_desk.project.logs import Exclusion, MeterLog
from noise_desk.project.model import Project
from noise_desk.wording.language import Language, phrase

_HALL, _BENCH_ROOM = phrase("Machine hall"), phrase("Bench room")
# Name, area, levels, the peak's distance from them, and the place on the plan.
_ACTIVITIES = {
    "saw": (phrase("Panel saw"), _HALL, (90.2, 91.1, 90.6, 90.9, 90.3), 22, (4.0, 4.0)),
    "planer": (phrase("Thickness planer"), _HALL, (86.9, 87.8, 87.1, 87.5, 86.8), 19, (4.0, 11.0)),
    "router": (phrase("CNC router"), _HALL, (), 0, (14.0, 11.0)),
    "sander": (phrase("Belt sander"), _BENCH_ROOM, (78.3, 80.9, 79.2), 17, (27.0, 3.0)),
    "bench": (phrase("Bench work"), _BENCH_ROOM, (72.4, 73.5, 72.8, 73.1, 72.2), 34, (24.0, 11.0)),
}
_WORKERS = {"saw": (1, 2, 3), "planer": (1, 2, 4), "sander": (6, 7), "bench": (8, 9, 10)}
_GROUPS = (  # name, area, size, and hours at the activities
    (phrase("Cutting"), _HALL, 3, {"saw": 4.5, "planer": 1.5, "bench": 2}),
    (phrase("Machining"), _HALL, 2, {"router": 5.5, "planer": 0.5, "bench": 2}),
    (phrase("Finishing"), _BENCH_ROOM, 2, {"sander": 5, "bench": 3}),
    (phrase("Assembly"), _BENCH_ROOM, 6, {"bench": 8}),
)
_SPOT_ROWS_DB = {  # by y, at the x of _SPOT_COLUMNS_M
    1.5: (87.2, 87.0, 83.6, 81.4, 80.2, 73.8, 76.2, 77.5),
    7.5: (86.4, 86.7, 83.8, 81.9, 80.9, 72.9, 73.9, 74.6),
    13.0: (84.3, 84.5, 82.4, 81.6, 80.6, 71.6, 72.0, 72.2),
}
_SPOT_COLUMNS_M = (1.0, 6.5, 10.5, 14.5, 19.0, 21.5, 25.0, 28.0)
_LOG_START, _LOG_STEP_S = datetime.time(13), 10
# Minutes and dB: the router runs in every other phase.
_LOG_PHASES = ((8, 81.6), (4, 71.0), (8, 82.7), (2, 93.0), (8, 82.0), (5, 72.0), (8, 82.4), (3, 71.5), (8, 81.9))
_EXCLUDED_PHASE = 3


def joinery_project(lang: Language, today: datetime.date) -> Project:
    """Its dates lie around today, so that nothing in it is ever overdue."""

    def day(offset: int) -> datetime.date:
        date = today + datetime.timedelta(days=offset)
        return date - datetime.timedelta(days=max(date.weekday() - 4, 0))

    meter, calibrator = (
        Instrument(name=name, kind=kind, serial=serial, laboratory_check=day(-300))
        for name, kind, serial in (
            (lang.say("Example meter"), InstrumentKind.CLASS_1, "M-001"),
            (lang.say("Example calibrator"), InstrumentKind.CALIBRATOR_CLASS_1, "K-001"),
        )
    )
    assessor = lang.say("Safety specialist")
    earlier, latest = (
        Round(
            date=day(offset),
            measured_by=assessor,
            position=lang.say("10 cm from the ear"),
            instrument=meter.id,
            calibrator=calibrator.id,
            before_db=94,
            after_db=after_db,
        )
        for offset, after_db in ((-120, 94.2), (-14, 94.1))
    )
    muffs = Protector(
        name=lang.say("Invented muffs"), kind=ProtectorKind.MUFFS, snr_db=23, nrr_db=20, h_db=26, m_db=19, l_db=13
    )
    plugs = Protector(
        name=lang.say("Invented plugs"),
        kind=ProtectorKind.PREFORMED_PLUGS,
        snr_db=16,
        nrr_db=14,
        h_db=18,
        m_db=13,
        l_db=10,
    )
    log, routing = _router_log(latest, lang)
    activities = {
        key: Activity(
            name=lang.say(name),
            area=lang.say(area),
            readings=_readings(levels_db, peak_distance_db, latest, 7 + place, _WORKERS.get(key, ())) or routing,
            noise_kind=NoiseKind.HIGH_OR_MEDIUM_FREQUENCY,
        )
        for place, (key, (name, area, levels_db, peak_distance_db, _)) in enumerate(_ACTIVITIES.items())
    }
    before = Earlier(
        until=day(-30), readings=_readings((94.6, 95.7, 95.1, 94.9, 95.4), 19, earlier, 8, _WORKERS["planer"])
    )
    activities["planer"] = replace(activities["planer"], history=(before,))
    worn = {"saw": muffs.id, "planer": muffs.id, "router": plugs.id, "sander": plugs.id}
    return Project(
        name=lang.say("Example joinery (invented)"),
        client=lang.say("Example joinery"),
        site=lang.say("Workshop"),
        purpose=lang.say("Risk assessment for noise"),
        conditions=lang.say("Usual orders in solid wood and panels; extraction running, gates closed"),
        departures=lang.say("none"),
        organisation=lang.say("Example safety service"),
        assessed_by=assessor,
        place=lang.say("Example town"),
        date=today,
        activities=tuple(activities.values()),
        workplaces=tuple(
            Workplace(
                name=lang.say(name),
                area=lang.say(area),
                group_size=size,
                working_day_h=8,
                review_date=day(730),
                tasks=tuple(
                    Task(activity=activities[key].id, duration_h=duration_h, protector=worn.get(key, ""))
                    for key, duration_h in hours.items()
                ),
            )
            for name, area, size, hours in _GROUPS
        ),
        measures=(
            Measure(
                name=lang.say("Spiral cutter block for the planer"),
                kind=MeasureKind.QUIETER_EQUIPMENT,
                effects=(Effect(source=activities["planer"].id, reduction_db=8, earlier=before.id),),
                responsible=lang.say("Foreman"),
                due=day(-30),
                cost=2400,
                state=MeasureState.DONE,
                done_on=day(-30),
            ),
            Measure(
                name=lang.say("Low-noise blades and a lined hood for the saw"),
                kind=MeasureKind.QUIETER_EQUIPMENT,
                effects=(Effect(source=activities["saw"].id, reduction_db=8),),
                responsible=lang.say("Foreman"),
                due=day(90),
                cost=1300,
                state=MeasureState.DECIDED,
            ),
        ),
        floor_plans=(_plan(activities, lang),),
        instruments=(meter, calibrator),
        calibrations=(earlier, latest),
        protectors=(muffs, plugs),
        logs=(log,),
    )


def _readings(
    levels_db: Sequence[float], peak_distance_db: float, during: Round, hour: int, workers: Sequence[int]
) -> tuple[Reading, ...]:
    return tuple(
        Reading(
            level_db=level_db,
            peak_db=round_half_up(level_db + peak_distance_db + 0.7 * place),
            minutes=10,
            start=datetime.time(hour, 12 * place),
            worker=f"P{workers[place % len(workers)]}",
            calibration=during.id,
        )
        for place, level_db in enumerate(levels_db)
    )


def _router_log(during: Round, lang: Language) -> tuple[MeterLog, tuple[Reading, ...]]:
    start = datetime.datetime.combine(during.date or datetime.date.min, _LOG_START)
    lines, exclusions, time_s = ["Date;Time;LAeq [dB];LCpeak [dB]"], [], 0
    readings: list[Reading] = []
    for phase, (minutes, mean_db) in enumerate(_LOG_PHASES):
        times_s = range(time_s, time_s + 60 * minutes, _LOG_STEP_S)
        levels_db = [round_half_up(mean_db + 1.6 * math.sin(each / 23) + 0.9 * math.sin(each / 7)) for each in times_s]
        for at_s, level_db in zip(times_s, levels_db, strict=True):
            lines.append(
                f"{start + datetime.timedelta(seconds=at_s):%Y-%m-%d;%H:%M:%S};{level_db:.1f};{level_db + 21:.1f}"
            )
        if phase % 2 == 0:
            readings.append(
                Reading(
                    level_db=round_half_up(10 * math.log10(fmean(10 ** (each / 10) for each in levels_db)), 2),
                    peak_db=round_half_up(max(levels_db) + 21),
                    minutes=minutes,
                    start=(start + datetime.timedelta(seconds=time_s)).time(),
                    worker=f"P{4 + len(readings) % 2}",
                    calibration=during.id,
                    log_start_s=times_s.start,
                    log_end_s=times_s.stop,
                )
            )
        elif phase == _EXCLUDED_PHASE:
            reason = lang.say("The microphone was knocked.")
            exclusions.append(Exclusion(start_s=times_s.start, end_s=times_s.stop, exclusion_reason=reason))
        time_s = times_s.stop
    log = MeterLog(
        name=lang.say(_ACTIVITIES["router"][0]),
        file_name="cnc.csv",
        original=Blob("\n".join(lines).encode()),
        calibration=during.id,
        exclusions=tuple(exclusions),
    )
    return log, tuple(replace(each, log=log.id) for each in readings)


def _plan(activities: Mapping[str, Activity], lang: Language) -> FloorPlan:
    def room(name: str, left: float, right: float) -> Outline:
        return Outline(name=name, corners=((left, 0), (right, 0), (right, 15), (left, 15)))

    return FloorPlan(
        name=lang.say("Workshop"),
        width_m=30,
        height_m=15,
        spots=tuple(
            Spot(x_m=x, y_m=y, level_db=level_db)
            for y, row in _SPOT_ROWS_DB.items()
            for x, level_db in zip(_SPOT_COLUMNS_M, row, strict=True)
        ),
        markers=tuple(Marker(source=activities[key].id, x_m=x, y_m=y) for key, (*_, (x, y)) in _ACTIVITIES.items()),
        rooms=(room(lang.say(_HALL), 0, 20), room(lang.say(_BENCH_ROOM), 20, 30)),
        zones=(room(lang.say("Saw and planer"), 0, 10),),
    )
