"""The layout of a project file, version 1, as docs/project-file.md describes it.

Files outlive the code, so nothing here is imported from the engine: its classes may change, and this may not. A change
to the layout is a new version, with a step that upgrades the older one.
"""

from typing import Annotated, Final, Literal

from pydantic import AllowInfNan, BaseModel, ConfigDict, Field, Strict

FORMAT: Final = "credisort-project"
VERSION: Final = 1

ROUNDING = 1e-4
"""Far looser than any solver's tolerance: a project that Credisort saved must never be refused."""

Position = Annotated[int, Field(ge=0, lt=2**31)]
Share = Annotated[float, Field(ge=-ROUNDING, le=1 + ROUNDING)]
Measure = Annotated[float, Strict(False), AllowInfNan(True)]
"""A figure that is only reported. It may be "Infinity" or "NaN", which must not stop a project from being saved."""


class Record(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)


class Header(BaseModel):
    """What every version begins with."""

    format: Literal["credisort-project"]
    version: Annotated[int, Strict(), Field(ge=1)]


class CriterionRecord(Record):
    name: str
    direction: Literal["max", "min"]
    unit: str
    levels: list[str]
    suggested: bool
    changeable: bool


class VotesRecord(Record):
    """Only the rows that have an assignment."""

    rows: list[Position]
    credibilities: list[list[float]]


class BallotRecord(Record):
    participant: str
    weight: float
    votes: VotesRecord


class TableRecord(Record):
    criteria: list[CriterionRecord]
    classes: list[str]
    missing: Literal["median", "worst", "skip"]
    names: list[str]
    scores: list[list[float | None]]
    examples: VotesRecord
    weights: list[float]
    excluded: list[Position]
    ballots: list[BallotRecord]


class BoundRecord(Record):
    kind: Literal["weight_bound"]
    criterion: str
    at_least: float
    at_most: float


class ComparisonRecord(Record):
    kind: Literal["at_least_as_important"]
    criterion: str
    other: str


class ShapeRecord(Record):
    kind: Literal["shape"]
    criterion: str
    shape: Literal["concave", "convex"]


StatementRecord = Annotated[BoundRecord | ComparisonRecord | ShapeRecord, Field(discriminator="kind")]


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


class MarginalRecord(Record):
    worst: float
    best: float
    knots: list[float]
    degree: Literal[1, 3]
    by_rank: bool
    coefficients: list[Share]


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


class ModelRecord(Record):
    marginals: list[MarginalRecord]
    rule: Annotated[CalibratedRecord | GammaRecord, Field(discriminator="kind")]
    settings: SettingsRecord
    objective: Measure
    notes: list[str]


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


class StepRecord(Record):
    accuracy: Share
    misses: list[Share]
    card_pf: list[Share]
    ord_pf: list[Share]
    measure: list[Measure]
    complexity: Measure


class PrioritiesRecord(Record):
    order: Annotated[list[Position], Field(min_length=1)]
    goal: Literal["misses", "credibility", "consistency"]
    budget: float
    model: ModelRecord
    trace: Annotated[list[StepRecord], Field(min_length=1)]
    stop: Literal["no_direction", "no_gain", "budget", "complexity", "validation", "step_limit"]


class FitRecord(Record):
    table: TableRecord
    settings: SettingsRecord
    model: ModelRecord
    quality: QualityRecord | None
    priorities: PrioritiesRecord | None


class SnapshotRecord(Record):
    name: str
    fit: FitRecord


class ProjectRecord(Record):
    format: Literal["credisort-project"]
    version: Literal[1]
    name: str
    notes: list[str]
    table: TableRecord
    settings: SettingsRecord
    fit: FitRecord | None
    snapshots: list[SnapshotRecord]
