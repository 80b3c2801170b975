"""The names of the comparison's methods and of the method study's further tests."""

from noise_desk.core.exposure.methods import METHODS
from noise_desk.wording.language import Language, phrase

# “Land” alone reads as a country.
_SHORT_NAMES = {
    **{method.id: method.short_name for method in METHODS},
    "land": phrase("Exact bound"),
    "log-gauss": phrase("Log-Gauss, σ known"),
    "gauss": phrase("Gauss on the energies"),
}
_FULL_NAMES = {**{method.id: method.name for method in METHODS}, "land": phrase("Exact bound (after Land)")}


def method_name(method_id: str, lang: Language) -> str:
    return lang.say(_SHORT_NAMES.get(method_id, method_id))


def full_method_name(method_id: str, lang: Language) -> str:
    return lang.say(_FULL_NAMES[method_id])
