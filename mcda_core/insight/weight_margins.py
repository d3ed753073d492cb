"""How far one weight of a scorecard must move to change each decision.

When a criterion's share goes from w to t and the others keep their proportions, each value moves along a straight line
to that criterion's own score. So the share at which a row meets a cut-off is known exactly. Under a limit, rows also
trade places, and that is searched for step by step. The cut-offs stay where they are.
"""

from dataclasses import dataclass

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.decision.steps import decide
from mcda_core.engine.model import Sorting
from mcda_core.metrics import assigned_classes
from mcda_core.support.arrays import Floats, Integers, Mask

FIRM_MOVE = 0.05
"""A decision is firm if no weight changes it by moving less than this share of the total."""

_JUST_PAST = 1e-6
_FINEST_STEP, _MOST_WORK = 0.0025, 2e7
_COST_OF_A_STEP = 4000
"""In rows. A step costs this much even on a short table."""


@dataclass(frozen=True, eq=False)
class WeightMargins:
    """Row for row with the decisions."""

    decisions: Decisions
    criterion: Integers
    """The one whose weight needs to move least, or -1 if no weight can change the decision."""
    weight: Floats
    """The share at which the decision changes."""
    move: Floats
    """From the share that it has now: negative if downwards, and infinite if there is no such share."""
    becomes: Integers

    @property
    def firm(self) -> Mask:
        return np.asarray(np.abs(self.move) >= FIRM_MOVE - 1e-9)

    def sentence(self, row: int) -> str:
        problem = self.decisions.problem
        if self.criterion[row] < 0:
            return "No change of a single weight would alter this decision."
        name, becomes = problem.criteria[self.criterion[row]].name, problem.classes[self.becomes[row]]
        now, then = self.weight[row] - self.move[row], self.weight[row]
        if abs(self.move[row]) < 5e-4:
            return f"It would be {becomes} if {name} counted the least bit {'more' if then > now else 'less'}."
        digits = 0 if abs(self.move[row]) >= 0.02 else 1
        return f"It would be {becomes} if {name} counted {then:.{digits}%} instead of {now:.{digits}%}."


def weight_margins(decisions: Decisions) -> WeightMargins:
    """Find, for each decision, the least move of a single weight that changes it.

    Parameters
    ----------
    decisions : under a scorecard, with their knock-outs, overrides and limits

    Returns
    -------
    The criterion, its new share and the new class for each row, and which decisions are firm.
    """
    search = _Search(decisions)
    for index in range(len(decisions.problem.criteria)):
        search.along(index)
    moves = np.where(search.criterion < 0, np.inf, search.weight - search.weights[search.criterion])
    return WeightMargins(decisions, search.criterion, search.weight, moves, search.becomes)


class _Search:
    def __init__(self, decisions: Decisions) -> None:
        self._decisions, results = decisions, decisions.results
        self._model, count = results.fit.model, len(results.problem)
        self.weights = self._model.weights
        self.criterion, self.weight = np.full(count, -1), np.full(count, np.nan)
        self.becomes, self._least = decisions.decided.copy(), np.full(count, np.inf)

    def along(self, index: int) -> None:
        """Try every share of this criterion's weight."""
        results, own = self._decisions.results, self.weights[index]
        scores, marginal = results.scores[:, index], self._model.basis.marginals[index]
        if own > 1 - 1e-9 or not marginal.curve_straight.any():
            return
        if own > 1e-9:
            alone = self._model.marginal_value(index, scores) / own
        else:
            alone = marginal.value(scores, marginal.curve_straight)
        slopes = (alone - results.values) / (1 - own)

        def try_shares(shares: Floats) -> None:
            values = results.values + (np.nan_to_num(shares, nan=own) - own) * slopes
            credibilities = self._model.rule.credibilities(values.clip(0, 1))
            decided = decide(results.problem, Sorting(values, credibilities, assigned_classes(credibilities))).decided
            is_nearer = (decided != self._decisions.decided) & (np.abs(shares - own) < self._least)
            self._least[is_nearer], self.weight[is_nearer] = np.abs(shares - own)[is_nearer], shares[is_nearer]
            self.criterion[is_nearer], self.becomes[is_nearer] = index, decided[is_nearer]

        if results.problem.limits:
            work = (len(scores) + _COST_OF_A_STEP) * len(self.weights)
            for share in np.linspace(0, 1, int(np.clip(_MOST_WORK / work, 20, 1 / _FINEST_STEP)) + 1):
                try_shares(np.full(len(scores), share))
            for share in {max(own - FIRM_MOVE + _JUST_PAST, 0), min(own + FIRM_MOVE - _JUST_PAST, 1)}:
                try_shares(np.full(len(scores), share))
            return
        # With no limit, a decision depends on its own row alone, so each row can be tried at a share of its own.
        for start in self._model.thresholds[np.isfinite(self._model.thresholds)]:
            with np.errstate(all="ignore"):
                meets = own + (start - results.values) / slopes
            for shares in (meets - _JUST_PAST, meets + _JUST_PAST):
                is_possible = (shares >= -2 * _JUST_PAST) & (shares <= 1 + 2 * _JUST_PAST)
                try_shares(np.where(is_possible, shares.clip(0, 1), np.nan))
