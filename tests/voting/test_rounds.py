from dataclasses import replace

import numpy as np

from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.report import html_report
from mcda_core.insight.sentences import rounds_of_votes
from mcda_core.problem.pooling import rounds_on, with_rounds
from mcda_core.workspace import edits
from tests.decision.panels import panel

REJECT, WAIT, FUND = np.eye(3)
ROUNDS = [{"Treasurer": REJECT, "Guest": WAIT, "Leaver": REJECT}, {"Treasurer": FUND, "Guest": WAIT}]


def voted():
    return with_rounds(panel().problem, 0, ROUNDS)


def test_every_round_is_kept_and_only_the_last_counts():
    problem = voted()
    assert problem.credibilities[0].tolist() == [0, 0.5, 0.5]
    assert rounds_of_votes(problem) == [
        "Example 0: Reject (2 votes); then Reject 67%, Wait 33% (3 votes); then Wait 50%, Fund 50% (2 votes)."
    ]
    np.testing.assert_array_equal(problem.credibilities[1:], panel().problem.credibilities[1:])


def test_the_same_rounds_handed_in_twice_are_kept_once():
    assert len(rounds_on(with_rounds(voted(), 0, ROUNDS), 0)) == 3


def test_earlier_rounds_follow_the_table_and_are_saved_and_reported():
    project = replace(panel(), problem=voted())
    assert "then Reject 67%, Wait 33%" in html_report(project)
    merged = edits.with_classes_merged(read_project(project_bytes(project)), 1, "Yes").take(np.array([5, 0]))
    assert rounds_of_votes(merged) == [
        "Example 0: Reject (2 votes); then Reject 67%, Yes 33% (3 votes); then Yes (2 votes)."
    ]
