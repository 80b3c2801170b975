"""Finds translations, examples, the manual and the icon in a checkout, a wheel and a bundle alike."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def resource(*parts: str) -> Path:
    packed = _PACKAGE / "_resources"
    if packed.is_dir():
        return packed.joinpath(*parts)
    return _PACKAGE.parent.joinpath(*parts if parts[0] == "docs" else ("resources", *parts))
