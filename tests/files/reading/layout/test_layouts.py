from itertools import zip_longest

import numpy as np
import pytest

from mcda_core.errors import InputError
from tests.files.reading.tables import HEADINGS, ROWS, TABLE, as_csv, as_xlsx, assert_is_the_table, changed, read, said

BARE = ["Supplier", "Price", "Quality", "Risk", "class"]
TURNED = [list(column) for column in zip(*TABLE, strict=True)]
SIDE_LIST = [["Criterion", "Weight"], ["Price", 0.6], ["Quality", 0.4]]
LAYOUTS = {
    "title": [["Supplier review"], [], *TABLE],
    "title with no gap": [["Supplier review"], *TABLE],
    "export details": [["Exported", "2024-05-01"], ["Rows", 6], *TABLE],
    "offset": [[], [], *(["", "", *row] for row in TABLE)],
    "blank rows": [HEADINGS, [], *ROWS[:2], [], [], *ROWS[2:5], [], ROWS[5]],
    "blank column": [[*row[:2], "", *row[2:]] for row in TABLE],
    "groups above": [["", "Scores", "", "", "Verdict"], *TABLE],
    "headings merged down": [["Supplier", "Scores", "", "", "class"], ["", *HEADINGS[1:4], ""], *ROWS],
    "units below": [HEADINGS, ["", "EUR", "points", "-", ""], *ROWS],
    "dashes for units": [HEADINGS, ["", "-", "-", "", ""], *ROWS],
    "directions below": [BARE, ["", "min", "max", "min", ""], *ROWS],
    "signs for directions": [BARE, ["Direction", "-", "+", "-", ""], *ROWS],
    "directions at the foot": [BARE, *ROWS, ["Direction", "cost", "benefit", "cost", ""]],
    "weights below the headings": [HEADINGS, ["Weight", 0.5, 0.3, 0.2, ""], *ROWS],
    "weights above the headings": [["Weights", 0.5, 0.3, 0.2, ""], *TABLE],
    "weights at the foot": [*TABLE, ["Weights", 0.5, 0.3, 0.2, ""]],
    "totals": [*TABLE, ["Total", 11649.75, 38, "", ""]],
    "stale totals": [*TABLE, ["TOTAL:", 11000, 30, "", ""]],
    "unlabelled totals": [*TABLE, ["", 11649.75, 38, "", ""]],
    "summaries": [*TABLE, [], ["Average", 1941.63, 6.3], ["Min", 999, 3], ["Max", 3400.25, 9]],
    "subtotal": [*TABLE[:3], ["Subtotal", 4600.75, 12], *TABLE[3:]],
    "source note": [*TABLE, ["Source: purchasing"]],
    "legend": [*TABLE, [], ["Key"], ["low", "under one incident a year"]],
    "second table": [*TABLE, [], ["Region", "Staff", "Sites"], ["North", 12, 2]],
    "headings again": [*TABLE[:4], [], *TABLE[:1], *TABLE[4:]],
    "reversed": [row[::-1] for row in TABLE],
    "capitals and spaces": [[f" {heading.upper()} " for heading in HEADINGS], *ROWS],
    "blank corner": changed(0, 0, ""),
    "remarks": [
        [*row, note] for row, note in zip(TABLE, ["Remarks", "ok", "", "call back", "ok", "", ""], strict=True)
    ],
    "row numbers": [[number or "No.", *row] for number, row in enumerate(TABLE)],
    "index of a data frame": [[number - 1 if number else "", *row] for number, row in enumerate(TABLE)],
    "weights at the side": [[*row, "", *side] for row, side in zip_longest(TABLE, SIDE_LIST, fillvalue=["", ""])],
    "class by another name": changed(0, 4, "Committee's view"),
    "criteria in rows": TURNED,
    "criteria in rows under a title": [["Supplier review"], [], *TURNED],
}


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_table(layout, save):
    assert_is_the_table(read(save(LAYOUTS[layout])))


def test_what_is_left_out_is_stated():
    text = said(read([["Supplier review"], [], *LAYOUTS["totals"]]))
    assert 'row 1 ("Supplier review")' in text
    assert 'row 10 ("Total")' in text


@pytest.mark.parametrize("name", ["Total", "Max", "Average", "SD"])
def test_an_alternative_may_bear_the_name_of_a_summary(name):
    assert read(changed(6, 0, name)).problem.names[-1] == name
    assert (
        read([["Firm", "Price", "Quality"], ["A", 5, 7], ["B", 9, 2], ["C", 3, 3], [name, 4, 6]]).problem.names[-1]
        == name
    )


def test_rows_can_be_set_by_hand():
    reading = read([["a", "b", "c", "d", "e"], *TABLE, ["Gone", 1, 1, "low", ""]], header_row=2, last_row=8)
    assert_is_the_table(reading)
    assert (reading.layout.header_row, reading.layout.first_row, reading.layout.last_row) == (2, 3, 8)
    assert read(LAYOUTS["totals"], last_row=8).problem.names[-1] == "Total"


def test_with_no_headings_no_row_is_lost():
    reading = read(ROWS)
    assert (len(reading.problem), reading.problem.classes) == (6, ("Poor", "Fair", "Good"))
    assert "No headings" in reading.warnings[0]
    numbers = read("1.5,20,1\n2.5,30,1\n3.5,25,2\n4.5,50,2\n").problem
    assert (numbers.scores.shape, numbers.classes) == ((4, 2), ("1", "2"))


def test_years_are_headings():
    problem = read("Town,2021,2022,2023\nA,5,6,7\nB,1,2,4\n").problem
    assert (problem.criterion_names, problem.names) == (("2021", "2022", "2023"), ("A", "B"))


def test_a_first_row_with_gaps_is_an_alternative():
    assert read([HEADINGS, ["First", "", "?", "low", ""], *ROWS]).problem.names[:2] == ("First", "Müller")
    assert read([HEADINGS, ["First", 5, "", "", ""], *ROWS]).problem.names[:2] == ("First", "Müller")


def test_merged_groups_tell_repeated_headings_apart():
    rows = [
        ["Site", "Cost", "", "Quality", "", "Credibility", ""],
        ["", "now", "later", "now", "later", "Poor", "Good"],
        ["A", 1, 2, 3, 4, 0.2, 0.8],
        ["B", 5, 6, 7, 9, 1, 0],
    ]

    def merge(sheet):
        for cells in ("A1:A2", "B1:C1", "D1:E1", "F1:G1"):
            sheet.merge_cells(cells)

    problem = read(as_xlsx(rows, merge)).problem
    assert problem.criterion_names == ("Cost now", "Cost later", "Quality now", "Quality later")
    np.testing.assert_array_equal(problem.credibilities, [[0.2, 0.8], [1, 0]])


def test_a_class_merged_over_rows_belongs_to_each():
    rows = [["Site", "Size", "class"], ["A", 1, "Poor"], ["B", 2, ""], ["C", 3, "Good"], ["D", 4, ""]]
    problem = read(as_xlsx(rows, lambda sheet: sheet.merge_cells("C2:C3"))).problem
    assert list(problem.is_example) == [True, True, True, False]


def test_duplicate_headings_are_kept_apart():
    reading = read("Site,Score,score\nA,1,2\nB,3,5\n")
    assert reading.problem.criterion_names == ("Score", "score (2)")
    assert "More than one column" in reading.warnings[0]


def test_criteria_in_rows_are_told_by_their_cells_or_by_option():
    by_cells = read(",A,B,C,D\nSize,1,2,3,4\nSpeed,9,7,8,5\nVerdict,Poor,Poor,Good,Good\n").problem
    assert (by_cells.names, by_cells.classes) == (("A", "B", "C", "D"), ("Poor", "Good"))
    by_option = read(",A,B,C\nSize,1,2,3\nSpeed,9,7,8\n", criteria_in_rows=True).problem
    assert by_option.scores.tolist() == [[1, 9], [2, 7], [3, 8]]


def test_a_message_names_the_cell_as_the_sheet_has_it():
    rows = [["Title"], [], *(list(row) for row in TURNED)]
    rows[3][2] = "soon"
    with pytest.raises(InputError, match='Sheet "Sheet1", cell C4'):
        read(as_xlsx(rows))


@pytest.mark.parametrize(
    "text",
    ["Name,Size\nA,1\n", "Size\n1\n2\n", "Size,class\n1,Poor\n2,Good\n", "Name,Risk,class\nA,low,Good\nB,high,Poor\n"],
)
def test_the_smallest_tables(text):
    problem = read(text).problem
    assert problem.scores.shape == (text.count("\n") - 1, 1)


def test_headings_that_are_one_short():
    assert_is_the_table(read([HEADINGS[1:], *ROWS]))
    with pytest.raises(InputError, match="one cell fewer"):
        read("Size,Speed\na,1,2\nb,3,5\n")


def test_subtotals_between_groups_are_no_alternatives():
    rows = [["Site", "Staff", "Sales", "class"], ["A", 1, 10, "Poor"], ["B", 2, 30, "Good"], ["North total", 3, 40, ""]]
    rows += [
        ["Total Care", 4, 5, "Poor"],
        ["D", 6, 70, "Good"],
        ["Subtotal", 10, 75, ""],
        *[[f"E{n}", n, n, ""] for n in range(45)],
    ]
    assert read(rows).problem.names[:5] == ("A", "B", "Total Care", "D", "E0")


def test_a_row_of_directions_below_the_table_is_used():
    rows = [["Site", "Staff", "Sales"], ["A", 1, 10], ["B", 2, 30], ["C", 5, 20], ["Direction", "min", "max"]]
    assert [(each.direction, each.suggested) for each in read(rows).problem.criteria] == [
        ("min", False),
        ("max", False),
    ]
