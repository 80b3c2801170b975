"""Long arrays a piece at a time, so that a calculation's intermediate values take no memory to speak of."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

PIECE = 1 << 16


def pieces(count: int, overlap: int = 0) -> Iterator[slice]:
    return (slice(start, start + PIECE + overlap) for start in range(0, max(count - overlap, 1), PIECE))


def of_neighbours(function: Callable[..., NDArray[Any]], *arrays: NDArray[Any]) -> NDArray[Any]:
    """For a function that, like np.diff, gives a value for each pair of neighbours."""
    return np.concatenate([function(*(each[piece] for each in arrays)) for piece in pieces(len(arrays[0]), 1)])
