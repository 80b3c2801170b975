"""What the general reader cannot see in a make's files. A new make is one more entry in MAKES."""

import re
from collections.abc import Mapping

from msgspec import Struct, field


class Make(Struct, frozen=True):
    name: str = ""
    signature: str = ""  # found in the file's first lines
    stamps_mark_end: bool = False
    day_first: bool | None = None  # None: as the computer that exported it was set
    plain_level_is_running: bool = False  # only LAeq_dt is the interval's
    rows_are_measurements: bool = False
    covers_last_cycle_if: str = ""
    pause_is_not_measured: bool = False
    markers_between: tuple[str, str] | None = None  # the user names these columns freely
    titles: Mapping[str, str] = field(default_factory=dict)  # its own titles, and what others call the same
    is_phone: bool = False

    def in_common_words(self, line: str) -> str:
        for own, common in self.titles.items():
            line = line.replace(own, common)
        return line


MAKES = (
    Make("NTi", r"XL[23] .*Logging", stamps_mark_end=True, plain_level_is_running=True, pause_is_not_measured=True),
    Make("NTi", r"XL[23] .*Reporting.*Rpt_Report"),
    Make(
        "NTi", r"XL[23] .*Reporting", rows_are_measurements=True, covers_last_cycle_if=r"Timer mode:\W*(?:repeat|sync)"
    ),
    Make("Rion", r"Address\W+Start Time\W+Measurement Time"),
    Make("Larson Davis", r"Record Type|File Name on Meter|SoundExpert|LxT"),
    Make("Brüel & Kjær", r"Project Name\W+Start Time\W+Elapsed Time", markers_between=("Exclude", "Sound")),
    Make("Cirrus", r"LAeqI\b"),
    Make("Svantek", r"Logger results|P\d \([ACZ], |SVAN", stamps_mark_end=True, day_first=True),
    Make("Noise Sentry", r"Time \(Date hh:mm:ss\.ms\)"),
    Make("Decibel X", r"Recorded Value \(dB", titles={"Recorded Value": "Sound level"}, is_phone=True),
    Make("", r"(?i)\b(?:iphone|ipad|android|smartphone)\b", is_phone=True),
)


def make_of(first_lines: str) -> Make:
    return next((make for make in MAKES if re.search(make.signature, first_lines)), Make())
