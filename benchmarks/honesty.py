"""Whether the figures that Credisort shows come true: python -m benchmarks.honesty FOLDER

With --panels, only the part on several rows for one alternative, which needs no FOLDER.
"""

import argparse
from collections.abc import Iterable
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import REAL_SETS, Table, load, show
from benchmarks.synthetic import NEARLY_EQUAL, as_problem, monotone_table, random_classes, random_panel, rated_panel
from mcda_core import Results, ValueSorter, learn, metrics
from mcda_core.insight import find_cautions
from mcda_core.problem import Problem
from mcda_core.support.arrays import Integers

WARNING_TOPICS = ("code", "direction", "outlier", "twins", "class")


def claims(problems: Iterable[Problem]) -> dict[str, float]:
    """On tables whose classes are random: the stated accuracy less chance, and how often it is called sound."""
    found = [(learn(problem).quality, 1 / len(problem.classes)) for problem in problems]
    return {
        "claim less chance": float(np.mean([quality.accuracy - chance for quality, chance in found])),
        "clearly": float(np.mean([quality.evidence == "sound" for quality, _ in found])),
    }


def on_random_classes(tables: int) -> pd.DataFrame:
    cases = [(40, 2, *each) for each in product(("numbers", "text", "all kinds"), ("crisp", "valued"))]
    cases += [(40, 3, "numbers", "tags"), (20, 3, "all kinds", "crisp"), (100, 4, "all kinds", "crisp")]
    rows = {
        (*case, "equal" if balanced else "drawn"): claims(
            random_classes(seed, *case, balanced) for seed in range(tables)
        )
        for case, balanced in product(cases, (True, False))
    }
    return pd.DataFrame(rows).T.rename_axis(["rows", "classes", "columns", "given", "sizes"]).unstack()


def overstatement(train: Table, test: Table) -> float:
    """The stated accuracy less that on the other rows, with every direction left to the examples."""
    frame = pd.DataFrame(np.vstack([train.scores, test.scores])).add_prefix("Score ")
    frame["class"] = pd.Series(train.labels + 1).reindex(frame.index).astype("Int64")
    problem = as_problem(frame, classes=tuple(str(each + 1) for each in range(train.credibilities.shape[1])))
    fit = learn(problem)
    return fit.quality.accuracy - float(np.mean(Results(fit, problem).assigned[len(train.labels) :] == test.labels))


def stated_against_new(folder: Path, seeds: int) -> pd.DataFrame:
    rows = {
        size: {
            name: np.mean([overstatement(*pair) for pair in load(folder, name).splits(seeds, size)])
            for name in REAL_SETS
        }
        for size in (20, 40)
    }
    table = pd.DataFrame(rows).T
    return table.assign(mean=table.mean(axis=1))


def sureness(pairs: Iterable[tuple[Table, Table]]) -> pd.Series:
    runs = []
    for train, test in pairs:
        predicted = ValueSorter().fit(train.scores, train.credibilities).predict_proba(test.scores)
        stated, right = predicted.max(axis=1).mean(), metrics.accuracy(test.credibilities, predicted)
        runs.append((stated, right, stated - right, metrics.log_loss(test.credibilities, predicted)))
    return pd.DataFrame(runs, columns=["top credibility", "right", "gap", "log loss"]).mean()


def credibilities(folder: Path, seeds: int) -> pd.DataFrame:
    tables = [load(folder, name) for name in REAL_SETS]
    return pd.DataFrame(
        {size: sureness(pair for each in tables for pair in each.splits(seeds, size)) for size in (15, 30, 60)}
    ).T


def false_alarms(problems: Iterable[Problem]) -> pd.Series:
    """The share of clean tables that get each warning."""
    topics = [{each.topic for each in find_cautions(learn(problem), problem)} for problem in problems]
    return pd.Series({topic: np.mean([topic in found for found in topics]) for topic in WARNING_TOPICS})


def on_random_panels(tables: int, names_column: str) -> pd.DataFrame:
    rows = {
        (*case, "equal" if balanced else "drawn"): claims(
            random_panel(seed, *case, balanced, names_column) for seed in range(tables)
        )
        for case, balanced in product(((12, 3), (24, 2), (24, 3), (60, 3)), (True, False))
    }
    return pd.DataFrame(rows).T.rename_axis(["firms", "classes", "sizes"]).unstack()


def on_new_firms(problem: Problem, truth: Integers) -> dict[str, float]:
    """What a model states, and what comes true on the rows that are left to sort."""
    fit = learn(problem)
    predicted = fit.model.credibilities(problem.scores[~problem.is_example])
    right, (low, high) = np.mean(metrics.assigned_classes(predicted) == truth), fit.quality.accuracy_range
    return {
        "right": right,
        "stated less right": fit.quality.accuracy - right,
        "in range": low <= right <= high,
        "credibility less right": predicted.max(axis=1).mean() - right,
        "log loss": metrics.log_loss(np.eye(len(problem.classes))[truth], predicted),
    }


def on_rated_panels(tables: int, names_column: str) -> pd.DataFrame:
    rows = {}
    kinds = {"4 nearly equal": (NEARLY_EQUAL, False), "4 drifting": (0.3, False), "1 to 12 drifting": (0.3, True)}
    for n_firms, kind in product((24, 60), kinds):
        panels = (rated_panel(seed, n_firms, *kinds[kind], names_column) for seed in range(tables))
        runs = pd.DataFrame(on_new_firms(*panel) for panel in panels)
        rows[n_firms, kind] = {**runs.mean(), "standard error": runs["stated less right"].sem()}
    return pd.DataFrame(rows).T.rename_axis(["firms", "rows each"])


def show_panels(seeds: int) -> None:
    show("Panels against new firms", on_rated_panels(4 * seeds, "Firm"))
    show("Panels of random classes", on_random_panels(4 * seeds, "Firm"))
    show("Panels against new firms, with the names taken away", on_rated_panels(4 * seeds, ""))
    # The fault is so large here that fewer tables show it.
    show("Panels of random classes, with the names taken away", on_random_panels(seeds // 2, ""))


def show_plain_tables(folder: Path, seeds: int) -> None:
    show("Random classes", on_random_classes(seeds * 5 // 2))
    show("Stated accuracy less that on new rows", stated_against_new(folder, seeds))
    show("Credibilities, over the five real sets", credibilities(folder, seeds))
    clean = {
        size: false_alarms(monotone_table(seed, size, True) for seed in range(5 * seeds)) for size in (15, 40, 200)
    }
    show("Warnings on clean tables", pd.DataFrame(clean).T)


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    scope = options.add_mutually_exclusive_group(required=True)
    scope.add_argument("folder", type=Path, nargs="?", help="holds the CSV files that docs/benchmarks.md lists")
    scope.add_argument("--panels", action="store_true", help="measure only the tables with repeated names")
    options.add_argument("--seeds", type=int, default=40, help="how many splits of each table")
    arguments = options.parse_args()
    if arguments.folder:
        show_plain_tables(arguments.folder, arguments.seeds)
    show_panels(arguments.seeds)
