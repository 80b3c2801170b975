"""An expected figure beside the computed one."""

import csv
from collections.abc import Callable, Iterable, Iterator
from enum import auto

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.rounding import denoised
from noise_desk.resources import resource


class Kind(Code):
    """Where a case's expected figures come from. Each kind proves less than the one before."""

    PUBLISHED = auto()
    SECOND_IMPLEMENTATION = auto()
    OWN_COPY = auto()  # a published table against the copy that the program looks its values up in


class Outcome(Code):
    MET = auto()
    EXPLAINED = auto()  # the source is at fault, and the corrected figure is met
    FAILED = auto()


class Erratum(Struct, frozen=True):
    corrected: str
    explanation: str


class Figure(Struct, frozen=True):
    quantity: str  # a symbol, or a phrase
    stated: str | None  # as printed; None: the source says that there is none
    computed: float | None
    stated_tolerance: float | None = None  # None: half a unit of the last printed digit
    erratum: Erratum | None = None
    place: str = ""  # within the example, in symbols
    cells: int = 1  # of the table whose worst cell this is

    @property
    def expected(self) -> str | None:
        return self.erratum.corrected if self.erratum else self.stated

    @property
    def decimals(self) -> int:
        return len((self.expected or "").partition(".")[2])

    @property
    def tolerance(self) -> float:
        return 0.5 / 10.0**self.decimals if self.stated_tolerance is None else self.stated_tolerance

    @property
    def used_tolerance(self) -> float:
        """Up to 1 where the figure is met."""
        if self.expected is None or self.computed is None:
            return 0 if self.expected is None and self.computed is None else float("inf")
        return denoised(round(abs(self.computed - float(self.expected)) / self.tolerance, 9))

    @property
    def outcome(self) -> Outcome:
        if self.used_tolerance <= 1:  # which NaN is not
            return Outcome.EXPLAINED if self.erratum else Outcome.MET
        return Outcome.FAILED


class Case(Struct, frozen=True):
    source: str
    title: str
    compute: Callable[[], Iterable[Figure]]
    remark: str = ""  # on a fault of the source that no single figure shows
    kind: Kind = Kind.PUBLISHED


def published_table(name: str) -> Iterator[tuple[str, str, str]]:
    """Row, column and cell, for every cell that is filled."""
    header, *rows = csv.reader(resource("validation", f"{name}.csv").read_text("utf-8").splitlines())
    return ((row[0], column, cell) for row in rows for column, cell in zip(header[1:], row[1:], strict=True) if cell)


def worst_of(figures: Iterable[Figure]) -> Figure:
    """It fails if any of them does."""
    listed = list(figures)
    worst = max(listed, key=lambda each: (each.outcome is Outcome.FAILED, each.used_tolerance))
    return replace(worst, cells=len(listed))
