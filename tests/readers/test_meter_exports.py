import datetime
import json

import numpy as np
import pytest
from documents import shift_log
from hypothesis import given, settings
from hypothesis import strategies as st
from meter_layouts import (
    BRUEL_KJAER,
    CASES,
    NTI_LOG,
    as_workbook,
    at,
    series,
)
from pytest import approx

from noise_desk.cli.log import log_json, log_text
from noise_desk.readers.meter import log, tables
from noise_desk.readers.meter.log import measurements_in
from noise_desk.readers.meter.measurement import Choices
from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal


def read(content, **choices):
    return measurements_in(content if isinstance(content, bytes) else content.encode(), "a.csv", Choices(**choices))


def codes(measurement):
    return {finding.code.removeprefix("log-") for finding in measurement.findings}


@pytest.mark.parametrize(("content", "duration_s", "level_db", "peak_db", "findings"), CASES.values(), ids=CASES)
def test_layouts_and_faults(content, duration_s, level_db, peak_db, findings):
    (found,) = read(content)
    assert (found.whole.duration_s, found.whole.level_db) == (approx(duration_s, rel=0.002), approx(level_db, abs=0.01))
    assert (found.whole.peak_db, codes(found)) == (peak_db, findings)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    (found,) = read(f"Übersteuerung;Zeit;LAeq{line_end}nein;10:00;80{line_end}ja;10:01;90{line_end}".encode(encoding))
    assert (found.whole.level_db, found.whole.is_overloaded) == (approx(87.40, abs=0.01), True)


@pytest.mark.parametrize(
    "content",
    [
        series("Time,LAeq", "10:00,80", "10:01,80", "", "Time,LAeq", "12:00,90", "12:01,90"),
        series("Time,Value,Unit", "10:00,80,dB", "10:01,80,dB", "Time,Value,Unit", "12:00,90,dB", "12:01,90,dB"),
        series("Name,Time,LAeq", "A,10:00,80", "A,10:01,80", "B,10:02,90", "B,10:03,90"),
        series("Time,LAeq", "10:00,80", "10:01,80", "08:00,90", "08:01,90"),
        series("Start,Duration,LAeq", "08:00:00,00:02:00,80", "11:00:00,00:02:00,90"),
        "Start;08:00\nDuration;2 min\nLAeq;80\n\nStart;09:00\nDuration;2 min\nLAeq;90\n",
        "Name;A;B\nDuration;00:02:00;00:02:00\nLAeq;80;90\n",
        as_workbook(A=[["Time", "LAeq"], [at(0), 80], [at(60), 80]], B=[["Time", "LAeq"], [at(0), 90], [at(60), 90]]),
    ],
    ids=[
        "headers",
        "headers with a unit column",
        "names",
        "time goes back",
        "list",
        "summaries",
        "side by side",
        "sheets",
    ],
)
def test_several_measurements_stay_separate(content):
    found = read(content)
    assert [(each.whole.duration_s, each.whole.level_db) for each in found] == [(120, approx(80)), (120, approx(90))]
    assert found[0].name != found[1].name


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (series("Time,1/3 LAeq 100,LZeq 125 Hz", "10:00,80,80"), "no A-weighted mean level"),
        (series("Time,LCeq,LAFmax", "10:00,80,80"), "no A-weighted mean level"),
        ("Frequency Weighting,C\nTime,Leq\n10:00,80\n10:01,80", "no A-weighted mean level"),
        (series("Time,LAeq", "10:00,-99.9", "10:01,0"), "no A-weighted mean level"),
        (bytes(range(256)) * 4, "export it from the meter's software"),
        (series("Time,LAeq", "10:00,80,5", "10:01,81,5"), "row 2.*decimal comma"),
        (series("LAeq", "80", "81"), "neither times nor durations"),
        (series("Hour,LAeq,Max,Min", "8,80,90,50", "9,81,90,51"), "neither times nor durations"),
        (series("Time,Value,Unit", "10:00,80,dB(C)", "10:01,80,dB(C)"), "no A-weighted mean level"),
        (series("Time,Value,Unit", "10:00,80,%RH", "10:01,80,%RH"), "no A-weighted mean level"),
        (series("10.03.2026,08:00:00,80.0", "10.03.2026,08:00:01,90.0"), "row 1.*no header"),
    ],
)
def test_what_cannot_be_read_is_refused_with_what_to_do(content, message):
    with pytest.raises(Refusal, match=message):
        read(content)


def test_answers_settle_what_the_file_leaves_open():
    (found,) = read(
        series("Time,Ch1 Leq,Ch2 Leq", "03/04/2026 10:00,80,70", "03/04/2026 10:01,80,70"),
        day_first=False,
        level_column="Ch2 Leq",
        is_a_weighted=True,
    )
    assert (found.date_at(0), found.whole.level_db, found.findings) == (datetime.date(2026, 3, 4), approx(70), ())


@pytest.mark.parametrize(
    ("layout", "start"), [("stamp in parts", "2026-03-31 23:59:50"), ("time in parts", "2026-03-10 08:00:58")]
)
def test_a_stamp_in_parts_gives_date_and_time(layout, start):
    (found,) = read(CASES[layout][0])
    assert f"{found.date_at(0)} {found.time_at(0)}" == start


def test_stamps_at_the_end_and_markers():
    assert read(NTI_LOG)[0].time_at(0) == datetime.time(8)
    assert read(BRUEL_KJAER)[0].markers == (("Exclude", (1, 2)), ("truck", (1, 2)))


def test_the_clock_is_shown_as_it_stood_after_summer_time_ended():
    (found,) = read(CASES["end of summer time"][0])
    assert [found.time_at(1800 * row).hour for row in range(5)] == [2, 2, 2, 2, 3]


def test_a_stretch_leaves_out_gaps_and_exclusions():
    (found,) = read(shift_log((10, 80), (5, None), (10, 90), (5, 110)))
    stretch = found.stretch((300, 1800), [(1200, 1800)])
    assert (stretch.duration_s, stretch.level_db, stretch.peak_db) == (600, approx(87.40, abs=0.01), 115)
    assert found.stretch((600, 900)).level_db is None
    assert found.history.snapped(702) == 600


@given(st.lists(st.floats(30, 130).map(lambda level: round(level, 1)), min_size=2, max_size=40), st.integers(1, 4))
def test_many_blocks_and_thinning_keep_the_energy(levels, minutes):
    (found,) = read(shift_log(*((minutes, level) for level in levels), step_s=1))
    expected = 10 * np.log10(np.mean(10 ** (np.array(levels) / 10)))
    assert (found.whole.duration_s, found.whole.level_db) == (60 * minutes * len(levels), approx(expected))
    thin = found.history.thinned(0, found.history.end_s, 50).stretch(0, np.inf)
    assert (thin.level_db, thin.peak_db) == (approx(expected), approx(max(levels) + 25))


def test_limits_and_cancelling(monkeypatch):
    def cancel(part):
        if part > 0.1:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        measurements_in(shift_log((60, 80), step_s=1), "a.csv", Choices(), cancel)
    for module in (log, tables):
        monkeypatch.setattr(module, "MOST_ROWS", 50)
    with pytest.raises(Refusal, match="more rows than the limit of 50"):
        read(shift_log((10, 80)))


PIECES = [
    b"\n",
    b",",
    b";",
    b"\t",
    b'"',
    b"0",
    b"9",
    b":",
    b"-",
    b".",
    b"LAeq",
    b"Time",
    b"Duration",
    b"99999999999",
    b"\n\n",
    b"1e99",
]


@settings(max_examples=600)
@given(
    st.sampled_from([case[0] for case in CASES.values()]),
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 30), st.binary(max_size=3) | st.sampled_from(PIECES)),
        min_size=1,
        max_size=4,
    ),
)
@pytest.mark.filterwarnings("error")
def test_a_damaged_export_gives_sound_figures_or_a_message(content, damages):
    damaged = bytearray(content if isinstance(content, bytes) else content.encode())
    for part, length, filling in damages:
        place = int(part * len(damaged))
        damaged[place : place + length] = filling
    try:
        found = read(bytes(damaged))
    except Refusal as refusal:
        found, message = [], refusal.text(language("de"))
    else:
        message = log_text(found, language("de"))
    assert message
    for each in json.loads(log_json(found, language("en")))["measurements"]:
        assert 0 < each["laeq"] <= 200.001
        assert each["duration_s"] is None or each["duration_s"] > 0
