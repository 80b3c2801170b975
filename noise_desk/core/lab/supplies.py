"""What studies hand to an assessment. Only a result in dB can."""

import re
from collections.abc import Iterator
from contextlib import suppress

from noise_desk.core.exposure.supply import Supply
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.studies import BudgetStudy, Compared, CurveStudy, Readout, RingTest, TableValue
from noise_desk.core.rounding import round_half_up

Supplier = BudgetStudy | RingTest | CurveStudy


def is_in_decibels(study: Supplier) -> bool:
    return bool(re.fullmatch(r"db ?(?:\(a\)|a)?", study.unit.strip().lower()))


def supplies_of(study: Supplier) -> Iterator[Supply]:
    """Nothing for a study that has no result."""
    if not is_in_decibels(study):
        return
    with suppress(Unsound):
        if isinstance(study, BudgetStudy):
            from noise_desk.core.lab.gum import propagate

            yield Supply(study.id, study.name, propagate(study).u)
        elif isinstance(study, CurveStudy):
            yield from _of_curve(study)
        elif study.compared is not Compared.GROUPS:
            from noise_desk.core.lab.ring_test import evaluate

            largest = max(level.s_reproducibility or 0 for level in evaluate(study).levels)
            yield Supply(study.id, study.name, largest, covers_position=study.compared is not Compared.METERS)


def _of_curve(study: CurveStudy) -> Iterator[Supply]:
    from noise_desk.core.lab.curve import fit_curve, read_off, table_value

    entries: list[TableValue | Readout] = [*study.table_values, *study.readouts]
    for entry in entries:
        with suppress(Unsound):
            found = read_off(study, fit_curve(study), entry) if isinstance(entry, Readout) else table_value(entry)
            name = ": ".join(filter(None, (study.name, entry.name)))
            # To 0.01 dB, so that the protocol prints the very figures that were calculated with.
            yield Supply(
                entry.id,
                name,
                round_half_up(found.u, 2),
                round_half_up(found.value, 2),
                is_extrapolated=found.is_extrapolated,
            )
