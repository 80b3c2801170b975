import pytest
from msgspec.structs import replace
from plans import assessed, codes, full_days, task, task_plan, warnings
from pytest import approx

from noise_desk.core.exposure.equipment import Protector, ProtectorKind
from noise_desk.core.exposure.plan import NOT_WORN, NoiseKind, Reading, Strategy
from noise_desk.core.law.attenuation import Noise, a_weighted_db, attenuations_db, peak_attenuation_db
from noise_desk.core.law.protection import rate
from noise_desk.core.rounding import round_half_up

BANDS = (75, 84, 86, 88, 97, 99, 97, 96)
APV = (4.1, 6.4, 10.8, 15.0, 18.8, 23.4, 31.4, 28.9)
ISO_4869 = Protector(kind=ProtectorKind.MUFFS, apv_db=APV, h_db=24, m_db=18, l_db=13, snr_db=21)
PLUGS = Protector(kind=ProtectorKind.FORMABLE_PLUGS, m_db=24, l_db=20)
HIGH, LOW = NoiseKind


def wearing(protector, level, rules="de", peak=None, **fields):
    fields = {"protector": protector.id, "noise_kind": HIGH} | fields
    plan = full_days(Reading(level_db=level, peak_db=peak), level, level, **fields)
    return assessed(plan, rules=rules, protectors=(protector,))


def test_iso_4869_2_example():
    assert a_weighted_db(BANDS, APV) == approx(81.4, abs=0.05)
    at_ear = {method: 104 - value for method, value in attenuations_db(Noise(104, 103, BANDS), ISO_4869).items()}
    assert at_ear == approx({"octave-band": 81.4, "hml": 81.5, "hml-check": 86, "snr": 82}, abs=0.05)


def test_en_458_example_is_reported_as_81():
    result = wearing(Protector(h_db=25, m_db=19, l_db=13), 104, lceq_db=103, qualified_use=True).protection
    assert (result.lex_at_ear_db, round_half_up(result.lex_at_ear_db, 0), result.rating) == (
        80.5,
        81,
        "not-recommended",
    )


def test_hml_above_2_db_and_the_check_for_low_frequencies():
    assert attenuations_db(Noise(100, 106), ISO_4869)["hml"] == 15.5
    assert [attenuations_db(Noise(90.1, lceq), PLUGS)["hml-check"] for lceq in (95.0, 95.1)] == [24, 20]
    assert [peak_attenuation_db(Noise(90, stated_kind=kind), PLUGS) for kind in (HIGH, LOW, None)] == [24, 15, None]


@pytest.mark.parametrize(
    ("protector", "fields", "method"),
    [
        (ISO_4869, {"octave_bands_db": BANDS, "lceq_db": 103}, "octave-band"),
        (ISO_4869, {"lceq_db": 103}, "hml"),
        (ISO_4869, {}, "hml-check"),
        (Protector(kind=ProtectorKind.MUFFS, snr_db=21), {"lceq_db": 103}, "snr"),
        (ISO_4869, {"noise_kind": None}, None),
        (Protector(kind=ProtectorKind.MUFFS, snr_db=21), {}, None),
    ],
)
def test_the_best_method_that_the_data_allow(protector, fields, method):
    result = wearing(protector, 104, **fields)
    assert result.protection.spans[0].method == method
    assert bool({"protector-data-missing", "noise-kind-missing"} & warnings(result)) == (method is None)


@pytest.mark.parametrize(("kind", "allowance"), list(zip(ProtectorKind, (9, 5, 5, 5, 3), strict=True)))
def test_allowance_by_kind(kind, allowance):
    assert wearing(replace(PLUGS, kind=kind), 95).protection.spans[0].allowance_db == allowance


def test_under_the_eu_rules_the_allowance_is_the_users():
    assert "allowance-not-set" in codes(wearing(PLUGS, 100, "eu"))
    assert wearing(PLUGS, 100, "eu", allowance_db=4).protection.lex_at_ear_db == approx(80)


def test_ratings_at_their_edges():
    levels = (69.94, 69.95, 80.04, 80.05, 85.04, 85.05)
    expected = "over-protection recommended recommended not-recommended not-recommended not-permitted"
    assert [rate(level, 85) for level in levels] == expected.split()


def test_too_little_and_too_much():
    assert {"over-limit-at-ear", "too-little-protection"} <= warnings(wearing(PLUGS, 101))
    assert "over-limit-at-ear" not in warnings(wearing(PLUGS, 102, "eu", allowance_db=9))
    assert "too-much-protection" in codes(wearing(PLUGS, 82))
    assert ["qualified-use-required" in warnings(wearing(PLUGS, level)) for level in (109.9, 110)] == [False, True]


@pytest.mark.parametrize(("rules", "at_ear"), [("de", 85.4), ("eu", 87.4)])
def test_a_few_tenths_over_the_limit_do_not_pass(rules, at_ear):
    result = wearing(PLUGS, at_ear + 15, rules, allowance_db=9)
    assert (result.protection.rating, result.limit.standing) == ("not-permitted", "applies")
    assert "over-limit-at-ear" in warnings(result)


def test_a_protector_that_suffices_ends_the_duty_to_act_at_once():
    assert wearing(PLUGS, 92).limit.standing == "does-not-apply"
    assert wearing(PLUGS, 92, noise_kind=None).limit.standing == "not-ruled-out"


def test_the_peak_at_the_ear():
    ratings = [wearing(PLUGS, 90, peak=peak).protection.rating for peak in (150, 150.1, 152, 152.4, 160)]
    assert ratings == ["recommended", *["not-recommended"] * 2, *["not-permitted"] * 2]
    assert wearing(PLUGS, 90, peak=140, unprotected_minutes=1).protection.peak_at_ear_db == 140


def test_time_without_the_protector_adds_by_energy():
    assert wearing(PLUGS, 100, unprotected_minutes=48).protection.lex_at_ear_db == approx(91.09, abs=0.01)
    assert wearing(PLUGS, 100, unprotected_minutes=481).protection.lex_at_ear_db is None


def test_per_task_and_for_the_whole_day():
    plan = task_plan(task(4, 95, 95, 95), task(4, 80, 80, 80, protector=NOT_WORN), protector=PLUGS.id, noise_kind=HIGH)
    result = assessed(plan, protectors=(PLUGS,))
    assert [span.at_ear_db for span in result.protection.spans] == approx([80, 80])
    assert result.decision.verdicts["upper"] == "exceeded"  # protectors do not count for the action values
    assert [span.at_ear_db for span in result.with_protector(ISO_4869).spans] == approx([82, 80])


def test_time_without_the_protector_is_not_lost_unnoticed_with_a_change_of_strategy():
    def found(plan):
        result = assessed(plan, protectors=(PLUGS,))
        is_noted = "unprotected-unused" in codes(result)
        assert (result.protection.lex_at_ear_db is None) == (result.protection.rating is None) == is_noted
        return is_noted

    worn = {"protector": PLUGS.id, "noise_kind": HIGH}
    assert found(task_plan(task(8, 100), unprotected_minutes=30, **worn))
    assert not found(task_plan(task(8, 100, unprotected_minutes=0), unprotected_minutes=30, **worn))
    for left_behind in ({"unprotected_minutes": 30}, {"protector": NOT_WORN}):
        by_task = task_plan(task(7, 100), task(1, 100, **left_behind), **worn)
        assert not found(by_task)
        assert found(replace(by_task, strategy=Strategy.JOB))
        assert not found(replace(by_task, strategy=Strategy.JOB, unprotected_minutes=30))
