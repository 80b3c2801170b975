"""The way through the job: which steps are done, and what holds up the first that is not."""

from dataclasses import dataclass
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.findings import Severity
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import Record
from noise_desk.core.site.census import needs_programme
from noise_desk.core.site.survey import Survey


class Step(Code):
    ACTIVITIES = auto()
    GROUPS = auto()
    RESULTS = auto()
    MEASURES = auto()
    PROTOCOL = auto()


class StepState(Code):
    DONE = auto()
    NEXT = auto()
    LATER = auto()
    NOT_NEEDED = auto()


@dataclass(frozen=True, slots=True)
class Way:
    states: dict[Step, StepState]
    next_step: Step | None
    concerned: Record | None  # the first activity or group that the next step waits for
    has_draft: bool = False


def _is_unsettled(result: Assessment) -> bool:
    return not result.decision.is_complete or any(each.severity is Severity.ERROR for each in result.findings)


def way_through(survey: Survey, is_protocol_written: bool, is_draft: bool = False) -> Way:
    waiting: dict[Step, list[Record]] = {
        Step.ACTIVITIES: [each.place.span for each in survey.unmeasured],
        Step.GROUPS: [each.workplace for each in (*survey.without_level, *survey.with_short_day)],
        Step.RESULTS: [each.workplace for each in survey.results if _is_unsettled(each)],
        Step.MEASURES: [each.workplace for each in survey.without_measure],
        Step.PROTOCOL: [],
    }
    done = {Step.ACTIVITIES: bool(survey.sources) and not waiting[Step.ACTIVITIES]}
    done[Step.GROUPS] = bool(survey.results) and not waiting[Step.GROUPS]
    done[Step.RESULTS] = done[Step.GROUPS] and not waiting[Step.RESULTS]
    done[Step.MEASURES] = done[Step.RESULTS] and not waiting[Step.MEASURES]
    done[Step.PROTOCOL] = is_protocol_written and not is_draft
    states = {step: StepState.DONE if done[step] else StepState.LATER for step in Step}
    if done[Step.MEASURES] and not survey.measures and not any(map(needs_programme, survey.results)):
        states[Step.MEASURES] = StepState.NOT_NEEDED
    if (first := next((step for step in Step if not done[step]), None)) is None:
        return Way(states, None, None)
    return Way(states | {first: StepState.NEXT}, first, next(iter(waiting[first]), None), is_protocol_written)
