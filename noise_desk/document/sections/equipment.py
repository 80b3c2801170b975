"""The instruments and calibration checks behind the readings."""

from collections.abc import Iterator, Sequence

from noise_desk.core.exposure.equipment import METER_KINDS, Instrument, Round
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import by_id
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Tone
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of


def equipment_used(results: Sequence[Assessment]) -> tuple[list[Instrument], list[Round]]:
    samples, setting = [each for result in results for each in result.samples.values()], results[0].setting
    check_ids = {sample.calibration.id for sample in samples if sample.calibration}
    checks = [check for check in setting.calibrations if check.id in check_ids]
    used = {sample.meter.id for sample in samples if sample.meter}
    used |= {reference for check in checks for reference in (check.instrument, check.calibrator)}
    return [instrument for instrument in setting.instruments if instrument.id in used], checks


def equipment(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    instruments, checks = equipment_used(results)
    kinds = dict.fromkeys(each.meter_kind for result in results for each in result.samples.values() if not each.meter)
    rows = [
        (
            cells.optional(cells.verbatim(each.name)),
            cells.verbatim(name_of(each.kind, lang) if each.kind else ""),
            cells.optional(cells.verbatim(each.serial)),
            cells.optional(cells.date(lang, each.laboratory_check)),
        )
        for each in (*instruments, *(Instrument(kind=kind) for kind in kinds if kind))
    ]
    if rows:
        titles = (
            lang.say("Make and model"),
            *(label_of(name, lang) for name in ("kind", "serial", "laboratory_check")),
        )
        yield cells.table([Column(title) for title in titles], rows)
    if not checks:
        return

    def named(instrument_id: str) -> Cell:
        instrument = by_id(instruments, instrument_id)
        kind = next((name_of(each, lang) for each in METER_KINDS if each == instrument_id), "")
        return cells.optional(cells.verbatim(title_of(instrument, lang) if instrument else kind))

    columns = (
        Column(label_of("date", lang), 1.2),
        Column(label_of("measured_by", lang), 1.8),
        Column(label_of("instrument", lang), 2.3),
        Column(label_of("calibrator", lang), 2.3),
        *(cells.numeric(f"{label_of(name, lang)}\ndB", 0.9) for name in ("before_db", "after_db")),
        Column(lang.say("Drift"), 1.8),
        Column(label_of("note", lang), 2),
    )
    check_rows = [
        (
            cells.date(lang, check.date),
            cells.verbatim(check.measured_by) if check.measured_by.strip() else cells.EMPTY,
            named(check.instrument),
            named(check.calibrator),
            cells.given(lang, check.before_db),
            cells.given(lang, check.after_db),
            drift_cell(check, lang),
            cells.verbatim(check.note) if check.note.strip() else cells.EMPTY,
        )
        for check in checks
    ]
    yield cells.table(columns, check_rows)


def drift_cell(check: Round, lang: Language) -> Cell:
    if check.drift_db is None:
        return cells.NOT_KNOWN
    drift = lang.exact(check.drift_db, 1)
    if check.voids_series:
        return Cell(lang.say("▲ {drift} dB, void", drift=drift), tone=Tone.ALERT)
    return Cell(f"✓ {drift} dB", tone=Tone.GOOD)
