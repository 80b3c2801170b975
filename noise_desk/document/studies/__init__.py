"""Each kind of study as a report, which the window and its protocols both show."""
