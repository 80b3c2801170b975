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


def log_of(header, *rows):
    return "\n".join((header, *(f"10:00:{second:02},{row}" for second, row in enumerate(rows))))


@pytest.mark.parametrize(
    ("content", "level_db", "findings"),
    [
        (log_of("Time,LAeq,LCpeak", "80,118", "90,OL"), 87.40, {"overloaded"}),
        (log_of("Time,LAeq", "80", "Over", "90"), 87.40, {"dropouts", "overloaded"}),
        (log_of("Time,LAeq", "<80", "90"), 87.40, {"under-range"}),
        (log_of("Time,LAeq,Peak hold X", "80,118", "90,139"), 87.40, {"peak-not-read"}),
        (log_of("Time,LAeq_dt+k1", "80", "90"), 87.40, {"corrected"}),
        (log_of("Time,LAeq+k1,LAeq", "83,80", "93,90"), 87.40, set()),
        (log_of("Time,LA1s", "80", "90"), 87.40, set()),
        (log_of("Halbierungsparameter: 5 dB\nTime,LAeq", "80", "90"), 87.40, {"exchange-rate"}),
        (log_of("Q,3\nThreshold,80 dB\nTime,LAeq", "80", "90"), 87.40, {"threshold"}),
        (log_of("Exchange Rate,5 dB,3 dB\nThreshold,80,off,90\nTime,LAeq", "80", "90"), 87.40, set()),
        (log_of("Time,LAeq,Exchange rate", "80,5", "90,5"), 87.40, {"exchange-rate"}),
        (log_of("Time,Recorded Value (dBA)", "80", "90"), 87.40, {"sampled-levels", "phone"}),
        ("1.3.26,10:00:00,80,dBA\n1.3.26,10:00:01,90,dBA", 87.40, {"sampled-levels"}),
        (log_of("Time,LAeq", *(["110.0"] * 6), "101.2", "96.4", "104.9", "99.1"), 108.18, {"flat-top"}),
        ("Time,LAeq\n" + "".join(f"10:{at:02},83.4\n" for at in range(15)), 83.4, {"stuck"}),
    ],
)
def test_what_spoils_a_level_is_reported(content, level_db, findings):
    (found,) = read(content)
    assert (found.whole.level_db, codes(found)) == (approx(level_db, abs=0.01), findings)


@pytest.mark.parametrize("title", ["Serial Number", "Name", "Kiste"])
def test_meters_that_take_turns_stay_apart(title):
    rows = "".join(f"10:00:0{at},{name},{level}\n" for at in range(3) for name, level in (("A17", 90), ("B42", 70)))
    found = read(f"Time,{title},LAeq\n{rows}")
    assert [(each.name, each.whole.duration_s, each.whole.level_db) for each in found] == [
        ("A17", 3, 90),
        ("B42", 3, 70),
    ]


@pytest.mark.parametrize("title", ["Worker", "Kiste"])
def test_runs_that_overlap_stay_apart(title):
    found = read(f"{title},Start,Duration,LAeq\nA,06:00:00,07:30:00,87\nB,06:05:00,07:20:00,83\nC,06:10:00,07:25:00,79")
    assert [each.whole.duration_s for each in found] == [27_000, 26_400, 26_700]


def test_spot_readings_get_no_duration():
    found = read("Time,LAeq\n08:03,84\n08:41,91\n10:17,79\n10:22,88")
    assert [(each.whole.level_db, each.whole.duration_s) for each in found] == [
        (84, None),
        (91, None),
        (79, None),
        (88, None),
    ]


@pytest.mark.parametrize(
    ("content", "duration_s"),
    [
        ("Time,LAeq\n0.416666667,84\n0.418055556,86", 240),
        ("Time,LAeq\n0.1,84\n0.2,86", 0.2),
        ("Laufzeit;2 Tage, 1:00:00\nLAeq;81", 176_400),
    ],
)
def test_times_as_spreadsheets_and_scripts_write_them(content, duration_s):
    assert read(content)[0].whole.duration_s == approx(duration_s)


def test_picked_columns_without_times_take_the_stated_interval():
    (found,) = read("x;y\n1;80\n2;90\n", picks=("", "LAeq"), interval_s=60)
    assert (found.whole.duration_s, found.whole.level_db) == (120, approx(87.40, abs=0.01))


def test_the_meter_is_named_as_the_export_names_it():
    lines = (
        "Device Info:\tXQ2, SNo. A2A-1-E0, FW3\nMic:\tM2, User calibrated 2026-02-06  "
        "10:35\n\nTime\tLAeq\n10:00\t80\n10:01\t81"
    )
    device = read(lines)[0].device
    assert (device.model, device.serial, device.calibration) == ("XQ2", "A2A-1-E0", "User calibrated 2026-02-06 10:35")
