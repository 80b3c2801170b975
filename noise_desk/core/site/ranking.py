"""Which activities cause most of the site's exposure: headcount × exposure points. The ranking is Noise Desk's own."""

import math
from collections.abc import Iterable, Iterator

from msgspec import Struct

from noise_desk.core.exposure.day import exposure_points, normalised_db
from noise_desk.core.exposure.plan import Task
from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.places import Place
from noise_desk.core.site.activities import ActivityResult


def people_in(result: Assessment) -> int:
    return result.headcount or 1


def check_people(result: Assessment) -> Iterator[Finding]:
    if result.headcount is None:
        yield info(Topic.HEADCOUNT_ASSUMED, result.workplace, "group_size")


class Use(Struct, frozen=True):
    result: Assessment
    place: Place

    @property
    def points(self) -> float | None:
        if self.place.level_db is None or self.place.duration_h is None:
            return None
        return people_in(self.result) * exposure_points(normalised_db(self.place.level_db, self.place.duration_h))


class NoiseSource(Struct, frozen=True):
    """A shared activity, a task with readings of its own, or a day that was measured as a whole."""

    id: str
    place: Place
    uses: tuple[Use, ...]

    @property
    def is_activity(self) -> bool:
        return isinstance(self.place.span, Task)

    @property
    def groups(self) -> list[Assessment]:
        return list({use.result.workplace.id: use.result for use in self.uses}.values())

    @property
    def area(self) -> str:
        is_shared = self.id != self.place.span.id or not self.uses
        return self.place.span.area or ("" if is_shared else self.uses[0].result.workplace.area)

    @property
    def people(self) -> int:
        return sum(map(people_in, self.groups))

    @property
    def points(self) -> float | None:
        known = [points for use in self.uses if (points := use.points) is not None]
        return math.fsum(known) if len(known) == len(self.uses) and self.place.level_db is not None else None


def ranking(results: Iterable[Assessment], others: Iterable[ActivityResult] = ()) -> list[NoiseSource]:
    """The highest first, and those whose points are not known last. `others` are in nobody's day."""
    uses: dict[str, list[Use]] = {}
    for result in results:
        for place in result.places:
            shared_id = place.span.activity if isinstance(place.span, Task) else ""
            uses.setdefault(shared_id or place.span.id, []).append(Use(result, place))
    sources = [NoiseSource(key, own[0].place, tuple(own)) for key, own in uses.items()]
    sources += [NoiseSource(each.activity.id, each.place, ()) for each in others]
    return sorted(sources, key=lambda source: math.inf if source.points is None else -source.points)
