"""The table that the studies start from, and the problems that they derive from it."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from mcda_core.engine.procedure import check_learnable
from mcda_core.errors import InputError
from mcda_core.files.reading import read_table
from mcda_core.files.samples import SAMPLES
from mcda_core.problem import Examples
from mcda_core.problem.credibilities import crisp, spread
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers, Mask

TRAINING_SHARE = 0.7
FEWEST_ROWS = 20


@dataclass(frozen=True, eq=False)
class Table:
    examples: Examples
    """Each is wholly in one class."""
    true_values: Floats | None = None
    true_weights: Floats | None = None
    notes: tuple[str, ...] = ()

    def split(self, random: np.random.Generator, share: float = 0) -> tuple[Examples, Examples, Mask]:
        """Training and test examples with `share` of credibility spread, and which rows train. Classes split alike."""
        classes = self.examples.credibilities.argmax(axis=1)
        trains = np.zeros(len(classes), dtype=bool)
        for each in np.unique(classes):
            rows = random.permutation(np.flatnonzero(classes == each))
            trains[rows[: round(TRAINING_SHARE * len(rows))]] = True
        valued = replace(self.examples, credibilities=spread(self.examples.credibilities, share))
        return valued.take(trains), valued.take(~trains), trains


def synthetic_universities() -> Table:
    """All 500 universities of the sample, with the classes that follow from the weights that made it.

    The sample itself leaves 150 of them unsorted.
    """
    from sample_data.make_samples import UNIVERSITY_WEIGHTS

    problem = next(sample for sample in SAMPLES if sample.key == "universities").open().problem
    rates = np.array([UNIVERSITY_WEIGHTS[name] for name in problem.criterion_names])
    q, spans = len(problem.classes), rates * np.ptp(problem.scores, axis=0)
    classes = (problem.scores @ rates).round(6).argsort(kind="stable").argsort() * q // len(problem)
    values = (problem.scores - problem.scores.min(axis=0)) @ rates / spans.sum()
    return Table(replace(problem, credibilities=crisp(classes, q)).examples, values, spans / spans.sum())


def supplied_table(path: Path) -> Table:
    reading = read_table(path)
    examples = reading.problem.examples
    if len(examples) < FEWEST_ROWS:
        raise InputError(f"The studies need at least {FEWEST_ROWS} rows with a class; {path.name} has {len(examples)}.")
    notes = list(reading.notes(path.name))
    if not examples.are_crisp:
        notes.append("Each valued example was put in its most credible class; of classes that tie, the worst.")
    classes = crisp(examples.credibilities.argmax(axis=1), len(reading.problem.classes))
    examples = replace(examples, credibilities=classes)
    check_learnable(examples, reading.problem.classes, Settings())
    return Table(examples, notes=tuple(notes))


def with_random_values(table: Table, rho: float, random: np.random.Generator, steps: int | None = None) -> Table:
    """The same scores, in classes of equal size under a random monotone value function.

    Each slope is the one before times 1 + δ, with δ uniform in [−ρ, ρ]. As in the paper it changes at every observed
    score, unless `steps` asks for so many equal intervals instead.
    """
    examples = table.examples
    columns = zip(examples.scores.T, examples.kinds, strict=True)
    shortfalls = np.array([random_shortfall(x if kind.sign > 0 else -x, rho, random, steps) for x, kind in columns])
    spans, total = shortfalls.max(axis=1), shortfalls.sum(axis=0)
    q = examples.credibilities.shape[1]
    relabelled = replace(examples, credibilities=crisp(_equal_classes(-total, q), q))
    return Table(relabelled, 1 - total / spans.sum(), spans / spans.sum())


def random_shortfall(scores: Floats, rho: float, random: np.random.Generator, steps: int | None) -> Floats:
    """How far each score's marginal value lies below that of the highest.

    At a large ρ the slopes shrink by dozens of orders of magnitude. Summed from the bottom, they would round away.
    """
    knots = np.unique(scores)
    if len(knots) == 1:
        return np.zeros(len(scores))
    if steps:
        knots = np.linspace(knots[0], knots[-1], steps + 1)
    widths = np.diff(knots)
    factors = np.append(random.uniform() / widths[0], 1 + random.uniform(-rho, rho, len(widths) - 1))
    rises = np.cumprod(factors) * widths
    return np.interp(scores, knots, np.append(np.cumsum(rises[::-1])[::-1], 0))


def _equal_classes(values: Floats, n_classes: int) -> Integers:
    """Equal values share a class."""
    return np.searchsorted(np.sort(values), values) * n_classes // len(values)
