"""The cheapest way to gain enough, taking at most one option from each list: a multiple-choice knapsack."""

from collections.abc import Sequence

import numpy as np

from mcda_core.support.arrays import Floats

_RESOLUTION = 4000

Choice = dict[int, int]
"""For each list that is used, the option taken."""


def cheapest_choice(costs: Sequence[Floats], gains: Sequence[Floats], needed: float) -> Choice | None:
    """The cheapest options that together gain `needed`, or None. Within a list, costs rise and gains never fall.

    Value functions need not be concave, so a greedy choice only bounds the cost. Dynamic programming then finds the
    best one, with each cost rounded up to a 4,000th of that bound.
    """

    def total(choice: Choice) -> float:
        return float(sum(costs[index][option] for index, option in choice.items()))

    singles = [{index: int(np.argmax(gain >= needed))} for index, gain in enumerate(gains) if (gain >= needed).any()]
    greedy = _greedy(costs, gains, needed)
    if greedy is None:
        return None
    bound = min([*singles, greedy], key=total)
    units = [np.ceil(np.minimum(cost / total(bound), 2) * _RESOLUTION).astype(int) for cost in costs]
    best = _by_table(units, gains, needed) or bound
    return best if total(best) < total(bound) * (1 - 1e-9) else bound


def _greedy(costs: Sequence[Floats], gains: Sequence[Floats], needed: float) -> Choice | None:
    """Exhaust the lists in order of gain for cost, and stop in the one that suffices."""
    useful = [index for index, gain in enumerate(gains) if len(gain) and gain[-1] > 0]
    choice = {}
    for index in sorted(useful, key=lambda each: costs[each][-1] / gains[each][-1]):
        choice[index] = int(np.argmax(gains[index] >= min(needed, gains[index][-1])))
        needed -= gains[index][choice[index]]
        if needed <= 0:
            return choice
    return None


def _by_table(units: Sequence[np.ndarray], gains: Sequence[Floats], needed: float) -> Choice | None:
    size = _RESOLUTION + len(units) + 1
    most_gain = np.zeros(size)
    taken = np.full((len(units), size), -1)
    for index, (prices, gain) in enumerate(zip(units, gains, strict=True)):
        without = most_gain.copy()
        for option in np.flatnonzero((prices < size) & (np.diff(gain, prepend=0) > 0)):
            price = prices[option]
            offer = without[: size - price] + gain[option]
            better = offer > most_gain[price:]
            most_gain[price:][better] = offer[better]
            taken[index, price:][better] = option
    if most_gain[-1] < needed:
        return None
    budget, choice = int(np.argmax(most_gain >= needed)), {}
    for index in reversed(range(len(units))):
        if (chosen := int(taken[index, budget])) >= 0:
            choice[index] = chosen
            budget -= units[index][chosen]
    return choice
