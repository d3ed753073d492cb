"""What is drawn of a sheet, and what choosing a role on it does."""

from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from mcda_core.files.reading import ReadOptions, load_sheets, read_table
from mcda_core.ui.data.sheet.choices import with_column_role, with_row_role
from mcda_core.ui.data.sheet.excerpt import excerpt_of
from tests.files.reading.tables import BODY, HEAD, as_csv

LONG = [[f"Bid {at}", 1 + at * 7 % 9, 100 + at * 37 % 91, ("Poor", "Good")[at % 2]] for at in range(300)]
TOTAL = ["Jumlah", sum(row[1] for row in LONG), sum(row[2] for row in LONG), ""]
FILE = as_csv([["Tenders", "", "", ""], [""] * 4, ["Bid", "Merit", "Price", "class"], *LONG, TOTAL])


def drawn(data, options=None, wanted=()):
    options = options or ReadOptions()
    return excerpt_of(load_sheets(data)[0], read_table(data, options=options).layout, options, wanted)


def test_the_first_and_last_rows_are_drawn_with_their_roles():
    excerpt = drawn(FILE)
    assert [column.role for column in excerpt.columns] == ["names", "criterion", "criterion", "class"]
    assert [(row.number, row.role, row.skipped_before) for row in excerpt.rows] == [
        (1, "left out", 0),
        (3, "headings", 0),
        *((number, "alternative", 0) for number in (4, 5, 6, 7)),
        (301, "alternative", 293),
        (302, "alternative", 0),
        (303, "alternative", 0),
        (304, "left out", 0),
    ]
    assert excerpt.rows[-1].cells == [*map(str, TOTAL)] and excerpt.rows[-1].why == "totals"


@given(st.sets(st.integers(4, 303), max_size=5), st.sets(st.integers(1, 400), max_size=5))
def test_every_row_is_drawn_or_counted_and_the_colours_are_the_truth(left_out, wanted):
    options = ReadOptions(ignore_rows=tuple(left_out), last_row=303)
    excerpt, names = drawn(FILE, options, wanted), read_table(FILE, options=options).problem.names
    assert len(excerpt.rows) + sum(row.skipped_before for row in excerpt.rows) == 303
    assert left_out <= {row.number for row in excerpt.rows}
    assert all((row.role == "alternative") == (row.cells[0] in names) for row in excerpt.rows)


def test_a_row_outside_the_table_is_left_out_even_if_the_reader_has_not_listed_it():
    excerpt = excerpt_of(load_sheets(FILE)[0], replace(read_table(FILE).layout, rows=()), ReadOptions())
    assert [row.role for row in (*excerpt.rows[:2], *excerpt.rows[-2:])] == [
        "left out",
        "headings",
        "alternative",
        "left out",
    ]


def test_with_criteria_in_rows_the_labels_are_those_of_the_sheet():
    excerpt = drawn(as_csv([list(line) for line in zip(HEAD, *BODY, strict=True)]), ReadOptions(criteria_in_rows=True))
    assert excerpt.is_turned and [column.label for column in excerpt.columns] == list("12345")
    assert (excerpt.rows[1].label, excerpt.rows[1].cells[0]) == ("B", "Firm 0")


def test_a_file_that_was_not_read_shows_what_the_user_has_said():
    options = ReadOptions(header_row=3, ignore_rows=(150,), class_column="D")
    excerpt = excerpt_of(load_sheets(FILE)[0], None, options)
    assert {row.number: row.role for row in excerpt.rows if row.role} == {3: "headings", 150: "left out"}
    assert [column.role for column in excerpt.columns] == ["", "", "", "class"]


@given(
    st.lists(st.tuples(st.integers(5, 13), st.sampled_from(["alternative", "left out", "weights", "end"])), max_size=4)
)
def test_a_row_gets_the_role_that_was_chosen_last(steps):
    data, options = as_csv([HEAD, *([*row[:4], ""] for row in BODY)]), ReadOptions()
    for number, role in steps:
        was = drawn(data, options).rows[number - 1].role
        options = with_row_role(options, number, was, role)
        roles = [row.role for row in drawn(data, options).rows]
        assert roles[number - 1] == ("left out" if role == "end" else role)
        assert role != "end" or "alternative" not in roles[number:]


def test_another_row_becomes_the_headings():
    data = as_csv([["a", "b", "c", "d", "e"], HEAD, *BODY])
    reading = read_table(data, options=with_row_role(ReadOptions(), 2, "left out", "headings"))
    assert (reading.problem.criterion_names, len(reading.problem)) == (tuple(HEAD[1:4]), 12)


def test_columns_change_their_roles():
    options = with_column_role(ReadOptions(), "Outlay", "criterion", "ignored")
    options = with_column_role(options, "class", "class", "criterion")
    problem = read_table(as_csv([HEAD, *BODY]), options=options).problem
    assert (problem.criterion_names, problem.classes) == (("Finish", "Weeks", "class"), ())
    assert [column.name for column in problem.others] == ["Outlay"]
