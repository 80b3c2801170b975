"""Codes that do not depend on the language."""

from enum import StrEnum


class Code(StrEnum):
    """With `auto()`, ASSUMED_EXCEEDED is "assumed-exceeded". Values stand in files and JSON: never rename."""

    @staticmethod
    def _generate_next_value_(name: str, start: int, count: int, last_values: list[str]) -> str:
        return name.lower().replace("_", "-")
