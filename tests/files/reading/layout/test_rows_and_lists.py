from itertools import product

import numpy as np
import pytest

from mcda_core.files.reading import read_new_alternatives, read_table
from tests.files.reading.tables import BODY, CASES, HEAD, STATED, as_csv, as_xlsx, directions, read, said

LIST = [["Criterion", "Weight", "Type"], ["Finish", 0.5, "Benefit"], ["outlay", 0.3, "Cost"], ["Weeks", 0.2, "min"]]


def beside(block, gap):
    return [[*row, *[""] * gap, *(block[at] if at < len(block) else [])] for at, row in enumerate([HEAD, *BODY])]


def test_a_short_row_of_names_over_criteria_in_rows():
    problem = read_table(CASES / "short_header_criteria_in_rows.csv").problem
    assert (problem.names, problem.scores[0].tolist()) == (tuple(f"P{at}" for at in range(1, 16)), [27, 9])


def test_rows_of_weights_and_signs():
    assert len(read_table(CASES / "weights_row.xlsx").problem) == 12
    problem = read_table(CASES / "signs_row.csv").problem
    assert (len(problem), [(each.name, each.direction, each.suggested) for each in problem.criteria]) == (12, STATED)


@pytest.mark.parametrize("where", ["above", "first", "last"])
@pytest.mark.parametrize(
    ("rows", "are_stated"),
    [
        ([["", 0.5, 0.3, 0.2, ""]], False),
        ([["lambda", 0.5, 0.3, 0.2, ""]], False),
        ([["", 50, 30, 20, ""]], False),
        ([["Relative importance (%)", 5, 300, 4, ""]], False),
        ([["", 1, -1, -1, ""]], True),
        ([["goal", "max", "min", "min", ""]], True),
        ([["s", 1, -1, -1, ""], ["w", 0.2, 0.4, 0.4, ""]], True),
    ],
)
def test_such_rows_under_any_label_and_at_any_edge(rows, are_stated, where):
    table = {"above": [*rows, HEAD, *BODY], "first": [HEAD, *rows, *BODY], "last": [HEAD, *BODY, *rows]}[where]
    assert (directions(read(table).problem) == STATED) == are_stated


@pytest.mark.parametrize(
    "row", [["Ideal", 99, 1, 1, ""], ["W", 5, 300, 4, ""], ["Light weight", 5, 300, 4, ""], ["Z", 50, 30, 20, ""]]
)
def test_an_alternative_that_merely_stands_out_stays(row):
    assert read([HEAD, *BODY, row]).problem.names[-1] == row[0]


@pytest.mark.parametrize(
    "data",
    [
        as_csv([*LIST, [], HEAD, *BODY]),
        as_csv([*LIST, HEAD, *BODY]),
        as_csv([HEAD, *BODY, [], *LIST]),
        as_csv([HEAD, *BODY, *([row[0], row[2]] for row in LIST[1:])]),
        as_xlsx(beside(LIST, 1)),
        as_xlsx(beside(LIST, 0)),
        as_xlsx([[*(LIST[at] if at < 4 else [""] * 3), "", *row] for at, row in enumerate([HEAD, *BODY])]),
        as_xlsx(Offers=[HEAD, *BODY], Legend=LIST),
    ],
    ids=["above", "just above", "below", "just below", "beside", "just beside", "on the left", "on another sheet"],
)
def test_a_list_of_directions_is_used_wherever_it_stands(data):
    assert directions(read(data).problem) == STATED


def test_a_weight_a_unit_and_a_description_may_stand_between_a_criterion_and_its_direction():
    legend = [
        ["Criterion", "Weight", "Unit", "Description", "Type"],
        ["Finish", 0.5, "points", "As inspected", "Cost"],
        ["Outlay", 0.3, "EUR", "As quoted", "Benefit"],
        ["Weeks", 0.2, "wk", "Until delivery", "Benefit"],
    ]
    problem = read(as_xlsx(Offers=[HEAD, *BODY], Legend=legend)).problem
    assert directions(problem) == [("Finish", "min", False), ("Outlay", "max", False), ("Weeks", "max", False)]


@pytest.mark.parametrize(("gap", "length"), [(0, 2), (1, 3), (1, 15)])
def test_a_legend_beside_the_table_is_neither_criteria_nor_alternatives(gap, length):
    legend = [["Score", "Meaning"] if length < 15 else ["", ""], *([at, f"Step {at}"] for at in range(1, length + 1))]
    rows = beside(legend, gap) + [[*[""] * (5 + gap), *line] for line in legend[13:]]
    assert len(directions(read(as_xlsx(rows)).problem)) == 3


def test_a_row_with_no_score_is_never_sorted_and_is_named():
    rows = [HEAD, *BODY[:6], ["Second region", "", "", "", ""], *BODY[6:], ["Late", "?", "n/a", "", "pending"]]
    reading = read(rows)
    assert len(directions(reading.problem)) == 3 and reading.problem.classes == ("Poor", "Fair", "Good")
    assert 'no score at all: row 8 ("Second region") and row 15 ("Late")' in said(reading)
    assert len(read_new_alternatives(as_csv(rows), reading.problem).problem) == 12


def test_such_rows_are_found_when_the_names_do_not_come_first():
    rows = [row[::-1] for row in (HEAD, *BODY, ["Sense", 1, -1, -1, ""], ["Weights", 3, 300, 4, ""])]
    problem = read(rows).problem
    assert (len(problem), [each.direction for each in problem.criteria]) == (12, ["min", "min", "max"])


def test_levels_that_sound_like_directions_are_no_list_of_them():
    levels = ("vhigh", "high", "med", "low")
    rows = [list(each) for each in product(levels, levels, ("small", "big"), ("low", "high"))]
    for seed in range(20):
        shuffled = np.random.default_rng(seed).permutation(rows)[: 8 + 3 * seed].tolist()
        reading = read([["Buying", "Upkeep", "Boot", "Safety"], *shuffled], names_column="", class_column="")
        assert (len(reading.problem), reading.problem.has_gaps.any()) == (len(shuffled), False)


def test_a_first_row_with_an_open_ended_level_is_no_heading():
    rows = [
        [("low", "high")[at % 2], ("5more", 2, 3, 4, 2, 4)[at % 6], ("bad", "good")[at % 3 > 0]] for at in range(12)
    ]
    assert len(read([["Price", "Doors", "class"], *rows]).problem) == 12
