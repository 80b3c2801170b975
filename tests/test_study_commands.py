import pytest
from documents import WELDER_TABLE, pdf_text
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from noise_desk.readers.study.examples import SEAT_FORMULA
from noise_desk.resources import resource

EXAMPLES = WELDER_TABLE.parent


@pytest.fixture
def table(tmp_path):
    def written(text):
        (tmp_path / "a.csv").write_text(text, "utf-8")
        return tmp_path / "a.csv"

    return written


def test_study(command, tmp_path):
    first, again = (command("study", "--n", 3, "--sigma", "3,0", "--seed", 7, "--json").json for _ in range(2))
    assert (first["methods"]["vdi3723"]["nominal"], first["methods"]["vdi3723"]["coverage"]) == (
        0.9,
        approx(0.762, abs=0.01),
    )
    assert first == again
    printed = command("study", "--n", 12, "--sigma", 3, "--runs", 500, "--pdf", tmp_path / "a.pdf").out
    assert "2000 sampled" in " ".join(printed.split())
    assert "Distribution of the mean" in pdf_text(tmp_path / "a.pdf")


def test_a_study_of_levels_with_chosen_charts(command):
    chosen = ("--curve", "land=95", "--curve", "d1=98,5", "--factor", 2, "--mean-of", 4)
    found = command("study", "--levels", 64, 70, 76, "--runs", 100, *chosen, "--json").json
    assert found["scatter"] == {"n": 3, "s": approx(6), "factor": approx(10**0.6), "energies_normal": False}
    assert list(found["factors"]) == ["land", "d1"]
    assert 6 * found["factors"]["d1"]["factor"] == approx(74.89, abs=0.005)
    assert (found["densities"]["mode"], found["densities"]["mean"]) == approx((0.6185, 1.2715), abs=0.00005)
    assert (found["skewed_mean"]["skewness"], len(found["estimators"]["pair"])) == (1, 6)
    assert "energies-not-normal" in [each["code"] for each in found["findings"]]


def test_the_text_says_where_a_series_stands_and_speaks_of_no_chart(command):
    printed = " ".join(command("study", "--levels", 80, 81, 82, "--runs", 100).out.split())
    assert "scatter factor of 1.259, within the limit of 1.33" in printed
    assert "dashed line" not in printed


def test_a_products_exact_u_and_its_sweep(command, table):
    product = ("budget", table("name,value,u\na,1,0.3\nb,1,0.3\nc,1,0.3\n"), "--json", "--model")
    found = command(*product, "0.5*a*b*c", "--sweep", "b", "--sweep-to", "0,6").json
    assert (found["u"], found["exact_u"]) == approx((0.2598, 0.2716), abs=0.00005)
    sweep = found["sweep"]
    assert (sweep["input"], sweep["parts_at"], sweep["steps"][4]["exact_u"]) == ("b", approx(0.36), found["exact_u"])
    assert command(*product, "a+b+c", "--draws", 1000).json["exact_u"] is None


def test_u_of_a_single_result_and_the_test_within_a_cell(command, table):
    (level,) = command("interlab", resource("validation", "interlab-shear-modulus.csv"), "--json").json["levels"]
    assert (level["U"], level["within_cells"]) == (approx(2 * 429.31, abs=0.01), [])
    slip = table("A,10,10.1,10.2,10\nB,11,11.1,11.2,11\nC,10.5,10.6,10.4,15\n")
    (within,) = command("interlab", slip, "--json").json["levels"][0]["within_cells"]
    assert (within["lab"], within["suspects"], within["tie"]) == ("C", [15], False)
    assert "outlier: value 15" in command("interlab", slip).out


def test_budget(command, table):
    found = command("budget", EXAMPLES / "budget-seat.csv", "--model", SEAT_FORMULA, "--json").json
    assert (found["value"], found["u"], found["dof"], found["monte_carlo"]["u"]) == (
        0.8,
        approx(0.0433, abs=0.0001),
        None,
        approx(0.0433, abs=0.0002),
    )
    german = table(
        "Bilanz\n\nName;Wert;Verteilung;u;Halbweite;Freiheitsgrade\na;1,5;Normal;0,3;;4\nb;0;Rechteck;;0,69282;\n"
    )
    found = command("budget", german, "--model", "a - b", "--draws", 5000, "--json").json
    assert (found["value"], found["u"], found["dof"]) == approx((1.5, 0.5, 30.86), abs=0.01)


def test_interlab(command, table):
    (level,) = command("interlab", resource("validation", "interlab-penetration.csv"), "--exclude", 20, "--json").json[
        "levels"
    ]
    assert [level[key] for key in ("mean", "s_r", "s_L", "s_R")] == approx([53.82, 0.66, 2.20, 2.30], abs=0.005)
    assert command("interlab", EXAMPLES / "interlab-phase-angle.csv", "--json").json["levels"][0]["stragglers"] == [
        "16",
        "20",
    ]
    long = command("interlab", table("level,lab,value\nx,A,1\n,,2\n,B,4\ny,A,7\n,B,8\n,,9\n"), "--json").json
    assert (
        long
        == command("interlab", table("Niveau;Labor;1. Wert;2. Wert\nx;A;1;2\nx;B;4;\ny;A;7;\ny;B;8;9\n"), "--json").json
    )
    assert len(long["levels"]) == 2


@pytest.mark.parametrize("header", ["", "lab,1,2\n", "lab,value1,value2\n", "Ring test\nlab,a,b\n"])
def test_a_labs_values_side_by_side(command, table, header):
    assert command("interlab", table(f"{header}A,10,12\nB,20,22\n"), "--json").json["levels"][0]["mean"] == 16


@pytest.mark.parametrize(
    "text",
    [
        "lab,value\nSüd,10\nSU\u0308D.,12\nWest,20\nwest,22\n",
        "Messung;Süd;West\n1;10;20\n2;12;22\n",
        "Teilnehmer;Gerät Nr.;Messung 1;Messung 2\nSüd;1;10;12\nWest;2;20;22\n",
        "Nr.;Name;Messung 1;Messung 2\n1;Süd;10;12\n2;West;20;22\n",
        "Nr.;a;b\n1;10;12\n2;20;22\n",
        "Labor;1;2;Mittelwert;s\nSüd;10;12;11;1,41\nWest;20;22;21;1,41\n",
    ],
)
def test_layouts_and_spellings_change_nothing(command, table, text):
    (level,) = command("interlab", table(text), "--json").json["levels"]
    assert (level["mean"], level["s_r"]) == approx((16, 2**0.5))


@pytest.mark.parametrize(
    "text",
    [
        "y,x\n1.5,500\n2.5,1000\n3.5,1500\n",
        "Nr.;Drehzahl;Pegel\n1;500;1,5\n2;1.000;2,5\n3;1.500,0;3,5\n",
        'x,y\n500,1.5\n"1,000",2.5\n"1,500",3.5\n',
        "x;y\n500;1.500\n1000;2.500\n1500;3.500\n",
    ],
)
def test_a_curve_as_people_save_it(command, table, text):
    assert command("curve", table(text), "--json").json["coefficients"] == approx([0.5, 0.002])


def test_curve(command):
    plain = command("curve", EXAMPLES / "curve-mass-law.csv", "--log-x", "--json").json
    widened = command("curve", EXAMPLES / "curve-mass-law.csv", "--log-x", "--ux", 0.02, "--uy", "1,2", "--json").json
    assert (*plain["coefficients"], plain["s"], plain["u_prediction"], widened["u_prediction"]) == approx(
        (-22.18, 30.89, 0.715, 1.014, 1.915), abs=0.005
    )
    assert (plain["ellipse"]["r"], plain["widened_ellipse"]) == (approx(-0.996, abs=0.0005), None)
    assert widened["widened_ellipse"]["b"][1] > plain["ellipse"]["b"][1] > 30.89


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (["study", "--n", "1", "--sigma", "3"], None, "1 is outside 2 to 1000"),
        (["study", "--n", "3", "--sigma", "x"], None, "--sigma: “x” is no number"),
        (["study", "--n", "3"], None, "State --n and --sigma, or --levels"),
        (["study", "--levels", "80", "81", "--curve", "d3=95"], None, "--curve: Write METHOD=PERCENT"),
        (["study", "--levels", "80", "81", "--curve", "d1=0.95"], None, "0.95 is outside 50.1 to 99.99"),
        (["study", "--levels", "80", "81", "--factor", "1"], None, "1 is outside 1.001 to 1000"),
        (["study", "--levels", "80", "81", "--mean-of", "0"], None, "0 is outside 1 to 1000"),
        (["budget", "--model", "a", "--sweep", "b"], "name,value,u\na,1,1\n", "no input “b”"),
        (["budget", "--model", "a/b"], "name,value,u\na,1,1\nb,0,1\n", "divides by zero"),
        (["budget", "--model", "a"], "name,value,u\na,1,-1\n", "a.csv, row 2: a, u: The value cannot be negative"),
        (["budget", "--model", "a"], "name,value,distribution,u\na,1,odd,1\n", "row 2, column “distribution”"),
        (["interlab"], "lab,value\nA,1\nB,x\n", "row 3, column “value”"),
        (["interlab"], "lab,value\nA,x\nB,1\nC,2\n", "row 2, column “value”"),
        (["interlab"], "lab,value\nA,1,5\nB,2,5\n", "decimal comma"),
        (["interlab"], "lab,value\nA,1\nA,2\n", "at least two participants"),
        (["interlab"], "lab,value\nA,1\nB,2\nTotal,3\n", "row 4: “Total” is a total"),
        (["interlab", "--exclude", "Z"], "lab,value\nA,1\nB,2\n", "no participant “Z”"),
        (["curve", "--log-x"], "x,y\n1,1\n0,2\n3,3\n", "row 3: x: The value must be greater than 0"),
        (["curve"], "x,y\n1,\n2,2\n3,3\n4,4\n", "row 2: The row lacks a value"),
        (["curve"], "x;y\n500;70\n1.000;75\n2.000;80\n", "row 3, column “1”: “1.000” could have decimals or thousands"),
        (["curve"], "x,y\n1,1\n2,2\n", "at least 3"),
    ],
)
def test_bad_input_is_refused_with_its_place(command, table, arguments, text, message):
    done = command(*arguments, *([table(text)] if text else []))
    assert (done.status, done.out) == (2, "")
    assert message in done.err


_CELLS = [
    "",
    "1",
    "2,5",
    "1.000",
    "-3",
    "0",
    "1e9",
    "500",
    "A",
    "lab",
    "value",
    "y",
    "Nr.",
    "Messung",
    "name",
    "u",
    "level",
]


@given(st.lists(st.lists(st.sampled_from(_CELLS), max_size=4), max_size=6), st.sampled_from(";,\t"))
@settings(max_examples=150)
def test_any_table_gives_a_result_or_a_message(command, table, rows, delimiter):
    path = table("\n".join(map(delimiter.join, rows)))
    for arguments in (["interlab"], ["curve"], ["curve", "--log-x"], ["budget", "--model", "A", "--draws", 1000]):
        done = command(*arguments, path)
        assert (done.status, bool(done.out), bool(done.err)) in ((0, True, False), (2, False, True))
