"""An activity by itself: its level, whether it is a noise zone, and what its readings lack."""

from msgspec import Struct

from noise_desk.core.exposure.day import REFERENCE_DAY_H, TaskLevel
from noise_desk.core.exposure.plan import Activity, Task, Workplace
from noise_desk.core.exposure.sharing import joined
from noise_desk.core.findings import Finding, Topic
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.core.law.places import Place
from noise_desk.core.law.setting import Setting

# They depend on its share of a day, so a group that uses it has them, or not.
_OF_A_DAY = (Topic.ESTIMATE_NOT_MINOR, Topic.READING_LONGER_THAN_TASK)


class ActivityResult(Struct, frozen=True):
    activity: Activity
    all_day: Assessment  # of somebody who stays there for eight hours

    @property
    def level(self) -> TaskLevel:
        return self.all_day.day.tasks[0]

    @property
    def place(self) -> Place:
        return self.all_day.places[0]

    @property
    def findings(self) -> tuple[Finding, ...]:
        about_others = (None, self.all_day.workplace.id)
        return tuple(
            each for each in self.all_day.findings if each.record_id not in about_others and each.code not in _OF_A_DAY
        )


def assess_activity(activity: Activity, setting: Setting) -> ActivityResult:
    stay = joined(Task(id=activity.id, activity=activity.id, duration_h=REFERENCE_DAY_H), activity)
    return ActivityResult(activity, assess(Workplace(tasks=(stay,)), setting))
