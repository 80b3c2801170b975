"""The figures of docs/performance.md. Ratios are taken within one run. Name parts to run only those."""

import compileall
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from msgspec.structs import replace

from noise_desk.core.statistics import bootstrap, land
from noise_desk.core.statistics.levels import Series
from noise_desk.project import tree
from noise_desk.project.example import example_project
from noise_desk.project.file import load_project, save_project
from noise_desk.project.results import Results
from noise_desk.wording.language import language

BARE_WINDOW = """
import os, pyqtgraph
from PySide6.QtWidgets import QApplication
application = QApplication([])
plot = pyqtgraph.PlotWidget()
plot.plot([1, 2, 3])
plot.show()
application.processEvents()
os._exit(0)
"""
OWN_WINDOW = """
import os
from PySide6.QtWidgets import QApplication
from noise_desk.cli.main import main
QApplication.exec = lambda self: (self.processEvents(), os._exit(0))
main(["--example"])
"""
PEAK_MEMORY = "print(next(line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line))"
OWN_READER = (
    "import sys, pathlib; from noise_desk.readers.meter.log import read_log; read_log(pathlib.Path(sys.argv[1]));"
)


def seconds(work, runs=5):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def python(*arguments):
    return subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True, text=True).stdout


def site(count):
    project, chance = example_project(language("de")), random.Random(1)

    def varied(workplace):
        for address, record in tree.walk(workplace):
            if getattr(record, "level_db", None):
                workplace = tree.changed(workplace, address, level_db=round(record.level_db + chance.gauss(0, 1), 1))
        return workplace

    return replace(
        project, weeks=(), workplaces=tuple(varied(tree.copied(project.workplaces[at % 4])) for at in range(count))
    )


def methods(_folder):
    cases = [(n, s) for n in (2, 3, 5, 10, 30, 100) for s in (0.3, 2, 6, 15)]
    worst = max(seconds(lambda n=n, s=s: land.margin_db(n, s + random.random() / 100, 0.95)) for n, s in cases)
    print(f"Land, slowest of {len(cases)} cases: {1000 * worst:.2f} ms")
    for n in (12, 30):
        took = seconds(lambda n=n: bootstrap.bounds(Series.of(random.gauss(85, 3) for _ in range(n)), 0.9), 21)
        print(f"bootstrap, n = {n}: {1000 * took:.1f} ms")


def start(folder):
    compileall.compile_dir(Path(__file__).parents[1] / "noise_desk", quiet=1)  # as the libraries are
    table = Path(__file__).parents[1] / "resources" / "examples" / "welder.csv"
    commands = (
        ("-c", BARE_WINDOW),
        ("-c", OWN_WINDOW),
        ("-m", "noise_desk", "assess", table, "--pdf", folder / "a.pdf"),
    )
    rounds = [[seconds(lambda each=each: python(*each), 1) for each in commands] for _ in range(15)]  # in turn
    bare, own, pdf = map(statistics.median, zip(*rounds, strict=True))
    print(f"bare window {bare:.2f} s; window {own:.2f} s = {own / bare:.2f} x; PDF {pdf:.2f} s = {pdf / bare:.2f} x")


def projects(folder):
    def open_assess_save():
        project = load_project(folder / "a")
        Results().of_all(project)
        save_project(project, folder / "a")

    for count in (500, 5000):
        save_project(site(count), folder / "a")
        print(f"open, assess and save {count} workplaces: {seconds(open_assess_save, 1):.2f} s")


def _log_file(folder, rows):
    chance, path = random.Random(1), folder / f"{rows}.csv"
    with path.open("w") as file:
        file.write("Zeit;LAeq;LCpeak\n")
        for second in range(rows):
            levels = f"{chance.gauss(85, 6):.1f};{chance.gauss(105, 6):.1f}".replace(".", ",")
            file.write(f"{time.strftime('%d.%m.%Y %H:%M:%S', time.gmtime(1_773_100_800 + second))};{levels}\n")
    return path


def logs(folder):
    import pandas

    from noise_desk.readers.meter.log import read_log

    path = _log_file(folder, 1_000_000)
    own = seconds(lambda: read_log(path), 3)
    other = seconds(lambda: pandas.read_csv(path, sep=";", decimal=",", parse_dates=["Zeit"], dayfirst=True), 3)
    print(f"a million rows: {own:.2f} s = {own / other:.2f} x pandas ({other:.2f} s)")
    larger = _log_file(folder, 4_000_000)
    print(f"four million rows: {seconds(lambda: read_log(larger), 3):.2f} s")
    if sys.platform == "linux":
        print(
            "whole process:",
            *(f"{int(python('-c', OWN_READER + PEAK_MEMORY, each)) / 1024:.0f} MB" for each in (path, larger)),
        )


def window(folder):
    from PySide6.QtWidgets import QApplication

    from noise_desk.gui.application import prepare
    from noise_desk.gui.main_window import MainWindow
    from noise_desk.gui.views.history_plot import HistoryPlot
    from noise_desk.readers.meter.log import read_log

    application = QApplication([])
    prepare(application)
    shown = MainWindow(language("de"))
    shown.showNormal()
    shown.resize(1366, 700)
    shown.desk.start(site(500))
    model, times = shown.workbench.page.readings.grid.view.model(), []

    def repainted(work):
        return 1000 * seconds(lambda: (work(), application.processEvents(), application.processEvents()), 1)

    repainted(lambda: time.sleep(0.5))
    for step in range(200):
        times.append(repainted(lambda step=step: model.setData(model.index(2, 4), f"{78 + step / 20:.2f}")))
    print(f"edit to repaint, 500 workplaces: median {statistics.median(times):.1f} ms, worst {max(times):.1f} ms")

    plot, (measurement,) = HistoryPlot(language("de")), read_log(_log_file(folder, 1_000_000))
    plot.resize(800, 400)
    plot.show()
    plot.show_measurement(measurement)
    times = [repainted(lambda at=at: plot.box.setXRange(1000 * at, 900_000 + 1000 * at)) for at in range(60)]
    print(f"panning over 900,000 rows: median {statistics.median(times):.1f} ms a frame")
    shown.desk.history.setClean()
    shown.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        os.environ["NOISE_DESK_HOME"] = name
        os.environ.setdefault("QT_QPA_PLATFORM", "xcb" if os.environ.get("DISPLAY") else "offscreen")
        for part in (methods, start, projects, logs, window):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part(Path(name))
