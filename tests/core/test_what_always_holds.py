"""Under every rule set, worse facts never give a milder answer, and the way of writing them down changes nothing.

Where a standard itself breaks this, a test pins the case, and docs/methods.md explains it.
"""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace
from plans import assessed, full_days, louder, plans_near_action_values, task, task_plan
from pytest import approx

from noise_desk.core.exposure.equipment import Protector, ProtectorKind
from noise_desk.core.exposure.plan import KindOfDay, NoiseKind, Week
from noise_desk.core.law.rules import Standing
from noise_desk.core.law.setting import RULE_SETS, Rules
from noise_desk.core.law.week import assess_week

under_all_rules = pytest.mark.parametrize("rules", list(Rules))
often = settings(max_examples=120)
MUFFS = Protector(kind=ProtectorKind.MUFFS, m_db=8, l_db=6)
# “Assumed exceeded” has all the consequences of “exceeded”.
STRICTNESS = {"below": 0, "undecided": 1, "reached": 2, "assumed-exceeded": 3, "exceeded": 3}
STEPS_DB = st.sampled_from([0.01, 0.1, 0.4, 1, 3, 10])


@st.composite
def plans(draw):
    plan = draw(plans_near_action_values())
    if draw(st.booleans()):
        plan = replace(plan, protector=MUFFS.id, noise_kind=NoiseKind.HIGH_OR_MEDIUM_FREQUENCY)
    return replace(plan, class_estimate_db=draw(st.sampled_from([None, None, None, 1, 3, 6, 8])), class_reason="known")


def judged(plan, rules):
    return assessed(plan, rules=rules, protectors=(MUFFS,))


def strictness(result):
    verdicts = [STRICTNESS[each] for each in result.decision.verdicts.values()]
    duties = [list(Standing).index("applies" if each.is_replaced else each.standing) for each in result.duties]
    return [*verdicts, *duties]


def is_no_milder(after, before):
    return all(new >= old for new, old in zip(strictness(after), strictness(before), strict=True))


def is_better_known(after, before):
    """ISO 9612's u falls where a well-known task gains weight, and the band may narrow by more than the level rises."""
    return after.budget is not None and (before.budget is None or after.budget.u_db < before.budget.u_db)


def with_first_task(plan, first):
    return replace(plan, tasks=(first, *plan.tasks[1:]))


@under_all_rules
@often
@given(plans(), STEPS_DB)
def test_a_louder_day(rules, plan, by_db):
    assert is_no_milder(judged(louder(plan, by_db), rules), judged(plan, rules))


@under_all_rules
@often
@given(plans().filter(lambda plan: plan.tasks), STEPS_DB, st.sampled_from([0, 0.1, 1]))
def test_a_louder_or_longer_task(rules, plan, by_db, hours):
    first = plan.tasks[0]
    first = replace(first, duration_h=first.duration_h + hours) if hours else louder(first, by_db)
    before, after = judged(plan, rules), judged(with_first_task(plan, first), rules)
    assert after.day.lex_db > before.day.lex_db
    assert is_no_milder(after, before) or is_better_known(after, before)


@under_all_rules
@often
@given(plans().filter(lambda plan: not plan.tasks), st.sampled_from([0.1, 1, 4]))
def test_a_longer_day(rules, plan, hours):
    assert is_no_milder(judged(replace(plan, working_day_h=8 + hours), rules), judged(plan, rules))


@under_all_rules
@often
@given(plans(), st.floats(130, 145), STEPS_DB)
def test_a_higher_peak(rules, plan, peak_db, by_db):
    def with_peak(value_db):
        span = plan.tasks[0] if plan.tasks else plan
        span = replace(span, readings=(replace(span.readings[0], peak_db=value_db), *span.readings[1:]))
        return judged(with_first_task(plan, span) if plan.tasks else span, rules)

    assert is_no_milder(with_peak(peak_db + by_db), with_peak(peak_db))
    assert is_no_milder(with_peak(peak_db), with_peak(None))


@under_all_rules
@pytest.mark.parametrize("name", ["class_estimate_db", "instrument_u_db", "position_u_db"])
@often
@given(plans(), st.sampled_from([0.5, 1.5, 2.9, 3, 5.9, 6, 6.1, 9]), st.sampled_from([0.1, 0.5, 1]))
def test_a_larger_stated_uncertainty(rules, name, plan, stated_db, by_db):
    before, after = (
        judged(replace(plan, uncertainty_reason="known", **{name: each}), rules)
        for each in (stated_db, stated_db + by_db)
    )
    assert is_no_milder(after, before)


@under_all_rules
@given(plans(), st.randoms(use_true_random=False))
def test_the_order_of_rows_changes_nothing(rules, plan, random):
    def shuffled(span):
        return replace(span, readings=tuple(random.sample(span.readings, len(span.readings))))

    before, after = (
        judged(plan, rules),
        judged(replace(shuffled(plan), tasks=tuple(map(shuffled, plan.tasks[::-1]))), rules),
    )
    assert (after.day.lex_db, after.upper_95_db) == approx((before.day.lex_db, before.upper_95_db))
    assert (after.decision.verdicts, after.duties) == (before.decision.verdicts, before.duties)


@under_all_rules
@given(plans().filter(lambda plan: plan.tasks), st.floats(0.1, 0.9))
def test_splitting_a_task_changes_neither_level_nor_zones_and_a_milder_verdict_is_questioned(rules, plan, part):
    whole = replace(plan.tasks[0], name="Work", shortest_h=None, longest_h=None)
    halves = (
        replace(whole, id=str(at), duration_h=whole.duration_h * each) for at, each in enumerate((part, 1 - part))
    )
    before, after = (
        judged(with_first_task(plan, whole), rules),
        judged(replace(plan, tasks=(*halves, plan.tasks[1])), rules),
    )
    assert after.day.lex_db == approx(before.day.lex_db)
    assert [place.zone for place in after.places[1:]] == [place.zone for place in before.places]
    assert "task-twice" in {each.code for each in after.findings}


@under_all_rules
@given(plans(), plans(), st.permutations([0, 0, 0, 1, 1]), st.booleans())
def test_splitting_or_reordering_the_rows_of_a_week_changes_nothing(rules, first, second, order, is_typed):
    results = {plan.id: judged(plan, rules) for plan in (first, second)}
    other = KindOfDay(name="Yard", level_db=83, expanded_u_db=3) if is_typed else KindOfDay(workplace=second.id)
    kinds = (KindOfDay(workplace=first.id), other)

    def figures(rows):
        days = tuple(replace(kinds[kind], id=str(at), days_per_week=count) for at, (kind, count) in enumerate(rows))
        found = assess_week(Week(days=days), results.get, RULE_SETS[rules])
        return found.lex_db, found.expanded_u_db, found.condition

    assert figures([(kind, 1) for kind in order]) == approx(figures([(0, 3), (1, 2)]))


def test_five_rows_of_one_day_keep_the_days_uncertainty():
    result = assessed(full_days(84, 85, 86))
    week = Week(days=tuple(KindOfDay(workplace="one", days_per_week=1) for _ in range(5)))
    assert assess_week(week, lambda _: result, RULE_SETS["de"]).expanded_u_db == approx(result.budget.expanded_db)


def test_by_the_trlv_a_louder_well_known_task_can_reach_class_1_and_clear_85():
    def outcome(level):
        result = assessed(task_plan(task(4, 79, 83, 87), task(4, level, level, level)))
        return result.accuracy.accuracy_class.number, result.decision.verdicts["upper"]

    assert (outcome(76), outcome(82)) == ((2, "assumed-exceeded"), (1, "below"))


def test_by_iso_9612_a_task_that_is_entered_as_two_has_a_smaller_uncertainty():
    whole, halves = task_plan(task(8, 81, 82, 83)), task_plan(task(4, 81, 82, 83), task(4, 81, 82, 83))
    assert assessed(halves).budget.u_db == approx(assessed(whole).budget.u_db / 2**0.5)
