"""What ISO 9612 needs to know beyond the workplace itself."""

import datetime

from msgspec import Struct

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import Instrument, Round
from noise_desk.core.exposure.supply import Supply


class Edition(Code):
    ISO_2009 = "2009"
    ISO_2025 = "2025"


class MeasuringSetting(Struct, frozen=True):
    edition: Edition = Edition.ISO_2025
    instruments: tuple[Instrument, ...] = ()
    calibrations: tuple[Round, ...] = ()
    supplies: tuple[Supply, ...] = ()
    protocol_date: datetime.date | None = None
