"""How many people a group has."""

from collections.abc import Iterator

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.findings import Finding, Topic, warning


def member_names(workplace: Workplace) -> list[str]:
    return [name for member in workplace.members if (name := member.name.strip())]


def headcount_of(workplace: Workplace, faults: Faults) -> int | None:
    """Never fewer than are named."""
    stated = None if faults.any(workplace, "group_size") else workplace.group_size
    return max(stated or 0, len(member_names(workplace))) or None


def check_headcount(workplace: Workplace, faults: Faults) -> Iterator[Finding]:
    named = len(member_names(workplace))
    if workplace.group_size and named > workplace.group_size and not faults.any(workplace, "group_size"):
        yield warning(Topic.MORE_MEMBERS_THAN_PEOPLE, workplace, "group_size", count=named, size=workplace.group_size)
