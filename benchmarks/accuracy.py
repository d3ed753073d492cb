"""Held-out accuracy of ValueSorter() with no arguments: python -m benchmarks.accuracy FOLDER"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit
from sklearn.ensemble import RandomForestClassifier

from benchmarks.real_data import REAL_SETS, UNIVERSITIES, Table, load, parser, show
from mcda_core import ValueSorter, metrics
from mcda_core.support.arrays import Floats

TRUE_WEIGHTS = np.array([0.4, 0.1, 0.2, 0.05, 0.05, 0.2])
"""Of the synthetic universities, for a point on each score."""


def real_sets(folder: Path, seeds: int) -> pd.DataFrame:
    runs = []
    for name in REAL_SETS:
        for train, test in load(folder, name).splits(seeds):
            for objective in ("likelihood", "consistency"):
                predicted = ValueSorter(objective=objective).fit(train.scores, train.labels).predict(test.scores)
                errors = np.abs(predicted - test.labels)
                runs.append((name, objective, np.mean(errors == 0), errors.mean()))
    frame = pd.DataFrame(runs, columns=["set", "objective", "accuracy", "class error"])
    means = frame.groupby(["set", "objective"], sort=False).mean().unstack().T
    return means.assign(mean=means.mean(axis=1))


def universities(folder: Path, seeds: int) -> pd.DataFrame:
    runs = []
    for share in (0, 0.2, 0.4):
        for train, test in load(folder, UNIVERSITIES).with_spread(share).splits(seeds):
            model = ValueSorter().fit(train.scores, train.credibilities)
            predicted = model.predict_proba(test.scores)
            runs.append(
                {
                    "spread": share,
                    "accuracy": metrics.accuracy(test.credibilities, predicted),
                    "credibility error": np.abs(predicted - test.credibilities).mean(),
                    "weight error": np.abs(model.weights_ - TRUE_WEIGHTS).max(),
                }
            )
    by_spread = pd.DataFrame(runs).groupby("spread")
    return by_spread.mean().assign(**{"worst weight error": by_spread["weight error"].max()})


def votes(folder: Path, seeds: int) -> pd.DataFrame:
    methods = {"Credisort": _credisort, "ordinal logit": _ordinal_logit, "random forest": _forest}
    runs = [
        (name, method, metrics.log_loss(test.credibilities, predict(train, test.scores), test.votes))
        for name in ("lev_votes", "esl_votes")
        for train, test in load(folder, name).splits(seeds)
        for method, predict in methods.items()
    ]
    return pd.DataFrame(runs, columns=["set", "method", "loss"]).pivot_table("loss", "method", "set")


def _credisort(train: Table, scores: Floats) -> Floats:
    return ValueSorter().fit(train.scores, train.credibilities, train.votes).predict_proba(scores)


def _ordinal_logit(train: Table, scores: Floats) -> Floats:
    """Plain maximum likelihood on standardised scores, sharing no code with the engine's."""
    n, q = train.scores.shape[1], train.credibilities.shape[1]

    def probabilities(parameters: Floats, rows: Floats) -> Floats:
        latent = (rows - train.scores.mean(axis=0)) / train.scores.std(axis=0) @ parameters[:n]
        cuts = parameters[n] + np.append(0, np.cumsum(np.exp(parameters[n + 1 :])))
        return np.diff(expit(cuts - latent[:, None]), prepend=0, append=1)

    def loss(parameters: Floats) -> float:
        return metrics.log_loss(train.credibilities, probabilities(parameters, train.scores), train.votes)

    return probabilities(minimize(loss, np.concatenate([np.zeros(n), [1 - q / 2], np.zeros(q - 2)])).x, scores)


def _forest(train: Table, scores: Floats) -> Floats:
    counts = (train.credibilities * train.votes[:, None]).round().astype(int)
    rows, classes = (np.repeat(index, counts[counts > 0]) for index in np.nonzero(counts))
    forest = RandomForestClassifier(300, min_samples_leaf=5, random_state=0).fit(train.scores[rows], classes)
    predicted = np.zeros((len(scores), counts.shape[1]))
    predicted[:, forest.classes_] = forest.predict_proba(scores)
    return predicted


if __name__ == "__main__":
    arguments = parser(__doc__).parse_args()
    show("Real sets", real_sets(arguments.folder, arguments.seeds))
    show("Synthetic universities", universities(arguments.folder, arguments.seeds))
    show("Log loss for each vote", votes(arguments.folder, arguments.seeds))
