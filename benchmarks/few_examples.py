"""What the prior, stated weights and repeated deals do with few examples: python -m benchmarks.few_examples FOLDER"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import kendalltau
from sklearn.ensemble import RandomForestClassifier

from benchmarks.real_data import REAL_SETS, Table, load, parser, show
from benchmarks.speed import fit_seconds, seconds
from benchmarks.synthetic import CLASSES, in_reverse_order, roughly, scorecard_table
from mcda_core import Settings, ValueSorter, learn
from mcda_core.engine.procedure import learn_checked
from mcda_core.engine.validation import Quality, measure_quality, validation_rounds
from mcda_core.insight import weigh_up
from mcda_core.problem import Criterion, Problem, with_weights
from mcda_core.problem.credibilities import crisp
from mcda_core.support.arrays import Floats, Integers

_LEAST_CREDIBILITY = 1e-3
_SYNTHETIC_ROWS = 500


def measures(predicted: Floats, truth: Integers) -> dict[str, float]:
    own = np.maximum(predicted[np.arange(len(truth)), truth], _LEAST_CREDIBILITY)
    return {"accuracy": np.mean(predicted.argmax(axis=1) == truth), "log loss": -np.log(own).mean()}


def as_table(scores: Floats, labels: Integers, n_examples: int, weights: Floats | None) -> Problem:
    """The first rows are examples, and the others are to be sorted."""
    criteria = tuple(Criterion(f"Score {letter}") for letter in "UVWXYZ")
    given = crisp(labels, 3) * (np.arange(len(labels)) < n_examples)[:, None]
    problem = Problem(tuple(map(str, range(len(labels)))), criteria, scores, CLASSES[3], given)
    return (
        problem if weights is None else with_weights(problem, dict(zip(problem.criterion_names, weights, strict=True)))
    )


def with_stated_weights(tables: int) -> pd.DataFrame:
    """Once with the whole table in view, as in the app and the command, and once with the examples alone."""
    runs = []
    for seed, size in product(range(tables), (10, 20, 40)):
        scores, labels, weights = scorecard_table(seed, _SYNTHETIC_ROWS)
        starts = {"none": None, "roughly right": roughly(weights, seed), "reversed": in_reverse_order(weights)}
        for start, stated in starts.items() if len(set(labels[:size])) > 1 else ():
            problem = as_table(scores, labels, size, stated)
            model = learn_checked(problem.examples, problem.classes, Settings())
            sorter = ValueSorter(classes=[0, 1, 2], stated_weights=stated).fit(scores[:size], labels[:size])
            right = [
                np.mean(found == labels[size:])
                for found in (model.assign(scores[size:]), sorter.predict(scores[size:]))
            ]
            runs.append((start, size, *right, stated is not None and model.settings.prior != "stated"))
    frame = pd.DataFrame(runs, columns=["weights", "examples", "learn", "ValueSorter", "set aside"])
    return frame.groupby(["weights", "examples"], sort=False).mean().unstack()


def doubt_in_weights(tables: int) -> pd.DataFrame:
    """How often the 90% interval holds the true weight, and how often any criterion is named as differing."""
    runs = []
    for seed, size, world in product(range(tables), (15, 40, 120), ("right", "reversed", "random classes")):
        scores, labels, weights = scorecard_table(seed, 200)
        labels = np.random.default_rng(seed).permutation(labels) if world == "random classes" else labels
        problem = as_table(scores, labels, size, in_reverse_order(weights) if world == "reversed" else weights)
        fit = learn(problem, Settings(marginal="linear", keep_weights=True))
        check, free = weigh_up(fit), learn_checked(problem.examples, problem.classes, Settings())
        held = np.nan if world == "random classes" else np.mean((check.low <= weights) & (weights <= check.high))
        runs.append((world, size, held, check.differs.any(), free.settings.prior != "stated"))
    frame = pd.DataFrame(runs, columns=["world", "examples", "in the interval", "any named", "set aside"])
    return frame.groupby(["world", "examples"], sort=False).mean().unstack()


def on_real_sets(folder: Path, seeds: int) -> pd.DataFrame:
    runs = []
    for name, size, prior in product(REAL_SETS, (8, 15, 30, 60, None), ("none", "auto")):
        for train, test in load(folder, name).splits(seeds if size else 5, size):
            if len(set(train.labels)) > 1:
                predicted = ValueSorter(prior=prior).fit(train.scores, train.credibilities).predict_proba(test.scores)
                runs.append({"set": name, "examples": size or "70%", "prior": prior} | measures(predicted, test.labels))
    means = pd.DataFrame(runs).groupby(["prior", "examples", "set"], sort=False).mean()
    gains = (means.loc["auto"] - means.loc["none"])["accuracy"]
    table = means.groupby(["examples", "prior"], sort=False).mean().unstack()
    table["least gain on a set", ""] = gains.groupby("examples", sort=False).min()
    return table


def workshops(folder: Path, seeds: int) -> Iterator[tuple[str, Table, Table]]:
    """16 examples, and 44 other rows."""
    for name in REAL_SETS:
        for train, test in load(folder, name).splits(seeds, 16):
            yield name, train, Table(test.scores[:44], test.credibilities[:44], test.votes[:44])
    for seed in range(3 * seeds):
        scores, labels, _ = scorecard_table(seed, 60)
        yield "synthetic", *next(Table(scores, crisp(labels, 3), np.ones(60)).splits(1, 16))


def over_the_scale(folder: Path, seeds: int) -> pd.DataFrame:
    runs = []
    for name, train, test in workshops(folder, seeds):
        every = np.vstack([train.scores, test.scores])
        ends = [(low, high) if low < high else None for low, high in zip(every.min(0), every.max(0), strict=True)]
        for span, scales in (("examples", None), ("table", ends)) if len(set(train.labels)) > 1 else ():
            model = ValueSorter(scales=scales).fit(train.scores, train.credibilities)
            order = kendalltau(model.value(test.scores), test.labels).statistic
            runs.append(
                {"set": name, "span": span, "order": order} | measures(model.predict_proba(test.scores), test.labels)
            )
    table = pd.DataFrame(runs).groupby(["set", "span"], sort=False).mean().unstack()
    table.loc["mean"] = table.mean()
    return table


def spread_between_seeds(folder: Path, tables: int) -> pd.DataFrame:
    runs = []
    for name, size in product(REAL_SETS, (16, 30, 60)):
        for train, _ in load(folder, name).splits(tables, size):
            seeded = [replace(Settings(), random_state=seed) for seed in range(8)]
            once = [Quality.over(validation_rounds(train.examples, each)).accuracy for each in seeded]
            often = [measure_quality(train.examples, each).accuracy for each in seeded]
            runs.append((size, np.var(once, ddof=1), np.var(often, ddof=1)))
    table = pd.DataFrame(runs, columns=["examples", "one deal", "as stated"]).groupby("examples").mean() ** 0.5
    return table.assign(ratio=table["as stated"] / table["one deal"])


def against_a_forest(folder: Path) -> pd.DataFrame:
    rows = {}
    for name, size in product(REAL_SETS, (15, None)):
        train, _ = next(load(folder, name).splits(1, size))
        forest = seconds(
            lambda train=train: RandomForestClassifier(100, random_state=0).fit(train.scores, train.labels)
        )
        rows[size or "70%", name] = fit_seconds(ValueSorter(), train) / forest
    return pd.Series(rows).unstack(sort=False)


if __name__ == "__main__":
    arguments = parser(__doc__, seeds=40).parse_args()
    folder, seeds = arguments.folder, arguments.seeds
    show("Accuracy on synthetic tables, by the weights stated", with_stated_weights(5 * seeds))
    show("The weights that the examples suggest", doubt_in_weights(2 * seeds))
    show("Five real sets, without a centre and with it", on_real_sets(folder, seeds))
    show("16 examples among 60 rows, by the span of the curves", over_the_scale(folder, seeds))
    show("Standard deviation of the stated accuracy between seeds", spread_between_seeds(folder, seeds // 20))
    show("An automatic fit's time, as a share of a random forest's", against_a_forest(folder))
