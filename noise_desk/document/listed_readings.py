"""Each series of readings once, however many groups use it, and under a name that no other has."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.exposure.day import TaskLevel
from noise_desk.core.exposure.plan import Reading, Strategy
from noise_desk.core.exposure.readings import Sample
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import name_key
from noise_desk.core.site.forecast import source_id
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.wording.symbols import Verbatim


class Listed(Struct, frozen=True):
    id: str
    name: str
    result: Assessment  # the first that uses it
    readings: tuple[Reading, ...]  # in the order by which findings number them
    level: TaskLevel | None = None  # None: a day measured as a whole, or readings of no task

    @property
    def samples(self) -> list[Sample]:
        return [self.result.samples[each.id] for each in self.readings]


def listed_readings(results: Sequence[Assessment], lang: Language) -> list[Listed]:
    found: dict[str, Listed] = {}
    for each in (one for result in results for one in _of(result, lang)):
        found.setdefault(each.id, each)
    namesakes = Counter(name_key(each.name) for each in found.values())

    def told_apart(each: Listed) -> str:
        is_own = namesakes[name_key(each.name)] > 1 and each.level and not each.level.task.activity
        return f"{each.name} ({title_of(each.result.workplace, lang)})" if is_own else each.name

    names = unique_names(map(told_apart, found.values()))
    return [replace(each, name=name) for each, name in zip(found.values(), names, strict=True)]


def unique_names(names: Iterable[str]) -> list[str]:
    found: dict[str, str] = {}
    numbers: Counter[str] = Counter()
    for plain in (" ".join(each.split()) for each in names):
        name = plain
        while name_key(name) in found:
            numbers[plain] += 1
            name = f"{plain} ({numbers[plain] + 1})"
        found[name_key(name)] = Verbatim(name)
    return list(found.values())


def _of(result: Assessment, lang: Language) -> Iterator[Listed]:
    workplace = result.workplace
    for level in result.day.tasks:
        yield Listed(source_id(level.task), title_of(level.task, lang), result, level.task.readings, level)
    if readings := workplace.readings if workplace.strategy is Strategy.TASK else workplace.all_readings:
        yield Listed(workplace.id, title_of(workplace, lang), result, readings)
