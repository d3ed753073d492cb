"""Moves a model in small steps in favour of the classes that matter most, until a guard stops it (Algorithm 1)."""

from collections.abc import Sequence

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import make_folds, sample_rows
from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities.direction import directions
from mcda_core.engine.priorities.measures import ClassCosts
from mcda_core.engine.priorities.moves import Moves
from mcda_core.engine.priorities.outcome import Adjustment, Performance, Priorities, Step, Stop
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats

MOST_STEPS = 100
ZETA = 0.25
"""How far Ω may rise above the starting model's."""
MOST_ROWS = 20_000

_HALVINGS = 5
_LEAST_GAIN = 1e-3
_FEWEST_TO_VALIDATE = 40


def adjust(model: ValueModel, examples: Examples, priorities: Priorities) -> Adjustment:
    """Move the model, in small steps, in favour of the classes that come first.

    Curves and cut-offs move together while examples held back as a check confirm it and the curves stay simple. After
    that the cut-offs go on alone, steered by all examples: so few numbers can hardly fit noise.
    """
    examples = examples.take(sample_rows(examples, MOST_ROWS, model.settings.random_state))
    run = _Run(model, examples, priorities)
    stop = run.go(with_curves=True)
    if priorities.goal != "consistency":
        stop = run.go(with_curves=False)
    return run.outcome(stop)


class _Run:
    def __init__(self, model: ValueModel, examples: Examples, priorities: Priorities) -> None:
        self._examples, self._priorities = examples, priorities
        self._moves = Moves(model, examples, priorities.goal)
        self._costs = ClassCosts(self._moves, examples, priorities.goal)
        self._everyone = examples.weights / examples.weights.sum()
        ranked = [index for index in priorities.order if examples.class_totals[index] > 0]
        # Neighbouring classes can both match their credibilities better, but one's fewer misses are the other's more.
        self._leaders = ranked[: (len(model.rule.classes) + 1) // 2 if priorities.goal == "credibility" else 1]
        self._stakes = self._stakes_of(ranked)
        self._path = [np.zeros(self._moves.size)]
        self._least_accuracy = self._accuracy(self._path[0]) - priorities.budget - 1e-12

    def go(self, with_curves: bool) -> Stop:
        steering, checking = self._split() if with_curves else (self._everyone, None)
        while len(self._path) <= MOST_STEPS:
            x = self._path[-1]
            following = self._next_point(x, steering, with_curves)
            if isinstance(following, str):
                return following
            if checking is not None and self._total_cost(following, checking) >= self._total_cost(x, checking):
                return "validation"
            self._path.append(following)
        return "step_limit"

    def outcome(self, stop: Stop) -> Adjustment:
        trace = [self._step(x) for x in self._path]
        # The steps follow a smoothed measure on part of the examples. What is reported must not be a loss.
        sign = -1 if self._priorities.goal == "consistency" else 1
        for first in self._leaders[:1]:
            while sign * (trace[-1].measure[first] - trace[0].measure[first]) > 0:
                trace.pop()
                stop = "no_direction"
        return Adjustment(self._priorities, self._moves.model(self._path[len(trace) - 1]), tuple(trace), stop)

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
            stakes = stakes * np.sqrt(self._examples.class_totals)
        return np.asarray(stakes / stakes.sum())

    def _split(self) -> tuple[Floats, Floats | None]:
        """Shares for the examples that steer, and for those held back as a check, if enough can be spared."""
        folds = make_folds(self._examples, self._moves.start.settings.random_state, n_folds=4)
        if len(self._examples) < _FEWEST_TO_VALIDATE or not folds:
            return self._everyone, None
        checking = np.where(np.isin(np.arange(len(self._examples)), folds[0].test), self._everyone, 0)
        return (self._everyone - checking) / (1 - checking.sum()), checking / checking.sum()

    def _predicted(self, x: Floats) -> Floats:
        rule = self._moves.rule(x) if x.any() else self._moves.start.rule
        return rule.credibilities(self._moves.values(x))

    def _accuracy(self, x: Floats) -> float:
        return metrics.accuracy(self._examples.credibilities, self._predicted(x), self._examples.weights)

    def _step(self, x: Floats) -> Step:
        performance = Performance.of(self._examples, self._predicted(x))
        measure = performance.misses if self._priorities.goal == "misses" else performance.card_pf
        if self._priorities.goal == "consistency":
            measure = tuple((-self._costs.at(x, self._everyone)).tolist())
        return Step(performance, measure, self._moves.complexity(x))
