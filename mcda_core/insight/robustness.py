"""How much the model and its classes depend on the very examples that were given: a bootstrap."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.steps import decide
from mcda_core.engine.folds import FEWEST_EXAMPLES, can_be_fitted, sample_rows
from mcda_core.engine.model import Sorting, ValueModel
from mcda_core.engine.priorities import lean_like
from mcda_core.engine.procedure import one_thread, relearn
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.engine.validation.rounds import as_in_force
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.results import Results
from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.progress import Progress, silent

FIRM_SHARE = 0.8
BAND = (0.05, 0.95)
_MOST_ROWS = 10_000
_MOST_FAILURES_A_MODEL = 10


@dataclass(frozen=True, eq=False)
class ClassShares:
    """A share says how often resampled models choose a class. It is not the credibility that one model gives it."""

    shares: Floats
    """m × q."""
    agreement: Floats
    """m: the share that chooses the class of the model in force."""

    @property
    def firm(self) -> Mask:
        return self.agreement >= FIRM_SHARE - 1e-9


@dataclass(frozen=True, eq=False)
class Resampling:
    """The bands hold the middle 90% of the resampled models."""

    fit: Fit
    models: tuple[ValueModel, ...]
    n_examples: int
    """How many alternatives each resample drew. If fewer than the fit has, the bands are wider than they need be."""

    @property
    def weight_band(self) -> Floats:
        """2 × n: the lower ends, then the upper ends."""
        return np.quantile([model.weights for model in self.models], BAND, axis=0)

    def share_heaviest(self, criterion: int) -> float:
        """The share of the models in which no other criterion counts for more. Statements make ties common."""
        return float(np.mean([model.weights[criterion] >= model.weights.max() - 1e-4 for model in self.models]))

    def curve_band(self, criterion: int, scores: Floats) -> Floats:
        """2 × len(scores): the band around a marginal value function."""
        return np.quantile([model.marginal_value(criterion, scores) for model in self.models], BAND, axis=0)

    def class_shares(self, results: Results) -> ClassShares:
        """How often the models choose each class for each row."""
        return self._shares(results, results.assigned, lambda sorting: sorting.assigned)

    def decision_shares(self, decisions: Decisions) -> ClassShares:
        """How often the models lead to each decision for each row, under the same examples, rules and limits."""
        return self._shares(
            decisions.results, decisions.decided, lambda sorting: decide(decisions.problem, sorting).decided
        )

    def _shares(self, results: Results, own: Integers, classes_by: Callable[[Sorting], Integers]) -> ClassShares:
        if results.fit.mark != self.fit.mark:
            raise InputError("These results come from another model than the one resampled. Resample again.")
        rows, counts = np.arange(len(results.problem)), np.zeros(results.credibilities.shape)
        for model in self.models:
            counts[rows, classes_by(model.sort(results.problem.scores))] += 1
        shares = counts / len(self.models)
        return ClassShares(shares, shares[rows, own])


def resample(fit: Fit, n_models: int | None = None, progress: Progress = silent) -> Resampling:
    """Draw whole alternatives with replacement and learn again, under the same statements and priorities.

    Guessed directions, peaks, gaps and open settings are all found afresh from each draw, so the bands hold the doubt
    about those too. By default 100 models, or as few as 30 where each is costly.
    The fit's seed makes the answer repeatable.

    Parameters
    ----------
    fit : the model in question
    n_models : how many to learn
    progress : called with the share done and the present stage

    Returns
    -------
    The models, with bands for weights and curves, and `class_shares` for firm and borderline classes.
    """
    settings, examples = fit.settings, fit.problem.examples
    if examples.n_alternatives < FEWEST_EXAMPLES:
        needed = "alternatives" if examples.alternatives.repeat else "examples"
        raise InputError(
            f"Resampling needs at least {FEWEST_EXAMPLES} {needed}; found {examples.n_alternatives}. "
            "Until there are more, take every class as borderline."
        )
    if n_models is not None and n_models < 2:
        raise InputError(f"Resampling needs at least 2 models; found {n_models}.")
    # A weight depends on its criterion's range, so every model spans the same one.
    examples = as_in_force(examples).spanning_these().take(sample_rows(examples, _MOST_ROWS, settings.random_state))
    wanted, size = n_models or _affordable(len(examples), fit), examples.n_alternatives
    generator = np.random.default_rng(settings.random_state)
    models: list[ValueModel] = []
    failures = 0
    with one_thread():
        while len(models) < wanted:
            progress(len(models) / wanted, f"Learning from draw {len(models) + 1} of {wanted}")
            draws = np.bincount(generator.integers(size, size=size), minlength=size)[examples.alternatives.of_row]
            drawn = examples.take(draws > 0)
            drawn = replace(drawn, weights=drawn.weights * draws[draws > 0])
            try:
                model = relearn(drawn, settings) if can_be_fitted(drawn) else None
            except Unsolvable:
                model = None  # A statement needs a criterion that is constant in this draw.
            if model:
                models.append(lean_like(fit.adjustment, model, drawn) if fit.adjustment else model)
            elif (failures := failures + 1) > _MOST_FAILURES_A_MODEL * wanted:
                raise InputError(
                    "Too few random draws of these examples can be learned from. Add examples that differ."
                )
    return Resampling(fit, tuple(models), size)


def _affordable(n_examples: int, fit: Fit) -> int:
    """How many models to learn. It goes by a count of work, not a clock, so a slow machine gives the same answer."""
    work = (1 + n_examples / 1000) * (1 + (fit.learned.basis.size / 80) ** 2)
    work *= (3 if fit.adjustment else 1) * (6 if fit.settings.objective == "consistency" else 1)
    return int(np.clip(round(150 / work, -1), 30, 100))
