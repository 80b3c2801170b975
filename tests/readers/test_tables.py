import datetime
import io
import zipfile

import openpyxl
import pytest
from documents import WELDER_TABLE, workbook
from hypothesis import given
from hypothesis import strategies as st
from plans import assessed
from pytest import approx
from workbooks import ods_bytes, xlsx_bytes

from noise_desk.readers.opening import is_meter_export, open_project_or_table
from noise_desk.readers.sheets import extent, values
from noise_desk.readers.table import reading as table
from noise_desk.readers.table.pasted import levels_in_one_line, pasted_cells
from noise_desk.readers.table.roles import ROLE_TITLES
from noise_desk.readers.table.titles import recognise
from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal
from noise_desk.writers.excel.field_sheet import field_sheet_bytes

WELDER = [line.split(",") for line in WELDER_TABLE.read_text().splitlines()]
GERMAN_HEADER = ["Arbeitsplatz", "TÄTIGKEIT", "Dauer", "Dauer min", "Dauer max", "LAeq in dB(A)", "Messgerät"]


@pytest.fixture
def read(tmp_path):
    def read_content(content, name="table.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_project_or_table(tmp_path / name)

    return read_content


def is_the_welder(opened):
    (workplace,) = opened[0].workplaces
    result = assessed(workplace)
    return (result.day.lex_db, result.budget.expanded_db) == approx((84.294, 3.236), abs=0.001)


UMLAUTS = "Tätigkeit;Dauer;LAeq\nSchweißen;5;80\nÖlen für Miloš;3;90\n"


@pytest.mark.parametrize(
    ("content", "last_name"),
    [
        (UMLAUTS.encode("cp1252"), "Ölen für Miloš"),
        (UMLAUTS.encode("cp850", "ignore"), "Ölen für Milo"),
        (UMLAUTS.encode("mac-roman", "ignore"), "Ölen für Milo"),
        (UMLAUTS.encode() + "Ölen für Miloš;3;91".encode("cp1252"), "Ölen für Miloš"),
        (UMLAUTS.encode("utf-8-sig") + "Ölen für Miloš;3;91".encode("cp1252"), "Ölen für Miloš"),
        (UMLAUTS.replace("Ölen für Miloš", "„Große Šárka“").encode("cp1252"), "„Große Šárka“"),
    ],
    ids=["Windows", "MS-DOS", "Macintosh", "mixed", "mixed after a mark", "no telltale"],
)
def test_umlauts_survive_every_way_in_which_excel_saves(read, content, last_name):
    (workplace,) = read(content)[0].workplaces
    assert [task.name for task in workplace.tasks] == ["Schweißen", last_name]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("delimiter", [";", "\t", ","])
def test_german_text_in_any_encoding_with_title_lines_and_extra_columns(read, encoding, delimiter):
    rows = [[*GERMAN_HEADER, "Wetter"], [], *([*(cell.replace(".", ",") for cell in row), "gut"] for row in WELDER[1:])]
    lines = [
        "Messung März",
        "",
        *(delimiter.join(f'"{cell}"' if delimiter == "," else cell for cell in row) for row in rows),
    ]
    opened = read("\r\n".join(lines).encode(encoding))
    assert is_the_welder(opened)
    assert [note.figures for note in opened[1].notes] == [{"columns": ("Wetter",)}]


def test_a_workbook_with_spreadsheet_times(read):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(GERMAN_HEADER)
    for row in WELDER[1:]:
        times = [datetime.time(*divmod(int(60 * float(cell)), 60)) if cell else None for cell in row[2:5]]
        book.active.append([*row[:2], *times, float(row[5]), row[6]])
    book.save(buffer)
    assert is_the_welder(read(buffer.getvalue(), "table.xlsx"))


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_older_and_open_workbooks(suffix):
    assert is_the_welder(open_project_or_table(WELDER_TABLE.parents[2] / "tests" / "data" / f"welder.{suffix}"))


@pytest.mark.parametrize("code", ["de", "en"])
def test_the_field_sheet_imports_again(read, code):
    book, buffer = workbook(field_sheet_bytes(language(code))), io.BytesIO()
    for number, row in enumerate(WELDER[1:], 4):
        for letter, cell in zip("ADEFGHK", row, strict=True):
            book.active[f"{letter}{number}"] = cell or None
    book.save(buffer)
    opened = read(buffer.getvalue(), "sheet.xlsx")
    assert is_the_welder(opened)
    assert opened[1].notes == ()
    assert all(recognise(language(code).say(title)).role is role for role, title in ROLE_TITLES.items())


@pytest.mark.parametrize(
    "text", ["1,5", "1.5", "1:30", "01:30:00", "90 min", "1 h 30", "1h30min", "1½ Std.", " 5400 s", "1.5E+00"]
)
def test_ways_to_write_an_hour_and_a_half(text):
    assert values.duration(text) == 1.5


@pytest.mark.parametrize(
    "text", ["17.3.26", "2026-03-17", "3/17/2026", "17 Mar 2026", "17. März 2026", "March 17, 2026", "46098"]
)
def test_ways_to_write_a_date(text):
    assert values.date(text) == datetime.date(2026, 3, 17)


def test_a_duration_column_in_minutes_and_units_in_cells(read):
    (workplace,) = read("Task;Dauer (min);LAeq\nSaw;90;85,5 dB(A)\n")[0].workplaces
    assert (workplace.tasks[0].duration_h, workplace.tasks[0].readings[0].level_db) == (1.5, 85.5)


def test_levels_alone_are_full_days_named_after_the_file(read):
    (workplace,) = read("LAeq\n80,5\n82\n", "Hall 3.csv")[0].workplaces
    assert (workplace.name, workplace.strategy, [each.level_db for each in workplace.readings]) == (
        "Hall 3",
        "full-day",
        [80.5, 82],
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,hours,LAeq\nA,8,8o\n", "row 2, column “LAeq”: “8o” is no level"),
        ("task,hours,LAeq\nA,8,822\n", "row 2.*822 is outside 20 to 160"),
        ("task,hours,LAeq\nA,-1,80\n", "row 2.*greater than 0"),
        ("task,hours,LAeq\nA,20,80\nB,5,80\n", "row 3.*25:00"),
        ("task,hours,LAeq\nA,5,80\n,6,81\n", "row 3.*differs from that in row 2"),
        ("task,LAeq\nA,80\n", "row 2.*no duration"),
        ("task,hours,LAeq\nA,8,80,5\n", "row 2.*decimal comma"),
        ("task;hours;LAeq\nA;01. Mai;80\n", "is a date"),
        ("task,hours,LAeq\nA,8,80 dB(C)\n", "no level in dB"),
        ('task,hours,LAeq\n"A,8,80\nB,1,81\n', "quotation mark"),
        ("task,hours\nA,8\n", "no column “LAeq”"),
        ("", "empty"),
    ],
)
def test_a_fault_is_named_with_its_place(read, text, message):
    with pytest.raises(Refusal, match=f"^table.csv.*{message}"):
        read(text)


def test_input_beyond_the_limits_is_refused(read, monkeypatch):
    monkeypatch.setattr(table, "MOST_TABLE_ROWS", 200)
    with pytest.raises(Refusal, match="more rows than the limit"):
        read("worker;LAeq\n" + "A;80\n" * 200)
    monkeypatch.setattr(extent, "LARGEST_UNPACKED_MB", 1)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 1_000_001)
    with pytest.raises(Refusal, match="limit of 1 MB"):
        read(buffer.getvalue(), "table.xlsx")


@pytest.mark.parametrize(
    ("text", "is_export"),
    [
        ("Time,LAeq\n10:00:00,80\n10:00:01,81\n10:00:02,81\n", True),
        ("Datum;LAeq\n01.03.2026;80\n02.03.2026;81\n03.03.2026;81\n", False),
        ("Messdauer;LAeq\n5;80\n5;81\n5;82\n", False),
        ("Beginn;Messdauer;LAeq\n08:00;15;80\n09:40;15;81\n13:05;15;82\n", False),
        ("task;hours;start;LAeq\nA;8;10:00;80\n;;10:05;81\n;;10:10;81\n", False),
    ],
)
def test_a_time_history_is_told_from_a_list_of_readings(tmp_path, text, is_export):
    (tmp_path / "a.csv").write_text(text)
    assert is_meter_export(tmp_path / "a.csv") is is_export


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("80,1\t82,2\t79,6\r\n", (["80,1", "82,2", "79,6"], False)),
        ("80.1, 82.2 79.6", (["80.1", "82.2", "79.6"], False)),
        ("80\t120", (["80", "120"], True)),
        ("80\t120\t5", None),
        ("80\n82", None),
    ],
)
def test_a_pasted_row_of_levels(text, found):
    assert levels_in_one_line(pasted_cells(text).lines) == found


@given(
    st.lists(
        st.tuples(
            st.integers(0, 250), st.integers(0, 8), st.binary(max_size=6) | st.sampled_from([b",", b'"', b"\n", b"-"])
        ),
        max_size=4,
    )
)
def test_a_damaged_table_gives_a_result_or_a_message(read, damages):
    content = bytearray(WELDER_TABLE.read_bytes())
    for place, length, filling in damages:
        content[place : place + length] = filling
    try:
        outcome = [assessed(each).workplace.name for each in read(bytes(content))[0].workplaces]
    except Refusal as refusal:
        outcome = refusal.text(language("de"))
    assert outcome


@pytest.mark.parametrize(("write", "name"), [(xlsx_bytes, "a.xlsx"), (ods_bytes, "a.ods")])
def test_a_far_cell_is_named_before_the_sheet_is_laid_out(read, write, name):
    cells = {(3, 2): "worker", (3, 3): "LAeq", (4, 2): "A", (4, 3): 85}
    assert read(write(cells), name)[0].workplaces[0].readings[0].level_db == 85
    with pytest.raises(Refusal, match="row 1000000 and column XFD"):
        read(write(cells | {(10**6, 16_384): "x"}), name)


def test_a_table_that_would_take_too_long_to_assess_is_refused(read):
    def series(count):
        return "workplace;LAeq\n" + "".join(f"W{at};80\n" * 100 for at in range(count))

    assert len(read(series(49))[0].workplaces) == 49
    with pytest.raises(Refusal, match="assessed at once"):
        read(series(50))
