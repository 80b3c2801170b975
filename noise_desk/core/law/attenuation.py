"""What a hearing protector leaves at the ear: ISO 4869-2 and EN 458, before any practice allowance."""

from enum import auto

from msgspec import Struct

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.plan import NoiseKind
from noise_desk.core.rounding import denoised
from noise_desk.core.statistics.levels import energy_sum

A_WEIGHTS_DB = (-26.2, -16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1)  # 63 Hz to 8 kHz
_LOW_FREQUENCY_FROM_DB = 5  # LCeq − LAeq
_LOW_FREQUENCY_PEAK_PENALTY_DB = 5


class ProtectorMethod(Code):
    """From the best to the crudest."""

    OCTAVE_BAND = auto()
    HML = auto()
    HML_CHECK = auto()
    SNR = auto()


class Noise(Struct, frozen=True):
    laeq_db: float
    lceq_db: float | None = None
    octave_bands_db: tuple[float, ...] = ()
    stated_kind: NoiseKind | None = None

    @property
    def kind(self) -> NoiseKind | None:
        if self.lceq_db is None:
            return self.stated_kind
        is_low = denoised(round(self.lceq_db - self.laeq_db, 9)) >= _LOW_FREQUENCY_FROM_DB
        return NoiseKind.LOW_FREQUENCY if is_low else NoiseKind.HIGH_OR_MEDIUM_FREQUENCY


def a_weighted_db(octave_bands_db: tuple[float, ...], apv_db: tuple[float, ...] = (0.0,) * len(A_WEIGHTS_DB)) -> float:
    return energy_sum(band + a - apv for band, a, apv in zip(octave_bands_db, A_WEIGHTS_DB, apv_db, strict=True))


def attenuations_db(noise: Noise, protector: Protector) -> dict[ProtectorMethod, float]:
    """By every method that the data allow, the best first."""
    found = {}
    high, medium, low = protector.h_db, protector.m_db, protector.l_db
    if noise.octave_bands_db and protector.apv_db:
        # The bands give the spectrum's shape; the level stays the one that was assessed.
        bands = noise.octave_bands_db
        found[ProtectorMethod.OCTAVE_BAND] = a_weighted_db(bands) - a_weighted_db(bands, protector.apv_db)
    if noise.lceq_db is not None and high is not None and medium is not None and low is not None:
        d = noise.lceq_db - noise.laeq_db
        found[ProtectorMethod.HML] = medium - ((high - medium) / 4 if d <= 2 else (medium - low) / 8) * (d - 2)
    if noise.kind and (by_kind := low if noise.kind is NoiseKind.LOW_FREQUENCY else medium) is not None:
        found[ProtectorMethod.HML_CHECK] = by_kind
    if noise.lceq_db is not None and protector.snr_db is not None:
        found[ProtectorMethod.SNR] = protector.snr_db - (noise.lceq_db - noise.laeq_db)
    return found


def peak_attenuation_db(noise: Noise, protector: Protector) -> float | None:
    # A peak's spectrum need not be that of the mean level, so a stated kind comes first.
    kind = noise.stated_kind or noise.kind
    if kind is NoiseKind.LOW_FREQUENCY:
        return None if protector.l_db is None else protector.l_db - _LOW_FREQUENCY_PEAK_PENALTY_DB
    return protector.m_db if kind else None
