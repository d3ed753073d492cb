"""Several rows for one alternative: reviews, periods, and names that might be categories."""

import numpy as np
import pytest

from mcda_core import InputError
from mcda_core.files.reading import AmbiguityError, ReadOptions, read_table
from mcda_core.problem.periods import Periods, in_order_of_time
from tests.files.reading.tables import CASES, as_csv, read, said


def long_table(first, second, n_names=6, labels="ABC", noise=30.0):
    random = np.random.default_rng(0)
    centres = random.uniform(0, 100, (n_names, 2))
    rows = [
        [f"{'bcdfghjklmnp'[name]}ova", label, *(centres[name] + random.normal(0, noise, 2)).round(1)]
        for name in range(n_names)
        for label in labels
    ]
    return [[first, second, "Merit", "Reach"], *rows]


def test_a_bank_with_four_quarters_is_no_criterion():
    problem = read_table(CASES / "panel.csv").problem
    assert (len(problem), len(problem.criteria), problem.period_column.name) == (36, 7, "Quarter end")
    assert problem.labels[1] == "Titife (2021-06-30)"


def test_judges_are_combined_and_can_be_kept_apart():
    problem = read_table(CASES / "judges.csv").problem
    assert (len(problem), problem.criterion_names) == (8, ("Novelty", "Method", "Impact"))
    assert [ballot.participant for ballot in problem.ballots] == [f"Judge {number}" for number in range(1, 5)]
    assert len(read_table(CASES / "judges.csv", options=ReadOptions(raters="")).problem) == 32


@pytest.mark.parametrize("heading", ["Reviewer", "Your name", "Name of the assessor", "Gutachter"])
def test_a_column_of_reviewers_is_known_by_its_heading(heading):
    assert len(read(long_table("Which bid is this?", heading, labels=("Kim", "Lee", "Max"))).problem) == 6


def test_a_forms_address_and_id_are_neither_names_nor_criteria():
    rows = long_table("Which proposal are you reviewing?", "Name", labels=("Kim", "Lee", "Max"))
    table = [
        ["ID", "Completion time", "Email", *rows[0], "Why?"],
        *(
            [at, f"2026-03-14 10:{at:02}:00", f"{row[1]}@example.org", *row, f"Because {at}"]
            for at, row in enumerate(rows[1:], 1)
        ),
    ]
    problem = read(table).problem
    assert (problem.names[0], problem.criterion_names, problem.reviews.reviewers) == (
        "bova",
        ("Merit", "Reach"),
        ("Kim", "Lee", "Max"),
    )
    assert [(column.name, column.texts[0]) for column in problem.others] == [
        ("Why?", "Because 1 | Because 2 | Because 3")
    ]


def test_numbered_judges_and_entries():
    table = [
        ["Entry no", "Judge", "Merit"],
        *([entry, judge, entry + judge] for entry in (11, 12, 13) for judge in (1, 2, 3)),
    ]
    problem = read(table).problem
    assert (problem.names, problem.scores[:, 0].tolist()) == (("11", "12", "13"), [13, 14, 15])


def test_the_reviewer_who_looks_after_each_applicant_makes_no_long_table():
    rows = [
        [f"{letter}ova", ["Kim", "Lee", "Max"][at % 3], "NESW"[at % 4], at * 7 % 11]
        for at, letter in enumerate("bcdfghjklmnp")
    ]
    problem = read([["Applicant", "Reviewer", "Area", "Merit"], *rows]).problem
    assert (len(problem), problem.reviews) == (12, None)


def test_an_unexplained_column_that_tells_repeated_names_apart_is_a_question():
    data = as_csv(long_table("Supplier", "Who", labels=("Kim", "Lee", "Max")))
    with pytest.raises(AmbiguityError, match="Say what those rows are") as question:
        read_table(data)
    answered = [read_table(data, options=ReadOptions().choose(choice)).problem for choice in question.value.choices]
    assert [(len(each), each.period_column is not None) for each in answered] == [(6, False), (18, True), (18, False)]


def without_second_column(table):
    return [[row[0], *row[2:]] for row in table]


def test_a_first_column_that_could_be_names_or_a_category_is_a_question():
    data = as_csv(without_second_column(long_table("Branch", "", n_names=9, labels="ABCD")))
    with pytest.raises(AmbiguityError, match="name of an alternative, or a category") as question:
        read_table(data)
    answered = [read_table(data, options=ReadOptions().choose(choice)).problem for choice in question.value.choices]
    assert [each.criterion_names for each in answered] == [("Merit", "Reach"), ("Branch", "Merit", "Reach")]


def test_labels_whose_rows_are_nearly_equal_are_names_and_a_few_large_groups_are_a_category():
    alike = read(without_second_column(long_table("Branch", "", labels="ABCD", noise=1)))
    assert (alike.problem.criterion_names, "nearly the same scores" in said(alike)) == (("Merit", "Reach"), True)
    assert read(without_second_column(long_table("Branch", "", 4, range(12)))).problem.criterion_names[0] == "Branch"


def test_a_second_name_for_the_same_firms_and_their_year_are_no_criteria():
    rows = long_table("Company", "Fiscal year", labels=(2024, 2025, 2026))
    problem = read([[*rows[0], "Ticker"], *([*row, row[0][0].upper() * 2 + "X"] for row in rows[1:])]).problem
    assert (problem.criterion_names, problem.period_column.name) == (("Merit", "Reach"), "Fiscal year")


def test_reviewers_with_no_names_beside_them_are_refused():
    with pytest.raises(InputError, match="which alternative each row is about"):
        read([["Who", "Merit"], ["Kim", 1.5], ["Lee", 2.5], ["Kim", 3.5]], raters="Who")


@pytest.mark.parametrize(
    "labels",
    [
        ("Q4 2025", "Q1 2026", "Q2 2026"),
        ("2025-Q4", "2026-Q1", "2026-Q2"),
        ("Nov 2025", "Feb 2026", "April 2026"),
        ("FY9", "FY10", "FY11"),
        ("4Q25", "1Q26", "2Q26"),
        ("Autumn 2025", "Spring 2026", "Summer 2026"),
        ("11/2025", "02/2026", "04/2026"),
    ],
)
def test_periods_go_by_time_and_not_by_the_order_of_the_rows(labels):
    assert in_order_of_time((labels[2], labels[0], labels[1])) == labels
    periods = Periods.of(read(long_table("Firm", "Period", labels=(labels[2], labels[0], labels[1]))).problem)
    assert (periods.previous[:3].tolist(), periods.is_latest[:3].tolist()) == ([2, -1, 1], [True, False, False])


def test_rows_with_an_id_of_their_own_may_be_separate_bids():
    rows = long_table("Applicant", "Reviewer", labels=("Kim", "Lee"))
    data = as_csv([["Ref", *rows[0]], *([f"A{at}", *row] for at, row in enumerate(rows[1:]))])
    with pytest.raises(AmbiguityError, match="Are those rows reviews") as question:
        read_table(data)
    answered = [read_table(data, options=ReadOptions().choose(choice)).problem for choice in question.value.choices]
    assert [len(each) for each in answered] == [6, 12]
