"""Prints the table of docs/performance.md. Name parts to run only those."""

import compileall
import contextlib
import json
import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import parts
from measuring import PRINT_PEAK_MB, python

HERE = Path(__file__).resolve().parent


class Budget(NamedTuple):
    part: str
    title: str
    seconds: float | None = None
    ratio: float | None = None
    baseline: str = ""
    worst_s: float | None = None
    peak_mb: int | None = None
    growth: float | None = None  # the most that ten times the size may cost
    larger_peak_mb: int | None = None


BUDGETS = (
    Budget("start", "Start with the example joinery", ratio=1.3, baseline="bare window"),
    Budget("edit", "Edit to repaint, 500 workplaces", seconds=0.016, worst_s=0.05),
    Budget("activity", "Edit an activity that 100 of 500 workplaces use: its own page", seconds=0.016),
    Budget(
        "followers", "The same, until all 100 are shown; worst is the window's longest stall", seconds=0.2, worst_s=0.1
    ),
    Budget("land", "Land's H, slowest case up to n = 1,000", seconds=0.001),
    Budget("bootstrap_12", "Bootstrap, n = 12", seconds=0.005),
    Budget("bootstrap_30", "Bootstrap, n = 30", seconds=0.03),
    Budget("pdf", "`assess --pdf`, 1 workplace, whole process", ratio=1.3, baseline="bare window"),
    Budget("report", "`assess --pdf`, 50 workplaces, whole process", ratio=3, baseline="bare window"),
    Budget("log", "Read a log of 10⁶ rows", ratio=0.5, baseline="pandas", peak_mb=300, growth=11, larger_peak_mb=600),
    Budget("monte_carlo", "Monte Carlo, 10⁶ draws of 4 inputs", ratio=1.2, baseline="bare numpy"),
    Budget("projects", "Open, assess and save 500 workplaces", seconds=2, growth=12),
    Budget("study", "Simulate 40,000 samples of 5, all methods", seconds=1),
    Budget("noise_map", "Map from 200 spots on 400 × 300 cells", ratio=1.5, baseline="RBFInterpolator"),
    Budget("drag", "A frame of dragging one of 20 spots"),
    Budget("pan", "A frame of panning over 10⁶ rows"),
)


def measure(part, scale):
    script = (
        f"import sys, json; sys.path.insert(0, sys.argv[1]); import parts; print(json.dumps(parts.{part}({scale})))"
    )
    *_, figures, peak_mb = python("-c", f"{script}; {PRINT_PEAK_MB}", HERE)
    found = parts.Measured(*json.loads(figures))
    return found._replace(peak_mb=found.peak_mb or peak_mb)


def duration(seconds):
    return f"{1000 * seconds:.2g} ms" if seconds < 0.0995 else f"{seconds:.2g} s" if seconds < 1 else f"{seconds:.3g} s"


def limits(budget):
    stated = (
        budget.seconds and duration(budget.seconds),
        budget.ratio and f"{budget.ratio} × {budget.baseline}",
        budget.worst_s and f"worst {duration(budget.worst_s)}",
        budget.peak_mb and f"{budget.peak_mb} MB",
        budget.growth and f"{budget.growth} × that at ten times",
        budget.larger_peak_mb and f"then {budget.larger_peak_mb} MB",
    )
    return ", ".join(filter(None, stated)) or "none"


def shown(found):
    against = found.baseline_s and f" = {found.seconds / found.baseline_s:.2f} × {duration(found.baseline_s)}"
    worst = found.worst_s and f", worst {duration(found.worst_s)}"
    return f"{duration(found.seconds)}{against or ''}{worst or ''}, {found.peak_mb} MB"


def holds(budget, found, larger):
    pairs = (
        (found.seconds, budget.seconds),
        (found.baseline_s and found.seconds / found.baseline_s, budget.ratio),
        (found.worst_s, budget.worst_s),
        (int(found.peak_mb) if found.peak_mb.isdigit() else 0, budget.peak_mb),
        (larger.seconds / found.seconds, budget.growth),
        (int(larger.peak_mb) if larger.peak_mb.isdigit() else 0, budget.larger_peak_mb),
    )
    checks = [value <= limit for value, limit in pairs if limit]
    return "–" if not checks else "yes" if all(checks) else "**no**"


def main(chosen):
    if unknown := set(chosen) - {budget.part for budget in BUDGETS}:
        sys.exit(f"No such part: {', '.join(unknown)}. There are: {', '.join(each.part for each in BUDGETS)}")
    compileall.compile_dir(HERE.parents[1] / "noise_desk", quiet=1)  # as the libraries are
    has_screen = sys.platform != "linux" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    os.environ |= {"NOISE_DESK_HOME": str(Path.cwd())} | ({} if has_screen else {"QT_QPA_PLATFORM": "offscreen"})
    print(
        "| Work | Budget | Measured, with peak memory | Holds | At ten times the size |", "| --- " * 5 + "|", sep="\n"
    )
    for budget in (each for each in BUDGETS if each.part in chosen or not chosen):
        found, larger = measure(budget.part, 1), measure(budget.part, 10)
        cells = (budget.title, limits(budget), shown(found), holds(budget, found, larger), shown(larger))
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        main(sys.argv[1:])
