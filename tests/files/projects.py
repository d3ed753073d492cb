"""Synthetic projects for the tests of everything that Credisort writes."""

from dataclasses import replace
from functools import cache

import numpy as np

from mcda_core.fit import learn
from mcda_core.problem import Ballot, Criterion, Problem
from mcda_core.problem.credibilities import spread
from mcda_core.project import Project, Snapshot
from mcda_core.settings import Settings
from mcda_core.statements import AtLeastAsImportant, Shape, WeightBound

CLASSES = ("Poor", "Fair", "Good")
CRITERIA = (
    Criterion("Price", "min", "EUR"),
    Criterion("Range", "max", "km", suggested=True),
    Criterion("Comfort", levels=("low", "medium", "high"), changeable=False),
    Criterion("Wheels"),
)
AWKWARD_TEXTS = (
    "=1+1",
    "@SUM(A1)",
    "+41 22",
    "-x",
    "007",
    "NA",
    "#N/A",
    "{=1+1}",
    "<r>x</r>",
    '<img src="missing.png" onerror="window.ran=1">',
    "</script><script>window.ran=1</script>",
    "{{ 7 * 7 }} $x$ **b**",
    'Müller, "Söhne"; 東京',
    "Data!A1",
    "_x0041_",
)


def fixed_settings(**choices):
    constant = 0.2 if choices.get("objective") == "consistency" else 0.001
    defaults = {"marginal": "piecewise", "segments": 3, "knots": "equal", "sharpen": False}
    return Settings(**defaults | {"c1": constant, "c2": constant / 50} | choices)


@cache
def small_problem():
    """48 rows with a cost, a qualitative and a constant criterion, doubt, gaps, an outlier and an exclusion."""
    random = np.random.default_rng(0)
    price, reach = random.uniform(100, 900, 48).round(1), random.uniform(-20, 60, 48).round(2)
    comfort = random.integers(0, 3, 48)
    merit = np.sqrt((900 - price) / 800) + ((reach + 20) / 80) ** 2 + comfort / 4 + random.normal(0, 0.15, 48)
    given = np.eye(3)[merit.argsort().argsort() // 16]
    given[::3] = spread(given[::3], 0.2)
    given[40:] = 0
    scores = np.column_stack([price, reach, comfort, np.full(48, 4.0)])
    scores[5, 0] = scores[44, 1] = scores[45, 2] = np.nan
    scores[46, 0] = 5000
    weights = np.where(np.arange(48) == 2, 3.0, 1.0)
    names = tuple(f"Van {row % 47}" for row in range(48))
    return Problem(names, CRITERIA, scores, CLASSES, given, weights, np.arange(48) == 7)


@cache
def fitted(**choices):
    settings = fixed_settings(**choices)
    return Project("Vans", small_problem(), settings, learn(small_problem(), settings))


@cache
def full_project():
    """Every part that a project can have."""
    problem = small_problem()
    stricter = problem.credibilities @ [[1, 0, 0], [0.5, 0.5, 0], [0, 1 / 3, 2 / 3]]
    problem = replace(problem, ballots=(Ballot("Buyer", problem.credibilities), Ballot("Driver", stricter, 2.5)))
    statements = (WeightBound("Comfort", 0.1, 0.5), AtLeastAsImportant("Price", "Comfort"), Shape("Price", "concave"))
    settings = fixed_settings(marginal="spline", statements=statements)
    snapshots = (
        Snapshot("As published", fitted(objective="consistency").fit.prioritize(["Fair"])),
        Snapshot("Sharpened", fitted(marginal="general", knots="quantile", sharpen=True).fit),
    )
    fit = learn(problem, settings).prioritize(["Fair", "Good"], budget=0.2)
    return Project("Vans", problem, settings, fit, snapshots, ("Synthetic data.",))


@cache
def awkward_project():
    """Every name is one that a spreadsheet, a browser or a template might take for something else."""
    problem, texts = small_problem(), AWKWARD_TEXTS
    criteria = (
        Criterion("=1+1", "min", "<b>"),
        Criterion(texts[9]),
        Criterion("Data!A1", levels=("=A1", "*", "007")),
        Criterion(texts[10]),
    )
    names = (*texts, *problem.names[len(texts) : -1], "Last")
    ballots = (Ballot(texts[9] + " 1", problem.credibilities), Ballot("=B2", problem.credibilities[:, ::-1]))
    problem = replace(problem, names=names, criteria=criteria, classes=("=C3", "<i>x", texts[10]), ballots=ballots)
    settings = fixed_settings(statements=(WeightBound("=1+1", 0.1),))
    fit = learn(problem, settings).prioritize(["<i>x"], budget=0.2)
    return Project(f"={texts[10]}", problem, settings, fit, notes=(texts[9],))
