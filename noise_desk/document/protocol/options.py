"""What the user chooses about a protocol."""

from enum import auto

from msgspec import Struct

from noise_desk.core.codes import Code
from noise_desk.wording.language import phrase


class Section(Code):
    """Those that can be switched off. The summary, the results, the findings and the signatures cannot."""

    WORK = auto()
    INSTRUMENTS = auto()
    READINGS = auto()
    UNCERTAINTY = auto()
    COMPARISON = auto()
    HISTORIES = auto()
    PROTECTION = auto()


SECTION_TITLES = {
    Section.WORK: phrase("Work analysis"),
    Section.INSTRUMENTS: phrase("Instruments"),
    Section.READINGS: phrase("Readings"),
    Section.UNCERTAINTY: phrase("Uncertainty"),
    Section.COMPARISON: phrase("Comparison of methods"),
    Section.HISTORIES: phrase("Time histories"),
    Section.PROTECTION: phrase("Hearing protection"),
}


class Options(Struct, frozen=True):
    workplace_ids: frozenset[str] | None = None  # None: the whole site
    left_out: frozenset[Section] = frozenset()
    codes_for_names: bool = False
    is_notice: bool = False  # one page per workplace, to be put up there
    is_summary: bool = False  # only the pages for the management
    is_workbook: bool = False  # its readings stand on a sheet of their own
    attaches_project: bool = False
    kept_texts: frozenset[str] = frozenset()  # free text that the user has seen, and keeps beside the codes
    with_all_rules: bool = False
    with_history: bool = False  # readings from before an activity was measured again
