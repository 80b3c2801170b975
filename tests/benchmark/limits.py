"""Runs the command line just under and just over each limit of docs/files.md, and prints time and memory."""

import contextlib
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from measuring import PRINT_PEAK_MB, log_file

from noise_desk import Project, Reading, Workplace
from noise_desk.core.records import Blob
from noise_desk.project import file
from noise_desk.project.logs import MeterLog

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from workbooks import ods_bytes, xlsx_bytes

CHANCE = random.Random(1)


def written(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else "\n".join(content).encode())
    return name


def level():
    return f"{CHANCE.gauss(85, 3):.1f}"


def table(workplaces, readings, tasks=0, note=""):
    rows = (
        f"W{place};{f'T{task}' * bool(tasks)};{8 / max(tasks, 1):.6f};{level()};{note}"
        for place in range(workplaces)
        for task in range(max(tasks, 1))
        for _ in range(readings)
    )
    return ["assess", written("table.csv", ["workplace;task;hours;LAeq;note", *rows]), "--json"]


def far_cell(write, name, row, column):
    cells = {(1, 1): "worker", (1, 2): "LAeq", (2, 1): "A", (2, 2): 85, (3, 1): "B", (3, 2): 86, (row, column): "x"}
    return ["assess", written(name, write(cells)), "--json"]


def full_workbook(rows, columns):
    others = "".join(f'<c r="{chr(67 + at)}#"><v>61.25</v></c>' for at in range(columns - 2))
    with zipfile.ZipFile(written("seed.xlsx", xlsx_bytes({(1, 1): "Time (s)", (1, 2): "LAeq"}))) as seed:
        members = {name: seed.read(name) for name in seed.namelist()}
    body = "".join(
        f'<row r="#"><c r="A#"><v>#</v></c><c r="B#"><v>{level()}</v></c>{others}</row>'.replace("#", str(row))
        for row in range(2, rows + 1)
    )
    with zipfile.ZipFile("full.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content.replace(b"</sheetData>", body.encode() + b"</sheetData>"))
    return ["log", "full.xlsx", "--json"]


def wide_log(rows):
    path, bands = Path("wide.csv"), ";61,2" * 96
    with path.open("w") as log:
        log.write("Time (s);LAeq" + ";band" * 96 + "\n")
        log.writelines(f"{row:07};{level()}{bands}\n" for row in range(rows))
    return ["log", path, "--json"]


def budget(inputs, draws, formula=""):
    path = written("budget.csv", ["name;value;u", *(f"x{at};1;0.1" for at in range(inputs))])
    return [
        "budget",
        path,
        "--model",
        formula or "+".join(f"x{at}" for at in range(inputs)),
        "--draws",
        draws,
        "--json",
    ]


def curve(points, predictors):
    rows = (";".join(level() for _ in range(predictors + 1)) for _ in range(points))
    return ["curve", written("curve.csv", [";".join([*(f"x{at}" for at in range(predictors)), "y"]), *rows]), "--json"]


def ring(rows):
    return ["interlab", written("ring.csv", ["lab;value", *(f"L{at // 2};{level()}" for at in range(rows))]), "--json"]


def project(text_mb, attached_mb):
    """Written past the program's own check, which would refuse to save it."""
    workplace = Workplace(
        strategy="full-day", readings=tuple(Reading(level_db=85, note="n" * 1000) for _ in range(905 * text_mb))
    )
    logs = tuple(MeterLog(file_name="a.csv", original=Blob(bytes([at]) * attached_mb * 50_000)) for at in range(20))
    file.LARGEST_PROJECT_JSON_MB = file.LARGEST_UNPACKED_MB = 10**6
    return ["assess", written("a.noisedesk", file.project_bytes(Project(workplaces=(workplace,), logs=logs))), "--json"]


def experiment(n, runs):
    return ["study", "--n", n, "--sigma", 3, "--runs", runs, "--json"]


# Title, how to make the input, and the arguments just under and just over the limit.
LIMITS = (
    ("rows: 100,000 in one workplace", table, (1, 99_999), (1, 100_001)),
    ("table: 20 MB", table, (1, 9_800, 0, "n" * 2000), (1, 10_000, 0, "n" * 2000)),
    ("effort: 4,032 workplaces of 3 readings", table, (4032, 3), (4033, 3)),
    ("effort: 2,325 workplaces of 10", table, (2325, 10), (2326, 10)),
    ("effort: 49 workplaces of 100", table, (49, 100), (50, 100)),
    ("effort: 17,237 tasks of 3 readings", table, (1, 3, 17_237), (1, 3, 17_238)),
    ("cells: XLSX with a far cell", far_cell, (xlsx_bytes, "a.xlsx", 99_999, 200), (xlsx_bytes, "a.xlsx", 99_999, 201)),
    ("cells: ODS with a far cell", far_cell, (ods_bytes, "a.ods", 99_999, 200), (ods_bytes, "a.ods", 10**6, 16_384)),
    ("workbook: 250 MB unpacked", full_workbook, (385_000, 20), (400_000, 20)),
    ("log: 12,000,000 rows", lambda rows: ["log", log_file(rows), "--json"], (12_000_000,), (12_002_000,)),
    ("log: 500 MB", wide_log, (1_010_000,), (1_020_000,)),
    ("project: 100 MB of text", project, (98, 1), (103, 1)),
    ("project: 2,000 MB in all", project, (1, 1990), (1, 2001)),
    ("budget: 200 inputs", budget, (200, 4_500_000), (201, 1000)),
    ("budget: 20,000,000 draws", budget, (45, 20_000_000), (45, 20_000_001)),
    ("budget: 5,000 characters", budget, (1, 10**6, "+".join(["x0"] * 1666)), (1, 10**6, "+".join(["x0"] * 1668))),
    ("study: 10,000 rows of a comparison", ring, (9998,), (10_002,)),
    ("study: a curve with 20 predictors", curve, (9999, 20), (9999, 21)),
    ("experiment: n = 5", experiment, (5, 10**7), (5, 10**7 + 1)),
    ("experiment: n = 100", experiment, (100, 10**6), (100, 10**6 + 1)),
    ("experiment: n = 1,000", experiment, (1000, 200_000), (1001, 1000)),
)


def run(arguments, wanted_status):
    script = f"import sys, noise_desk.cli.main as cli; status = cli.main(sys.argv[1:]); {PRINT_PEAK_MB}; exit(status)"
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", script, *map(str, arguments)], capture_output=True, check=False)
    fault = f" **status {done.returncode}: {done.stderr[-200:]}**" * (done.returncode != wanted_status)
    return f"{time.perf_counter() - start:.1f} s, {(done.stdout.split() or [b'?'])[-1].decode()} MB{fault}"


def main(chosen):
    print("| Limit | Just under: done in | Just over: refused in |", "| --- | --- | --- |", sep="\n")
    for title, make, under, over in LIMITS:
        if not chosen or title.partition(":")[0] in chosen:
            print(f"| {title[0].upper() + title[1:]} | {run(make(*under), 0)} | {run(make(*over), 2)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        main(sys.argv[1:])
