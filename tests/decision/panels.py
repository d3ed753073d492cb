"""Synthetic grant proposals, on which every decision can be worked out by hand."""

from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np

from mcda_core import Results, learn
from mcda_core.decision import Decisions, with_knock_out, with_limit, with_override
from mcda_core.problem import Ballot, Criterion, Problem, TableColumn
from mcda_core.project import Project
from mcda_core.settings import Settings

CLASSES = ("Reject", "Wait", "Fund")
CRITERIA = (Criterion("Merit"), Criterion("Safety"))
SETTINGS = Settings(marginal="linear", c1=0.001, c2=0.001, sharpen=False)
DAY = date(2026, 3, 4)


def examples(seed=0, count=30):
    """Merit counts three times as much as safety, and the classes are thirds."""
    scores = np.vstack([[0, 0], [100, 100], np.random.default_rng(seed).integers(0, 101, (count - 2, 2))]).astype(float)
    given = np.eye(3)[(scores @ [3, 1]).argsort().argsort() * 3 // count]
    return Problem(tuple(f"Example {row}" for row in range(count)), CRITERIA, scores, CLASSES, given)


@cache
def fit():
    return learn(examples(), SETTINGS)


def proposals(merits, amounts=None, **fields):
    """Named A, B, C and so on, each as safe as it is good."""
    others = (TableColumn.of("Amount", amounts or [1] * len(merits)),)
    scores = np.repeat(np.array(merits, dtype=float)[:, None], 2, axis=1)
    return Problem(tuple("ABCDEFGHIJKL"[: len(merits)]), CRITERIA, scores, CLASSES, others=others, **fields)


def decided(problem):
    return Decisions(Results(fit(), problem))


def names(decisions):
    return [decisions.problem.classes[index] for index in decisions.decided]


@cache
def panel():
    """A project with a rule on a criterion and on another column, a budget, an override and an overruled vote."""
    table = examples().with_rows(["Able", "Barred", "Costly", "Doubtful"], [[95, 90], [99, 99], [90, 90], [92, 10]])
    votes = table.credibilities.copy()
    votes[1] = [0, 1, 0]
    others = (
        TableColumn.of("Id", [f"{row:03}" for row in range(34)]),
        TableColumn.of("Amount", [10] * 30 + [10, 10, 500, 10]),
        TableColumn.of("Eligible", ["yes"] * 30 + ["", "No", "yes", "yes"]),
        TableColumn.of("Comment", [""] * 33 + ['=1+1, "<b>"']),
    )
    table = replace(table, others=others, ballots=(Ballot("Chairperson", votes), Ballot("Treasurer", votes)))
    table = with_knock_out(with_knock_out(table, "Eligible = no", "Reject"), "Safety < 15", "Wait")
    table = with_limit(table, "Fund", 200, "Amount")
    learned = learn(table, SETTINGS)
    table = with_override(Decisions(Results(learned, table)), "Doubtful", "Fund", "=A new safety plan", DAY)
    return Project("Grants", table, SETTINGS, learned)
