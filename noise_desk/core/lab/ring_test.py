"""Comparison measurements: ISO 5725-2. The tests mark; only the user excludes."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import auto

import numpy as np

from noise_desk.core.codes import Code
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.lab import critical_values
from noise_desk.core.lab.checking import Unsound, check_read
from noise_desk.core.lab.critical_values import OUTLIER, STRAGGLER
from noise_desk.core.lab.studies import Compared, RingCell, RingTest
from noise_desk.core.records import name_key
from noise_desk.core.rounding import denoised
from noise_desk.core.statistics.levels import mean_and_deviation

COVERAGE_FACTOR = 2
FEWEST_INTERMEDIATE_DOF = 15
USUAL_PARTICIPANTS = 8  # under it, Noise Desk calls s_R rough


class OutlierTest(Code):
    COCHRAN = auto()
    GRUBBS_HIGH = auto()
    GRUBBS_LOW = auto()
    PAIR_HIGH = auto()
    PAIR_LOW = auto()


class Remark(Code):
    NOTHING = auto()
    STRAGGLER = auto()
    OUTLIER = auto()
    NO_SCATTER = auto()
    TOO_FEW_LABS = auto()
    TOO_MANY_LABS = auto()
    TOO_FEW_VALUES = auto()  # within a cell
    TOO_MANY_VALUES = auto()
    AFTER_OUTLIER = auto()  # the pair test would blame the outlier's neighbour too


_OF_LABS, _OF_VALUES = (Remark.TOO_FEW_LABS, Remark.TOO_MANY_LABS), (Remark.TOO_FEW_VALUES, Remark.TOO_MANY_VALUES)


@dataclass(frozen=True, slots=True)
class Tested:
    remark: Remark
    value: float | None = None
    critical: tuple[float, float] | None = None  # at 5 % and 1 %
    labs: tuple[str, ...] = ()
    extremes: tuple[float, ...] = ()  # the means, or within a cell the values, that Grubbs' test looked at

    @property
    def is_significant(self) -> bool:
        return self.remark in (Remark.STRAGGLER, Remark.OUTLIER)


@dataclass(frozen=True, slots=True)
class LabCell:
    first_row: RingCell
    lab: str
    n: int
    mean: float
    s: float | None
    values: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class WithinCell:
    """Grubbs' tests on the values of a cell that Cochran's test has marked."""

    cell: LabCell
    tests: dict[OutlierTest, Tested]

    @property
    def suspects(self) -> tuple[float, ...]:
        """A pair counts only where no single value does, which would bring its neighbour along."""
        marked = [each.extremes for each in self.tests.values() if each.is_significant]
        singles = [each for each in marked if len(each) == 1]
        return tuple(sorted({value for each in singles or marked for value in each}))

    @property
    def rests_on_a_tie(self) -> bool:
        """Beside equal values the statistic is at its extreme, however near the suspects lie."""
        return bool(self.suspects) and len(set(self.cell.values) - set(self.suspects)) <= 1


@dataclass(frozen=True, slots=True)
class Level:
    name: str
    cells: tuple[LabCell, ...]
    mean: float
    s_r: float | None
    dof_r: int
    s_between: float | None  # s_L
    s_reproducibility: float | None
    is_between_cut_to_zero: bool
    h: tuple[float | None, ...]
    k: tuple[float | None, ...]
    critical_h: tuple[float, float] | None
    critical_k: tuple[float, float] | None
    tests: dict[OutlierTest, Tested]
    within_cells: tuple[WithinCell, ...]

    @property
    def expanded_u(self) -> float | None:
        """Of a single result."""
        return None if self.s_reproducibility is None else COVERAGE_FACTOR * self.s_reproducibility

    def marked(self, remark: Remark) -> list[str]:
        """An outlier is not also a straggler."""

        def labs(wanted: Remark) -> list[str]:
            return [lab for tested in self.tests.values() if tested.remark is wanted for lab in tested.labs]

        return [
            each.lab
            for each in self.cells
            if each.lab in labs(remark) and (remark is Remark.OUTLIER or each.lab not in labs(Remark.OUTLIER))
        ]


@dataclass(frozen=True, slots=True)
class LevelFits:
    """s against the level m."""

    proportional: float  # s = b·m
    straight: tuple[float, float] | None  # s = a + b·m
    power: tuple[float, float]  # lg s = c + d lg m


@dataclass(frozen=True, slots=True)
class Precision:
    levels: tuple[Level, ...]
    findings: tuple[Finding, ...]


def _both(critical: Callable[[float], float]) -> tuple[float, float]:
    return critical(STRAGGLER), critical(OUTLIER)


def _tested(value: float, critical: tuple[float, float], *labs: str, is_small_bad: bool = False) -> Tested:
    passed = [value < each if is_small_bad else value > each for each in critical]
    remark = Remark.OUTLIER if passed[1] else Remark.STRAGGLER if passed[0] else Remark.NOTHING
    return Tested(remark, value, critical, labs)


def _cochran(repeated: list[LabCell], n: int) -> Tested:
    total = math.fsum((cell.s or 0) ** 2 for cell in repeated)
    if len(repeated) < 2 or not total:
        return Tested(Remark.TOO_FEW_LABS if len(repeated) < 2 else Remark.NO_SCATTER)
    largest = max(cell.s or 0 for cell in repeated)
    widest = [cell.lab for cell in repeated if math.isclose(cell.s or 0, largest)]
    return _tested(largest**2 / total, _both(lambda alpha: critical_values.cochran(len(repeated), n, alpha)), *widest)


def _grubbs(members: list[tuple[float, str]], too_few: Remark, too_many: Remark) -> dict[OutlierTest, Tested]:
    """Of figures, each with its lab."""
    p, (mean, deviation) = len(members), mean_and_deviation(tuple(figure for figure, _ in members))
    singles, pairs = (OutlierTest.GRUBBS_HIGH, OutlierTest.GRUBBS_LOW), (OutlierTest.PAIR_HIGH, OutlierTest.PAIR_LOW)
    if p < 3 or not deviation:
        return dict.fromkeys((*singles, *pairs), Tested(too_few if p < 3 else Remark.NO_SCATTER))

    def tested(value: float, critical: Callable[[int, float], float], ends: list[tuple[float, str]]) -> Tested:
        figures, labs = zip(*ends, strict=True)
        found = _tested(value, _both(lambda alpha: critical(p, alpha)), *labs, is_small_bad=len(ends) == 2)
        return replace(found, extremes=figures)

    orders = [sorted(members, key=lambda each: each[0], reverse=is_high) for is_high in (True, False)]
    tests = {
        test: tested(abs(order[0][0] - mean) / deviation, critical_values.grubbs, order[:1])
        for test, order in zip(singles, orders, strict=True)
    }
    has_outlier = any(each.remark is Remark.OUTLIER for each in tests.values())
    for test, order in zip(pairs, orders, strict=True):
        if has_outlier or p not in critical_values.PAIR_TEST_LABS:
            tests[test] = Tested(Remark.AFTER_OUTLIER if has_outlier else too_few if p < 4 else too_many)
            continue
        rest = mean_and_deviation(tuple(figure for figure, _ in order[2:]))[1] or 0
        tests[test] = tested((p - 3) * rest**2 / ((p - 1) * deviation**2), critical_values.grubbs_pair, order[:2])
    return tests


def _level(name: str, cells: tuple[LabCell, ...]) -> Level:
    p, total = len(cells), sum(cell.n for cell in cells)
    mean, repeated = math.fsum(cell.n * cell.mean for cell in cells) / total, [cell for cell in cells if cell.n > 1]
    within = math.fsum((cell.n - 1) * (cell.s or 0) ** 2 for cell in repeated) / (total - p) if repeated else None
    between = reproducibility = None
    if p > 1:
        of_means = math.fsum(cell.n * (cell.mean - mean) ** 2 for cell in cells) / (p - 1)
        usual_n = (total - sum(cell.n**2 for cell in cells) / total) / (p - 1)
        between = None if within is None else (of_means - within) / usual_n
        # Single values alone cannot part s_r from s_L, but their scatter is s_R.
        reproducibility = math.sqrt(of_means if within is None else within + max(between or 0, 0))
    mean_of_means, deviation = mean_and_deviation(tuple(cell.mean for cell in cells))
    pooled = math.sqrt(math.fsum((cell.s or 0) ** 2 for cell in repeated) / len(repeated)) if repeated else 0
    n = Counter(sorted(cell.n for cell in repeated)).most_common(1)[0][0] if repeated else 0
    cochran = _cochran(repeated, n)
    within_cells = (
        WithinCell(cell, _grubbs([(each, cell.lab) for each in cell.values], *_OF_VALUES))
        for cell in cells
        if cochran.is_significant and cell.lab in cochran.labs
    )
    return Level(
        name,
        cells,
        mean,
        None if within is None else math.sqrt(within),
        total - p,
        None if between is None else math.sqrt(max(between, 0)),
        reproducibility,
        between is not None and between < 0,
        tuple((cell.mean - mean_of_means) / deviation if deviation else None for cell in cells),
        tuple(cell.s / pooled if pooled and cell.s is not None else None for cell in cells),
        _both(lambda alpha: critical_values.mandel_h(p, alpha)) if p > 2 else None,
        _both(lambda alpha: critical_values.mandel_k(len(repeated), n, alpha)) if len(repeated) > 1 else None,
        {OutlierTest.COCHRAN: cochran, **_grubbs([(cell.mean, cell.lab) for cell in cells], *_OF_LABS)},
        tuple(within_cells),
    )


def evaluate(study: RingTest) -> Precision:
    counted = [row for row in study.cells if not row.exclusion_reason.strip()]
    check_read((study, *counted))
    rows: dict[str, dict[str, list[RingCell]]] = {}
    for row in counted:
        if not row.lab.strip() or not row.values:
            raise Unsound(warning(Topic.INPUT_MISSING, row, "values" if row.lab.strip() else "lab"))
        rows.setdefault(name_key(row.level), {}).setdefault(name_key(row.lab), []).append(row)
    if not any(len(labs) > 1 for labs in rows.values()):
        raise Unsound(warning(Topic.TOO_FEW_LABS, study, "cells"))
    by_level = [tuple(map(_cell, labs.values())) for labs in rows.values()]
    levels = tuple(_level(cells[0].first_row.level.strip(), cells) for cells in by_level)
    findings = [finding for level in levels for finding in _findings(level, study)]
    findings += [
        info(Topic.READING_EXCLUDED, row, "exclusion_reason", reason=row.exclusion_reason)
        for row in study.cells
        if row.exclusion_reason.strip()
    ]
    if study.compared is not Compared.GROUPS and (count := max(map(len, by_level))) < USUAL_PARTICIPANTS:
        findings.append(info(Topic.FEW_PARTICIPANTS, count=count, needed=USUAL_PARTICIPANTS))
    return Precision(levels, tuple(findings))


def _cell(rows: list[RingCell]) -> LabCell:
    values = tuple(value for row in rows for value in row.values)
    mean, s = mean_and_deviation(values)
    return LabCell(rows[0], rows[0].lab.strip(), len(values), denoised(mean), s, values)


def _findings(level: Level, study: RingTest) -> list[Finding]:
    if study.compared is Compared.GROUPS:
        return [warning(Topic.TOO_FEW_DOF, count=level.dof_r, needed=FEWEST_INTERMEDIATE_DOF)] * (
            level.dof_r < FEWEST_INTERMEDIATE_DOF
        )
    outliers, stragglers = level.marked(Remark.OUTLIER), level.marked(Remark.STRAGGLER)
    return [
        *(warning(Topic.OUTLIER, cell.first_row, "values") for cell in level.cells if cell.lab in outliers),
        *(info(Topic.STRAGGLER, cell.first_row, "values") for cell in level.cells if cell.lab in stragglers),
        *(
            info(Topic.SUSPECT_IN_CELL, each.cell.first_row, "values", value=value)
            for each in level.within_cells
            if not each.rests_on_a_tie
            for value in each.suspects
        ),
        *[info(Topic.BETWEEN_LABS_ZERO)] * level.is_between_cut_to_zero,
    ]


def fit_levels(pairs: list[tuple[float, float | None]]) -> LevelFits | None:
    """Of (m, s). It takes three different levels, all of them and their s over 0."""
    if len({m for m, _ in pairs}) < 3 or not all(m > 0 and s for m, s in pairs):
        return None
    m, s = np.array(pairs, float).T
    expected, straight = s, None
    for _ in range(20):
        slope, intercept = np.polyfit(m, s, 1, w=1 / expected)
        expected, straight = intercept + slope * m, (float(intercept), float(slope))
        if (expected <= 0).any():
            straight = None
            break
    d, c = np.polyfit(np.log10(m), np.log10(s), 1)
    return LevelFits(float(np.mean(s / m)), straight, (float(c), float(d)))
