"""What the account says, what answers change, and what a workbook shows beyond its values."""

import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font
from pytest import approx
from tables import account_for, levels_of

from noise_desk.cli.main import main
from noise_desk.readers.opening import is_meter_export
from noise_desk.readers.sheets import source
from noise_desk.readers.table import memory
from noise_desk.readers.table.account import Answers, Use
from noise_desk.readers.table.reading import sheets_of
from noise_desk.wording.refusal import Refusal

DATA = Path(__file__).parents[1] / "data"
A, B = 85.732, 81.851
TASKS = [["Tätigkeit", "Dauer", "LAeq"], ["Säge", 2, 91], ["Montage", 6, 79]]


def workbook(change=lambda _sheet: None, **sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.remove(book.active)
    change(book.worksheets[0])
    book.save(buffer)
    return buffer.getvalue()


def left_out(account):
    return [(each.row or each.column or each.sheet, each.reason) for each in account.left_out]


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_formats_strokes_and_hidden_rows_count_in_every_kind_of_workbook(suffix):
    account = account_for((DATA / f"looks.{suffix}").read_bytes())
    assert levels_of(account) == approx([85.999], abs=0.001)
    assert [reason for _, reason in left_out(account)][:2] == ["struck", "hidden"]


def test_a_filter_is_asked_about():
    def filtered(sheet):
        sheet.auto_filter.ref, sheet.row_dimensions[2].hidden = "A1:C3", True

    content = workbook(filtered, Halle=TASKS)
    question = account_for(content).question
    assert [levels_of(account_for(content, offer))[0] for offer in question.offers] == approx([A, 77.751], abs=0.001)


def test_a_struck_first_reading_leaves_its_task_and_time_to_the_next():
    def struck(sheet):
        sheet["C2"].font = Font(strike=True)

    rows = [TASKS[0], ["Säge", 2, 105], [None, None, 91], TASKS[2]]
    assert levels_of(account_for(workbook(struck, Halle=rows))) == approx([A], abs=0.001)


def test_a_formula_that_was_never_calculated_is_named():
    question = account_for(workbook(Halle=[*TASKS[:2], ["Montage", "=8-B2", 79]])).question
    assert "B3 holds a formula without a result" in str(question)


def test_levels_on_one_sheet_and_times_on_another():
    levels = [["Tätigkeit", "LAeq"], ["Säge", 91], ["Montage", 79], ["Lack", 88]]
    times = [["Tätigkeit", "A (h)", "B (h)"], ["Säge", 2, 0.5], ["Montage", 6, 7.5]]
    account = account_for(workbook(Pegel=levels, Zeiten=times, Deckblatt=[["Bericht 7"]]))
    assert levels_of(account) == approx([A, B], abs=0.001)
    assert left_out(account) == [(4, "no-time"), ("Deckblatt", "no-levels")]


def test_a_cover_sheet_states_the_shift():
    account = account_for(workbook(Cover=[["Shift length", "12 hours"]], Runs=[["Worker", "LAeq"], ["A", 84]]))
    assert levels_of(account) == approx([85.761], abs=0.001)


def test_a_sheet_that_may_be_an_overview_is_asked_about():
    content = workbook(Halle=TASKS, Ergebnisse=[["Arbeitsplatz", "LAeq"], ["Büro", 60]])
    question = account_for(content).question
    assert [len(account_for(content, offer).workplaces) for offer in question.offers] == [1, 2]


def test_columns_of_levels_can_be_groups():
    text = "Dienst;Dauer;LAeq Bratsche;LAeq Posaune|Probe;2;91;94|Üben;6;79;82"
    account = account_for(text, account_for(text).question.offers[-1])
    assert [each.name for each in account.workplaces] == ["Bratsche", "Posaune"]
    assert levels_of(account) == approx([A, A + 3], abs=0.001)


def test_marks_ranges_and_models_go_on_record():
    account = account_for(
        "Bereich;Gruppe;Tätigkeit;Dauer;LAeq;Messgerät|Halle;A;Säge;1-3 h;>91*;XL2 (Klasse 1)|;;Büro;6;<70|* offen"
    )
    (workplace,), (meter,) = account.workplaces, account.instruments
    saw = workplace.tasks[0]
    assert (saw.shortest_h, saw.longest_h, saw.readings[0].note, saw.readings[0].is_overloaded) == (
        1,
        3,
        ">91* (offen)",
        True,
    )
    assert (workplace.area, workplace.instrument, meter.kind) == ("Halle", meter.id, "class-1")
    assert [note.code for note in account.notes[:2]] == ["value-marked", "read-as-bound"]


def test_an_equal_duration_beside_workers_is_said_or_asked():
    text = "Mitarbeiter;Datum;Dauer;LAeq|A;02.11.2026;6;84|B;03.11.2026;6;84"
    said = account_for(text)
    assert (levels_of(said), [note.code for note in said.notes]) == (
        approx([82.751], abs=0.001),
        ["read-as-working-day"],
    )
    question = account_for(text, Answers(asks_doubts=True)).question
    assert [levels_of(account_for(text, offer))[0] for offer in question.offers] == approx([84, 82.751], abs=0.001)


def test_a_remembered_row_counts_only_where_it_would_be_asked_about():
    first, later = (
        "Tätigkeit;Dauer;LAeq|Säge;2;91|Montage;6;79|Fazit;8;90",
        "Mai|Tätigkeit;Dauer;LAeq|Säge;2;91|Montage;3;79|Packen;3;79|Fazit;8;93",
    )
    answers = Answers(rows={"2": Use.IGNORE, "4": Use.IGNORE})
    kept = memory.from_text(memory.as_text(answers, account_for(first, answers).ledgers))
    assert levels_of(account_for(later, kept)) == approx([A], abs=0.001)
    keys = {memory.layout_key(sheets_of(each.replace("|", "\n").encode())) for each in (first, later)}
    assert len(keys) == 1


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Piła tarczowa;Szlifowanie ręczne;Łukasz Żółć", "cp1250"),
        ("Svařování;Broušení;Dvořák;Těžba", "cp1250"),
        ("Taşlama;Kaynakçı;Yılmaz Doğan", "cp1254"),
        ("Сварка металла;Шлифование;Токарный станок;Иванов", "cp1251"),
        ("Fräsen;Größe;Müller;Søren;Ærø;Hélène;où;Più;Muñoz;m³/h;£350", "cp1252"),
    ],
)
def test_names_survive_other_code_pages(text, encoding):
    assert source.decoded(text.encode(encoding)) == text


def test_a_zip_that_is_no_workbook_is_named():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("Messung.csv", "LAeq\n80")
    with pytest.raises(Refusal, match=r"ZIP archive.*Messung\.csv"):
        sheets_of(buffer.getvalue())


def test_a_time_history_with_unknown_titles_is_no_list_of_readings(tmp_path):
    (tmp_path / "a.csv").write_text("Wann;Laut dB(A) x\n" + "".join(f"10:00:{at:02};8{at % 7}\n" for at in range(30)))
    assert is_meter_export(tmp_path / "a.csv")


@pytest.fixture
def assess(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "a.csv").write_text(text.replace("|", "\n"), "utf-8")
        status = main(["assess", str(tmp_path / "a.csv"), "--lang", "en", *flags])
        return status, *capsys.readouterr()

    return run


def test_the_command_line_names_the_flag_that_answers_and_prints_the_account(assess):
    text = "Tätigkeit;Dauer;LAeq;links|Säge;2;91;93|Montage;6;79;78|Gesamt;8;85,7;"
    status, _, message = assess(text)
    assert (status, '--column "links=ignore"' in message) == (2, True)
    assert "a total" in assess(text, "--column", "links=ignore")[1]
    found = json.loads(assess(text, "--column", "D=ignore", "--json")[1])
    assert found["workplaces"][0]["lex_8h"] == approx(A, abs=0.001)
    assert [(each["place"], each["text"], each["reason"]) for each in found["import"]["left_out"]] == [
        ("column D", "links", "answered"),
        ("row 4", "Gesamt", "total"),
    ]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--column", "Daur=hours"], "has no “Daur”"),
        (["--column", "Dauer=hour"], "no meaning"),
        (["--column", "Dauer"], "needs a name"),
        (["--row", "9=ignore"], "has no “9”"),
        (["--row", "2=drop"], "none of use"),
        (["--encoding", "klingon"], "no encoding"),
    ],
)
def test_a_mistyped_answer_is_refused(assess, flags, message):
    status, _, error = assess("Tätigkeit;Dauer;LAeq|Säge;2;91|Montage;6;79", *flags)
    assert (status, message in error) == (2, True)


def test_a_table_without_a_header_is_read_by_letters(assess):
    flags = [part for each in ("A=task", "B=hours:min", "C=LAeq") for part in ("--column", each)]
    found = json.loads(assess("Säge;120;91|Montage;360;79", *flags, "--json")[1])
    assert found["workplaces"][0]["lex_8h"] == approx(A, abs=0.001)


def test_codes_keep_names_out_of_the_account(assess):
    assert "Huber" not in assess("Mitarbeiter;LAeq;Bemerkung|Huber;99;ungültig|Roth;84;", "--codes", "--json")[1]


@pytest.mark.parametrize("text", ["Halbierungsparameter: 5 dB|Name;LAeq|A;84", "Worker;LAeq;Exchange rate|A;84;5"])
def test_a_run_list_with_another_exchange_rate_is_pointed_out(text):
    assert "log-exchange-rate" in [note.code for note in account_for(text).notes]


def test_a_log_with_unknown_titles_names_the_flag_that_reads_it(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("Wann;K1\n10:00;80\n10:01;90\n")
    command = ["log", str(tmp_path / "a.csv"), "--json"]
    assert (main(command), "--column" in capsys.readouterr().err) == (2, True)
    assert main([*command, "--column", "A=start", "--column", "2=LAeq"]) == 0
    assert json.loads(capsys.readouterr().out)["measurements"][0]["laeq"] == approx(87.4, abs=0.01)


def test_a_remark_on_a_disturbance_is_said_or_asked():
    text = "LAeq;Bemerkung|84;|99;Mikro angestoßen"
    assert [note.code for note in account_for(text).notes] == ["remark-on-reading"]
    assert "casts doubt" in str(account_for(text, Answers(asks_doubts=True)).question)
