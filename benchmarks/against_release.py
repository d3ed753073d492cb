"""Seconds here and in an earlier release, in one run: python -m benchmarks.against_release FOLDER CHECKOUT

CHECKOUT is a clone of this project at that release. Each tree is timed in a process of its own, through public names
alone. A figure is the median of five runs after one to warm up.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd


def seconds(task: Callable[[], object]) -> float:
    task()
    return statistics.median(timeit.repeat(task, number=1, repeat=5))


def measure(folder: Path) -> dict[str, float]:
    from sklearn.ensemble import RandomForestClassifier

    from mcda_core import ValueSorter, learn
    from mcda_core.files.reading import read_table
    from mcda_core.files.samples import SAMPLES

    table = pd.read_csv(folder / "universities_synthetic.csv").select_dtypes("number")
    labels, scores, times = table.pop("class").to_numpy(), table.to_numpy(float), {}
    for rows in (40, 350, 5000):
        # Beyond the table's own rows, they are drawn again and jittered.
        random = np.random.default_rng(0)
        drawn = (
            random.permutation(len(scores))[:rows] if rows <= len(scores) else random.integers(len(scores), size=rows)
        )
        X, y = scores[drawn], labels[drawn]
        if rows > len(scores):
            X = X + random.normal(0, 2, X.shape)
        times[f"ValueSorter().fit, {rows:,} × 6"] = seconds(partial(ValueSorter().fit, X, y))
        times[f"forest of 100 trees, {rows:,} × 6"] = seconds(partial(RandomForestClassifier(random_state=0).fit, X, y))
    for sample in SAMPLES[:3]:
        times[f"learn, {sample.key}"] = seconds(partial(learn, sample.open().problem))
    times["learn, german_credit"] = seconds(partial(learn, read_table(folder / "mixed" / "german_credit.csv").problem))
    cars = [SAMPLES[1].open().problem.take(np.arange(200 + 4 * session)) for session in range(10)]
    with ThreadPoolExecutor(len(cars)) as threads:
        times["learn, ten tables at once"] = seconds(lambda: list(threads.map(learn, cars)))
    return times


def in_tree(tree: Path, folder: Path) -> dict[str, float]:
    command, environment = [sys.executable, __file__, str(folder)], {**os.environ, "PYTHONPATH": str(tree)}
    return json.loads(subprocess.run(command, env=environment, check=True, capture_output=True).stdout)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("checkout", type=Path, nargs="?", help="without it, this tree's times are printed as JSON")
    given = parser.parse_args()
    if given.checkout is None:
        print(json.dumps(measure(given.folder)))
    else:
        trees = {"release": given.checkout.resolve(), "now": Path(__file__).resolve().parent.parent}
        frame = pd.DataFrame({name: in_tree(tree, given.folder) for name, tree in trees.items()})
        print(
            frame.assign(**{"times as fast": frame["release"] / frame["now"]}).to_string(float_format="{:.3f}".format)
        )
