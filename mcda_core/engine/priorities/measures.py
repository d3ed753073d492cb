"""What each goal of the priorities asks of a class, as a smooth cost to lower, with its gradient."""

import numpy as np

from mcda_core.engine.priorities.moves import Moves
from mcda_core.engine.priorities.outcome import Goal
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats

_NUDGE = 1e-3
"""For finite differences, as a share of the yardstick."""
_LEAST_INVOLVED = 0.2


class ClassCosts:
    """A cost for each class at any point of `moves`. `shares` weighs the examples, and is zero for those left out."""

    def __init__(self, moves: Moves, examples: Examples, goal: Goal) -> None:
        self._moves, self._given, self._goal = moves, examples.credibilities, goal
        self._softening = self._find_softening() if goal == "misses" else 1.0

    def at(self, x: Floats, shares: Floats) -> Floats:
        values = self._moves.values(x)
        if self._goal == "consistency":
            return -values @ consistency_slopes(self._given, shares)
        predicted = self._predicted(x, values)
        if self._goal == "credibility":
            return shares @ np.abs(self._given - predicted)
        return np.asarray((self._own_shares(shares) * (1 - predicted)).sum(axis=0))

    def gradients(self, x: Floats, shares: Floats) -> Floats:
        """q × the size of x."""
        moves = self._moves
        gradients = np.zeros((moves.size, self._given.shape[1]))
        if self._goal == "consistency":
            gradients[moves.curves] = moves.through_curves(-consistency_slopes(self._given, shares))
            return gradients.T
        # The rules have few inputs, so differences serve both of them at the price of q + 2 evaluations.
        values, nudge = moves.values(x), _NUDGE * moves.yardstick
        predicted = self._predicted(x, values)
        if self._goal == "credibility":
            by_credibility = shares[:, None] * np.sign(predicted - self._given) / nudge
        else:
            by_credibility = -self._own_shares(shares) / nudge
        gradients[moves.curves] = moves.through_curves(
            by_credibility * (self._predicted(x, values + nudge) - predicted)
        )
        for index in range(moves.cutoffs.start, moves.size):
            nudged = x + nudge * np.eye(1, moves.size, index)[0]
            gradients[index] = (by_credibility * (self._predicted(nudged, values) - predicted)).sum(axis=0)
        return gradients.T

    def _own_shares(self, shares: Floats) -> Floats:
        mass = self._given * shares[:, None]
        return np.asarray(mass / np.maximum(mass.sum(axis=0), np.finfo(float).tiny))

    def _predicted(self, x: Floats, values: Floats) -> Floats:
        softened = np.append(x[:-1], x[-1] + np.log(self._softening))
        return self._moves.rule(softened).credibilities(values)

    def _find_softening(self) -> float:
        """A nearly crisp rule has a slope at one or two examples only. Blur it until a fair share have a say."""
        origin, nudge = np.zeros(self._moves.size), _NUDGE * self._moves.yardstick
        values, rule = self._moves.values(origin), self._moves.start.rule
        softening = 1.0
        while softening > 1e-6:
            soft = rule.moved(origin[self._moves.cutoffs], softening)
            slopes = np.abs(soft.credibilities(values + nudge) - soft.credibilities(values)).sum(axis=1)
            if slopes.max() > 1e-4 and slopes.sum() ** 2 >= _LEAST_INVOLVED * len(values) * (slopes @ slopes):
                return softening
            softening /= 2
        return 1.0


def consistency_slopes(credibilities: Floats, shares: Floats) -> Floats:
    """m × q: the paper's O_s, as a mean over pairs, is the examples' values times column s."""
    mass = credibilities * shares[:, None]
    mass_below = np.cumsum(mass, axis=1) - mass
    below_less_above = 2 * mass_below + mass - mass.sum(axis=1, keepdims=True)
    return np.asarray(mass * below_less_above.sum(axis=0) - mass.sum(axis=0) * below_less_above)
