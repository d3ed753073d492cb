"""The methods in a comparison: our own variants and the rivals, behind one way of learning."""

from dataclasses import dataclass, replace

from mcda_core.baselines.boosting import BoostedModel, fit_boosting
from mcda_core.baselines.rivals import RIVALS, TIME_LIMIT, Rival, choose_for_rival, fit_rival, with_peaks_found
from mcda_core.baselines.threshold_model import ThresholdModel
from mcda_core.engine.model import ValueModel
from mcda_core.engine.procedure import learn_model
from mcda_core.engine.scorecard import check_scorecard, scorecard_model
from mcda_core.problem import Examples
from mcda_core.settings import MarginalType, Objective, Settings
from mcda_core.support.progress import Progress, silent

Model = ValueModel | ThresholdModel | BoostedModel

CURVES: dict[MarginalType, str] = {
    "linear": "Straight",
    "piecewise": "Piecewise",
    "spline": "Smooth spline",
    "general": "Free-form",
}
OBJECTIVES: tuple[Objective, ...] = ("likelihood", "consistency")


@dataclass(frozen=True)
class Variant:
    """One of our own ways to learn, which a user can adopt."""

    name: str
    settings: Settings

    def learn(self, examples: Examples, progress: Progress = silent) -> ValueModel:
        return learn_model(examples, self.settings, progress)


@dataclass(frozen=True)
class RivalMethod:
    rival: Rival
    seed: int = 0
    seconds: float = TIME_LIMIT
    """For each integer program."""

    @property
    def name(self) -> str:
        return RIVALS[self.rival]

    def learn(self, examples: Examples, progress: Progress = silent) -> ThresholdModel:
        examples = with_peaks_found(examples)
        choice = choose_for_rival(self.rival, examples, self.seed, progress)
        return fit_rival(self.rival, examples, choice, self.seconds)


@dataclass(frozen=True)
class Yardstick:
    """Not additive, and so no candidate: it shows what a model that people can read costs on this table."""

    seed: int = 0
    name: str = "Gradient boosting"

    def learn(self, examples: Examples, progress: Progress = silent) -> BoostedModel:
        return fit_boosting(examples, self.seed)


@dataclass(frozen=True)
class OwnScorecard:
    """The stated weights and cut-offs as they stand. Examples place only those cut-offs that nobody stated."""

    name: str = "Your scorecard"

    def learn(self, examples: Examples, progress: Progress = silent) -> ValueModel:
        settings = Settings(keep_weights=True)
        check_scorecard(examples, settings)
        return scorecard_model(examples, settings)


Method = Variant | RivalMethod | Yardstick | OwnScorecard


def variants(present: Settings) -> list[Variant]:
    """The default, each type under each objective, and the present settings if they are none of these.

    All keep the present statements and seed.
    """
    default = automatic(present)
    found = [Variant("Automatic", default)]
    for objective in OBJECTIVES:
        for marginal, curves in CURVES.items():
            settings = replace(default, marginal=marginal, objective=objective)
            found.append(Variant(f"{curves}, {objective}", settings))
    if comparable(present) not in [variant.settings for variant in found]:
        found.insert(0, Variant("Your own settings", comparable(present)))
    return found


def automatic(present: Settings) -> Settings:
    return Settings(statements=present.statements, random_state=present.random_state)


def comparable(settings: Settings) -> Settings:
    """All solvers reach the same model, so a comparison takes the quickest."""
    return replace(settings, solver="auto")
