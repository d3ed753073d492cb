"""How large a table may grow. Every page, chart and sheet is built and tested for these sizes."""

from dataclasses import dataclass

from mcda_core.errors import InputError

MAX_ALTERNATIVES = 1_048_576
"""The rows of a worksheet."""
MAX_CRITERIA = 200
MAX_CLASSES = 30
MAX_LEVELS = 50


@dataclass(frozen=True)
class Size:
    alternatives: int = 0
    criteria: int = 0
    classes: int = 0
    levels: int = 0
    """Of the criterion that has the most."""

    def check(self, earlier: "Size | None" = None) -> None:
        """Raise an `InputError` for a count beyond its limit.

        A count that was beyond it `earlier` may stay or fall: a table built in Python, or saved by a release that
        missed a limit, can still be edited.
        """
        for part, limit, noun, cure in _LIMITS:
            if (count := getattr(self, part)) > max(limit, getattr(earlier, part, 0)):
                raise InputError(f"There would be {count:,} {noun}; the limit is {limit:,}. {cure}")


_LIMITS = (
    ("alternatives", MAX_ALTERNATIVES, "alternatives", "Split the table."),
    ("criteria", MAX_CRITERIA, "criteria", "Leave some out."),
    ("classes", MAX_CLASSES, "classes", "Merge some of them."),
    ("levels", MAX_LEVELS, "levels on one criterion", "Group some of them."),
)
