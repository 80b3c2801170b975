"""Noise Desk assesses occupational noise exposure.

Only what `__all__` names is public. Scripts use the command line and its JSON.
"""

from noise_desk.version import VERSION as __version__

__all__ = ["__version__"]
