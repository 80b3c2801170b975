"""What more measuring would gain, as sentences."""

from noise_desk.core.advice.outlook import MOST_ADDED_READINGS, Aim, Goal, Route
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import name_of, title_of

_AIMS = {
    Aim.SAMPLING_UNCERTAINTY: phrase("Bring the uncertainty from the scatter down to {target} dB"),
    Aim.ACCURACY_CLASS: phrase("Reach accuracy class {target}"),
    Aim.SETTLE_VERDICT: phrase("Show that {target} dB(A) is “{outcome}” ({method})"),
}


def aim_text(goal: Goal, lang: Language) -> str:
    method, outcome = goal.method.short_name if goal.method else "", name_of(goal.outcome, lang) if goal.outcome else ""
    return lang.say(_AIMS[goal.aim], target=lang.exact(goal.target), method=method, outcome=outcome)


def route_sentences(goal: Goal, lang: Language) -> list[str]:
    if goal.rests_on_estimate:
        return [lang.say("The estimated uncertainty keeps it open; readings count only once you remove the estimate.")]
    if not goal.routes:
        return [lang.say("No number of readings gets there, whatever the meter and however exact the durations.")]
    sentences = [] if goal.is_reachable_by_readings else [lang.say("No number of readings alone gets there.")]
    for route in goal.routes:
        if route.remedies:
            remedies = lang.listing(name_of(remedy, lang) for remedy in route.remedies)
            sentences.append(
                lang.say("With {remedies}: {readings}.", remedies=remedies, readings=added_readings(route, lang))
            )
        else:
            sentences.append(lang.say("It takes {readings}.", readings=added_readings(route, lang)))
    return sentences


def added_readings(route: Route, lang: Language) -> str:
    if route.added is None:
        return lang.say("over {count} more readings", count=MOST_ADDED_READINGS)
    if not route.added:
        return lang.say("no more readings than now")
    return lang.listing(
        lang.count("{n} more reading of “{task}”", "{n} more readings of “{task}”", count, task=title_of(task, lang))
        if task
        else lang.count("{n} more reading", "{n} more readings", count)
        for task, count in route.added
    )
