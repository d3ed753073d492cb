"""The benchmark tables, and the protocol for splitting them."""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd

from mcda_core.problem import Examples
from mcda_core.problem.credibilities import crisp, spread
from mcda_core.support.arrays import Floats, Integers

REAL_SETS = ("bcc", "mpg", "esl", "lev", "cev")
UNIVERSITIES = "universities_synthetic"


@dataclass(frozen=True)
class Table:
    scores: Floats
    credibilities: Floats
    votes: Floats

    @property
    def labels(self) -> Integers:
        return self.credibilities.argmax(axis=1)

    @property
    def examples(self) -> Examples:
        n = self.scores.shape[1]
        return Examples(self.scores, self.credibilities, self.votes, ("max",) * n, tuple(map(str, range(n))))

    def with_spread(self, share: float) -> Self:
        return replace(self, credibilities=spread(self.credibilities, share))

    def splits(self, seeds: int, n_train: int | None = None) -> Iterator[tuple[Self, Self]]:
        """For each seed from 0, a permutation whose first 70% (or `n_train`) train and whose rest test."""
        for seed in range(seeds):
            order = np.random.default_rng(seed).permutation(len(self.scores))
            train, test = np.split(order, [n_train or int(0.7 * len(order))])
            yield self._take(train), self._take(test)

    def _take(self, rows: Integers) -> Self:
        return type(self)(self.scores[rows], self.credibilities[rows], self.votes[rows])


def load(folder: Path, name: str) -> Table:
    frame = pd.read_csv(folder / f"{name}.csv").select_dtypes("number")
    if "class" in frame:
        classes, labels = np.unique(frame.pop("class"), return_inverse=True)
        return Table(frame.to_numpy(float), crisp(labels, len(classes)), np.ones(len(frame)))
    counts = frame.filter(like="credibility:")
    votes = counts.to_numpy(float).sum(axis=1)
    return Table(frame.drop(columns=counts.columns).to_numpy(float), counts.to_numpy(float) / votes[:, None], votes)


def parser(description: str | None, seeds: int = 5) -> argparse.ArgumentParser:
    arguments = argparse.ArgumentParser(description=description)
    arguments.add_argument("folder", type=Path, help="holds the CSV files that docs/benchmarks.md lists")
    arguments.add_argument("--seeds", type=int, default=seeds, help="how many splits of each table")
    return arguments


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.to_string(float_format='{:.3f}'.format)}", flush=True)
