"""Reading protocols back, and a project in which every field is set."""

import datetime
import io
from pathlib import Path

import openpyxl
import pypdfium2
from msgspec.structs import replace
from PIL import Image

from noise_desk.core.exposure.dosing import STATED_FIELDS
from noise_desk.core.exposure.equipment import Instrument, InstrumentKind, Protector, ProtectorKind, Round
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import (
    Activity,
    Earlier,
    KindOfDay,
    Member,
    NoiseKind,
    NoisePattern,
    Photo,
    Reading,
    Strategy,
    Task,
    Week,
    WorkCategory,
    Workplace,
)
from noise_desk.core.exposure.sharing import OF_THE_ACTIVITY
from noise_desk.core.lab import studies as lab
from noise_desk.core.law.setting import Rules
from noise_desk.core.records import Blob
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Marker, Outline, Spot
from noise_desk.core.site.measures import Effect, Measure, MeasureKind, MeasureState
from noise_desk.core.statistics.estimators import Estimator
from noise_desk.project.logs import Exclusion, MeterLog
from noise_desk.project.model import Project

DATA = Path(__file__).parent / "data"
WELDER_TABLE = Path(__file__).parents[1] / "resources" / "examples" / "welder.csv"
DAY = datetime.date(2026, 3, 10)


def pdf_pages(source):
    pdf = pypdfium2.PdfDocument(source)
    try:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in pdf]
    finally:
        pdf.close()


def pdf_text(source):
    return " ".join(pdf_pages(source))


def workbook(source, formulas=False):
    return openpyxl.load_workbook(io.BytesIO(source) if isinstance(source, bytes) else source, data_only=not formulas)


def row_of(sheet, label, under=None):
    """The filled, printed cells after a row's first."""
    rows = [[cell for cell in row if cell.value is not None] for row in sheet.iter_rows(max_col=9)]
    first = next(place for place, row in enumerate(rows) if row and under in (None, row[0].value))
    return next(row[1:] for row in rows[first:] if len(row) > 1 and row[0].value == label)


def picture(colour):
    buffer = io.BytesIO()
    Image.new("RGB", (60, 40), colour).save(buffer, "PNG")
    return Blob(buffer.getvalue())


def shift_log(*stretches, step_s=10):
    """(minutes, level) pairs from 07:00 on; a level of None is a gap."""
    lines, moment = ["Datum;Zeit;LAeq [dB];LCpeak [dB]"], datetime.datetime.combine(DAY, datetime.time(7))
    for minutes, level in stretches:
        for _ in range(60 * minutes // step_s):
            lines += [f"{moment:%d.%m.%Y;%H:%M:%S};{level};{level + 25}"] if level else []
            moment += datetime.timedelta(seconds=step_s)
    return "\n".join(lines).encode()


def _studies():
    settings = {
        "confidence_percent": 90,
        "known_sigma_db": 2,
        "trlv_class": 2,
        "series_length": 4,
        "true_sigma_db": 3,
        "runs": 500,
        "seed": 2,
    }
    method = lab.MethodStudy(
        id="method",
        name="Methods",
        span="drivers",
        readings=(Reading(id="m1", level_db=70),),
        estimator=Estimator.DEISENROTH,
        **settings,
    )
    inputs = (
        lab.BudgetInput(id="i1", name="a", value=1, u=0.3, dof=9, note="from the certificate"),
        lab.BudgetInput(id="i2", name="b", value=0, half_width=0.4, coverage_factor=2, confidence_percent=95),
        lab.BudgetInput(
            id="i3", name="c", value=0, half_width=0.5, distribution=lab.Distribution.TRAPEZOIDAL, beta=0.5
        ),
        lab.BudgetInput(id="i4", name="d", values=(0.1, 0.3), pooled_s=0.2),
    )
    correlations = (lab.Correlation(id="c1", first="a", second="b", r=0.2),)
    budget = lab.BudgetStudy(
        id="budget",
        name="Position",
        formula="a + b + c + d",
        unit="dB",
        inputs=inputs,
        correlations=correlations,
        coverage_factor=2,
        draws=3000,
        seed=2,
        trimmed_percent=0.1,
    )
    cells = tuple(
        lab.RingCell(
            id=f"cell{level}{at}",
            level=f"{level} dB",
            lab=name,
            values=(level + at * level / 100, level + 0.3),
            exclusion_reason="flat battery" * (at == 3),
        )
        for level in (70, 85, 100)
        for at, name in enumerate("ABCD")
    )
    figures = {
        "reference": 94,
        "reference_u": 0.1,
        "method_s": 0.1,
        "method_dof": 20,
        "repeatability": 0.1,
        "reproducibility": 0.3,
        "tolerance": 0.5,
    }
    check = lab.ReferenceCheck(
        id="chart",
        name="Chart",
        unit="dB",
        instrument="meter",
        checks=(lab.CheckValue(id="v1", value=94, date=DAY),),
        **figures,
    )
    curve = lab.CurveStudy(
        id="curve",
        name="Fan",
        unit="dB",
        is_logarithmic=True,
        x_u=0.01,
        y_u=1,
        averaged=2,
        points=tuple(
            lab.CurvePoint(id=f"p{x}", x=(x,), y=y) for x, y in ((500, 62), (1000, 76), (1500, 86), (2000, 91))
        ),
        readouts=(lab.Readout(id="readout", name="Idle", x=(700,)),),
        table_values=(lab.TableValue(id="entry", name="Door", values=(30, 32), reproducibility=1.2),),
    )
    ring = lab.RingTest(id="ring", name="Meters", compared=lab.Compared.METERS, unit="dB", cells=cells)
    return {
        "method_studies": (method,),
        "budgets": (budget,),
        "ring_tests": (ring,),
        "reference_checks": (check,),
        "curves": (curve,),
    }


RATED = {"category": WorkCategory.LOW, "laieq_db": 92, "tone_db": 3}


def _with_chart_settings(project):
    percents = dict.fromkeys(lab.CURVE_FIELDS.values(), 97.5)
    methods = tuple(replace(each, shown_factor=1.5, mean_of=8, **percents) for each in project.method_studies)
    budgets = tuple(replace(each, swept_input="c", swept_to=2) for each in project.budgets)
    return replace(project, method_studies=methods, budgets=budgets)


def whole_project():
    """With every field of today's format."""
    project = replace(_with_chart_settings(project_of_format_1()), conditions="gates closed", departures="none")
    project = replace(project, protectors=tuple(replace(each, nrr_db=22) for each in project.protectors))
    picked = MeterLog(
        id="picked",
        file_name="bare.csv",
        original=Blob(b"1;80\n2;90\n"),
        picks=("", "LAeq"),
        interval_s=60,
        instrument="meter",
        calibration="check",
    )
    first, *others = project.workplaces
    own = replace(first.tasks[0], area="Hall 2", instrument="meter", **RATED)
    estimates = {name: getattr(each, name) for each in first.tasks for name in OF_THE_ACTIVITY if getattr(each, name)}
    activity = Activity(
        id="saw",
        **estimates
        | {
            "name": "Saw",
            "area": "Hall 2",
            "instrument": "class-1",
            "estimate_study": "readout",
            **RATED,
            "readings": (Reading(id="saw-1", level_db=91, **dict.fromkeys(STATED_FIELDS, 80)),),
        },
    )
    first = replace(
        first,
        **RATED,
        area="Hall 1",
        members=(Member(id="member", name="Member Gamma"),),
        review_date=DAY,
        tasks=(own, *first.tasks[1:]),
    )
    earlier = Earlier(
        id="earlier",
        until=DAY,
        readings=(Reading(id="old", level_db=95),),
        estimated_level_db=94,
        lceq_db=97,
        octave_bands_db=(80,) * 8,
    )
    activity = replace(activity, history=(earlier,))
    first = replace(
        first,
        history=(Earlier(id="old-day"),),
        tasks=(replace(own, history=(Earlier(id="old-task"),)), *first.tasks[1:]),
    )
    effects = (
        Effect(id="quieter", source="saw", reduction_db=5, earlier="earlier"),
        Effect(id="moving", source="t1", moved_h=1, workplace="press", moved_to="t2"),
    )
    done = Measure(
        id="hood",
        name="Hood",
        kind=MeasureKind.AIRBORNE_CONTROL,
        effects=effects[:1],
        cause="Open blade",
        responsible="Foreman",
        due=DAY,
        cost=900,
        state=MeasureState.DONE,
        done_on=DAY,
        is_on=False,
    )
    square = ((0, 0), (10, 0), (10, 10), (0, 10))
    plan = FloorPlan(
        id="plan",
        name="Hall 1",
        image=project.logo,
        width_m=12,
        height_m=12,
        has_scale=False,
        spots=tuple(
            Spot(id=f"spot{at}", x_m=x, y_m=y, level_db=80 + 3 * at, name="Corner") for at, (x, y) in enumerate(square)
        ),
        markers=(Marker(id="marker", x_m=4, y_m=3, source="saw", is_spot=False),),
        rooms=(Outline(id="room", name="Machine room", corners=square),),
        zones=(Outline(id="zone", corners=square[1:]),),
    )
    project = replace(
        project, measures=(done, Measure(id="rota", name="Rota", effects=effects[1:])), floor_plans=(plan,)
    )
    others[-1] = replace(others[-1], tasks=(*others[-1].tasks, Task(id="sawing", activity="saw", duration_h=0.5)))
    rounds = tuple(
        replace(each, measured_by="Assessor", worker="Worker Alpha", position="Ear") for each in project.calibrations
    )
    return replace(
        project, workplaces=(first, *others), activities=(activity,), calibrations=rounds, logs=(*project.logs, picked)
    )


def project_of_format_1(logo=None, photo=None):
    reading = Reading(
        id="r1",
        level_db=88.5,
        peak_db=136.2,
        minutes=12,
        instrument="meter",
        calibration="check",
        worker="Worker Alpha",
        date=DAY,
        start=datetime.time(7, 5),
        position="left shoulder",
        note="Alpha wore a helmet",
        is_overloaded=True,
        log="log",
        log_start_s=300,
        log_end_s=1020,
    )
    by_hand = replace(reading, log="", log_start_s=None, log_end_s=None, is_overloaded=False, note="", peak_db=120)
    readings = (
        reading,
        replace(by_hand, id="r2", level_db=89.9, worker="Worker Beta"),
        replace(by_hand, id="r3", level_db=87.4),
        replace(by_hand, id="r4", level_db=None, unread={"level_db": "9x"}, exclusion_reason="cable came loose"),
    )
    noise = {
        "lceq_db": 90,
        "octave_bands_db": (60, 69, 71, 73, 82, 84, 82, 81),
        "noise_kind": NoiseKind.HIGH_OR_MEDIUM_FREQUENCY,
        "protector": "muffs",
        "unprotected_minutes": 2,
    }
    cycle = {"pattern": NoisePattern.CYCLIC, "cycle_minutes": 2}
    pressing = Task(
        id="t1", name="Pressing", duration_h=6, shortest_h=5, longest_h=7, readings=readings, **noise, **cycle
    )
    estimate = {"estimated_level_db": 64, "estimated_u_db": 3, "estimate_source": "canteen survey"}
    breaks = Task(id="t2", name="Breaks", observed_durations_h=(1.75, 2.25), **estimate)
    press = Workplace(
        id="press",
        name="Press line",
        tasks=(pressing, breaks),
        working_day_h=8,
        group_size=7,
        instrument="meter",
        calibration="check",
        instrument_u_db=0.6,
        position_u_db=1.2,
        uncertainty_reason="comparison of positions",
        class_estimate_db=3,
        class_reason="steady order book",
        qualified_use=True,
        allowance_db=4,
        workers="Early shift with Gamma",
        activities="feeding sheet metal",
        noise_sources="hydraulic press",
        conditions="full load",
        departures="one fan was off",
        recommendations="enclose the pump",
        photos=(Photo(id="photo", image=photo or picture("teal"), caption="The press from the aisle"),),
        **noise,
    )
    days = tuple(Reading(id=f"d{place}", level_db=level) for place, level in enumerate((83, 85.5, 84)))
    drivers = Workplace(id="drivers", name="Drivers", strategy=Strategy.FULL_DAY, working_day_h=7.5, readings=days)
    from_curve = Task(id="t3", name="Idling", duration_h=8, estimate_study="readout")
    borrowed = Workplace(
        id="borrowed", name="From studies", tasks=(from_curve,), instrument_study="ring", position_study="budget"
    )
    original = Blob(shift_log((5, 70), (12, 88.5), (3, None), (5, 95)))
    exclusions = (Exclusion(id="out", start_s=1200, end_s=1500, exclusion_reason="meter was carried"),)
    kinds = (
        KindOfDay(id="k1", workplace="press", days_per_week=2),
        KindOfDay(id="k2", name="Office", days_per_week=3, level_db=60, expanded_u_db=2),
    )
    return Project(
        id="project",
        name="Survey",
        number="2026-017",
        client="Client works",
        site="North plant",
        purpose="risk assessment",
        organisation="Measuring body",
        measured_by="Technician",
        assessed_by="Specialist",
        place="Town",
        date=datetime.date(2026, 3, 20),
        logo=logo or picture("navy"),
        edition=Edition.ISO_2009,
        rules=Rules.EU,
        workplaces=(press, drivers, borrowed),
        **_studies(),
        weeks=(Week(id="week", name="Mixed week", days=kinds),),
        instruments=(
            Instrument(
                id="meter",
                name="Meter M1",
                kind=InstrumentKind.CLASS_1,
                serial="SN-4711",
                laboratory_check=datetime.date(2025, 5, 6),
            ),
            Instrument(
                id="cal",
                name="Calibrator K1",
                kind=InstrumentKind.CALIBRATOR_CLASS_1,
                serial="SN-0815",
                laboratory_check=DAY,
            ),
        ),
        calibrations=(
            Round(
                id="check",
                date=DAY,
                instrument="meter",
                calibrator="cal",
                before_db=93.8,
                after_db=94.1,
                note="in the office",
            ),
        ),
        protectors=(
            Protector(
                id="muffs",
                name="Muffs X",
                kind=ProtectorKind.MUFFS,
                snr_db=21,
                h_db=24,
                m_db=18,
                l_db=13,
                apv_db=(4, 6, 11, 15, 19, 23, 31, 29),
            ),
        ),
        logs=(
            MeterLog(
                id="log",
                name="Morning",
                file_name="morning.csv",
                original=original,
                day_first=True,
                level_column="LAeq [dB]",
                is_a_weighted=True,
                exclusions=exclusions,
            ),
            MeterLog(id="second", file_name="two.csv", original=Blob(b"Name;LAeq\nA;80\nB;90\n"), place_in_file=1),
        ),
    )
