"""What 50 statements add to the time of learning from 200 examples: python -m benchmarks.statements"""

from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from benchmarks.real_data import show
from benchmarks.speed import seconds
from benchmarks.synthetic import CLASSES, in_equal_classes
from mcda_core import AtLeastAsImportant, Better, Earns, Flat, Settings, Shape, WeightBound, learn
from mcda_core.problem import Criterion, Problem, with_group
from mcda_core.problem.credibilities import crisp
from mcda_core.statements import Statement


def table_and_statements(n_criteria: int, only_pairs: bool) -> tuple[Problem, list[Statement]]:
    """A synthetic table with noisy classes, and statements that are true of the value behind them."""
    random = np.random.default_rng(0)
    scores, weights = random.uniform(0, 100, (260, n_criteria)), np.sort(random.dirichlet(np.full(n_criteria, 3)))
    merit = np.minimum(scores, [80, *[100] * (n_criteria - 1)]) / [80, *[100] * (n_criteria - 1)] @ weights
    given = crisp(in_equal_classes(merit + random.normal(0, 0.04, 260), 3), 3) * (np.arange(260) < 200)[:, None]
    names = [f"Score {number}" for number in range(n_criteria)]
    problem = Problem(
        tuple(f"Row {row}" for row in range(260)), tuple(map(Criterion, names)), scores, CLASSES[3], given
    )
    problem, share = with_group(problem, "Lighter", names[:3]), weights[:3].sum()
    statements: list[Statement] = [
        Flat(names[0], 80),
        Earns(names[1], 50, 0.5),
        Shape(names[2], "concave"),
        WeightBound("Lighter", share - 0.01, share + 0.01),
        *(AtLeastAsImportant(heavier, lighter) for lighter, heavier in pairwise(names)),
    ]
    statements = [] if only_pairs else statements
    order = np.argsort(-merit)
    for place in random.choice(240, 50 - len(statements), replace=False):
        statements.append(Better(problem.names[order[place]], problem.names[order[place + 15]]))
    return problem, statements


def times() -> pd.DataFrame:
    rows = {}
    for objective in ("likelihood", "consistency"):
        for n_criteria, only_pairs in ((6, False), (6, True), (25, False)):
            problem, statements = table_and_statements(n_criteria, only_pairs)
            free, bound = (
                seconds(partial(learn, problem, Settings(objective=objective, statements=tuple(each))))
                for each in ((), statements)
            )
            rows[objective, n_criteria, "pairs" if only_pairs else "all kinds"] = {
                "none": free,
                "50": bound,
                "ratio": bound / free,
            }
    return pd.DataFrame(rows).T


if __name__ == "__main__":
    show("Seconds for learn, by the number of statements", times())
