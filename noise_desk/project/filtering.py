"""Which workplaces and activities a search leaves."""

from msgspec import Struct

from noise_desk.core.exposure.plan import Measured, Workplace
from noise_desk.core.findings import count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import name_key
from noise_desk.core.site.census import ExposureBand, band_of


class Filter(Struct, frozen=True):
    words: str = ""
    area: str = ""
    band: ExposureBand | None = None
    has_open_points: bool = False

    @property
    def needs_results(self) -> bool:
        return self.band is not None or self.has_open_points

    def finds(self, record: Measured) -> bool:
        """A workplace is also found by its tasks and its members."""
        if self.area and name_key(record.area) != name_key(self.area):
            return False
        parts = (*record.tasks, *record.members) if isinstance(record, Workplace) else ()
        text = name_key(" ".join((record.name, record.area, *(getattr(each, "name", "") for each in parts))))
        return all(word in text for word in name_key(self.words).split())

    def keeps(self, result: Assessment) -> bool:
        return self.band in (None, band_of(result)) and (not self.has_open_points or count_open(result.findings) > 0)
