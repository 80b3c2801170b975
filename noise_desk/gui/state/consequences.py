"""Whose result the last edits of shared activities have changed."""

from msgspec import Struct

from noise_desk.core.exposure.plan import Workplace
from noise_desk.project.model import Project
from noise_desk.project.results import Results


class Consequences(Struct, frozen=True):
    activity_ids: tuple[str, ...]
    before: Project
    results_before: Results

    def groups(self, project: Project) -> list[tuple[Workplace, Workplace]]:
        """Each as it was and as it is."""
        now = {each.id: each for each in project.users_of(*self.activity_ids)}
        return [(each, now[each.id]) for each in self.before.users_of(*self.activity_ids) if each.id in now]


def consequences_of(
    before: Project, after: Project, results: Results, earlier: Consequences | None
) -> Consequences | None:
    """Readings that are typed one after the other are one change, so `earlier` goes on while it is about the same."""
    if before.activities is after.activities:
        return None
    old = before.activities_by_id
    ids = tuple(each.id for each in after.activities if old.get(each.id, each) != each)
    if earlier and earlier.activity_ids == ids:
        return earlier
    return Consequences(ids, before, Results(results)) if ids else None
