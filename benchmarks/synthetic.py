"""Seeded synthetic tables whose truth is known, read as a user's file would be."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from mcda_core.files.reading import ReadOptions, read_table
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import spread
from mcda_core.support.arrays import Floats, Integers

CLASSES = {2: ("Poor", "Good"), 3: ("Poor", "Fair", "Good"), 4: ("Poor", "Fair", "Good", "Excellent")}
NEARLY_EQUAL = 0.002
"""The drift at which the rows of one firm differ by a point or two in a hundred."""
_CURVES = (lambda x: x, np.sqrt, np.square, lambda x: np.minimum(2 * x, 1), lambda x: np.where(x > 0.5, 1.0, 0.0))


def as_problem(frame: pd.DataFrame, names_column: str = "", **options: object) -> Problem:
    asked = ReadOptions(names_column=names_column, **options)
    return read_table(frame.to_csv(index=False).encode(), options=asked).problem


def in_equal_classes(merit: Floats, n_classes: int) -> Integers:
    return merit.argsort().argsort() * n_classes // len(merit)


def random_classes(seed: int, rows: int, n_classes: int, columns: str, given: str, balanced: bool) -> Problem:
    """The classes have nothing to do with the six criteria, so no method can beat 1 / n_classes on new rows.

    columns: "numbers", "text", or "all kinds", which adds gaps and a peak to be found.
    given: "crisp", "valued" (80/20), or "tags", whose names leave the order of the classes to be guessed.
    balanced: the classes are of equal size; otherwise each row's class is drawn on its own.
    """
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(random.uniform(0, 100, (rows, 6)).round(1), columns=[f"Score {at}" for at in "UVWXYZ"])
    for name in frame.columns[: {"numbers": 0, "text": 4, "all kinds": 2}[columns]]:
        frame[name] = random.choice(["north", "south", "east", "west", "centre"], rows)
    if columns == "all kinds":
        frame["Score W"] = frame["Score W"].mask(random.random(rows) < 0.25)
        frame = frame.rename(columns={"Score X": "Score X (peak)"})
    labels = random.permutation(np.arange(rows) % n_classes) if balanced else random.integers(n_classes, size=rows)
    if given == "valued":
        shares = spread(np.eye(n_classes)[labels], 0.2)
        return as_problem(
            frame.assign(**{f"credibility: {name}": shares[:, at] for at, name in enumerate(CLASSES[n_classes])})
        )
    names = ("Oak", "Elm", "Fir", "Yew") if given == "tags" else CLASSES[n_classes]
    return as_problem(frame.assign(**{"class": np.array(names)[labels]}))


def monotone_table(seed: int, rows: int, stated: bool, noise: float = 0.05) -> Problem:
    """Five correlated criteria with straight, bent, levelling and stepped curves, in three classes. All is well."""
    random = np.random.default_rng(seed)
    scores = (0.7 * random.normal(size=(rows, 1)) + random.normal(size=(rows, 5))).argsort(axis=0).argsort(
        axis=0
    ) / rows
    merit = np.column_stack([curve(column) for curve, column in zip(_CURVES, scores.T, strict=True)])
    labels = in_equal_classes(merit @ random.dirichlet(np.full(5, 2)) + random.normal(0, noise, rows), 3)
    signs = random.choice([1, -1], 5)
    headings = [f"Score {letter}" for letter in "VWXYZ"]
    if stated:
        headings = [f"{name} ({'max' if sign > 0 else 'min'})" for name, sign in zip(headings, signs, strict=True)]
    frame = pd.DataFrame(
        (50 + signs * (100 * scores - 50) + random.uniform(0, 1, scores.shape)).round(2), columns=headings
    )
    return as_problem(frame.assign(**{"class": np.array(CLASSES[3])[labels]}))


def _firms(random: np.random.Generator, sizes: Integers, drift: float) -> tuple[pd.DataFrame, Integers]:
    """Rows of five scores, and the firm of each. `drift` is the share of a score's variance that lies within a firm."""
    firms = np.repeat(np.arange(len(sizes)), sizes)
    lasting, passing = random.normal(size=(len(sizes), 5))[firms], random.normal(size=(len(firms), 5))
    scores = 100 * ndtr(np.sqrt(1 - drift) * lasting + np.sqrt(drift) * passing)
    frame = pd.DataFrame(scores.round(2), columns=[f"Score {letter}" for letter in "VWXYZ"])
    return frame.assign(Firm=[f"Firm {firm}" for firm in firms]), firms


def random_panel(seed: int, n_firms: int, n_classes: int, balanced: bool, names_column: str = "Firm") -> Problem:
    """Four nearly equal rows for each firm, all in one class that has nothing to do with the scores.

    With no `names_column`, the table does not say which rows belong together.
    """
    random = np.random.default_rng(seed)
    frame, firms = _firms(random, np.full(n_firms, 4), NEARLY_EQUAL)
    equal, drawn = random.permutation(np.arange(n_firms) % n_classes), random.integers(n_classes, size=n_firms)
    frame["class"] = np.array(CLASSES[n_classes])[(equal if balanced else drawn)[firms]]
    return as_problem(frame if names_column else frame.drop(columns="Firm"), names_column)


def rated_panel(
    seed: int, n_firms: int, drift: float, uneven: bool, names_column: str = "Firm"
) -> tuple[Problem, Integers]:
    """Firms in three classes by their scores, with noise that drifts as the scores do. Directions are not stated.

    Each has four rows, or if `uneven` from 1 to 12. Then come 1,000 other firms to be sorted, with one row each.
    Returns the problem, and the true classes of those.
    """
    random = np.random.default_rng(seed)
    sizes = random.geometric(0.25, n_firms).clip(max=12) if uneven else np.full(n_firms, 4)
    frame, firms = _firms(random, np.append(sizes, np.ones(1000, dtype=int)), drift)
    scores = frame.drop(columns="Firm")
    merit = np.column_stack([curve(scores[name] / 100) for curve, name in zip(_CURVES, scores, strict=True)])
    lasting, passing = random.normal(size=firms.max() + 1)[firms], random.normal(size=len(firms))
    noise = 0.08 * (np.sqrt(1 - drift) * lasting + np.sqrt(drift) * passing)
    labels = in_equal_classes(merit @ random.dirichlet(np.full(5, 2)) + noise, 3)
    frame[scores.columns] = (50 + random.choice([1, -1], 5) * (scores - 50)).round(2)
    frame["class"] = pd.Series(np.array(CLASSES[3])[labels]).mask(firms >= n_firms)
    problem = as_problem(frame if names_column else frame.drop(columns="Firm"), names_column, classes=CLASSES[3])
    return problem, labels[firms >= n_firms]


def peaked_table(seed: int, rows: int, heading: str) -> tuple[Problem, Integers]:
    """A pH that is best at 7 and two straight criteria, without noise; 1,000 more rows are left to sort.

    Returns the problem, and the true classes of those rows.
    """
    random = np.random.default_rng(seed)
    frame = pd.DataFrame({heading: random.uniform(4, 10, rows + 1000).round(2)})
    frame["Yield"], frame["Purity"] = random.uniform(0, 100, (2, rows + 1000)).round(1)
    labels = in_equal_classes(
        (0.4 * (1 - np.abs(frame[heading] - 7) / 3) + 0.003 * (frame["Yield"] + frame["Purity"])).to_numpy(), 3
    )
    frame["class"] = pd.Series(np.array(CLASSES[3])[labels]).mask(frame.index >= rows)
    return as_problem(frame), labels[rows:]


def scorecard_table(seed: int, rows: int) -> tuple[Floats, Integers, Floats]:
    """Six uniform criteria with mild curves and a little noise, in three classes: the scores, classes and weights."""
    random = np.random.default_rng(seed)
    scores, weights = random.uniform(size=(rows, 6)), random.dirichlet(np.ones(6))
    merit = scores ** np.exp(random.uniform(-0.5, 0.5, 6)) @ weights + random.normal(0, 0.02, rows)
    return scores, in_equal_classes(merit, 3), weights


def roughly(weights: Floats, seed: int) -> Floats:
    """As somebody might state them: each is off by a factor of about 1.35."""
    return weights * np.exp(np.random.default_rng([seed, 1]).normal(0, 0.3, len(weights)))


def in_reverse_order(weights: Floats) -> Floats:
    """The heaviest weight goes to the criterion that counts least, and so on."""
    return np.sort(weights)[::-1][weights.argsort().argsort()]
