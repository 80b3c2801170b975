"""What is said about tables and meter exports."""

from noise_desk.core.findings import Topic
from noise_desk.wording.language import Wording, phrase

IMPORT_SENTENCES: dict[Topic, Wording] = {
    Topic.CLOCK_READ_AS_HOURS: phrase("In column “{column}”, “{text}” was read as hours and minutes."),
    Topic.DATE_ORDER_ASSUMED: phrase("“{text}” was read with the day first; the month could be meant."),
    Topic.COLUMNS_IGNORED: phrase("Columns that were not read: {columns}."),
    Topic.ROW_IGNORED: phrase("Row {row} (“{text}”) is no reading and was left out."),
    Topic.RANGE_IGNORED: phrase("“{name}” is not task-based, so its range of durations is not used."),
    Topic.CELLS_IGNORED: phrase("Column {column} has no title and was not read. It begins with “{text}”."),
    Topic.TABLE_TURNED: phrase(
        "The table has a column for each task, and was turned. Rows and columns are counted as they then stand."
    ),
    Topic.SHEET_IGNORED: phrase("The sheet “{name}” was left out."),
    Topic.CELL_STRUCK: phrase("Struck levels were left out, first “{text}” in row {row}."),
    Topic.CELL_NOT_READ: phrase("Cells of column “{column}” hold no value, first “{text}” in row {row}."),
    Topic.VALUE_MARKED: (
        phrase("Row {row}: “{text}” carries a mark and was read as a plain figure."),
        phrase("Check that it is meant to count."),
    ),
    Topic.READ_AS_BOUND: phrase("Row {row}: “{text}” was read as the figure itself, which errs on the safe side."),
    Topic.UNIT_FROM_SUM: phrase(
        "Column “{column}” states no unit. It adds up to a shift in “{text}”, and was read so."
    ),
    Topic.WORKING_DAY_FROM_TEXT: phrase("A line of text states a working day of {day_h}, which was taken."),
    Topic.READ_AS_ONE_DAY: phrase(
        "The tasks of all entries in column “{column}” were read as one day. If each has a day of its own, the "
        "level is wrong."
    ),
    Topic.READ_AS_UNPROTECTED: phrase(
        "Column “{column}” was read as measured beside the ear, without hearing protectors."
    ),
    Topic.REMARK_ON_READING: phrase("Row {row} counts, despite its remark “{text}”."),
    Topic.SHARES_OF_DAY: phrase("Shares were taken of a working day of {day_h}."),
    Topic.READ_AS_TIME_MEASURED: phrase("Column “{column}” was read as the time measured, not as the working day."),
    Topic.READ_AS_WORKING_DAY: phrase(
        "Column “{column}” was read as a working day of {day_h}. If it is the time measured, the level is wrong."
    ),
    Topic.READ_AS_WORKPLACES: phrase(
        "Each entry of column “{column}” has a day of its own, and was read as a workplace."
    ),
    Topic.BLOCKS_ARE_WORKPLACES: phrase(
        "The table has {count} blocks that each fill a day. They were read as workplaces."
    ),
    Topic.WORKPLACES_FILL_ONE_DAY: phrase(
        "The entries of column “{column}” were read as workplaces, but only together fill a day. If they are one "
        "person's stations, the levels are too low."
    ),
    Topic.PERIODS_ARE_TASKS: phrase("The periods in column “{column}” fill a day, and were read as its tasks."),
    Topic.TIME_COUNTS_ONCE: phrase(
        "“{name}” states its time in several rows. It counts once; if each row is a part of the day, the level "
        "is too low."
    ),
    Topic.READINGS_SHARED: phrase("Tasks without a level took the readings of their namesakes, first “{name}”."),
    Topic.OVERLOADED: phrase("The meter was overloaded. These intervals count, but the true level may be higher."),
    Topic.STRETCH_CUT: (
        phrase("One stretch of a log is cut into several readings, which fakes a small scatter."),
        phrase("Take it as one reading, and measure again at another time."),
    ),
    Topic.LOG_DROPOUTS: phrase("Rows without a usable level were left out: {count}, first in row {row}."),
    Topic.LOG_OVERLOADED: phrase(
        "The meter was overloaded in places. Where these are not excluded they count, and the true level may be higher."
    ),
    Topic.LOG_PAUSED: phrase("Rows logged while the meter was paused were left out: {count}."),
    Topic.LOG_GAPS: phrase("The log has gaps ({count}, together {total_h}). They do not count as measured time."),
    Topic.LOG_ROWS_WITHOUT_TIME: phrase("Rows without a readable time were left out: {count}, first in row {row}."),
    Topic.LOG_ROWS_TWICE: phrase("Rows that stand twice count once: {count}."),
    Topic.LOG_TIME_GOES_BACK: phrase("Where the time goes back, another measurement is taken to begin."),
    Topic.LOG_CLOCK_CHANGE: phrase("The clock was changed for summer time; the intervals follow each other unbroken."),
    Topic.LOG_TWELVE_HOUR_CLOCK: phrase("The clock counts 12 hours without AM or PM; times may be off by 12 hours."),
    Topic.LOG_TIME_IS_UTC: phrase("The times are in UTC."),
    Topic.LOG_DATE_AMBIGUOUS: phrase("The date was read as {date}; day and month could be swapped."),
    Topic.LOG_SECONDS_ASSUMED: phrase("A time without a unit was read as seconds."),
    Topic.LOG_CLOCK_IS_HOURS: phrase("A duration with one colon was read as hours and minutes."),
    Topic.LOG_DURATION_UNKNOWN: phrase("The file does not say how long was measured."),
    Topic.LOG_WEIGHTING_UNKNOWN: (
        phrase("“{column}” states no frequency weighting and was read as LAeq."),
        phrase("Check the meter's setting."),
    ),
    Topic.LOG_SEVERAL_LEVELS: phrase("Several columns could be the level; “{column}” was read."),
    Topic.LOG_SAMPLED_LEVELS: phrase("“{column}” is not named as an Leq. Momentary levels may miss short loud events."),
    Topic.LOG_RUNNING_ONLY: phrase(
        "The file holds only a running total, so its last value is taken and there is no time history."
    ),
    Topic.LOG_LAST_CYCLE_ONLY: (
        phrase("In repeat mode this report covers the last cycle only."),
        phrase("Use the Rpt_Report or the log for all."),
    ),
    Topic.LOG_DIFFERS_FROM_SUMMARY: (
        phrase("The meter's own summary says {level_db} dB(A)."),
        phrase("Is the time history complete?"),
    ),
    Topic.LOG_PEAK_FROM_SUMMARY: phrase(
        "The peak is the summary's: it holds for the whole, and a stretch does not get it."
    ),
    Topic.LOG_PEAK_NOT_C: phrase("No peak is stated as C-weighted, so none was read: {columns}."),
    Topic.LOG_PEAK_NOT_READ: phrase("No peak was read, though these columns may hold one: {columns}."),
    Topic.LOG_CORRECTED: (
        phrase("“{column}” includes a correction that was set on the meter."),
        phrase("Check that it was zero."),
    ),
    Topic.LOG_UNDER_RANGE: phrase(
        "Levels below the meter's range: {count}. One like “<70” counts as 70 dB, which errs on the safe side."
    ),
    Topic.LOG_EXCHANGE_RATE: (
        phrase(
            "The meter was set to an exchange rate of {value} dB. Its level is then no LAeq, whatever it is called, "
            "and may be too low."
        ),
        phrase("Export the channel with 3 dB."),
    ),
    Topic.LOG_THRESHOLD: (
        phrase("The meter ignored sound below {value} dB. Its level is then no LAeq, and may be too low."),
        phrase("Export the channel without a threshold."),
    ),
    Topic.LOG_SPOT_READINGS: phrase("The times are irregular, so each row is taken as a spot reading."),
    Topic.LOG_ROWS_OVERLAP: phrase("Rows that overlap in time are taken as separate measurements."),
    Topic.LOG_STUCK: (
        phrase("The level stands at {level_db} dB for {total_h}."),
        phrase("Was the meter stuck, or below its range?"),
    ),
    Topic.LOG_FLAT_TOP: phrase(
        "The levels are cut off flat at {level_db} dB. The meter's range may have ended there, and the true "
        "level be higher."
    ),
    Topic.LOG_PHONE: phrase(
        "This comes from a phone, which is no meter of class 1 or 2. It gives a first idea and cannot carry an "
        "assessment."
    ),
    Topic.LOG_MARKERS: (
        phrase("Stretches marked on the meter count unless excluded: {columns}."),
        phrase("Exclude those that are no work."),
    ),
}
