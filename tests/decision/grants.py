"""The grant panel of the test cases, with four voters, a knock-out, a budget, and one application let past it."""

from dataclasses import replace
from functools import cache

import numpy as np

from mcda_core import Results, learn
from mcda_core.decision import Decisions, with_knock_out, with_limit, with_override
from mcda_core.files.reading import ReadOptions, read_table
from mcda_core.insight import pool_ballots
from mcda_core.problem import Ballot
from mcda_core.project import Project
from tests.decision.panels import DAY
from tests.files.reading.tables import CASES

AMOUNT = "Amount requested (£)"
VOTERS = ("Chairperson", "Treasurer", "Trustee", "Secretary")
REASON = "The only applicant that serves the islands, and the board asked for one"


@cache
def grants():
    table = read_table(CASES / "grants2026.xlsx", options=ReadOptions(ignore=(AMOUNT,))).problem
    table, random = table.with_classes(["Decline", "Reserve", "Fund"]), np.random.default_rng(0)
    merit, ballots = table.scores[:20, :2] @ [1, 3], []
    for name in VOTERS:
        votes = np.zeros((len(table), 3))
        votes[:20] = np.eye(3)[np.searchsorted([72, 84], merit + random.normal(0, 4, 20))]
        ballots.append(Ballot(name, votes))
    table = with_knock_out(pool_ballots(table, ballots), "Feasibility (1-10) < 4", "Decline")
    table = with_limit(table, "Fund", 400_000, AMOUNT)
    fit = learn(table)
    decisions = Decisions(Results(fit, table))
    table = with_override(decisions, decisions.limits[0].first_out, "Fund", REASON, DAY)
    return replace(Project("Community Fund 2026", table, fit.settings), fit=fit)
