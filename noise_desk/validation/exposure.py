"""Daily levels, accuracy classes and hearing protectors."""

from collections.abc import Iterator

from msgspec.structs import replace

from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.day import exposure_points
from noise_desk.core.exposure.dosing import NIOSH, OSHA_FROM_80
from noise_desk.core.exposure.equipment import Protector, ProtectorKind
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import NoiseKind, Reading, Strategy, Task, WorkCategory, Workplace
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.core.law.attenuation import Noise, ProtectorMethod, a_weighted_db, attenuations_db
from noise_desk.core.law.rules import Action
from noise_desk.core.law.setting import Rules, Setting
from noise_desk.core.law.verdicts import reported_in_class
from noise_desk.core.rounding import round_half_up
from noise_desk.project.example import example_project
from noise_desk.validation.figure import Case, Erratum, Figure
from noise_desk.wording.language import language, phrase

_LEVEL, _AT_EAR = "LEX,8h", phrase("Level at the ear")


def _example(place: int) -> Workplace:
    return example_project(language("en")).workplaces[place]


def _assessed(workplace: Workplace) -> Assessment:
    return assess(workplace, Setting(Edition.ISO_2009))


def _expanded_u_db(result: Assessment) -> float | None:
    return result.budget.expanded_db if result.budget else None


def _sampling_u_db(result: Assessment) -> float | None:
    return result.budget.terms[0].standard_u if result.budget else None


def _welder() -> Iterator[Figure]:
    welder = _example(0)
    result = _assessed(welder)
    exact_durations = tuple(replace(task, shortest_h=None, longest_h=None) for task in welder.tasks)
    yield Figure(_LEVEL, "84.3", result.day.lex_db)
    yield Figure("U", "3.2", _expanded_u_db(result))
    yield Figure(
        phrase("U without the ranges of the durations"),
        "2.7",
        _expanded_u_db(_assessed(replace(welder, tasks=exact_durations))),
    )
    for number, (share, task) in enumerate(zip(("0.007", "0.28", "0.71"), result.day.tasks, strict=True), 1):
        yield Figure("c1a", share, task.share, place=f"m = {number}")


def _production_line() -> Iterator[Figure]:
    result = _assessed(_example(1))
    erratum = Erratum("88.2", phrase("The standard rounds the mean level before it goes on. Noise Desk rounds once."))
    yield Figure(_LEVEL, "88.1", result.day.lex_db, erratum=erratum)
    yield Figure("c1u1", "1.4", _sampling_u_db(result))
    yield Figure("U", "3.8", _expanded_u_db(result))


def _forklift() -> Iterator[Figure]:
    result = _assessed(_example(2))
    yield Figure(_LEVEL, "90.1", result.day.lex_db)
    yield Figure("c1u1", "1.0", _sampling_u_db(result))
    yield Figure("U", "3.4", _expanded_u_db(result))


def _job_of_2025() -> Iterator[Figure]:
    line = _example(1)
    further_db = (84.3, 78.9, 90.1, 84.5, 87.8, 80.2, 83.3, 87.1, 83.2, 79.2, 78.2, 85.6)
    readings = (*line.readings, *(Reading(level_db=each) for each in further_db))
    result = assess(replace(line, readings=readings, group_size=12), Setting(Edition.ISO_2025))
    yield Figure(_LEVEL, "86.2", result.day.lex_db)
    yield Figure("U", "3.8", _expanded_u_db(result))


def _three_tasks() -> Iterator[Figure]:
    stated = ((5, 87.1), (2, 89.3), (1, 86.5))
    tasks = tuple(Task(duration_h=hours, readings=(Reading(level_db=level_db),)) for hours, level_db in stated)
    yield Figure(_LEVEL, "87.7", _assessed(Workplace(tasks=tasks)).day.lex_db)


def hse_day() -> Assessment:
    stated = ((5, 80), (2, 86), (0.75, 95))
    return _assessed(Workplace(tasks=tuple(Task(duration_h=h, readings=(Reading(level_db=db),)) for h, db in stated)))


def _hse() -> Iterator[Figure]:
    lex_db = hse_day().day.lex_db
    yield Figure(_LEVEL, "87", lex_db)
    yield Figure(phrase("Points"), "145", lex_db and exposure_points(lex_db))


def _rating_level() -> Iterator[Figure]:
    office = Workplace(
        strategy=Strategy.FULL_DAY, readings=(Reading(level_db=55),), category=WorkCategory.HIGH, tone_db=6
    )
    yield Figure("Lr", "61", _assessed(office).ratings[0].level_db)


def _osha() -> Iterator[Figure]:
    muffs = Protector(nrr_db=25)

    def day(*stated: tuple[float, float]) -> Assessment:
        tasks = tuple(Task(duration_h=hours, readings=(Reading(level_db=level_db),)) for hours, level_db in stated)
        return assess(Workplace(tasks=tasks, protector=muffs.id), Setting(rules=Rules.OSHA, protectors=(muffs,)))

    for stated, action, published in (
        (((8, 92),), Action.UPPER, "132"),
        (((8, 87),), Action.LOWER, "66"),
        (((1, 100), (4, 90), (3, 85)), Action.LOWER, "118.75"),
        (((1, 100), (4, 90), (3, 85)), Action.UPPER, "100"),
    ):
        dose = day(*stated).dose
        yield Figure(phrase("Dose"), published, dose.percents[action] if dose else None)
    yield Figure("TWA", "89.3", OSHA_FROM_80.twa_db(91))
    for shift_h, published in ((9, "84.2"), (10, "83.4"), (12, "82.1"), (16, "80")):
        yield Figure(phrase("Action level"), published, OSHA_FROM_80.average_db(50, shift_h))
    worn = day((8, 98)).under_protector
    yield Figure(phrase("TWA at the ear"), "80", worn.twa_db if worn else None)
    yield Figure(phrase("With half the attenuation"), "89", worn.halved_twa_db if worn else None)


def british_hml_db() -> float | None:
    protector = Protector(h_db=30, m_db=24, l_db=22)
    return _at_ear_db(96, protector, Workplace(lceq_db=99), Rules.GB)


def _class_2() -> Iterator[Figure]:
    band = reported_in_class(84, CLASSES[1])
    yield Figure(phrase("Lower bound"), "81", band.low_db)
    yield Figure(phrase("Upper bound"), "87", band.high_db)


def _three_ways_to_the_ear() -> Iterator[Figure]:
    bands_db, muffs = (75, 84, 86, 88, 97, 99, 97, 96), example_project(language("en")).protectors[0]
    attenuations = attenuations_db(Noise(104, 103, bands_db), muffs)
    yield Figure(_AT_EAR, "81.4", a_weighted_db(bands_db, muffs.apv_db), place="APV")
    yield Figure(_AT_EAR, "81.5", 104 - attenuations[ProtectorMethod.HML], place="HML")
    yield Figure(_AT_EAR, "82", 104 - attenuations[ProtectorMethod.SNR], place="SNR")


def _at_ear_db(level_db: float, protector: Protector, day: Workplace, rules: Rules = Rules.DE) -> float | None:
    readings = (Reading(level_db=level_db),)
    wearing = replace(day, strategy=Strategy.FULL_DAY, working_day_h=8, readings=readings, protector=protector.id)
    protection = assess(wearing, Setting(rules=rules, protectors=(protector,))).protection
    return protection.lex_at_ear_db if protection else None


def _hml() -> Iterator[Figure]:
    level_db = _at_ear_db(104, Protector(h_db=25, m_db=19, l_db=13), Workplace(lceq_db=103, qualified_use=True))
    yield Figure(_AT_EAR, "80.5", level_db)
    yield Figure(phrase("As reported"), "81", level_db and round_half_up(level_db, 0))


def _practice_allowance() -> Iterator[Figure]:
    plugs = Protector(kind=ProtectorKind.FORMABLE_PLUGS, m_db=24)
    yield Figure(_AT_EAR, "72", _at_ear_db(87, plugs, Workplace(noise_kind=NoiseKind.HIGH_OR_MEDIUM_FREQUENCY)))


CASES = (
    Case("ISO 9612:2009", phrase("Annex D, the welder"), _welder),
    Case("ISO 9612:2009", phrase("Annex E, the production line"), _production_line),
    Case("ISO 9612:2009", phrase("Annex F, the forklift drivers"), _forklift),
    Case("ISO 9612:2025", phrase("Annex E, 18 job samples"), _job_of_2025),
    Case("DGUV Information 209-023", phrase("A day of three tasks"), _three_tasks),
    Case("HSE L108", phrase("A day of three tasks"), _hse),
    Case("OSHA Technical Manual", phrase("Doses, long shifts and the NRR"), _osha),
    Case(
        "NIOSH 98-126",
        phrase("The time permitted at 100 dB(A)"),
        lambda: [Figure(phrase("Minutes"), "15", 6000 / NIOSH.rate(100))],
    ),
    Case("DGUV Information 215-443", phrase("A rating level with an adjustment of 6 dB"), _rating_level),
    Case("BGI 5053", phrase("84 dB(A) in accuracy class 2"), _class_2),
    Case("ISO 4869-2", phrase("One protector by three methods"), _three_ways_to_the_ear),
    Case("EN 458", phrase("The HML method"), _hml),
    Case(
        "NoiseMeters", phrase("The HML method with the HSE's 4 dB"), lambda: [Figure(_AT_EAR, "76.3", british_hml_db())]
    ),
    Case("BGN", phrase("Formable plugs with the practice allowance"), _practice_allowance),
)
