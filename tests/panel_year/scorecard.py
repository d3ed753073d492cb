"""A scorecard as plain Python values, and its weighted sum in exact fractions."""

from dataclasses import dataclass, field
from fractions import Fraction


@dataclass
class Card:
    """By column. One that is no criterion for a while keeps its entries, but does not count."""

    weights: dict[str, Fraction] = field(default_factory=dict)
    scales: dict[str, tuple] = field(default_factory=dict)
    """The lowest score, the highest, and whether they are assumed."""
    groups: dict[str, str] = field(default_factory=dict)
    group_weights: dict[str, Fraction] = field(default_factory=dict)
    cut_offs: dict[int, float] = field(default_factory=dict)
    """The stated ones, by class."""
    is_kept: bool = False

    def shares(self, criteria):
        """Empty if nothing has a weight. A group's is shared out by its members' weights, or else equally."""
        weights = {each: Fraction(self.weights.get(each, 0)) for each in criteria}
        for group, weight in self.group_weights.items():
            members = [each for each in criteria if self.groups.get(each) == group]
            within = {each: self.weights[each] for each in members if each in self.weights} or dict.fromkeys(members, 1)
            weights |= {each: Fraction(weight * part, sum(within.values()) or 1) for each, part in within.items()}
        total = sum(weights.values())
        return {each: weight / total for each, weight in weights.items()} if total else {}

    def settle(self, criteria, applicants):
        """What follows from a step: a weight needs a scale, a group needs members, and keeping needs weights."""
        groups = {self.groups.get(each) for each in criteria}
        self.group_weights = {name: weight for name, weight in self.group_weights.items() if name in groups}
        if not self.shares(criteria):
            self.is_kept = False
            return
        for column in criteria - {"safety", *self.scales}:
            self.assume_scale(column, applicants)

    def assume_scale(self, column, applicants):
        known = [score for each in applicants if (score := getattr(each, column)) is not None]
        self.scales[column] = (min(known), max(known), True)

    def forget_all_but(self, criteria):
        for entries in (self.weights, self.scales, self.groups):
            for column in entries.keys() - criteria:
                del entries[column]

    def ends(self, column):
        return (0, 4) if column == "safety" else self.scales[column][:2]


@dataclass(frozen=True)
class WeightedSum:
    """Σ weight · (score − worst end) ÷ (best end − worst end). A score beyond an end counts as that end."""

    shares: dict[str, Fraction]
    ends: dict[str, tuple]
    """The worst score and the best of each line that rises."""
    middles: dict[str, Fraction]
    """What a gap counts as."""

    def __call__(self, scores):
        total = 0
        for column, (worst, best) in self.ends.items():
            score = self.middles[column] if scores[column] is None else Fraction(scores[column])
            total += self.shares[column] * min(max((score - Fraction(worst)) / Fraction(best - worst), 0), 1)
        return float(total / sum(self.shares[column] for column in self.ends))
