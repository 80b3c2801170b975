"""What each input is called, by its field name: the same in the window, in findings and in protocols."""

from noise_desk.wording.language import Language, phrase

LABELS = {
    "name": phrase("Name"),
    # Reading
    "level_db": "LAeq",
    "peak_db": "LCpeak",
    "minutes": phrase("Length"),
    "instrument": phrase("Instrument"),
    "calibration": phrase("Calibration check"),
    "worker": phrase("Worker"),
    "date": phrase("Date"),
    "start": phrase("Start"),
    "position": phrase("Microphone position"),
    "note": phrase("Note"),
    "exclusion_reason": phrase("Excluded because"),
    # Task
    "duration_h": phrase("Duration"),
    "shortest_h": phrase("Shortest"),
    "longest_h": phrase("Longest"),
    "observed_durations_h": phrase("Observed durations"),
    "estimated_level_db": phrase("Estimated level"),
    "estimated_u_db": phrase("Its uncertainty"),
    "estimate_source": phrase("Source of the estimate"),
    "pattern": phrase("Course of the noise"),
    "cycle_minutes": phrase("Length of a cycle"),
    # Protection
    "lceq_db": "LCeq",
    "octave_bands_db": phrase("Octave bands"),
    "noise_kind": phrase("Kind of noise"),
    "protector": phrase("Hearing protector"),
    "unprotected_minutes": phrase("Time without it"),
    "qualified_use": phrase("Qualified use"),
    "allowance_db": phrase("Practice allowance Ks"),
    # Workplace
    "strategy": phrase("Strategy"),
    "working_day_h": phrase("Working day"),
    "group_size": phrase("Group size"),
    "instrument_u_db": phrase("Instrument u2"),
    "position_u_db": phrase("Position u3"),
    "uncertainty_reason": phrase("Reason for u2 and u3"),
    "class_estimate_db": phrase("Estimated uncertainty"),
    "class_reason": phrase("Reason for the estimate"),
    "workers": phrase("Group or workers"),
    "activities": phrase("Activities"),
    "noise_sources": phrase("Noise sources"),
    "conditions": phrase("Production conditions"),
    "departures": phrase("Departures from normal work"),
    "recommendations": phrase("Recommendations"),
    "photos": phrase("Photos and sketches"),
    "caption": phrase("Caption"),
    # Registers
    "kind": phrase("Kind"),
    "serial": phrase("Serial number"),
    "laboratory_check": phrase("Last laboratory check"),
    "calibrator": phrase("Calibrator"),
    "before_db": phrase("Before"),
    "after_db": phrase("After"),
    "snr_db": "SNR",
    "h_db": "H",
    "m_db": "M",
    "l_db": "L",
    "apv_db": "APV",
    # Week
    "workplace": phrase("Workplace"),
    "days_per_week": phrase("Days a week"),
    "expanded_u_db": "U",
    # Project
    "number": phrase("Protocol number"),
    "client": phrase("Client"),
    "site": phrase("Site"),
    "purpose": phrase("Purpose"),
    "organisation": phrase("Measuring body"),
    "measured_by": phrase("Measured by"),
    "assessed_by": phrase("Assessed by"),
    "place": phrase("Place"),
    "logo": phrase("Logo"),
    "edition": phrase("Standard"),
    "rules": phrase("Rules"),
}


def label_of(field_name: str, lang: Language) -> str:
    return lang.say(LABELS[field_name])
