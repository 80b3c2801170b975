"""How long work reports, and is cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]  # takes the part that is done, from 0 to 1, and cancels by raising


def unwatched(_part: float) -> None:
    pass
