from dataclasses import replace

import numpy as np
import pytest

from mcda_core.files.ballots import read_ballots
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import read_table
from mcda_core.files.workbook import results_workbook
from mcda_core.insight import changes_between, group_view
from mcda_core.problem import Ballot
from mcda_core.problem.participation import abstentions, headcount
from mcda_core.problem.pooling import merge_ballots, with_rounds, with_votes, without_names
from mcda_core.workspace import edits
from mcda_core.workspace.rounds import with_next_round
from tests.decision.panels import panel

REJECT, WAIT, FUND = np.eye(3)
TABLE = replace(panel().problem, ballots=())
ABLE = TABLE.names.index("Able")
ON_RECORD = [("Able", "Bob", "abstained"), ("Able", "Cai", "conflict")]


def voted():
    return with_rounds(TABLE, ABLE, [{"Ann": FUND, "Bob": "abstained", "Cai": "conflict"}])


def on_record(problem):
    return [(problem.names[each.row], each.participant, each.reason) for each in abstentions(problem)]


def test_an_abstention_is_an_answer_but_no_vote():
    problem = voted()
    assert (problem.credibilities[ABLE].tolist(), problem.weights[ABLE]) == ([0, 0, 1], 1)
    assert (group_view(problem).voters[ABLE], str(headcount(problem))) == (1, "3 participants")
    assert on_record(problem) == ON_RECORD


def test_a_conflict_takes_back_a_vote_and_a_vote_an_abstention():
    problem = with_votes(voted(), ABLE, {"Ann": "conflict", "Bob": WAIT})
    assert problem.credibilities[ABLE].tolist() == [0, 1, 0]
    assert on_record(problem) == [("Able", "Ann", "conflict"), ("Able", "Cai", "conflict")]
    assert not with_votes(problem, ABLE, {"Bob": "abstained"}).is_example[ABLE]


def test_a_conflict_stands_through_a_later_round_without_that_person():
    assert on_record(with_rounds(voted(), ABLE, [{"Ann": WAIT, "Bob": WAIT}])) == ON_RECORD[1:]


def test_abstentions_alone_leave_an_assignment_as_it_is():
    ranged = TABLE.with_assignment(ABLE, WAIT, open_end=1)
    assert with_rounds(ranged, ABLE, [{"Ann": "abstained"}]).given([ABLE]) == ["Wait or better"]


def test_they_follow_rows_classes_the_next_round_and_the_project_file():
    project = read_project(project_bytes(replace(panel(), problem=voted())))
    moved = edits.with_classes_merged(project, 1).take(np.array([ABLE, 0])).with_rows(["New"], TABLE.scores[:1])
    assert on_record(moved) == ON_RECORD
    later = with_next_round(project, TABLE.take(np.array([ABLE + 1])))
    assert on_record(later.problem) == on_record(later.rounds[0].problem) == ON_RECORD
    gone = project.with_problem(edits.without_rows(project.problem, [ABLE]))
    assert "conflicts of interest on Able will go" in " ".join(changes_between(project, gone).warnings())


@pytest.mark.parametrize("best", ["Fund", "Abstained"])
def test_they_come_back_from_the_workbook(best):
    project = replace(panel(), problem=voted())
    project = project.with_problem(replace(project.problem, classes=("Reject", "Wait", best)))
    workbook = results_workbook(project)
    assert on_record(read_table(workbook, "results.xlsx").problem) == ON_RECORD
    ballots = read_ballots([("results.xlsx", workbook)], project.problem).ballots
    assert on_record(replace(project.problem, ballots=ballots)) == ON_RECORD


def test_a_typed_ballot_may_abstain_in_place_of_an_earlier_vote():
    later = read_ballots([("votes.csv", b"alternative,Ann,Bob\nAble,Conflict,abstain\n")], TABLE).ballots
    assert [each.answer(ABLE) for each in merge_ballots(voted().ballots, later)] == [
        "conflict",
        "abstained",
        "conflict",
    ]


def test_anonymous_ballots_of_different_votes_are_not_counted_as_different_people():
    problem = replace(TABLE, ballots=(Ballot("Never came", np.zeros(TABLE.credibilities.shape)),))
    for row in range(3):
        problem = with_rounds(problem, row, [{f"Anonymous {1000 + 4 * row + phone}": FUND for phone in range(4)}])
    assert str(headcount(problem)) == str(headcount(without_names(problem))) == "at least 4 participants"
    assert np.isnan(group_view(problem).leniency).all()


def test_a_range_is_not_the_same_assignment_as_a_split_of_the_same_classes():
    ranged, split = TABLE.with_assignment(ABLE, WAIT, open_end=1), TABLE.with_assignment(ABLE, (WAIT + FUND) / 2)
    assert np.flatnonzero(~ranged.has_assignments_of(split)).tolist() == [ABLE]
