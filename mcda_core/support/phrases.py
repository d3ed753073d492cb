"""Counts and lists in plain English, for every message, page and report."""

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str = "") -> str:
    """Such as "1 example" or "1,200 examples"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def each_of(number: int, noun: str, plural: str = "") -> str:
    """Such as "each of the 3 rows" or "the one row"."""
    return f"the one {noun}" if number == 1 else f"each of the {counted(number, noun, plural)}"


def listed(items: Iterable[object], most: int = 12) -> str:
    """Such as "a, b and c", or "a, b, c and 4 more"."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(text: str) -> str:
    """A user's text for a message: on one line, and cut short when long."""
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= 60 else f'"{line[:57]}..."'


def amount(number: float) -> str:
    """Such as "300,000" or "6.5". A year gets no comma."""
    return format(number + 0.0, ",.12g" if abs(number) >= 10_000 else ".12g")
