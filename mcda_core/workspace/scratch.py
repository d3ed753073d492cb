"""What has been picked, typed or tried, but is no part of the project yet. It is saved beside the project."""

from pydantic import BaseModel, ConfigDict, ValidationError

from mcda_core.engine.priorities import Goal
from mcda_core.problem.bookmark import Bookmark


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True)


class Picks(_Frozen):
    """Votes on one alternative that are not recorded yet."""

    on: Bookmark
    by_name: dict[str, tuple[float, ...]] = {}
    hands: tuple[float, ...] = ()


class TypedRow(_Frozen):
    on: Bookmark
    percentages: tuple[float, ...]
    saved: tuple[float, ...]
    """The row's assignment when they were typed."""


class Tried(_Frozen):
    evidence_key: str
    order: tuple[int, ...]
    goal: Goal
    budget: float


class Downloads(_Frozen):
    """What the report and the workbook are to hold."""

    anonymous: bool = False
    profile_voters: bool = False
    by: tuple[str, ...] = ()


class Scratch(_Frozen):
    picks: tuple[Picks, ...] = ()
    """The latest last."""
    typed: tuple[TypedRow, ...] = ()
    tried: Tried | None = None
    downloads: Downloads = Downloads()


def read_scratch(data: bytes | None) -> Scratch:
    """Unfinished work that cannot be read must not keep a project from opening."""
    try:
        return Scratch.model_validate_json(data) if data else Scratch()
    except ValidationError:
        return Scratch()
