"""Writes the grid that coverages are interpolated in. It takes a few minutes."""

from pathlib import Path

from noise_desk.core.statistics.simulation import FURTHER_METHODS, simulate

COUNTS = (2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 50, 100)
SIGMAS_DB = (0.01, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15)
RUNS, SEED = 100_000, 9612
TARGET = Path(__file__).resolve().parents[1] / "noise_desk/core/statistics/coverage_grid.py"


def main() -> None:
    grids: dict[tuple[str, float], dict[int, dict[float, int]]] = {}
    for n in COUNTS:
        for sigma_db in SIGMAS_DB:
            for confidence in (None, 0.95):
                for name, held in simulate(n, sigma_db, RUNS, SEED, confidence).methods.items():
                    if name not in FURTHER_METHODS:
                        grids.setdefault((name, held.nominal), {}).setdefault(n, {})[sigma_db] = round(
                            1000 * held.coverage
                        )
    lines = [
        f'"""Coverages in thousandths, from {RUNS:,} runs each. Written by packaging/make_coverage_grid.py."""\n',
        f"COUNTS = {COUNTS}\nSIGMAS_DB = {SIGMAS_DB}\n",
        "# By method and confidence: a row per count, a column per σ.\nGRIDS = {",
    ]
    for (name, nominal), rows in grids.items():
        lines += [
            f'    ("{name}", {nominal}): (',
            *(f"        {tuple(row.values())}," for row in rows.values()),
            "    ),",
        ]
    TARGET.write_text("\n".join((*lines, "}\n")), "utf-8")


if __name__ == "__main__":
    main()
