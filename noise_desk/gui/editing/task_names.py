"""A task's name may be that of an activity that is measured already, or the name that several groups share."""

from collections.abc import Sequence

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from noise_desk.core.exposure.plan import Activity, Task
from noise_desk.core.exposure.sharing import parted
from noise_desk.core.records import name_key
from noise_desk.core.site.activities import assess_activity
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views.prompts import choose
from noise_desk.project import sharing, tree
from noise_desk.project.model import Project
from noise_desk.project.tree import Address
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened

_MOST_OFFERED = 3


def _offers(project: Project, address: Address, name: str) -> list[Address]:
    """Those of this name that are not yet in this group's day."""
    own = {task.activity or task.id for task in tree.get(project, address[:1]).tasks}
    key = name_key(name)
    return [
        place for place, each in sharing.sources(project) if key and name_key(each.name) == key and each.id not in own
    ]


def needs_a_question(project: Project, address: Address, name: str) -> bool:
    task = tree.get(project, address) or Task()
    if name_key(name) == name_key(task.name):
        return False
    if task.activity:
        return len(project.users_of(task.activity)) > 1 or bool(_offers(project, address, name))
    is_unmeasured = parted(task, task.id)[1] == Activity(id=task.id, name=task.name)
    return is_unmeasured and bool(_offers(project, address, name))


def _described(desk: Desk, source: Address) -> str:
    project, lang, record = desk.project, desk.lang, tree.get(desk.project, source)
    users = project.users_of(record.id) if len(source) == 1 else [tree.get(project, source[:1])]
    level_db = assess_activity(record, project.setting).level.level_db
    names = shortened(", ".join(title_of(each, lang) for each in users), 40)
    return ", ".join(
        filter(None, (lang.say("no level yet") if level_db is None else lang.quantity(level_db, "dB(A)"), names))
    )


def name_after_asking(parent: QWidget, desk: Desk, address: Address, name: str) -> None:
    """Raises Cancelled."""
    project, say = desk.project, desk.lang.say
    if (task := tree.get(project, address)) is None:
        return
    question = say("“{name}” is in the project already. Is this the same activity?", name=shortened(name))
    ways = {
        say("Yes, use it ({details})", details=_described(desk, source)): sharing.using(project, address, source)
        for source in _offers(project, address, name)[:_MOST_OFFERED]
    }
    if task.activity and not ways:
        question = say("Other groups share “{name}”. What does the new name stand for?", name=shortened(task.name))
        ways[say("The same activity: rename it for all")] = tree.changed(project, address, name=name)
    unmeasured = replace(parted(task, "")[0], name=name) if task.activity else replace(task, name=name)
    ways[say("Another activity, to be measured")] = sharing.with_task(project, address, unmeasured)
    chosen = list(ways.values())[choose(parent, desk.lang, question, list(ways))]
    desk.apply(say("Naming a task"), chosen, address)


def detach_after_asking(parent: QWidget, desk: Desk, addresses: Sequence[Address]) -> None:
    """Each copy is named after its group, or nobody could tell the two apart. Raises Cancelled."""
    project, say = desk.project, desk.lang.say
    answers = (say("Copy its readings"), say("Start without readings"))
    is_unmeasured = choose(
        parent,
        desk.lang,
        say("The group gets an activity of its own. For another machine, start without readings."),
        answers,
    )
    for address in addresses:
        task, group = tree.get(project, address), title_of(tree.get(project, address[:1]), desk.lang)
        project = (
            sharing.with_task(project, address, parted(task, "")[0])
            if is_unmeasured
            else sharing.detached(project, address)
        )
        project = tree.changed(project, address, name=f"{task.name} ({group})")
    desk.apply(say("Own copy"), project, addresses[0])
