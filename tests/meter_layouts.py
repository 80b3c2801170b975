"""The layouts follow those of real exports; all figures are made up."""

import datetime
import io

import openpyxl

NTI_LOG = """XL2 Broadband Logging:\t\ta_123_Log.txt
# Measurement Setup
\tLog-Interval:\t00:00:01
# Broadband LOG Results
\tDate\tTime\tTimer\tLAeq\tPrev_LAeq\tLAeq5"\tLAeq_dt\tLCPKmax_dt\tOverload\tPause
\t[YYYY-MM-DD]\t[hh:mm:ss]\t[hh:mm:ss]\t[dB]\t[dB]\t[dB]\t[dB]\t[dB]\t\t
\t2026-03-10\t08:00:01\t00:00:01\t80.0\t-.-\t60.0\t80.0 \t101.0\t \t
\t2026-03-10\t08:00:02\t00:00:00\t87.4\t-.-\t60.0\t90.0 \t111.0\t \t

# Broadband LOG Results over whole log period
\t2026-03-10\t08:00:02\t00:00:00\t87.4\t-.-\t60.0\t87.4 \t111.0\t \t

#CheckSum
\t0123ABCD
"""
NTI_REPORT = """XL2 Sound Level Meter Broadband Reporting:\t\ta_123_{kind}.txt
\tTimer mode:\t{mode}
# Broadband Results
\tStart\t\tStop\t
\tDate\tTime\tDate\tTime\tLAeq\tLCPKmax
\t[YYYY-MM-DD]\t[hh:mm:ss]\t[YYYY-MM-DD]\t[hh:mm:ss]\t[dB]\t[dB]
\t2026-03-10\t08:00:00\t2026-03-10\t08:01:00\t80.0\t101.0
"""
RION = """CSV
Address,Start Time,Measurement Time,Leq,LE,Lmax,Ly,Over,Under,
 1,2026/03/10 08:00:00,00d 00:01:00.0, 80.0, 97.8, 88.0, -.-,----,-----,
 2,2026/03/10 08:01:00,00d 00:00:01.0,100.0,100.0,101.0, -.-,----,-----,
"""
BRUEL_KJAER = """Project Name\tStart Time\tElapsed Time\tMomentary Overload\tLAeq\tLAF1,0\tExclude\ttruck\tSound\tTime
A\t30/03/2026 08:00:00\t00:00:01\t0\t80,00\t\t0\t0\t0\t0
A\t30/03/2026 08:00:01\t00:00:01\t0\t90,00\t91,00\t1\t1\t0\t0
"""
CIRRUS_FAST = '"Date","Time","LAeqI","LAeq","LZPeak","LCPeak"\n' + "".join(
    f'"19-03-2026","08:00:0{step // 16}.{int(step % 16 * 6.25):02}","99","80,5","130","110,5"\n' for step in range(64)
)
CIRRUS_SUMMARY = """"Type","Value"
"Time","3/19/2026 1:31:53 PM "
"Duration","00:00:12 "
"LAeqI","91.0 dB"
"LAeq","85.4 dB"
"LCPeak","116.2 dB"
"""
NOISE_SENTRY = """logger_7

Time (Date hh:mm:ss.ms)\t L-Max dB -A \t LEQ dB -A \t
2026/03/10 08:00:00.000\t99.1\t80.0\t
2026/03/10 08:00:01.000\t99.1\t90.0\t
"""


def as_workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def at(seconds):
    return datetime.datetime(2026, 3, 10, 8) + datetime.timedelta(seconds=seconds)


LARSON_DAVIS_SUMMARY = [
    ["File Name on Meter", "a.s"],
    ["Start", at(0)],
    ["Run Time", "00:00:20.5"],
    ["Overload", 144.4, "dB"],
    ["LZpeak (max)", at(3), 130, "dB"],
    [None, "A", None, "C", None, "Z"],
    ["Leq", 80, None, 83, None, 84],
    ["LPeak(max)", 105, at(3), 112.5, at(3), 130],
    ["Overload Count", 0],
]
LARSON_DAVIS_HISTORY = [
    ["Record Type", "Date", "Time", "LAeq", "LZpeak", "1/3 LAeq 100", "OVLD"],
    ["Run", at(0), at(0)],
    *([None, at(seconds), at(seconds), 80, 130, -99.9, "No"] for seconds in (0, 10, 20)),
    ["Stop", at(21), at(21)],
]
SVANTEK = [
    ["L1 : Logger results, logger step = 5 m"],
    [None, None, "P1 (A, Lin)", "P1 (A, Lin)"],
    [None, None, "LAeq Histogram (SR) [dB]", "LAeq (TH) [dB]"],
    ["No.", "Date & time", "L10"],
    *(
        [1, f"07/05/2026 {stamp}", 50, level]
        for stamp, level in (("12:35:00", 80), ("12:40:00", 80), ("12:40:06", 100))
    ),
]


def series(header, *rows):
    return "\n".join((header, *rows))


CASES = {
    "NTi log": (NTI_LOG, 2, 87.40, 111, set()),
    "NTi log with a pause": (NTI_LOG.replace("111.0\t \t\n\n# B", "111.0\t \tPause\n\n# B"), 1, 80, 101, {"paused"}),
    "NTi log with the total only": (NTI_LOG.replace("LAeq_dt", "LZeq_dt"), 2, 87.4, 111, {"running-only"}),
    "NTi last cycle": (NTI_REPORT.format(kind="Report", mode="repeat"), 60, 80, 101, {"last-cycle-only"}),
    "NTi cycles": (
        NTI_REPORT.format(kind="Rpt_Report", mode="repeat")
        + "\t2026-03-10\t08:01:00\t2026-03-10\t08:01:01\t100.0\t120.0",
        61,
        84.19,
        120,
        set(),
    ),
    "Rion": (RION, 61, 84.19, None, {"weighting-unknown"}),
    "Larson Davis": (
        as_workbook(Summary=LARSON_DAVIS_SUMMARY, History=LARSON_DAVIS_HISTORY),
        20.5,
        80,
        112.5,
        {"peak-from-summary"},
    ),
    "Larson Davis summary": (as_workbook(Summary=LARSON_DAVIS_SUMMARY), 20.5, 80, 112.5, set()),
    "Brüel & Kjær": (BRUEL_KJAER, 2, 87.40, None, {"markers"}),
    "Cirrus at 62.5 ms": (CIRRUS_FAST, 4, 80.5, 110.5, set()),
    "Cirrus summary": (CIRRUS_SUMMARY, 12, 85.4, 116.2, set()),
    "Noise Sentry": (NOISE_SENTRY, 2, 87.40, None, set()),
    "Svantek": (as_workbook(Sheet=SVANTEK), 606, 82.97, None, set()),
    "running column first": (
        series("Time,LAeq,Leq dB(A)", "10:00:00,90,90", "10:00:01,87.4,80", "10:00:02,86.0,80"),
        3,
        86.02,
        None,
        set(),
    ),
    "dropouts": (
        series("Time;LAeq", "10:00:00;85", "10:00:01;0", "10:00:02;999,9", "10:00:03;---", "10:00:04;85"),
        2,
        85,
        None,
        {"dropouts"},
    ),
    "gap": (series("Time,LAeq", "10:00,80", "10:01,80", "11:00,90", "11:01,90"), 240, 87.40, None, {"gaps"}),
    "midnight": (series("Time,LAeq", "23:59:59,80", "00:00:00,80", "00:00:01,80"), 3, 80, None, set()),
    "noon with AM and PM": (series("Time,LAeq", "11:00 AM,80", "12:00 PM,80", "1:00 PM,80"), 10_800, 80, None, set()),
    "noon without": (
        series("Time,LAeq", "11:30,80", "12:00,80", "12:30,80", "01:00,80"),
        7200,
        80,
        None,
        {"twelve-hour-clock"},
    ),
    "end of summer time": (
        series("Time,LAeq", *(f"2026-10-25 {stamp},80" for stamp in ("02:00", "02:30", "02:00", "02:30", "03:00"))),
        9000,
        80,
        None,
        {"clock-change"},
    ),
    "start of summer time": (
        series("Time,LAeq", *(f"2026-03-29 {stamp},80" for stamp in ("01:00", "01:30", "03:00", "03:30"))),
        7200,
        80,
        None,
        {"clock-change"},
    ),
    "day or month": (
        series("Time,LAeq", "03/04/2026 10:00,80", "03/04/2026 10:01,80"),
        120,
        80,
        None,
        {"date-ambiguous"},
    ),
    "month first by continuity": (
        series("Time,LAeq", "03/04/2026 23:59,80", "03/05/2026 00:00,80"),
        120,
        80,
        None,
        set(),
    ),
    "overload": (series("Time,LAeq,Overload", "10:00,80,No", "10:01,90,Yes"), 120, 87.40, None, {"overloaded"}),
    "overload as a mark": (series("Time,LAeq", "10:00,80", "10:01,90*"), 120, 87.40, None, {"overloaded"}),
    "newest first": (series("Time,LAeq", "10:02,80", "10:01,80", "10:00,80"), 180, 80, None, set()),
    "seconds cut off": (series("Time,LAeq", *(f"10:0{row // 6},80" for row in range(18))), 180, 80, None, set()),
    "a row twice": (
        series("Time,LAeq", "10:00,80", "10:01,90", "10:01,90", "10:02,80"),
        180,
        86.02,
        None,
        {"rows-twice"},
    ),
    "interval changed": (
        series("Time,LAeq", *(f"10:00:0{s},80" for s in range(9)), *(f"10:0{m}:09,80" for m in range(6))),
        369,
        80,
        None,
        set(),
    ),
    "elapsed seconds": (series("Elapsed (s);LAeq;LCpk", "10;80;100", "20;80;120", "30;80;100"), 30, 80, 120, set()),
    "start and end": (series("Von;Bis;LAeq", "23:59:00;00:00:00;80", "00:00:00;00:00:01;100"), 61, 84.19, None, set()),
    "stated interval": ("Logging interval: 30 s\nLAeq\n80\n90\n", 60, 87.40, None, set()),
    "day numbers": (series("Date,Time,LAeq", "46098,23:59,80", "46099,00:00,80"), 120, 80, None, set()),
    "period numbers": (
        series("Period:\tTime:\tLAeq", "0\t(2026-03-17 08:00:00.000)\t80", "1\t(2026-03-17 08:01:00.000)\t80"),
        120,
        80,
        None,
        set(),
    ),
    "dotted clock": (
        series("Datum;Zeit;LAeq", "17.03.2026;08.00.00;80", "17.03.2026;08.01.00;80"),
        120,
        80,
        None,
        set(),
    ),
    "aligned with units": (
        series("Time   LAeq [dB]  LCpeak [dB]", "10:00  80  101", "10:01  80  99"),
        120,
        80,
        101,
        set(),
    ),
    "list of quantities": (
        series("Logged,LAeq,Time", "Interval,60", "", "Time,LAeq", "10:00,80", "10:01,80"),
        120,
        80,
        None,
        set(),
    ),
    "peak with its time": (
        "Run Time: 07:45:00\nLAeq: 86.3 dB\nLCpeak: 131.0 dB (10:22:01)\n",
        27_900,
        86.3,
        131,
        set(),
    ),
    "month names": (
        series("Zeitstempel;LAeq", "31-Mar-2026 23:59:30;80", "01-Apr-2026 00:00:00;80"),
        60,
        80,
        None,
        set(),
    ),
    "unknown language": (
        series("Giorno;Ora;LAeq", "10.03.2026;10:00:00;80", "10.03.2026;10:00:05;80"),
        10,
        80,
        None,
        set(),
    ),
    "stamp in parts": (
        series("Year,Month,Day,Hour,Min,Sec,LAeq,Min", "2026,3,31,23,59,50,80,61", "2026,4,1,0,0,0,90,62"),
        20,
        87.40,
        None,
        set(),
    ),
    "total under a stamp in parts": (
        series("Year,Month,Day,Hour,Minute,LAeq", "2026,3,10,8,0,80", "2026,3,10,8,1,90", "Total,6,20,16,1,170"),
        120,
        87.40,
        None,
        {"rows-without-time"},
    ),
    "time in parts": (
        series("Datum;Stunde;Minute;Sekunden;LAeq", "10.03.2026;8;0;58;80", "10.03.2026;8;1;0;90"),
        4,
        87.40,
        None,
        set(),
    ),
    "value and unit": (
        series(
            "Place\tDate\tTime\tValue\tUnit", "1\t2026/03/10\t08:00:00\t80.0\tdB", "2\t2026/03/10\t08:00:02\t90.0\tdB"
        ),
        4,
        87.40,
        None,
        {"sampled-levels", "weighting-unknown"},
    ),
    "weighting switched on the way": (
        series("Time,Value,Unit", "", "08:00:00,80,dBA", "08:00:01,90,dBA", "08:00:02,110,dBC"),
        2,
        87.40,
        None,
        {"sampled-levels", "dropouts"},
    ),
    "a unit that is a device": (series("Time,LAeq,Unit", "10:00,80,No 7", "10:01,80,No 7"), 120, 80, None, set()),
    "aligned columns": (
        series("Time       LAeq   LCpeak", "10:00:00   80.0   101", "10:00:01  100.0    99"),
        2,
        97.03,
        101,
        set(),
    ),
    "total row": (series("Time;LAeq", "10:00;80", "10:01;90", "Total;87,4"), 120, 87.40, None, {"rows-without-time"}),
    "peak of another weighting": (
        series("Time,LAeq,LZpeak", "10:00,80,120", "10:01,80,120"),
        120,
        80,
        None,
        {"peak-not-c"},
    ),
    "two channels": (series("Time,Ch1 LAeq,Ch2 LAeq", "10:00,80,70", "10:01,80,70"), 120, 80, None, {"several-levels"}),
    "momentary levels": (series("Time,Level dB(A)", "10:00:00,80", "10:00:01,80"), 2, 80, None, {"sampled-levels"}),
    "summary as text": (
        "Start: 10.03.2026 07:00\nMessdauer: 7:45:00\nLAeq = 86,3 dB\nLCpeak: 131,0 dB\n",
        27_900,
        86.3,
        131,
        set(),
    ),
    "summary in one row": ("Run Time,LAeq,LCpeak\n08:00:00,86.3,131\n", 28_800, 86.3, 131, set()),
    "summary that differs": ("LAeq;90\n\nTime;LAeq\n10:00;80\n10:01;80\n", 120, 80, None, {"differs-from-summary"}),
}
