"""Peaks, categories and gaps: python -m benchmarks.kinds FOLDER"""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import parser, show
from benchmarks.synthetic import as_problem, monotone_table, peaked_table
from mcda_core import Results, learn

MIXED_SETS = ("german_credit", "eucalyptus", "red_wine", "thyroid", "automobiles", "nursery", "contraception")


def peak_accuracy(rows: int, heading: str, tables: int) -> float:
    pairs = (peaked_table(seed, rows, heading) for seed in range(tables))
    return float(np.mean([Results(learn(problem), problem).assigned[rows:] == truth for problem, truth in pairs]))


def false_peaks(rows: int, noise: float, tables: int) -> float:
    """The share of truly monotone criteria for which a peak is suggested."""
    problems = (monotone_table(seed, rows, stated=False, noise=noise) for seed in range(tables))
    return float(np.mean([criterion.direction == "peak" for problem in problems for criterion in problem.criteria]))


def mixed_accuracy(path: Path, seed: int) -> float:
    """The file as it is, with the classes of 30% of its rows blanked. Only the order of the classes is stated."""
    frame = pd.read_csv(path, dtype=str, keep_default_na=False)
    truth, tested = (
        frame["class"].to_numpy(),
        np.random.default_rng(seed).permutation(len(frame))[int(0.7 * len(frame)) :],
    )
    problem = as_problem(
        frame.assign(**{"class": frame["class"].mask(frame.index.isin(tested))}), classes=tuple(sorted(set(truth)))
    )
    assigned = np.array(problem.classes)[Results(learn(problem), problem).assigned]
    return float(np.mean(assigned[tested] == truth[tested]))


def mixed(folder: Path, seeds: range) -> pd.DataFrame:
    means = {
        name: np.mean([mixed_accuracy(folder / "mixed" / f"{name}.csv", seed) for seed in seeds]) for name in MIXED_SETS
    }
    return pd.DataFrame([means | {"mean": np.mean(list(means.values()))}])


if __name__ == "__main__":
    arguments = parser(__doc__).parse_args()
    peaks = {
        heading: {rows: peak_accuracy(rows, heading, tables) for rows, tables in ((40, 200), (200, 30))}
        for heading in ("pH (best 7)", "pH (peak)", "pH", "pH (max)")
    }
    show("One peaked and two straight criteria", pd.DataFrame(peaks))
    wrong = {noise: {rows: false_peaks(rows, noise, 200) for rows in (20, 40, 200, 1000)} for noise in (0, 0.05, 0.3)}
    show("Peaks suggested on monotone criteria, by noise", pd.DataFrame(wrong))
    show("Tables as people keep them", mixed(arguments.folder, range(arguments.seeds)))
