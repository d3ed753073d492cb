"""How many examples the suggested order saves over a random one: python -m benchmarks.next_question [--automatic]

A simulated workshop assigns the alternatives of a table one by one, starting from none. After every third, a model
is learned and tested on other alternatives, which were never on offer. For 15, 21 and 30 examples in random order,
we find how many the suggested order needs for the same mean accuracy. The saving is the mean over the three, and
its 90% interval comes from resampling the workshops.

Models use the settings from which the automatic search starts; --automatic runs the whole search, far more slowly.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from mcda_core.engine.folds import can_be_fitted
from mcda_core.engine.procedure import learn_model
from mcda_core.engine.selection.candidates import Candidate
from mcda_core.files.samples import SAMPLES
from mcda_core.insight import next_questions
from mcda_core.problem import Criterion, Problem
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers

SIZES = np.arange(3, 31, 3)
BUDGETS = (15, 21, 30)
RANDOM_ORDERS = 2
_TEST_ROWS = 1000


@dataclass(frozen=True)
class Workshop:
    table: Problem
    """Without assignments."""
    answers: Floats
    test_scores: Floats
    test_classes: Integers


def synthetic(n_rows: int, n_voters: int, noise: float, generator: np.random.Generator) -> Workshop:
    """4 to 7 correlated criteria, curved value functions, and 3 to 5 uneven classes.

    Each voter sees the true value through normal noise, given in standard deviations of that value.
    """
    n, q, m = generator.integers(4, 8), generator.integers(3, 6), n_rows + _TEST_ROWS
    scores = 1 / (1 + np.exp(-1.3 * (generator.normal(size=(m, n)) + 0.5 * generator.normal(size=(m, 1)))))
    values = scores ** generator.lognormal(0, 0.6, n) @ generator.dirichlet(np.full(n, 2.0))
    cuts = np.quantile(values, generator.dirichlet(np.full(q, 8.0)).cumsum()[:-1])
    seen = values[:n_rows, None] + generator.normal(0, noise * values.std(), (n_rows, n_voters))
    criteria = tuple(Criterion(f"Criterion {index}") for index in range(n))
    table = Problem(tuple(map(str, range(n_rows))), criteria, scores[:n_rows], tuple("ABCDE"[:q]))
    answers = np.eye(q)[np.searchsorted(cuts, seen)].mean(axis=1)
    return Workshop(table, answers, scores[n_rows:], np.searchsorted(cuts, values[n_rows:]))


def cars(n_rows: int, generator: np.random.Generator) -> Workshop:
    """Real cars from the sample; the other cars that have a class are the test."""
    problem = _cars()
    drawn, rest = map(problem.take, np.split(generator.permutation(len(problem)), [n_rows]))
    table = drawn.with_assignment(np.arange(n_rows), 0)
    return Workshop(table, drawn.credibilities, rest.scores, rest.credibilities.argmax(axis=1))


@cache
def _cars() -> Problem:
    problem = next(sample for sample in SAMPLES if sample.key == "cars").open().problem
    return problem.take(problem.is_example & ~problem.has_gaps)


SCENARIOS: dict[str, Callable[[np.random.Generator], Workshop]] = {
    "40 synthetic, five voters": partial(synthetic, 40, 5, 0.25),
    "40 synthetic, one voter": partial(synthetic, 40, 1, 0.15),
    "200 synthetic, five voters": partial(synthetic, 200, 5, 0.25),
    "40 real cars": partial(cars, 40),
    "150 real cars": partial(cars, 150),
}


def suggested_order(workshop: Workshop) -> Integers:
    problem, order = workshop.table, []
    for _ in range(SIZES[-1]):
        order.append(row := next_questions(problem)[0].row)
        problem = problem.with_assignment(row, workshop.answers[row])
    return np.array(order)


def learning_curve(workshop: Workshop, order: Integers, automatic: bool) -> list[float]:
    curve = []
    for size in SIZES:
        examples = workshop.table.with_assignment(order[:size], workshop.answers[order[:size]]).examples
        assigned = examples.class_totals.argmax()
        if can_be_fitted(examples):
            settings = Settings() if automatic else Candidate.usual(Settings()).settings(Settings(), examples)
            assigned = learn_model(examples, settings).assign(workshop.test_scores)
        curve.append(float(np.mean(assigned == workshop.test_classes)))
    return curve


def saving(suggested: Floats, random: Floats) -> float:
    """From mean learning curves. A level that the suggested order has not reached by the end counts as 30 examples."""
    levels = np.interp(BUDGETS, SIZES, random)
    return float(1 - np.mean(np.interp(levels, np.maximum.accumulate(suggested), SIZES) / BUDGETS))


def simulate(name: str, n_workshops: int, automatic: bool) -> None:
    curves = []
    for seed in range(n_workshops):
        generator = np.random.default_rng(seed)
        workshop = SCENARIOS[name](generator)
        orders = [generator.permutation(len(workshop.table)) for _ in range(RANDOM_ORDERS)]
        random = np.mean([learning_curve(workshop, order, automatic) for order in orders], axis=0)
        curves.append([learning_curve(workshop, suggested_order(workshop), automatic), random])
    draws = np.random.default_rng(0).integers(n_workshops, size=(1000, n_workshops))
    low, high = np.quantile([saving(*means) for means in np.array(curves)[draws].mean(axis=1)], [0.05, 0.95])
    means = np.mean(curves, axis=0)
    print(f"{name}: saves {saving(*means):.0%} ({low:.0%} to {high:.0%})")
    print("  examples ", *(f"{size:5}" for size in SIZES))
    for label, curve in zip(("suggested", "random"), means, strict=True):
        print(f"  {label:9}", *(f"{accuracy:.3f}" for accuracy in curve), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workshops", type=int, default=100)
    parser.add_argument("--automatic", action="store_true")
    parser.add_argument("--only", default="", help="the scenarios whose names hold this text")
    arguments = parser.parse_args()
    for name in SCENARIOS:
        if arguments.only in name:
            simulate(name, arguments.workshops, arguments.automatic)


if __name__ == "__main__":
    main()
