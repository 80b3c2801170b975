"""A clean table, decorated with any mix of people's habits, gives its own levels or a question. Never other levels."""

import math
from statistics import fmean

from hypothesis import event, given, settings
from hypothesis import strategies as st
from pytest import approx
from tables import account_for, levels_of

TASKS = ["Sägen", "Fräsen", "Montage", "Schleifen", "Packen", "Rüsten", "Bohren"]
GROUPS = ["Zuschnitt", "Versand", "Schlosser"]
TITLES = {
    "group": ["Arbeitsplatz", "Gruppe", "Team", "Beruf", "Wer", "Équipe"],
    "task": ["Tätigkeit", "Arbeitsgang", "Maschine", "Was", "Poste"],
    "time": ["Dauer", "Zeit", "Einwirkzeit", "Wie lange", "Temps"],
    "level": ["LAeq", "Pegel dB(A)", "Leq in dB(A)", "Messwert", "Lärm dB(A)"],
}
TIMES = ["hours", "minutes", "bare minutes", "clock", "units", "about", "per cent", "range", "count", "periods"]
SUMMARIES = ["Gesamt", "Summe", "Tages-Lärmexpositionspegel", "Schicht", "Alles", "Ø", ""]
EXTRAS = ["Nr.", "LAFmax", "Bemerkung", "Gehörschutz", "Teilpegel", "Temperatur", "Sonstiges"]


def energy_mean(levels):
    return 10 * math.log10(fmean(10 ** (each / 10) for each in levels))


def lex(day):
    return 10 * math.log10(sum(hours / 8 * 10 ** (energy_mean(levels) / 10) for _, hours, levels in day))


def comma(number):
    return f"{round(number, 4):g}".replace(".", ",")


def clock(hours):
    return f"{int(hours) % 24:02}:{round(60 * (hours % 1)):02}"


@st.composite
def days(draw, readings):
    count = draw(st.integers(2, 5))
    cuts = sorted(draw(st.sets(st.integers(1, 31), min_size=count - 1, max_size=count - 1)))
    names = draw(st.permutations(TASKS))
    day = []
    for name, start, end in zip(names, [0, *cuts], [*cuts, 32], strict=False):
        base = draw(st.integers(650, 1020))
        day.append((name, (end - start) / 4, [(base + draw(st.integers(0, 30))) / 10 for _ in range(readings)]))
    return day


def time_titles(style, title):
    if style == "periods":
        return ["von", "bis"]
    unit = {"minutes": " (min)", "count": " (min)", "per cent": " (%)"}.get(style, "")
    return [title + unit, *["Anzahl pro Schicht"] * (style == "count")]


def time_cells(style, hours, start):
    return {
        "minutes": [comma(60 * hours)],
        "bare minutes": [comma(60 * hours)],
        "clock": [clock(hours)],
        "units": [f"{comma(60 * hours)} min" if hours < 2 else f"{comma(hours)} Std."],
        "about": [f"ca. {comma(hours)} h"],
        "per cent": [comma(12.5 * hours)],
        "range": [f"{comma(hours - 0.2)}-{comma(hours + 0.2)} h"],
        "count": ["15", comma(4 * hours)],
        "periods": [clock(start), clock(start + hours)],
    }.get(style, [comma(hours)])


def extra_cell(title, number, hours, levels):
    return {
        "Nr.": str(number),
        "LAFmax": comma(max(levels) + 9),
        "Bemerkung": "Tür offen" * (number % 2),
        "Gehörschutz": "ja" if levels[0] > 85 else "nein",
        "Teilpegel": comma(round(energy_mean(levels) + 10 * math.log10(hours / 8), 1)),
        "Temperatur": "21",
        "Sonstiges": "alt" * (number % 3 == 0),
    }[title]


@st.composite
def decorated_tables(draw):
    readings = draw(st.sampled_from([1, 3]))
    site = draw(st.lists(days(readings), min_size=1, max_size=3))
    title = {name: draw(st.sampled_from(each)) for name, each in TITLES.items()}
    grouping = draw(st.sampled_from(["each row", "first row", "headings", "headers"]))
    layout = draw(st.sampled_from(["rows", "cell", "columns"])) if readings > 1 else "cell"
    style, summary = draw(st.sampled_from(TIMES)), draw(st.none() | st.sampled_from(SUMMARIES))
    extras = draw(st.lists(st.sampled_from(EXTRAS), max_size=3, unique=True))
    has_column = grouping in ("each row", "first row")
    level_titles = [f"{at}. Messung" for at in (1, 2, 3)] if layout == "columns" else [title["level"]]
    no_time = [""] * len(time_titles(style, ""))
    header = [*[title["group"]] * has_column, title["task"], *time_titles(style, title["time"]), *level_titles, *extras]
    margin = [""] * has_column
    rows = [["Lärmmessung Werk Nord"], []] * draw(st.booleans()) + [header] * (grouping != "headers")
    is_calibrated = draw(st.booleans())
    rows += [[*margin, "Kalibrierung vorher", *no_time, "94,0"]] * (is_calibrated and grouping != "headers")
    for group, day in zip(GROUPS, site, strict=False):
        rows += {"headings": [[group]], "headers": [[group], header]}.get(grouping, [])
        start = draw(st.sampled_from([6, 22]))
        for number, (task, hours, levels) in enumerate(day, 1):
            texts = [comma(each) for each in levels]
            own = {"cell": [" / ".join(texts) + "*" * (number == 2)], "columns": texts, "rows": texts[:1]}[layout]
            name = [group * (grouping == "each row" or number == 1)] * has_column
            others = [extra_cell(each, number, hours, levels) for each in extras]
            rows.append([*name, task, *time_cells(style, hours, start), *own, *others])
            rows += [[*margin, "", *no_time, text] for text in texts[1:] if layout == "rows"]
            start += hours
        if summary is not None:
            total = no_time if style in ("periods", "count", "range") else time_cells(style, 8, 0)
            rows.append([*margin, summary or "LEX,8h" * (total == no_time), *total, comma(round(lex(day), 1))])
        rows += [[]] * draw(st.booleans())
    rows += [[*margin, "Kalibrierung nachher", *no_time, "93,9"]] * is_calibrated
    rows += [["Oberer Auslösewert", *margin, *no_time, "85"]] * draw(st.booleans()) + [["* mit Absaugung"]]
    return "|".join(";".join(row) for row in rows), [lex(day) for day in site]


@settings(max_examples=300)
@given(decorated_tables())
def test_no_habit_gives_a_wrong_level(table):
    text, levels = table
    account = account_for(text)
    event("asked" if account.question else "read")
    assert account.question or levels_of(account) == approx(levels, abs=0.001)
    if not account.question:
        (ledger,) = account.ledgers
        rows = {each.row for each in account.left_out}
        assert all(at + 1 in rows for at, row in enumerate(ledger.sheet.rows) if "Kalibrierung" in "".join(row))
