"""The short names of the comparison's methods and of the method study's further tests."""

from noise_desk.core.exposure.methods import METHODS
from noise_desk.wording.language import Language, phrase

_NAMES = {
    **{method.id: method.short_name for method in METHODS},
    "log-gauss": phrase("Log-Gauss, σ known"),
    "gauss": phrase("Gauss on the energies"),
}


def method_name(method_id: str, lang: Language) -> str:
    return lang.say(_NAMES.get(method_id, method_id))
