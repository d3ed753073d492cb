"""Moves a model in small steps in favour of the classes that matter most, until a guard stops it (Algorithm 1)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import can_be_fitted, make_folds, sample_rows
from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities.direction import directions
from mcda_core.engine.priorities.measures import ClassCosts
from mcda_core.engine.priorities.moves import Moves
from mcda_core.engine.priorities.outcome import Adjustment, Performance, Priorities, Step, Stop
from mcda_core.engine.validation import Round
from mcda_core.engine.validation.rounds import tested_alternatives
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats

MOST_STEPS = 100
ZETA = 0.25
"""How far Ω may rise above the starting model's."""
MOST_ROWS = 20_000

_SAFETY = 0.5
"""Standard errors added to the held-out loss. Going as far as a noisy figure allows would overspend on average."""
_OVERDRAFT = 1.15
"""The accuracy that may be lost on the examples that steer, as a multiple of the budget, if held-out ones check it."""
_STAKE_OF_ANY_CLASS = 0.22
"""Added to every class's stake, which is otherwise 1 for the first class and less for the others.

Without it, misses would be traded among the lesser classes, which costs accuracy that the first could use.
"""
_EXTENTS = 20
_HALVINGS = 5
_LEAST_GAIN = 1e-3
_FEWEST_TO_VALIDATE = 40


def check_adjustable(model: ValueModel, examples: Examples) -> None:
    """Raise an `InputError` if priorities have nothing to steer by, or nothing that they may move."""
    if not can_be_fitted(examples):
        raise InputError("Priorities need examples of two classes or more. Assign some, or move the cut-offs yourself.")
    if model.settings.keep_weights:
        raise InputError(
            "Priorities would change the weights, which are kept as stated. Let the examples move them, or move the "
            "cut-offs yourself."
        )


def adjust(
    model: ValueModel, examples: Examples, priorities: Priorities, rounds: Sequence[Round[ValueModel]] = ()
) -> Adjustment:
    """Move the model, in small steps, in favour of the classes that come first.

    The examples steer the steps, so they understate what the steps cost. Each of the `rounds` therefore makes the same
    journey without the examples that it tests, and all go only as far along as keeps the loss on those within the
    budget. With no rounds, the budget binds the examples themselves.
    """
    run = _Adjuster(model, examples, priorities, checked=bool(rounds))
    if not rounds:
        return run.outcome(1.0)
    runs = [_Adjuster(each.model, each.training, priorities.among(each.order.tolist())) for each in rounds]
    given = np.vstack([each.tested.credibilities for each in rounds])

    def predicted(extent: float) -> Floats:
        return np.vstack([each.predictions(own.model_at(extent)) for each, own in zip(rounds, runs, strict=True)])

    start, tested = predicted(0.0), tested_alternatives(rounds)
    before, hits = Performance.of(given, start, tested.row_weights), metrics.hits(given, start).astype(float)
    for extent in np.linspace(1, 0, _EXTENTS + 1).tolist():
        after = predicted(extent)
        losses = tested.means(hits - metrics.hits(given, after))
        if losses.mean() + _SAFETY * np.linalg.norm(losses) / len(losses) <= priorities.budget + 1e-12:
            break
    outcome = run.outcome(extent)
    measured = before, Performance.of(given, after, tested.row_weights) if outcome.changed else before
    return replace(outcome, measured=measured, held_out=True)


def lean_like(adjustment: Adjustment, model: ValueModel, examples: Examples) -> ValueModel:
    """Adjust another model to the same priorities, going the same share of its own path as `adjustment` went."""
    return _Adjuster(model, examples, adjustment.priorities, adjustment.held_out).model_at(adjustment.extent)


class _Adjuster:
    """Finds one model's whole path of steps towards the priorities. An `extent` is a share of that path.

    Curves and cut-offs move together while examples held back as a check confirm it and the curves stay simple. After
    that the cut-offs go on alone, steered by all examples: so few numbers can hardly fit noise.
    """

    def __init__(self, model: ValueModel, examples: Examples, priorities: Priorities, checked: bool = True) -> None:
        examples = examples.take(sample_rows(examples, MOST_ROWS, model.settings.random_state))
        self._examples, self._priorities = examples, priorities
        self._moves = Moves(model, examples, priorities.goal)
        self._costs = ClassCosts(self._moves, examples, priorities.goal)
        self._all_shares = examples.shared_weights / examples.shared_weights.sum()
        ranked = [index for index in priorities.order if examples.class_totals[index] > 0]
        # Neighbouring classes can both match their credibilities better, but one's fewer misses are the other's more.
        self._leaders = ranked[: (len(model.rule.classes) + 1) // 2 if priorities.goal == "credibility" else 1]
        self._stakes = self._stakes_of(ranked)
        self._path = [np.zeros(self._moves.size)]
        self._least_accuracy = (
            self._accuracy(self._path[0]) - (_OVERDRAFT if checked else 1) * priorities.budget - 1e-12
        )
        self._stop = self._take_steps(with_curves=True)
        if priorities.goal != "consistency":
            self._stop = self._take_steps(with_curves=False)
        self._take_back_losses()

    def _take_steps(self, with_curves: bool) -> Stop:
        steering, checking = self._split() if with_curves else (self._all_shares, None)
        while len(self._path) <= MOST_STEPS:
            x = self._path[-1]
            following = self._next_point(x, steering, with_curves)
            if isinstance(following, str):
                return following
            if checking is not None and self._total_cost(following, checking) >= self._total_cost(x, checking):
                return "validation"
            self._path.append(following)
        return "step_limit"

    def model_at(self, extent: float) -> ValueModel:
        return self._moves.model(self._path_to(extent)[-1])

    def outcome(self, extent: float) -> Adjustment:
        path = self._path_to(extent)
        stop = self._stop if extent == 1 or len(self._path) == 1 else "budget"
        measured = self._performance(path[0]), self._performance(path[-1])
        trace = tuple(map(self._step, path))
        return Adjustment(self._priorities, self._moves.model(path[-1]), trace, stop, measured, extent=extent)

    def _path_to(self, extent: float) -> list[Floats]:
        """The points along this share of the path, which may end within a step."""
        whole, rest = divmod(extent * (len(self._path) - 1), 1)
        path = self._path[: int(whole) + 1]
        if rest > 1e-9 and len(path) < len(self._path):
            following = self._path[len(path)]
            path.append(path[-1] + rest * (following - path[-1]))
        return path

    def _take_back_losses(self) -> None:
        """Drop the last steps for as long as they leave the first class worse off than at the start.

        The steps follow a smoothed measure on some examples, so that can happen when all of them are counted.
        """
        if not self._leaders:
            return
        first, start = self._leaders[0], self._step(self._path[0]).measure
        worsening = -1 if self._priorities.goal == "consistency" else 1
        while worsening * (self._step(self._path[-1]).measure[first] - start[first]) > 0:
            self._path.pop()
            self._stop = "no_direction"

    def _next_point(self, x: Floats, shares: Floats, with_curves: bool) -> Floats | Stop:
        """The longest of a few steps that gains and passes the guards (the paper's P4), or else the reason for none."""
        costs, gradients = self._costs.at(x, shares), self._costs.gradients(x, shares)
        obstacle: Stop = "no_direction"
        for step, protected in directions(self._moves, x, gradients, self._stakes, self._leaders, with_curves):
            obstacle = "no_gain"
            for halvings in range(_HALVINGS):
                trial = x + step / 2**halvings
                gains = costs - self._costs.at(trial, shares)
                least = _LEAST_GAIN * (self._stakes @ np.abs(costs)) / 2**halvings
                if gains[list(protected)].min() <= 0 or self._stakes @ gains <= least:
                    continue
                if self._moves.complexity(trial) > 1 + ZETA:
                    obstacle = "complexity"
                elif self._accuracy(trial) < self._least_accuracy:
                    obstacle = "budget"
                else:
                    return trial
            if obstacle != "no_gain":
                break
        return obstacle

    def _total_cost(self, x: Floats, shares: Floats) -> float:
        return float(self._stakes @ self._costs.at(x, shares))

    def _stakes_of(self, ranked: Sequence[int]) -> Floats:
        ranks = np.full(len(self._examples.class_totals), len(ranked))
        ranks[list(ranked)] = np.arange(len(ranked))
        stakes = 1 / (1 + ranks) ** 2.0
        if self._priorities.goal == "misses":
            # Halfway between counting classes and counting examples: a rare class that comes last cannot take over,
            # and one that comes first is not drowned out.
            stakes = (stakes + _STAKE_OF_ANY_CLASS) * np.sqrt(self._examples.class_totals)
        return np.asarray(stakes / stakes.sum())

    def _split(self) -> tuple[Floats, Floats | None]:
        """Shares for the examples that steer, and for those held back as a check, if enough can be spared."""
        folds = make_folds(self._examples, self._moves.start.settings.random_state, n_folds=4)
        if self._examples.n_alternatives < _FEWEST_TO_VALIDATE or not folds:
            return self._all_shares, None
        checking = np.where(np.isin(np.arange(len(self._examples)), folds[0].test), self._all_shares, 0)
        return (self._all_shares - checking) / (1 - checking.sum()), checking / checking.sum()

    def _predicted(self, x: Floats) -> Floats:
        rule = self._moves.rule(x) if x.any() else self._moves.start.rule
        return rule.credibilities(self._moves.values(x))

    def _accuracy(self, x: Floats) -> float:
        return metrics.accuracy(
            self._examples.credibilities, self._predicted(x), self._examples.alternatives.row_weights
        )

    def _performance(self, x: Floats) -> Performance:
        return Performance.of(self._examples.credibilities, self._predicted(x), self._examples.alternatives.row_weights)

    def _step(self, x: Floats) -> Step:
        performance = replace(self._performance(x), confusion=())
        measure = performance.misses if self._priorities.goal == "misses" else performance.card_pf
        if self._priorities.goal == "consistency":
            measure = tuple((-self._costs.at(x, self._all_shares)).tolist())
        return Step(performance, measure, self._moves.complexity(x))
