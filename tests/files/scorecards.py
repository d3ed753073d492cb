"""Synthetic projects that start from a scorecard, or that have groups of criteria."""

from dataclasses import replace
from functools import cache

import numpy as np

from mcda_core.fit import learn
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.criterion import Scale
from mcda_core.problem.scorecard_edits import with_cut_offs, with_weights
from mcda_core.project import Project
from mcda_core.settings import Settings

CLASSES = ("Decline", "Reserve", "Fund")
MARKS = Scale(1, 5)
GROUPS = {
    "Quality": ("Defect rate", "Durability", "Finish", "Certification", "Test reports"),
    "Cost": ("Unit price", "Payment terms", "Tooling cost", "Freight", "Price stability"),
    "Delivery": ("Lead time", "On-time record", "Flexibility", "Packaging", "Spare capacity"),
    "Service": ("Responsiveness", "Documentation", "Training", "Warranty", "Local support"),
    "Responsibility": ("Emissions", "Labour standards", "Recycling", "Transparency", "Safety record"),
}


def sorted_by(problem, **choices):
    settings = Settings(**choices)
    fit = learn(problem, settings)
    return Project("Tender", problem, fit.settings, fit)


def with_examples(problem, count, weights):
    """The first rows get the third of the table that these weights put them in."""
    ranks = (np.nan_to_num(problem.scores, nan=3) @ weights).argsort().argsort()
    return problem.with_assignment(np.arange(count), np.eye(3)[3 * ranks[:count] // len(problem)])


@cache
def marked():
    """40 bids, marked from 1 to 5 under weights of 40, 30, 20 and 10. Reserve begins at 3 points, and Fund at 3.6."""
    criteria = tuple(
        Criterion(name, weight=weight, scale=MARKS, group=group)
        for name, weight, group in (("Need", 40, "Impact"), ("Plan", 30, ""), ("Reach", 20, "Impact"), ("Team", 10, ""))
    )
    scores = np.random.default_rng(1).integers(1, 6, (40, 4)).astype(float)
    scores[-3:] = [[3, 3, 3, 3], [4, 4, 3, 2], [5, np.nan, 2, 4]]
    problem = Problem(tuple(f"Bid {row + 1}" for row in range(40)), criteria, scores, CLASSES)
    return with_cut_offs(problem, {"Reserve": 0.5, "Fund": 0.65})


def judged(count):
    """Its examples come from someone who cares mostly for the team."""
    return with_examples(marked(), count, [1, 1, 1, 5])


@cache
def mixed():
    """A cost whose scale is assumed, a stated scale, levels and a criterion with no weight. It has no cut-offs."""
    criteria = (
        Criterion("Price", "min", "EUR"),
        Criterion("Uptime", unit="%", scale=Scale(50, 100)),
        Criterion("Support", levels=("none", "email", "phone", "on site")),
        Criterion("Staff"),
    )
    random = np.random.default_rng(2)
    columns = [random.integers(200, 900, 30), random.integers(55, 100, 30), *random.integers(0, 4, (2, 30))]
    scores = np.column_stack(columns).astype(float)
    scores[:2, 0], scores[3, 1], scores[4, 2] = (200, 900), 40, np.nan
    problem = Problem(tuple(f"Host {row + 1}" for row in range(30)), criteria, scores, CLASSES)
    return with_weights(problem, {"Price": 5, "Uptime": 3, "Support": 2})


@cache
def wide(stated=True):
    """25 criteria in 5 groups: as a scorecard on marks, or with finer scores, 50 examples and no weights."""
    random = np.random.default_rng(3)
    weights = np.outer([6, 5, 4, 3, 2], [6, 5, 4, 3, 2]).ravel()
    names = [(group, name) for group, members in GROUPS.items() for name in members]
    criteria = tuple(
        Criterion(name, weight=weight, scale=MARKS, group=group)
        for (group, name), weight in zip(names, weights.tolist(), strict=True)
    )
    count = 24 if stated else 60
    scores = np.clip(3 + random.normal(0, 0.6, (count, 1)) + random.normal(0, 1, (count, 25)), 1, 5)
    problem = Problem(tuple(f"Supplier {row + 1}" for row in range(count)), criteria, scores.round(), CLASSES)
    if stated:
        return with_cut_offs(problem, {"Reserve": 0.45, "Fund": 0.6})
    plain = tuple(Criterion(name, group=group) for group, name in names)
    return with_examples(replace(problem, criteria=plain, scores=(20 * scores).round()), 50, weights)
