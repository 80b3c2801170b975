"""The ways to add a study."""

from collections.abc import Callable, Iterator
from functools import partial

from noise_desk.core.exposure.equipment import METER_KINDS
from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.lab.studies import BudgetStudy, CurveStudy, MethodStudy, ReferenceCheck, RingTest, Study
from noise_desk.gui.desk import Desk
from noise_desk.project import derived_studies, tree
from noise_desk.project.model import STUDY_LISTS
from noise_desk.readers.study import examples
from noise_desk.wording.names import STUDY_KINDS, title_of

Way = tuple[str, Callable[[], Study]]


def add_study(desk: Desk, make: Callable[[], Study]) -> None:
    study = make()
    address = ((STUDY_LISTS[type(study)], study.id),)
    desk.apply(desk.lang.say("New study"), tree.inserted(desk.project, (), address[0][0], [study]), address)
    desk.going_to.emit(address, None)


def ways_to_add(desk: Desk, workplace: Workplace | None) -> Iterator[tuple[str, list[Way]]]:
    """By kind: an empty one, worked examples, and those made from the project."""
    lang, say = desk.lang, desk.lang.say
    example = say("Worked example")
    ways: dict[type[Study], list[Way]] = {
        MethodStudy: [(example, partial(examples.three_levels, lang))],
        BudgetStudy: [
            (say("Seat transmissibility"), partial(examples.seat, lang)),
            (say("Measuring chain"), partial(examples.measuring_chain, lang)),
        ],
        RingTest: [(example, partial(examples.phase_angle, lang))],
        ReferenceCheck: [(example, partial(examples.reference_example, lang))],
        CurveStudy: [(example, partial(examples.mass_law, lang))],
    }
    if workplace and (result := desk.result_of(workplace)):
        own = say("Of “{name}”", name=title_of(workplace, lang))
        ways[MethodStudy].append((own, partial(derived_studies.of_series, result, lang)))
        ways[BudgetStudy] += [(own, partial(derived_studies.of_task_plan, result, lang))] * bool(result.day.tasks)
    for meter in (each for each in desk.project.instruments if each.kind in (None, *METER_KINDS)):
        ways[ReferenceCheck].append(
            (
                say("Of “{name}”", name=title_of(meter, lang)),
                partial(derived_studies.of_instrument, desk.project, meter, lang),
            )
        )
    for kind, own_ways in ways.items():
        yield say(STUDY_KINDS[kind]), [(say("Empty"), kind), *own_ways]
