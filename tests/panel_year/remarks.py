"""Statements as plain values, and whether a model obeys each, judged only by the values that it gives to scores."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from tests.panel_year.reference import Panel

TOLERANCE = 1e-5


@dataclass(frozen=True)
class Remark:
    kind: str
    """The name of the product's class."""
    subjects: tuple[str, ...] = ()
    """Columns and groups."""
    details: tuple = ()
    applicants: tuple[int, ...] = ()
    """By key, the better one first."""

    def fits(self, panel):
        return all(map(panel.members, self.subjects)) and None not in map(panel.row_of, self.applicants)


def rising_stretch(panel, column, worst, best):
    """What the flat stretches leave of a curve between these scores. None if they leave nothing."""
    sign = 1 if best > worst else -1
    flats = [each.details for each in panel.remarks if (each.kind, each.subjects) == ("Flat", (column,))]
    foot = max([sign * worst, *(sign * score for score, side in flats if side == "worse")])
    top = min([sign * best, *(sign * score for score, side in flats if side == "better")])
    return (sign * Fraction(foot), sign * Fraction(top)) if foot < top else None


@dataclass(frozen=True)
class Probe:
    """Tries a model on made-up applicants."""

    panel: Panel
    value: Callable
    """From scores by column to a value."""
    ends: dict[str, tuple]
    """Each criterion's worst score and its best."""

    def earned(self, column, score):
        worst = {each: ends[0] for each, ends in self.ends.items()}
        return self.value(worst | {column: score}) - self.value(worst)

    def weight(self, name):
        return sum(self.earned(each, self.ends[each][1]) for each in self.panel.members(name))

    def slack(self, remark):
        """How far the model is from breaking the remark. Below 0 if it does."""
        match remark.kind, *remark.subjects, *remark.details:
            case "WeightBound", name, at_least, at_most:
                return min(self.weight(name) - at_least, at_most - self.weight(name))
            case "AtLeastAsImportant", name, other:
                return self.weight(name) - self.weight(other)
            case "Flat", column, score, side:
                return -abs(self.earned(column, score) - (self.weight(column) if side == "better" else 0))
            case "Earns", column, score, share:
                return -abs(self.earned(column, score) - share * self.weight(column))
            case "Shape", column, shape:
                return min(bend if shape == "convex" else -bend for bend in self.bends(column))
        better, worse = (vars(self.panel.applicants[self.panel.row_of(key)]) for key in remark.applicants)
        return self.value(better) - self.value(worse)

    def holds(self, remark):
        return self.slack(remark) > (0 if remark.applicants else -TOLERANCE)

    def bends(self, column):
        if (stretch := rising_stretch(self.panel, column, *self.ends[column])) is None:
            return [0]
        foot, top = stretch
        heights = [self.earned(column, foot + (top - foot) * step / 12) for step in range(13)]
        rises = [after - before for before, after in pairwise(heights)]
        return [after - before for before, after in pairwise(rises)]
