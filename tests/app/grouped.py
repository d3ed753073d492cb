"""Synthetic projects for statements: a scorecard that can be worked by hand, and a wide table in groups."""

from dataclasses import replace

import numpy as np

from mcda_core.problem import Criterion, Problem
from mcda_core.problem.criterion import Scale
from mcda_core.problem.scorecard_edits import with_cut_offs, with_group, with_weights
from mcda_core.project import Project
from tests.app.synthetic import synthetic_project

GROUPS = {
    "Cost": ("Unit price", "Payment terms", "Freight", "Price stability", "Rebates"),
    "Quality": ("First-pass yield", "Audit score", "Traceability", "Warranty", "Complaint handling"),
    "Delivery": ("On time", "In full", "Flexibility", "Spare capacity", "Packaging"),
    "Service": ("Responsiveness", "Technical support", "Training", "Reporting", "Account management"),
    "Sustainability": ("Renewable energy", "Recycled content", "Labour standards", "Water use", "Governance"),
}


def small_scorecard():
    """Quality counts 60% and Service 40%, both out of 100, and Good begins at 0.6.

    Ash has 0.68, Elm 0.62, Oak 0.58, Yew 0.54 and Fir 0.20.
    """
    criteria = tuple(Criterion(name, scale=Scale(0, 100)) for name in ("Quality", "Service"))
    scores = np.array([[100, 20], [50, 80], [70, 40], [30, 90], [20, 20]], dtype=float)
    problem = Problem(("Ash", "Elm", "Oak", "Yew", "Fir"), criteria, scores, ("Poor", "Good"))
    return Project("Synthetic", with_cut_offs(with_weights(problem, {"Quality": 60, "Service": 40}), {"Good": 0.6}))


def wide_project(is_scorecard=False):
    """25 criteria in 5 groups."""
    project = synthetic_project(criteria=[name for names in GROUPS.values() for name in names])
    problem = project.problem
    for name, members in GROUPS.items():
        problem = with_group(problem, name, members)
    if is_scorecard:
        problem = replace(problem, credibilities=np.zeros(problem.credibilities.shape))
        problem = with_weights(problem, dict(zip(GROUPS, (30, 25, 20, 15, 10), strict=True)))
    return replace(project, problem=problem)
