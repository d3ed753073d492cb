"""One warning about a model, and the edit that would cure it."""

from dataclasses import dataclass
from typing import Literal

Topic = Literal[
    "model", "code", "direction", "outlier", "twins", "class", "unconfirmed", "scorecard", "scale", "cut-offs"
]
Action = Literal["read as gap", "turn", "peak", "exclude", "leave out", "merge", "confirm", "rescale"]


@dataclass(frozen=True)
class Cure:
    """One edit of the table, for `workspace.cures` to make."""

    label: str
    action: Action
    index: int = 0
    """The position of the criterion, of the row to exclude, or of the worse of the two classes to merge."""
    score: float = 0.0


@dataclass(frozen=True)
class Caution:
    topic: Topic
    text: str
    """Names the place and the cure."""
    cure: Cure | None = None
