"""Each part measures one budget, at `scale` times its size, in a process of its own."""

import random
import statistics
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from measuring import PRINT_PEAK_MB, log_file, medians, python, seconds, site
from msgspec.structs import replace

from noise_desk.core.exposure.plan import Activity, Reading, Task
from noise_desk.core.progress import unwatched
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Spot
from noise_desk.core.statistics.levels import Series
from noise_desk.project import tree
from noise_desk.project.file import load_project, save_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.wording.language import language

BARE_WINDOW = f"""
import os, pyqtgraph
from PySide6.QtWidgets import QApplication
application = QApplication([])
plot = pyqtgraph.PlotWidget()
plot.plot([1, 2, 3])
plot.show()
application.processEvents()
{PRINT_PEAK_MB}
os._exit(0)
"""
OWN_WINDOW = f"""
import os, sys
from PySide6.QtWidgets import QApplication
from noise_desk.cli.main import main
def shown(application):
    application.processEvents()
    {PRINT_PEAK_MB}
    os._exit(0)
QApplication.exec = shown
main(sys.argv[1:])
"""
OWN_COMMAND = f"from noise_desk.cli.main import main; assert main() == 0; {PRINT_PEAK_MB}"


class Measured(NamedTuple):
    seconds: float
    baseline_s: float | None = None
    worst_s: float | None = None
    peak_mb: str | None = None  # where it is not that of the part's own process


def _beside_a_bare_window(script, *arguments):
    printed = []
    own, bare = medians(11, lambda: printed.extend(python("-c", script, *arguments)), lambda: python("-c", BARE_WINDOW))
    return Measured(own, bare, peak_mb=printed[-1])


def start(scale):
    save_project(site(4 * scale), "start.noisedesk")
    return _beside_a_bare_window(OWN_WINDOW, "--example" if scale == 1 else "start.noisedesk")


def report(scale):
    return pdf(50 * scale)


def pdf(scale):
    save_project(site(scale), "pdf.noisedesk")
    return _beside_a_bare_window(OWN_COMMAND, "assess", "pdf.noisedesk", "--pdf", "a.pdf", "--json")


def _repainted(application, steps, work):
    def frame(step):
        work(step)
        application.processEvents()
        application.processEvents()

    for _ in range(50):  # until the window is drawn and at rest
        time.sleep(0.02)
        application.processEvents()
    times = [seconds(lambda step=step: frame(step)) for step in range(steps)]
    return Measured(statistics.median(times), worst_s=max(times))


def _application():
    from PySide6.QtWidgets import QApplication

    from noise_desk.gui.shell.application import prepare

    prepare(application := QApplication([]))
    return application


def _window_with(project):
    from noise_desk.gui.shell.application import spare_the_collector
    from noise_desk.gui.shell.main_window import MainWindow

    application, window, results = _application(), MainWindow(language("de")), Results()
    spare_the_collector(window)
    window.showNormal()
    window.resize(1366, 700)
    results.of_all(project)  # as opening a file does
    window.desk.start(project, results)
    return application, window


def _editing_the_saw(scale, waits):
    """Every fifth workplace uses it. Without `waits`, the clock stops when the activity's own page is drawn."""
    project = site(500 * scale)
    saw = Activity(name="Saw", instrument="class-1", readings=tuple(Reading(level_db=each) for each in (90, 91, 92)))
    workplaces = tuple(
        each
        if at % 5
        else replace(
            tree.copied(first := project.workplaces[0]),
            tasks=(*tree.copied(first).tasks, Task(activity=saw.id, duration_h=0.5)),
        )
        for at, each in enumerate(project.workplaces)
    )
    application, window = _window_with(replace(project, activities=(saw,), workplaces=workplaces))
    window.desk.going_to.emit((("activities", saw.id),), None)
    page, times, stalls = window.panes.page, [], []
    _repainted(application, 1, lambda _step: None)
    for step in range(60):
        start = time.perf_counter()
        page.grid.view.model().setData(page.grid.view.model().index(0, 0), f"{85 + step / 10:.1f}")
        application.processEvents()
        application.processEvents()
        own_page_s = time.perf_counter() - start
        while page.users.cells.rows[-1][1][4].value is None:
            stalls.append(seconds(application.processEvents))
        stalls.append(seconds(application.processEvents))
        times.append(time.perf_counter() - start if waits else own_page_s)
    assert len(window.desk.changes()) == 100 * scale
    window.desk.history.setClean()
    window.close()
    return Measured(statistics.median(times), worst_s=max(stalls if waits else times))


def activity(scale):
    return _editing_the_saw(scale, waits=False)


def followers(scale):
    return _editing_the_saw(scale, waits=True)


def edit(scale):
    application, window = _window_with(site(500 * scale))
    model = window.panes.page.readings.grid.view.model()
    found = _repainted(application, 300, lambda step: model.setData(model.index(2, 4), f"{78 + step / 30:.2f}"))
    assert window.current_workplace().tasks[1].readings[0].level_db == 87.97
    window.desk.history.setClean()
    window.close()
    return found


def _plan(count):
    chance = np.random.default_rng(1)
    places, levels = chance.uniform((0, 0), (40, 30), (count, 2)).tolist(), chance.normal(84, 4, count).tolist()
    spots = tuple(Spot(x_m=x, y_m=y, level_db=level) for (x, y), level in zip(places, levels, strict=True))
    return FloorPlan(width_m=40, height_m=30, spots=spots)


def noise_map(scale):
    """Ten times the size is ten times the cells."""
    from scipy.interpolate import RBFInterpolator

    from noise_desk.core.site.mapping.surface import CELLS, surface_of

    plan = _plan(200)

    def own():
        return surface_of(Results().of_plan(Project(), plan), CELLS * scale)

    cells = np.column_stack([each.ravel() for each in np.meshgrid(own().xs, own().ys)])
    points, levels = [each.point for each in plan.spots], [each.level_db for each in plan.spots]
    return Measured(*medians(7, own, lambda: RBFInterpolator(points, levels, kernel="linear")(cells)))


def drag(scale):
    from PySide6.QtCore import QPoint, QPointF, Qt
    from PySide6.QtTest import QTest

    application, window = _window_with(Project(floor_plans=(plan := _plan(20 * scale),)))
    window.desk.go_to_record(plan.id)
    _repainted(application, 1, lambda _step: None)
    canvas = window.panes.page.canvas
    start = QPointF(*canvas.view.drawn(plan.spots[0].point)).toPoint()
    QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=start)
    found = _repainted(application, 60, lambda step: QTest.mouseMove(canvas, start - QPoint(step + 5, 0)))
    QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=start)
    assert window.desk.project.floor_plans[0].spots[0] != plan.spots[0]
    window.desk.history.setClean()
    window.close()
    return found


def pan(scale):
    from noise_desk.gui.views.history_plot import HistoryPlot
    from noise_desk.readers.meter.log import read_log

    rows, application = 1_000_000 * scale, _application()
    plot, (measurement,) = HistoryPlot(language("de")), read_log(log_file(rows))
    plot.resize(800, 400)
    plot.show()
    plot.show_measurement(measurement)
    return _repainted(
        application, 60, lambda step: plot.box.setXRange(rows * step / 1000, rows * (0.9 + step / 1000), padding=0)
    )


def land(scale):
    from noise_desk.core.statistics.land import h_factor

    cases = [(n * scale, s) for n in (2, 3, 5, 10, 30, 100, 1000) for s in (0.01, 0.3, 2, 6, 15, 30)]
    uncached = h_factor.__wrapped__
    return Measured(max(medians(9, *(lambda case=case: uncached(*case, 0.95) for case in cases))))


def _bootstrap(n):
    from noise_desk.core.statistics.bootstrap import bounds

    chance = random.Random(1)
    return Measured(*medians(21, lambda: bounds(Series.of(chance.gauss(85, 3) for _ in range(n)), 0.9)))


def bootstrap_12(scale):
    return _bootstrap(12 * scale)


def bootstrap_30(scale):
    return _bootstrap(30 * scale)


def log(scale):
    import pandas

    from noise_desk.readers.meter.log import read_log

    path = log_file(1_000_000 * scale)
    own, other = medians(
        3,
        lambda: read_log(path),
        lambda: pandas.read_csv(path, sep=";", decimal=",", parse_dates=["Zeit"], dayfirst=True),
    )
    return Measured(own, other, peak_mb=python("-c", OWN_COMMAND, "log", path, "--json")[-1])


def monte_carlo(scale):
    from noise_desk.core.lab.gum import propagate
    from noise_desk.core.lab.monte_carlo import simulate_budget
    from noise_desk.core.lab.studies import BudgetInput, BudgetStudy

    draws, uncertainties = 1_000_000 * scale, {"a": 0.05, "b": 0.01, "c": 0.015, "d": 0.01}
    inputs = tuple(BudgetInput(name=name, value=1, u=u) for name, u in uncertainties.items())
    study = BudgetStudy(formula="a * b / (c * d)", inputs=inputs, draws=draws)

    def bare_numpy():
        generator = np.random.default_rng(1)
        a, b, c, d = (generator.normal(1, u, draws) for u in uncertainties.values())
        results = a * b / (c * d)
        return results.mean(), results.std(ddof=1), np.quantile(results, (0.025, 0.975))

    own, bare = medians(11, lambda: simulate_budget(study, propagate(study), unwatched), bare_numpy)
    Path("b.csv").write_text("name,value,u\n" + "".join(f"{name},1,{u}\n" for name, u in uncertainties.items()))
    printed = python("-c", OWN_COMMAND, "budget", "b.csv", "--model", study.formula, "--draws", draws, "--json")
    return Measured(own, bare, peak_mb=printed[-1])


def projects(scale):
    from noise_desk.project.results import Results

    def open_assess_save():
        project = load_project("site.noisedesk")
        Results().of_all(project)
        save_project(project, "site.noisedesk")

    save_project(site(500 * scale), "site.noisedesk")
    return Measured(seconds(open_assess_save))  # once: a second run would find its bounds cached


def study(scale):
    from noise_desk.core.statistics.simulation import simulate

    return Measured(seconds(lambda: simulate(5, 3, 40_000 * scale, seed=1)))
