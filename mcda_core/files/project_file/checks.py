"""Refusing a part of a file that does not fit the rest."""

from mcda_core.errors import InputError


def require(holds: object, place: str, expected: str) -> None:
    if not holds:
        raise InputError(f"{place}: expected {expected}.")
