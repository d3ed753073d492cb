"""Seconds for fits on the benchmark tables: python -m benchmarks.speed FOLDER

Each figure is the median of five runs after one to warm up; P1′ as printed runs once. pyDecision is timed too if it
is installed.
"""

import statistics
import timeit
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import REAL_SETS, UNIVERSITIES, Table, load, parser, show
from mcda_core import Settings, ValueSorter
from mcda_core.engine.marginals import place_basis
from mcda_core.engine.marginals.design import dense_matrix
from mcda_core.engine.objectives.penalty import complexity_matrix
from mcda_core.engine.priorities import GOALS


def seconds(task: Callable[[], object]) -> float:
    task()
    return statistics.median(timeit.repeat(task, number=1, repeat=5))


def fit_seconds(model: ValueSorter, train: Table) -> float:
    return seconds(partial(model.fit, train.scores, train.credibilities))


def p1_solvers(train: Table) -> pd.DataFrame:
    rows = {}
    for solver in ("auto", "admm", "cvxpy"):
        model = ValueSorter("piecewise", "consistency", solver=solver, segments=4, c1=0.1, c2=0.01)
        rows[solver] = {"ms": 1000 * fit_seconds(model, train), "optimum": f"{model.objective_:.8f}"}
    started = timeit.default_timer()
    optimum = p1_as_printed(train, model.settings_)
    rows["P1′ as printed"] = {"ms": 1000 * (timeit.default_timer() - started), "optimum": f"{optimum:.8f}"}
    table = pd.DataFrame(rows.values(), index=list(rows))
    return table.assign(**{"times as long": table["ms"] / table["ms"]["auto"]})


def p1_as_printed(train: Table, settings: Settings) -> float:
    """A τ and two dense rows for every pair. `solver="cvxpy"` is leaner: it skips pairs that cannot share a class."""
    import cvxpy as cp

    given, examples = train.credibilities, train.examples
    basis = place_basis(examples, settings)
    matrix, (first, second) = dense_matrix(basis, train.scores), np.triu_indices(len(given), k=1)
    differences = matrix[first] - matrix[second]
    better, same = given @ np.tri(given.shape[1], k=-1) @ given.T, given @ given.T
    theta, tau = cp.Variable(basis.size, nonneg=True), cp.Variable(len(first))
    xi = (better.T - better)[first, second] @ differences @ theta + same[first, second] @ tau
    omega = cp.quad_form(theta, cp.psd_wrap(complexity_matrix(basis, settings.c1, settings.c2)))
    rules = [differences @ theta <= tau, -differences @ theta <= tau, cp.sum(theta) == 1]
    return cp.Problem(cp.Minimize(xi + len(first) * omega), rules).solve(cp.CLARABEL) / len(first)


def interactive(train: Table) -> pd.Series:
    models = {
        "automatic": ValueSorter(),
        "automatic, P1": ValueSorter(objective="consistency"),
        "general, constants chosen": ValueSorter("general"),
        "general, constants fixed": ValueSorter("general", c1=1e-4, c2=1e-3, sharpen=False),
        "general, constants fixed, P1": ValueSorter("general", "consistency", c1=0.1, c2=0.1),
    }
    times = {name: fit_seconds(model, train) for name, model in models.items()}
    for name in ("automatic", "general, constants fixed"):
        drops = [partial(models[name].prioritize, [2, 4, 0, 1, 3], goal) for goal in GOALS]
        times[f"slowest priority goal: {name}"] = max(map(seconds, drops))
    return pd.Series(times)


def against_peer(folder: Path) -> pd.DataFrame:
    rows = {}
    for name in REAL_SETS:
        train, _ = next(load(folder, name).splits(1))
        rows[name] = {"Credisort": fit_seconds(ValueSorter("piecewise", segments=4, c1=1e-4, c2=1e-5), train)}
        if find_spec("pyDecision"):
            rows[name]["pyDecision UTADIS I"] = seconds(partial(_peer_fit, train))
    return 1000 * pd.DataFrame(rows)


def _peer_fit(train: Table) -> None:
    from pyDecision.algorithm import utadis_i_method

    # Its class 1 is the best, it counts the ends of a scale among its points, and it changes the arrays it is given.
    classes = train.labels.max() + 1 - train.labels
    utadis_i_method(train.scores.copy(), classes, ["max"] * train.scores.shape[1], ai=5, verbose=False)


if __name__ == "__main__":
    folder = parser(__doc__).parse_args().folder
    crisp_rows, _ = next(load(folder, UNIVERSITIES).splits(1))
    kinds = {"crisp": crisp_rows, "80/20": crisp_rows.with_spread(0.2)}
    show("P1 at 350 × 6, piecewise", pd.concat({kind: p1_solvers(train) for kind, train in kinds.items()}))
    show("Seconds at 350 × 6", pd.DataFrame({kind: interactive(train) for kind, train in kinds.items()}))
    show("One fit with fixed constants, ms", against_peer(folder))
