"""The second example: the worked examples of ISO 9612:2009, and an invented press shop for everything else."""

import datetime

from noise_desk.core.exposure.equipment import Instrument, InstrumentKind, Protector, ProtectorKind, Round
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import (
    NOT_WORN,
    KindOfDay,
    NoiseKind,
    NoisePattern,
    Reading,
    Strategy,
    Task,
    Week,
    Workplace,
)
from noise_desk.project.model import Project
from noise_desk.wording.language import Language

_FIRST_DAY, _SECOND_DAY = datetime.date(2026, 3, 10), datetime.date(2026, 3, 11)
_LABORATORY_CHECK = datetime.date(2025, 6, 2)


def example_project(lang: Language) -> Project:
    meter = Instrument(
        name=lang.say("Example meter"), kind=InstrumentKind.CLASS_1, serial="M-001", laboratory_check=_LABORATORY_CHECK
    )
    calibrator = Instrument(
        name=lang.say("Example calibrator"),
        kind=InstrumentKind.CALIBRATOR_CLASS_1,
        serial="K-001",
        laboratory_check=_LABORATORY_CHECK,
    )
    muffs = Protector(
        name=lang.say("Example of ISO 4869-2"),
        kind=ProtectorKind.MUFFS,
        snr_db=21,
        h_db=24,
        m_db=18,
        l_db=13,
        apv_db=(4.1, 6.4, 10.8, 15.0, 18.8, 23.4, 31.4, 28.9),
    )
    plugs = Protector(
        name=lang.say("Invented plugs"), kind=ProtectorKind.FORMABLE_PLUGS, snr_db=35, h_db=34, m_db=32, l_db=30
    )
    welder, press_shop = _welder(lang), _press_shop(lang, meter, muffs)
    return Project(
        name=lang.say("Example project"),
        client=lang.say("Example works"),
        site=lang.say("Halls 1 to 3"),
        purpose=lang.say("Risk assessment for noise"),
        edition=Edition.ISO_2009,
        workplaces=(welder, _production_line(lang), _forklift(lang), press_shop),
        weeks=(
            Week(
                name=lang.say("Stand-in's week"),
                days=(
                    KindOfDay(workplace=welder.id, days_per_week=2),
                    KindOfDay(workplace=press_shop.id, days_per_week=0.5),
                    KindOfDay(name=lang.say("Store"), days_per_week=2.5, level_db=74, expanded_u_db=3),
                ),
            ),
        ),
        instruments=(meter, calibrator),
        calibrations=tuple(
            Round(date=date, instrument=meter.id, calibrator=calibrator.id, before_db=94, after_db=after_db)
            for date, after_db in ((_FIRST_DAY, 94.1), (_SECOND_DAY, 94.7))
        ),
        protectors=(muffs, plugs),
    )


def _readings(*levels_db: float, minutes: float | None = None) -> tuple[Reading, ...]:
    return tuple(Reading(level_db=level_db, minutes=minutes) for level_db in levels_db)


def _welder(lang: Language) -> Workplace:
    return Workplace(
        name=lang.say("Welder"),
        activities=lang.say("Worked example of ISO 9612:2009, Annex {letter}.", letter="D"),
        instrument=InstrumentKind.DOSIMETER,
        working_day_h=8,
        tasks=(
            Task(name=lang.say("Planning and breaks"), duration_h=1.5, readings=_readings(70)),
            Task(
                name=lang.say("Welding"), duration_h=5, shortest_h=4, longest_h=6, readings=_readings(80.1, 82.2, 79.6)
            ),
            Task(
                name=lang.say("Cutting and grinding"),
                duration_h=1.5,
                shortest_h=1,
                longest_h=2,
                readings=_readings(86.5, 92.4, 89.3, 93.2, 87.8, 86.2),
            ),
        ),
    )


def _production_line(lang: Language) -> Workplace:
    return Workplace(
        name=lang.say("Production line"),
        activities=lang.say("Worked example of ISO 9612:2009, Annex {letter}.", letter="E"),
        strategy=Strategy.JOB,
        instrument=InstrumentKind.DOSIMETER,
        working_day_h=7.5,
        group_size=18,
        readings=_readings(88.1, 86.1, 89.7, 86.5, 91.1, 86.7, minutes=120),
    )


def _forklift(lang: Language) -> Workplace:
    return Workplace(
        name=lang.say("Forklift drivers"),
        activities=lang.say("Worked example of ISO 9612:2009, Annex {letter}.", letter="F"),
        strategy=Strategy.FULL_DAY,
        instrument=InstrumentKind.DOSIMETER,
        working_day_h=9.25,
        readings=_readings(88.0, 91.9, 87.6, 90.4, 89.0, 88.4),
    )


def _press_shop(lang: Language, meter: Instrument, muffs: Protector) -> Workplace:
    def reading(level_db: float, peak_db: float, hour: int, date: datetime.date = _FIRST_DAY, why: str = "") -> Reading:
        return Reading(
            level_db=level_db,
            peak_db=peak_db,
            minutes=10,
            worker=f"P{1 + hour % 2}",
            date=date,
            start=datetime.time(hour),
            position=lang.say("Shoulder, right"),
            exclusion_reason=why,
        )

    knocked = reading(97.4, 141.2, 10, why=lang.say("The microphone was knocked."))
    return Workplace(
        name=lang.say("Press shop (invented)"),
        activities=lang.say("Invented figures that show peaks, calibration checks, an estimate and protectors."),
        workers=lang.say("Four press operators"),
        noise_sources=lang.say("Two eccentric presses, parts falling into boxes"),
        conditions=lang.say("Both presses running at their usual rate"),
        instrument=meter.id,
        working_day_h=8,
        group_size=4,
        protector=muffs.id,
        noise_kind=NoiseKind.HIGH_OR_MEDIUM_FREQUENCY,
        tasks=(
            Task(
                name=lang.say("Punching"),
                duration_h=3,
                shortest_h=1.5,
                longest_h=4.5,
                pattern=NoisePattern.CYCLIC,
                cycle_minutes=0.5,
                lceq_db=89.5,
                octave_bands_db=(61, 70, 72, 74, 83, 85, 83, 82),
                readings=(reading(88.9, 131.5, 7), reading(91.4, 135.6, 8), reading(89.8, 133, 9), knocked),
            ),
            Task(
                name=lang.say("Changing tools"),
                duration_h=4,
                lceq_db=87,
                readings=(
                    reading(82.0, 118.4, 11),
                    reading(86.1, 124.9, 12),
                    reading(83.4, 121, 13),
                    reading(84.2, 119.7, 8, _SECOND_DAY),
                ),
            ),
            Task(
                name=lang.say("Breaks"),
                duration_h=1,
                estimated_level_db=65,
                estimated_u_db=3,
                estimate_source=lang.say("Experience with similar rooms"),
                protector=NOT_WORN,
            ),
        ),
    )
