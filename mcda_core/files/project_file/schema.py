"""The layout of a project file, as docs/project-file.md describes it.

Files outlive the code, so nothing here is imported from the engine: its classes may change, and this may not. A change
to the layout is a new version. A field with a default came with a later version, which `_SINCE` gives if that is not
version 2. The default is what the versions before it meant.
"""

import datetime
from collections.abc import Iterator
from typing import Annotated, Final, Literal

from pydantic import AllowInfNan, BaseModel, ConfigDict, Field, Strict

FORMAT: Final = "credisort-project"
VERSION: Final = 3

ROW_MARKS = ("excluded", "earlier", "assigned_here", "rescored", "or_better", "or_worse", "by_amount")
"""The fields of a table that list some of its rows."""

ROUNDING = 1e-4
"""Far looser than any solver's tolerance: a project that Credisort saved must never be refused."""

_LARGEST_COEFFICIENT = 1e6

Position = Annotated[int, Field(ge=0, lt=2**31)]
Identity = Annotated[int, Field(ge=0, lt=2**53)]
Share = Annotated[float, Field(ge=-ROUNDING, le=1 + ROUNDING)]
Measure = Annotated[float, Strict(False), AllowInfNan(True)]
"""A figure that is only reported. It may be "Infinity" or "NaN", which must not stop a project from being saved."""


class Record(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)


class Header(BaseModel):
    """What every version begins with."""

    format: Literal["credisort-project"]
    version: Annotated[int, Strict(), Field(ge=1)]


class StyleRecord(Record):
    decimals: Annotated[int, Field(ge=0, le=20)]
    grouped: bool
    currency: str


class ScaleRecord(Record):
    low: float
    high: float
    assumed: bool


class CriterionRecord(Record):
    name: str
    direction: Literal["max", "min", "peak", "category"]
    best: tuple[float, float] | None = None
    unit: str
    levels: list[str]
    suggested: bool
    changeable: bool
    guessed: bool = False
    hunch: Literal["max", "min", "category"] = "max"
    missing: Literal["auto", "median", "worst", "own"] | None = None
    style: StyleRecord | None = None
    weight: float | None = None
    scale: ScaleRecord | None = None
    group: str = ""


class VotesRecord(Record):
    """Only the rows that have an assignment."""

    rows: list[Position]
    credibilities: list[list[float]]


class BallotRecord(Record):
    participant: str
    weight: float
    votes: VotesRecord
    earlier: list[VotesRecord] = Field(default_factory=list)
    abstained: list[Position] = Field(default_factory=list)
    conflicts: list[Position] = Field(default_factory=list)


class FormerRoleRecord(Record):
    criterion: CriterionRecord
    place: Position


class ColumnRecord(Record):
    name: str
    texts: list[str]
    numbers: list[float | None]
    holds: Literal["numbers", "levels", "dates", "text"] | None = None
    unit: str = ""
    style: StyleRecord | None = None
    levels: list[str] = Field(default_factory=list)
    former_role: FormerRoleRecord | None = None
    marks_periods: bool = False


class SetAsideRecord(Record):
    review: Position
    reason: str


class ReviewsRecord(Record):
    heading: str
    reviewers: list[str]
    by: list[Position]
    about: list[Identity]
    columns: list[ColumnRecord]
    verdicts: VotesRecord
    superseded: list[Position]
    set_aside: list[SetAsideRecord]


class DateRecord(Record):
    date: datetime.date


class KnockOutRecord(Record):
    column: str
    test: Literal["<", "<=", ">", ">=", "=", "!="]
    value: float | str | DateRecord
    at_best: Position


class LimitRecord(Record):
    on: Position
    most: float
    of: Literal["count", "share", "sum"]
    column: str


class OverrideRecord(Record):
    row: Position
    decision: Position
    reason: str
    date: datetime.date
    replaced: Position | None
    rescored: bool = False


class CutOffRecord(Record):
    on: Position
    value: float
    assumed: bool


class FormerNamesRecord(Record):
    alternatives: dict[str, str]
    people: dict[str, str]
    criteria: dict[str, str]


class TableRecord(Record):
    criteria: list[CriterionRecord]
    classes: list[str]
    order_guessed: bool = False
    missing: Literal["auto", "median", "worst", "own", "skip"]
    names: list[str]
    ids: list[Identity] | None = None
    scores: list[list[float | None]]
    examples: VotesRecord
    weights: list[float]
    excluded: list[Position]
    ballots: list[BallotRecord]
    others: list[ColumnRecord] = Field(default_factory=list)
    knock_outs: list[KnockOutRecord] = Field(default_factory=list)
    limits: list[LimitRecord] = Field(default_factory=list)
    overrides: list[OverrideRecord] = Field(default_factory=list)
    former_names: FormerNamesRecord | None = None
    reviews: ReviewsRecord | None = None
    earlier: list[Position] = Field(default_factory=list)
    assigned_here: list[Position] = Field(default_factory=list)
    rescored: list[Position] = Field(default_factory=list)
    or_better: list[Position] = Field(default_factory=list)
    or_worse: list[Position] = Field(default_factory=list)
    by_amount: list[Position] = Field(default_factory=list)
    cut_offs: list[CutOffRecord] = Field(default_factory=list)
    group_weights: dict[str, float] = Field(default_factory=dict)
    card_columns: list[str] = Field(default_factory=list)


class StatementRecord(Record):
    """Its other fields are those of its kind, which `statements.py` checks."""

    model_config = ConfigDict(extra="allow")

    kind: str


class SettingsRecord(Record):
    marginal: Literal["auto", "linear", "piecewise", "spline", "general"]
    objective: Literal["likelihood", "consistency"]
    assignment: Literal["auto", "calibrated", "gamma"]
    solver: Literal["auto", "admm", "cvxpy"]
    segments: int | None
    c1: float | None
    c2: float | None
    knots: Literal["auto", "equal", "quantile"]
    sharpen: bool | None
    statements: list[StatementRecord]
    random_state: int
    keep_weights: bool = False
    prior: Literal["auto", "stated", "equal", "none"] = "auto"


class CurveRecord(Record):
    worst: float
    best: float
    knots: list[float]
    degree: Literal[1, 3]
    by_rank: bool
    window: tuple[float, float] = (0.0, 1.0)


class MarginalRecord(CurveRecord):
    coefficients: list[Annotated[float, Field(ge=-_LARGEST_COEFFICIENT, le=_LARGEST_COEFFICIENT)]]
    sides: tuple[CurveRecord, CurveRecord] | None = None
    seen: list[Position] | None = None
    filler: float | None = None
    own_gap: bool = False


class CalibratedRecord(Record):
    kind: Literal["calibrated"]
    scale: Annotated[float, Field(ge=-ROUNDING)]
    intercepts: list[float]
    spread: list[list[Share]]
    classes: list[Position]


class GammaRecord(Record):
    kind: Literal["gamma"]
    reference_values: list[Share]
    mass: list[list[Annotated[float, Field(ge=0)]]]
    shifts: list[float]
    sharpness: Annotated[float, Field(gt=0)]


class BandsRecord(Record):
    kind: Literal["bands"]
    starts: list[Share]
    sharpness: Annotated[float, Field(gt=0)] | None


class ModelRecord(Record):
    marginals: list[MarginalRecord]
    rule: Annotated[CalibratedRecord | GammaRecord | BandsRecord, Field(discriminator="kind")]
    settings: SettingsRecord
    objective: Measure
    notes: list[str]


class ReliabilityRecord(Record):
    n_examples: Position
    stated: Share
    observed: Share


class QualityRecord(Record):
    n_examples: Annotated[int, Field(ge=1, lt=2**31)]
    accuracy: Share
    baseline_accuracy: Share
    class_error: Measure
    log_loss: Measure
    accuracy_at: list[Share]
    kendall_tau: Measure
    credibility_error: Measure
    confusion: list[list[Annotated[float, Field(ge=0)]]]
    reliability: list[ReliabilityRecord] = Field(default_factory=list)
    luck: Share | None = None
    n_alternatives: Annotated[int, Field(ge=1, lt=2**31)] | None = None
    n_deals: Annotated[int, Field(ge=1, lt=2**31)] = 1
    typical_deal: Position = 0


class MeasuresRecord(Record):
    accuracy: Share
    misses: list[Share]
    card_pf: list[Share]
    ord_pf: list[Share]


class PerformanceRecord(MeasuresRecord):
    confusion: list[list[Position]]


class StepRecord(MeasuresRecord):
    measure: list[Measure]
    complexity: Measure


class PrioritiesRecord(Record):
    order: Annotated[list[Position], Field(min_length=1)]
    goal: Literal["misses", "credibility", "consistency"]
    budget: float
    model: ModelRecord
    trace: Annotated[list[StepRecord], Field(min_length=1)]
    stop: Literal["no_direction", "no_gain", "budget", "complexity", "validation", "step_limit"]
    measured: tuple[PerformanceRecord, PerformanceRecord] | None = None
    held_out: bool = False
    extent: Annotated[float, Field(ge=0, le=1)] = 1.0


class FitRecord(Record):
    table: TableRecord
    settings: SettingsRecord
    model: ModelRecord
    quality: QualityRecord | None
    priorities: PrioritiesRecord | None


class SnapshotRecord(Record):
    name: str
    fit: FitRecord


class RoundRecord(Record):
    name: str
    notes: list[str]
    table: TableRecord
    settings: SettingsRecord
    fit: FitRecord
    renamed_fit: FitRecord | None


class ProjectRecord(Record):
    format: Literal["credisort-project"]
    version: Literal[1, 2, 3]
    name: str
    notes: list[str]
    table: TableRecord
    settings: SettingsRecord
    fit: FitRecord | None
    snapshots: list[SnapshotRecord]
    rounds: list[RoundRecord] = Field(default_factory=list)


_SINCE: dict[type[Record], dict[str, int]] = {
    CriterionRecord: {"style": 3},
    ColumnRecord: dict.fromkeys(("holds", "unit", "style", "levels", "former_role", "marks_periods"), 3),
    QualityRecord: {"n_alternatives": 3},
    OverrideRecord: {"rescored": 3},
    TableRecord: dict.fromkeys(("ids", "former_names", "reviews", "earlier", "assigned_here", "rescored"), 3),
    ProjectRecord: {"rounds": 3},
}
_OPTIONAL: dict[type[Record], tuple[str, ...]] = {
    CriterionRecord: ("weight", "scale", "group"),
    TableRecord: ("or_better", "or_worse", "by_amount", "cut_offs", "group_weights", "card_columns"),
    BallotRecord: ("abstained", "conflicts"),
    SettingsRecord: ("keep_weights", "prior"),
    CurveRecord: ("window",),
    MarginalRecord: ("window",),
    QualityRecord: ("n_deals", "typical_deal"),
}
"""Fields of version 3 that a file of that version need not have."""


def unset_fields(record: object, version: int, place: str = "") -> Iterator[str]:
    """The paths of the fields that a file left to their defaults, although its version has them."""
    if isinstance(record, Record):
        for name in type(record).model_fields:
            is_due = version >= _SINCE.get(type(record), {}).get(name, 2) and name not in _OPTIONAL.get(
                type(record), ()
            )
            if is_due and name not in record.model_fields_set:
                yield place + name
            yield from unset_fields(getattr(record, name), version, f"{place}{name}.")
    elif isinstance(record, list | tuple) and record and isinstance(record[0], Record):
        for index, each in enumerate(record):
            yield from unset_fields(each, version, f"{place}{index}.")
