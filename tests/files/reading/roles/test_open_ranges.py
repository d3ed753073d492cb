"""Assignments such as "Fair or better"."""

import numpy as np
import pytest

from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import AmbiguityError, ReadOptions, read_correction, read_table
from mcda_core.files.reading.ballots.ballots import read_ballots
from mcda_core.files.reading.new_alternatives import read_continuation
from mcda_core.problem.carrying import with_batch
from mcda_core.project import Project
from mcda_core.workspace.edits import losses
from mcda_core.workspace.rereading import read_again
from tests.files.reading.tables import TABLE, as_csv, changed, read, said


def labelled(*labels):
    return read([["Name", "Size (max)", "class"], *([f"N{at}", at * at, each] for at, each in enumerate(labels))])


@pytest.mark.parametrize(
    ("text", "given"),
    [
        *(
            (each, "Fair or better")
            for each in ("Fair or better", "at least fair", ">=Fair", "≥ Fair", "FAIR and above")
        ),
        *((each, "Fair or worse") for each in ("Fair or worse", "At most Fair", "<= Fair", "≤Fair", "Fair or lower.")),
    ],
)
def test_the_ways_to_say_it(text, given):
    problem = read(changed(6, 4, text)).problem
    assert (problem.classes, problem.given([5])) == (("Poor", "Fair", "Good"), [given])
    assert problem.is_range.tolist() == [False] * 5 + [True]


@pytest.mark.parametrize(
    "labels",
    [
        ("<=50K", ">50K"),
        ("<18", "18-64", ">=65"),
        ("0", "1", "2 or more"),
        ("High school or less", "Bachelor", "Master or higher"),
    ],
)
def test_a_class_that_merely_looks_like_a_range(labels):
    problem = labelled(*sorted(labels * 2, key=labels.index)).problem
    assert (problem.classes, problem.is_range.any()) == (labels, False)


def test_a_class_that_only_a_range_names():
    assert labelled("Poor", "Poor", "at least Fair", "Good").problem.classes == ("Poor", "Fair", "Good")
    assert labelled("Zed", "Zed", "Mid or better", "Ace", "Ace").problem.classes == ("Zed", "Mid", "Ace")


def test_higher_follows_the_labels_where_high_is_bad():
    reading = labelled("High risk", "High risk", "Medium risk or higher", "Medium risk", "Low risk", "Low risk")
    assert reading.problem.given([2]) == ["Medium risk or worse"] and "(Medium risk or worse)" in said(reading)


def test_at_least_medium_keeps_its_classes_when_the_order_is_reversed_and_or_better_does_not():
    problem = labelled("Low", "Low", "Medium", "at least Medium", "Medium or better", "High", "High").problem
    assert problem.classes == ("Low", "Medium", "High")
    before = read_project(project_bytes(Project("Risks", problem)))
    after = before.with_problem(before.problem.with_classes(("High", "Medium", "Low")))
    assert after.problem.credibilities[3:5].tolist() == [[0.5, 0.5, 0], [0, 0.5, 0.5]]
    assert losses(before, after) == [
        'In this order, 1 open range covers other classes: "Medium or better" is now "Medium" and "Low".'
    ]
    graded = labelled("Poor", "Poor", "Fair", "at least Fair", "Good", "Good").problem
    assert graded.with_classes(graded.classes[::-1]).given([3]) == ["Fair or better"]


@pytest.mark.parametrize("text", ["at least Fiar", "> Poor", "at most Reserve"])
def test_a_range_that_is_not_understood_is_not_made_a_class_in_silence(text):
    try:
        words = said(labelled("Poor", "Poor", "Fair", "Fair", text, "Good", "Good"))
    except AmbiguityError as question:
        assert text in str(question)
    else:
        assert f'Read as a class of its own, not as a range: "{text}"' in words


def test_ranges_come_with_later_files():
    plain, data = read(TABLE), as_csv(changed(6, 4, "Fair or better"))
    ranged = read_table(data)
    assert read_correction(data, plain.problem).problem.given([5]) == ["Fair or better"]
    assert read_correction(as_csv(changed(6, 4, "Fair-Good")), ranged.problem).problem.open_ends[5] == 0
    assert read_again(ranged.problem, ranged, read_table(data))[0].given([5]) == ["Fair or better"]
    batch = read_continuation(data, plain.problem, "", ReadOptions(), "batch").problem
    assert with_batch(plain.problem, batch).given([5, 11]) == ["", "Fair or better"]


def test_a_vote_cannot_be_a_range_and_says_so():
    ballots = read_ballots([("ann.csv", b"alternative,class\nFox,Fair or better\nEze,Poor\n")], read(TABLE).problem)
    np.testing.assert_array_equal(ballots.ballots[0].credibilities[5], [0, 0.5, 0.5])
    assert "split equally" in " ".join(ballots.notes)
    reviews = "Name,Judge,Size,class\nA,X,1,Poor\nA,Y,2,Fair\nB,X,3,Good\nB,Y,4,at least Fair\n"
    reading = read(reviews, raters="Judge")
    assert reading.problem.credibilities[1].tolist() == [0, 0.25, 0.75] and "split equally" in said(reading)
