"""The factor by which a test multiplies s to get its margin: Deisenroth's way to compare the tests."""

from noise_desk.core.statistics import d_tests, land, log_t
from noise_desk.core.statistics.quantiles import HIGHEST_CONFIDENCE, LOWEST_CONFIDENCE

_HALVINGS = 32


def factor(method: str, n: int, s_db: float, confidence: float) -> float:
    """Only Land's depends on s, which must be over 0."""
    match method:
        case "land":
            return land.margin_db(n, s_db, confidence) / s_db
        case "din45645":
            return log_t.margin_db(n, 1.0, confidence)
        case "log-gauss":
            return d_tests.log_gauss_margin_db(n, 1.0, confidence)
    return d_tests.d_margin_db(method, n, 1.0, confidence)


def confidence_reaching(wanted: float, method: str, n: int, s_db: float) -> float | None:
    """At which the method has the wanted factor. None if that takes more than the highest confidence."""
    low, high = LOWEST_CONFIDENCE, HIGHEST_CONFIDENCE
    if factor(method, n, s_db, high) < wanted:
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if factor(method, n, s_db, middle) < wanted else (low, middle)
    return (low + high) / 2
