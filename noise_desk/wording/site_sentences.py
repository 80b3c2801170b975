"""Findings on measures and noise maps as sentences."""

from noise_desk.core.findings import Topic
from noise_desk.wording.language import Wording, phrase

SITE_SENTENCES: dict[Topic, Wording] = {
    Topic.EFFECT_WITHOUT_SOURCE: phrase(
        "No activity is chosen, or it was deleted. Until there is one, this has no part in the forecast."
    ),
    Topic.EFFECT_WITHOUT_AMOUNT: (
        phrase("No effect is stated."),
        phrase("State by how many dB it quietens the activity, or how much time it moves."),
    ),
    Topic.MOVE_INCOMPLETE: phrase("Moving time needs the hours, the group, and the activity that they go to."),
    Topic.MOVES_TOO_MUCH_TIME: phrase(
        "The measures take more time from “{name}” than it spends at that activity, so it has no forecast."
    ),
    Topic.MEASURE_INCOMPLETE: phrase("A programme names each measure's kind, who is responsible, and by when."),
    Topic.MEASURE_OVERDUE: phrase("The measure is overdue."),
    Topic.MEASURE_AGAIN: phrase(
        "It is done, but its activity has not been measured again. Until then the old level counts."
    ),
    Topic.ENTER_MOVED_HOURS: (
        phrase("Time that was moved counts only through each group's hours."),
        phrase("Enter the new hours under “Who does what”."),
    ),
    Topic.NO_SCALE: (
        phrase("The plan has no scale yet."),
        phrase("Choose “Scale”, and click both ends of a length that you know."),
    ),
    Topic.NOT_PLACED: phrase("It needs both x and y to be on the map."),
    Topic.BESIDE_THE_PLAN: (phrase("It lies beside the picture."), phrase("Check its place, and the scale.")),
    Topic.MARKER_WITHOUT_SOURCE: phrase("No activity is chosen for this place, or it was deleted."),
    Topic.OUTLINE_INCOMPLETE: phrase("An outline needs at least three corners that enclose some floor."),
    Topic.SPOTS_MERGED: phrase("{count} readings stand in one place. The map takes their energy mean."),
    Topic.TOO_FEW_SPOTS: phrase("A map needs readings in at least three places, and there are {count}."),
    Topic.TOO_MANY_SPOTS: (
        phrase("A plan takes {limit} spot readings at most, and this has {count}."),
        phrase("Split it."),
    ),
    Topic.SPOTS_IN_A_LINE: (
        phrase("The spot readings lie in a line, which says nothing of the floor beside it."),
        phrase("Measure to both sides."),
    ),
    Topic.SPOT_IN_NO_ROOM: phrase("It lies in no room, and outside the rooms there are too few readings for a map."),
    Topic.ZONE_UNCONFIRMED: (
        phrase("Floor over {action_value} dB(A) lies outside the confirmed zones."),
        phrase("Confirm the proposal, or draw the zone."),
    ),
    Topic.LOUD_OUTSIDE_ZONES: (
        phrase("This place is a noise zone by its level or its peak, but lies in no confirmed one."),
        phrase("Draw the zone."),
    ),
    Topic.ZONE_END_UNKNOWN: (
        phrase("It is still loud where the map ends."),
        phrase("Measure further out, or draw the room's walls."),
    ),
}
