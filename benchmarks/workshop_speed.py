"""Seconds for each of the workshop's answers: python -m benchmarks.workshop_speed [--large]

The table is the supplier sample (40 alternatives, 30 examples, 5 ballots) under two statements, or with --large
10,000 synthetic rows like it, of which 8,000 are examples. Each figure is the median of three runs, or a single run
if that takes over a second. Learning the model is not counted.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from mcda_core import insight
from mcda_core.files.samples import SAMPLES
from mcda_core.fit import Fit, learn
from mcda_core.problem import Ballot, Problem
from mcda_core.results import Results
from mcda_core.settings import Settings
from mcda_core.statements import AtLeastAsImportant, Shape

STATEMENTS = (AtLeastAsImportant("Safety rating", "Price"), Shape("Lead time", "concave"))
VARIANTS = {
    "automatic": Settings(),
    "linear": Settings("linear"),
    "piecewise": Settings("piecewise"),
    "spline": Settings("spline"),
    "general": Settings("general"),
    "P1": Settings(objective="consistency"),
}
LARGE_ROWS, LARGE_EXAMPLES = 10_000, 8000


def enlarged(problem: Problem) -> Problem:
    """Each criterion's scores drawn from the sample's, and five voters who follow its model with some noise."""
    generator, model = np.random.default_rng(0), learn(problem).model
    scores = np.column_stack([generator.choice(column, LARGE_ROWS) for column in problem.scores.T])
    ballots = []
    for ballot in problem.ballots:
        seen = np.clip(model.value(scores) + generator.normal(0, 0.04, LARGE_ROWS), 0, 1)
        votes = np.eye(len(problem.classes))[model.class_of(seen)]
        votes[LARGE_EXAMPLES:] = 0
        ballots.append(Ballot(ballot.participant, votes))
    table = Problem(tuple(map(str, range(LARGE_ROWS))), problem.criteria, scores, problem.classes)
    return insight.pool_ballots(table, ballots)


def questions(fit: Fit, problem: Problem) -> dict[str, Callable[[], object]]:
    results, prioritized = Results(fit, problem), fit.prioritize(problem.classes)
    worst, first = int(results.values.argmin()), problem.criterion_names[0]
    return {
        "Pool the ballots": lambda: insight.pool_ballots(problem),
        "Where the group splits": lambda: insight.group_view(problem),
        "Implied weights": lambda: insight.implied_weights(fit, problem),
        "Next question": lambda: insight.next_questions(problem, STATEMENTS),
        "Contradictions": lambda: insight.find_contradictions(problem),
        "Least plausible": lambda: insight.find_surprises(fit, problem),
        "Why this class": lambda: insight.explain(results, worst),
        "What would it take": lambda: insight.find_improvements(results, worst, problem.classes[-1]),
        "What if": lambda: insight.what_if(results, worst, {first: 40}),
        "Cost of statements": lambda: insight.statement_costs(fit),
        "Compare snapshots": lambda: insight.compare_fits(fit, prioritized, problem),
        "Resample": lambda: insight.resample(fit).class_shares(results),
        "Resample, with priorities": lambda: insight.resample(prioritized).class_shares(Results(prioritized, problem)),
    }


def seconds(answer: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        start = time.perf_counter()
        answer()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--variants", nargs="+", choices=list(VARIANTS), default=list(VARIANTS))
    arguments = parser.parse_args()
    problem = next(sample for sample in SAMPLES if sample.key == "suppliers").open().problem
    problem = enlarged(problem) if arguments.large else problem
    columns = {}
    for name in arguments.variants:
        fit = learn(problem, replace(VARIANTS[name], statements=STATEMENTS))
        columns[name] = {question: seconds(answer) for question, answer in questions(fit, problem).items()}
    print(pd.DataFrame(columns).to_string(float_format="{:.3f}".format))


if __name__ == "__main__":
    main()
