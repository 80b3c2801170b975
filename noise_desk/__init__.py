"""Noise Desk assesses occupational noise exposure.

Only what `__all__` names is public; docs/python.md describes it. None of it imports Qt.
"""

from typing import TYPE_CHECKING

from noise_desk.version import VERSION as __version__

if TYPE_CHECKING:
    from noise_desk.api import (
        InputError,
        Project,
        Reading,
        Task,
        Workplace,
        assess,
        assess_project,
        compare,
        load_project,
        save_project,
        write_protocol,
    )

__all__ = [
    "InputError",
    "Project",
    "Reading",
    "Task",
    "Workplace",
    "__version__",
    "assess",
    "assess_project",
    "compare",
    "load_project",
    "save_project",
    "write_protocol",
]


def __getattr__(name: str) -> object:
    """On first use, so that the window and the commands do not pay for it at their start."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import noise_desk.api

    return getattr(noise_desk.api, name)


def __dir__() -> list[str]:
    return __all__
