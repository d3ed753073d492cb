"""How long computations tell their caller how far they are."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done, from 0 to 1, and a few plain words on the present stage."""


def silent(share: float, stage: str) -> None:
    """For callers that do not watch."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """Let a sub-task's 0 to 1 fill the stretch from `start` to `end`."""
    return lambda share, stage: progress(start + (end - start) * share, stage)
