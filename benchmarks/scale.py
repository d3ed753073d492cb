"""Seconds and peak memory on large synthetic tables: python -m benchmarks.scale

Each case runs three times in a process of its own. Times are medians, and the peak includes Python and the table.
Linux and macOS only.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from sklearn.base import clone

from benchmarks.real_data import show
from mcda_core import ValueSorter

FIXED = {
    "likelihood": ValueSorter("piecewise", segments=4, c1=1e-6, c2=1e-7),
    "consistency": ValueSorter("piecewise", "consistency", segments=4, c1=0.1, c2=0.01),
}
CASES = [
    *((f"{name}, fixed", model, rows, 6, 5) for name, model in FIXED.items() for rows in (100_000, 1_000_000)),
    *((f"{name}, piecewise", ValueSorter("piecewise", name), 1_000_000, 6, 5) for name in FIXED),
    ("automatic", ValueSorter(), 100_000, 6, 5),
    ("general", ValueSorter("general"), 100_000, 6, 5),
    ("automatic", ValueSorter(), 5000, 50, 20),
    ("automatic, P1", ValueSorter(objective="consistency"), 5000, 50, 20),
]


def measure(title: str, model: ValueSorter, m: int, n: int, q: int) -> dict[str, object]:
    generator = np.random.default_rng(0)
    scores = generator.random((m, n))
    merit = scores ** generator.uniform(0.4, 2.5, n) @ generator.dirichlet(np.full(n, 3))
    merit += generator.normal(0, 0.1 * merit.std(), m)
    labels = np.searchsorted(np.quantile(merit, np.arange(1, q) / q), merit)
    times = []
    for _ in range(3):
        started = time.perf_counter()
        fitted = clone(model).fit(scores, labels)
        between = time.perf_counter()
        assigned = fitted.predict(scores)
        times.append((between - started, time.perf_counter() - between))
        del fitted  # So that the peak is that of one model.
    fit_seconds, assign_seconds = np.median(times, axis=0)
    return {
        "case": f"{m:,} × {n}, {q} classes, {title}",
        "fit": fit_seconds,
        "assign": assign_seconds,
        "peak GB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6),
        "accuracy on these rows": np.mean(assigned == labels),
    }


if __name__ == "__main__":
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        results = [pool.submit(measure, *case).result() for case in CASES]
    show("Seconds", pd.DataFrame(results).set_index("case"))
