"""Whether the figures that Credisort shows come true: python -m benchmarks.honesty FOLDER"""

from collections.abc import Iterable
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import REAL_SETS, Table, load, parser, show
from benchmarks.synthetic import as_problem, monotone_table, random_classes
from mcda_core import Results, ValueSorter, learn, metrics
from mcda_core.insight import find_cautions
from mcda_core.problem import Problem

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


if __name__ == "__main__":
    arguments = parser(__doc__, seeds=40).parse_args()
    show("Random classes", on_random_classes(arguments.seeds * 5 // 2))
    show("Stated accuracy less that on new rows", stated_against_new(arguments.folder, arguments.seeds))
    show("Credibilities, over the five real sets", credibilities(arguments.folder, arguments.seeds))
    clean = {
        size: false_alarms(monotone_table(seed, size, True) for seed in range(5 * arguments.seeds))
        for size in (15, 40, 200)
    }
    show("Warnings on clean tables", pd.DataFrame(clean).T)
