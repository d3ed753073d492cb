import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.errors import InputError
from mcda_core.files.ballots import blank_ballot, read_ballots
from mcda_core.files.workbook import results_workbook
from mcda_core.problem import Criterion, Problem
from tests.files.projects import CLASSES, awkward_project, full_project

PROBLEM = Problem(
    ("Oak", "007", "Elm", "Elm"),
    (Criterion("Price", "min", "EUR"), Criterion("Service", levels=("Poor", "Good"))),
    np.array([[3, 0], [2, 1], [1, 0], [1, 1]]),
    CLASSES,
    np.eye(3)[[0, 1, 2, 2]],
)
POOR, FAIR, GOOD, NONE = [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0]


def saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def filled_in(name, votes, problem=PROBLEM, **options):
    book = openpyxl.load_workbook(io.BytesIO(blank_ballot(problem, "Trees", **options)))
    book["Ballot"]["B4"] = name
    for row, vote in enumerate(votes, 7):
        book["Ballot"].cell(row, 2, vote).data_type = "s"
    return saved(book)


def read_text(text, problem=PROBLEM):
    return read_ballots([("votes.csv", text.encode())], problem)


def votes_in(reading):
    return {ballot.participant: ballot.credibilities.round(9).tolist() for ballot in reading.ballots}


def test_a_blank_ballot_shows_the_scores_and_nobodys_opinion():
    sheet = openpyxl.load_workbook(io.BytesIO(blank_ballot(PROBLEM)))["Ballot"]
    assert list(sheet.values)[5:8] == [
        ("alternative", "your class", "Price (EUR)\n(less is better)", "Service\n(best: Good)"),
        ("Oak", None, 3, "Poor"),
        ("007", None, 2, "Good"),
    ]
    (drop_down,) = sheet.data_validations.dataValidation
    assert str(drop_down.sqref) == "B7:B10" and "Classes!" in drop_down.formula1 and not drop_down.showErrorMessage


def test_handed_out_ballots_come_back_as_a_file_each():
    files = [
        ("ballot.xlsx", filled_in("Buyer", ["good", "Poor-Fair", None, "Good 70%, Fair 30%"])),
        ("Planner.xlsx", filled_in(None, ["Fair", "Poor"], rows=np.array([3, 0]))),
    ]
    reading = read_ballots(files, PROBLEM)
    assert votes_in(reading) == {
        "Buyer": [GOOD, [0.5, 0.5, 0], NONE, [0, 0.3, 0.7]],
        "Planner": [POOR, NONE, NONE, FAIR],
    }
    assert reading.notes == ('"Planner.xlsx": a ballot gives no name, so it was taken to be that of "Planner".',)


def test_awkward_names_and_classes_come_back():
    # openpyxl, which stands in for the participant here, would itself alter this name.
    problem = awkward_project().problem
    problem = problem.take(np.array(problem.names) != "_x0041_")
    votes = [problem.classes[row % 3] for row in range(len(problem))]
    (ballot,) = read_ballots([("b.xlsx", filled_in("Buyer", votes, problem))], problem).ballots
    np.testing.assert_array_equal(ballot.credibilities, np.eye(3)[np.arange(len(problem)) % 3])


def test_a_column_each_with_weights_scores_and_comments():
    reading = read_text(
        "Votes of the panel;;;;;\nNo;Name;Service;Buyer;Planner;Comment\n"
        "1; oak ;Poor;Good;n/a;Good\n;;;;;\n2;007;Good;;Fair;\n;weight;;2,5;;\n"
    )
    assert votes_in(reading) == {"Buyer": [GOOD, NONE, NONE, NONE], "Planner": [NONE, FAIR, NONE, NONE]}
    assert [ballot.weight for ballot in reading.ballots] == [2.5, 1]
    assert '"No" was passed over' in reading.notes[0] and '"Comment" was passed over' in reading.notes[1]


def test_a_sheet_each():
    book = openpyxl.Workbook()
    book.active.append(["Please vote by Friday"])
    for name, rows in {
        "Buyer": [["alternative", "class"], ["Oak", "Fair"]],
        "Planner": [["alternative", "credibility: Good", "credibility: Fair"], ["007", 80, 20]],
    }.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    reading = read_ballots([("panel.xlsx", saved(book))], PROBLEM)
    assert votes_in(reading) == {"Buyer": [FAIR, NONE, NONE, NONE], "Planner": [NONE, [0, 0.2, 0.8], NONE, NONE]}
    assert 'the sheet "Sheet" lists none of the alternatives' in reading.notes[0]


def test_repeated_names_go_by_position_in_a_copy_of_the_whole_table():
    assert votes_in(read_text("name,Buyer\nOak,\n007,\nElm,Poor\nElm,Good")) == {"Buyer": [NONE, NONE, POOR, GOOD]}


def test_names_and_classes_may_both_be_numbers():
    problem = replace(PROBLEM, names=("1", "2", "3", "4"), classes=("1", "2", "3"))
    assert votes_in(read_text("Buyer,id\n3,4\n3,2\n1,1", problem)) == {"Buyer": [POOR, GOOD, NONE, GOOD]}


def test_the_ballots_of_a_results_workbook_come_back():
    problem = full_project().problem
    ballots = read_ballots([("results.xlsx", results_workbook(full_project()))], problem).ballots
    for found, expected in zip(ballots, problem.ballots, strict=True):
        assert (found.participant, found.weight) == (expected.participant, expected.weight)
        np.testing.assert_allclose(found.credibilities, expected.credibilities, atol=1e-11)


@given(st.permutations(range(4)), st.lists(st.integers(0, 2), min_size=4, max_size=4))
def test_the_order_of_rows_does_not_matter(order, votes):
    text = "\n".join(["alternative,Buyer", *(f"{PROBLEM.labels[row]},{CLASSES[votes[row]]}" for row in order)])
    assert votes_in(read_text(text)) == {"Buyer": np.eye(3)[votes].tolist()}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,Buyer\nOak,Good\nOaks,Fair", r'Cell A3: no alternative is called "Oaks"\. Is it "Oak"\?'),
        ("name,Buyer\nOak,Good\noak,Fair", "Cell A3: .* listed already in row 2"),
        ("name,Buyer\nElm,Good", r'Cell A2: more than one .* "Elm \(row 3\)" and "Elm \(row 4\)"'),
        ("name,Buyer\nOak,Good\n,Fair", "Cell A3: this row names no alternative"),
        ("name,Buyer\nOak,Good\n007,Great", 'Cell B3: "Great" is not an assignment'),
        ("name,class\nOak,Great", 'Cell B2: "Great" is not an assignment'),
        ("name,Buyer\nOak,Good 70% Fair 20%", "Cell B2: .* add up to 90%"),
        ("name,Buyer,Planner\nOak,Good,Great\n007,Fair,Bad", 'Cell C2: "Great" is not an assignment'),
        ("name,Buyer,buyer\nOak,Good,Fair", '"buyer" has two ballots'),
        ("name,Buyer,\nOak,Good,Fair", "Cell C1: these votes have no heading"),
        ("name,Buyer\nOak,Good\nweight,-1", "Cell B3: a weight must be"),
        ("name,credibility: Good,credibility: Fair\nOak,0.5,0.2", "Cell B2: .* add up to 0.7"),
        ("name,credibility: Great\nOak,1", 'Cell B1: "Great" is not a class'),
        ("Oak,Good\n007,Fair", "Cell A1: .* no row of headings"),
        ("name,Price\nOak,3", "no column beside these names"),
        ("name,Buyer\nPine,Good", "none of the alternatives"),
        ("name,class\nOak,", "No votes were found"),
        ("", "is empty"),
    ],
)
def test_faults_are_named_with_their_place(text, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_text(text)
    assert "votes.csv" in str(refusal.value)


def test_one_participant_in_two_files_is_refused():
    with pytest.raises(InputError, match=r'"Buyer" has two ballots, in "a.xlsx" and "b.xlsx"'):
        read_ballots([(name, filled_in("Buyer", ["Good"])) for name in ("a.xlsx", "b.xlsx")], PROBLEM)


def test_ballots_need_classes():
    unclassed = Problem(PROBLEM.names, PROBLEM.criteria, PROBLEM.scores)
    for action in (blank_ballot, lambda problem: read_text("name,Buyer\nOak,Good", problem)):
        with pytest.raises(InputError, match="Name at least two"):
            action(unclassed)
