"""Short ways to write a plan, and the published examples."""

from hypothesis import strategies as st
from msgspec.structs import replace

from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import Reading, Strategy, Task, Workplace
from noise_desk.core.findings import Severity
from noise_desk.core.law.assessment import assess
from noise_desk.core.law.setting import RULE_SETS, Setting
from noise_desk.core.statistics.levels import Series

ANNEX_E = (88.1, 86.1, 89.7, 86.5, 91.1, 86.7)
ANNEX_E_2025 = (*ANNEX_E, 84.3, 78.9, 90.1, 84.5, 87.8, 80.2, 83.3, 87.1, 83.2, 79.2, 78.2, 85.6)
ANNEX_F = (88.0, 91.9, 87.6, 90.4, 89.0, 88.4)


BY_LEVEL = [rules for rules, each in RULE_SETS.items() if not each.dose]


def readings(*levels, **fields):
    return tuple(each if isinstance(each, Reading) else Reading(level_db=each, **fields) for each in levels)


def task(hours, *levels, **fields):
    return Task(duration_h=hours, readings=readings(*levels), **fields)


def task_plan(*tasks, **fields):
    return Workplace(**{"strategy": Strategy.TASK, "tasks": tasks, "instrument": "dosimeter"} | fields)


def full_days(*levels, **fields):
    defaults = {"strategy": Strategy.FULL_DAY, "instrument": "dosimeter", "working_day_h": 8}
    return Workplace(readings=readings(*levels), **defaults | fields)


def job(*levels, **fields):
    return full_days(*levels, strategy=Strategy.JOB, **fields)


def welder(ranges=True, **fields):
    return task_plan(
        task(1.5, 70, name="Planning and breaks"),
        task(5, 80.1, 82.2, 79.6, name="Welding", **({"shortest_h": 4, "longest_h": 6} if ranges else {})),
        task(
            1.5,
            *(86.5, 92.4, 89.3, 93.2, 87.8, 86.2),
            name="Cutting and grinding",
            **({"shortest_h": 1, "longest_h": 2} if ranges else {}),
        ),
        **{"name": "Welder"} | fields,
    )


def assessed(workplace, edition="2009", **setting):
    return assess(workplace, Setting(Edition(edition), **setting))


def band(assessment, method_id):
    return next(each for each in assessment.bands if each.method.id == method_id)


def codes(result):
    return {finding.code for finding in result.findings}


def warnings(result):
    """Without the one that every loud plan with no protector has."""
    grave = {finding.code for finding in result.findings if finding.severity is not Severity.INFO}
    return grave - {"over-limit-unprotected"}


def steady(level, peak=None, rules="de", **fields):
    """Class 1, since equal readings leave u = 1.8 dB."""
    return assessed(full_days(Reading(level_db=level, peak_db=peak), level, level, **fields), rules=rules)


def with_same_scatter(levels, n):
    series, shape = Series.of(levels), Series.of(range(n))
    spread = [(each - shape.mean_db) / shape.s_db * series.s_db for each in range(n)]
    return [each + series.leq_db - Series.of(spread).leq_db for each in spread]


def louder(span, by_db):
    changed = replace(span, readings=tuple(replace(each, level_db=each.level_db + by_db) for each in span.readings))
    return (
        replace(changed, tasks=tuple(louder(each, by_db) for each in span.tasks)) if hasattr(span, "tasks") else changed
    )


def finding(result, code):
    return next(each for each in result.findings if each.code == code)


@st.composite
def plans_near_action_values(draw):
    centre = draw(st.floats(74, 91))
    scatter = draw(st.sampled_from([0, 0.5, 2, 6]))
    levels = st.lists(st.floats(centre - scatter, centre + scatter).map(lambda x: round(x, 2)), min_size=1, max_size=7)
    peaks = st.none() | st.floats(133, 139).map(lambda x: round(x, 2))

    def some_readings():
        return [Reading(level_db=each, peak_db=draw(peaks)) for each in draw(levels)]

    instrument = draw(st.sampled_from(["class-1", "dosimeter"]))
    if draw(st.booleans()):
        span = draw(st.sampled_from([{}, {"shortest_h": 2, "longest_h": 4}]))
        return task_plan(task(3, *some_readings(), **span), task(5, *some_readings()), instrument=instrument)
    return full_days(*some_readings(), instrument=instrument)
