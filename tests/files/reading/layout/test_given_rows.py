import pytest

from mcda_core.errors import InputError
from mcda_core.files.reading import ReadOptions, read_correction, read_new_alternatives
from tests.files.reading.tables import BODY, HEAD, as_csv, as_xlsx, read

NAMES = tuple(row[0] for row in BODY)
TOTAL = ["Total", *(sum(row[at] for row in BODY) for at in (1, 2, 3)), ""]
SHEET = [["Offers"], [], HEAD, ["", "max", "min", "min", ""], *BODY[:6], [], *BODY[6:], TOTAL, ["Weight", 5, 3, 2, ""]]


def roles(reading):
    return {each.number: each.role for each in reading.layout.rows}


def test_the_layout_lists_every_row_that_is_no_alternative():
    reading = read(SHEET)
    assert roles(reading) == {
        1: "left out",
        3: "headings",
        4: "directions",
        11: "left out",
        18: "left out",
        19: "weights",
    }
    assert (reading.layout.first_row, reading.layout.last_row) == (5, 17)
    assert [each.place for each in read([["", *row] for row in (HEAD, *BODY)]).layout.columns] == [1, 2, 3, 4, 5]


def test_an_option_changes_its_own_row_alone():
    reading = read(SHEET, ignore_rows=(6,))
    assert reading.problem.names == (NAMES[0], *NAMES[2:])
    assert roles(reading) == roles(read(SHEET)) | {6: "left out"}
    assert read(SHEET, use_rows=(18,)).problem.names == (*NAMES, "Total")


def test_a_row_that_is_left_out_states_nothing():
    problem = read(SHEET, ignore_rows=(4, 19)).problem
    assert problem.names == NAMES and problem.stated_weights is None
    assert all(each.suggested for each in problem.criteria)


def test_a_line_of_a_list_of_directions_can_be_left_out():
    reading = read(as_xlsx([["Finish", "min"], ["Outlay", "max"], ["Weeks", "min"], [], HEAD, *BODY]), ignore_rows=(1,))
    assert [each.suggested for each in reading.problem.criteria] == [True, False, False]
    assert roles(reading) == {1: "left out", 2: "directions", 3: "directions", 5: "headings"}


def test_a_row_with_no_score_is_kept_on_request():
    rows = [HEAD, *BODY, ["Late", "", "", "", ""]]
    assert roles(read(rows))[14] == "left out"
    assert read(rows, use_rows=(14,)).problem.names[-1] == "Late"


@pytest.mark.parametrize("number", [1, 2, 7, 14])
def test_any_row_can_hold_the_weights(number):
    rows = [HEAD, *BODY]
    rows.insert(number - 1, ["Ours", 4, 300, 5, ""])
    reading = read(rows, weights_row=number)
    assert (reading.problem.names, roles(reading)[number]) == (NAMES, "weights")
    assert [each.weight for each in reading.problem.criteria] == [4, 300, 5]


def test_no_row_holds_the_weights():
    problem = read(SHEET, weights_row=0).problem
    assert problem.names == NAMES and problem.stated_weights is None


def test_with_criteria_in_rows_the_numbers_count_columns():
    turned = [list(column) for column in zip(HEAD, *BODY, strict=True)]
    assert read(turned, ignore_rows=(2, 13)).problem.names == NAMES[1:-1]
    with pytest.raises(InputError, match="Column 14 lies outside"):
        read(turned, ignore_rows=(14,))


def test_the_numbers_have_no_say_in_which_sheet_is_read():
    data = as_xlsx(Offers=[HEAD, *BODY], Rates=[["Day", "Rate"], *([at, at / 7] for at in range(20))])
    with pytest.raises(InputError, match="from 1 to 13"):
        read(data, ignore_rows=(20,))


def test_a_second_and_a_corrected_file_take_them_too():
    first, data, options = read([HEAD, *BODY]).problem, as_csv(SHEET), ReadOptions(ignore_rows=(5,), use_rows=(18,))
    assert read_new_alternatives(data, first, options=options).problem.names == (*NAMES[1:], "Total")
    assert read_correction(data, first, options=options).problem.names == (*NAMES[1:], "Total")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ignore_rows": (20,)}, "Row 20 lies outside the table.*from 1 to 19"),
        ({"ignore_rows": (0,)}, "Row 0 lies outside"),
        ({"weights_row": -1}, "Row -1 lies outside"),
        ({"use_rows": (11,)}, "Row 11 is empty"),
        ({"use_rows": (1,)}, "Row 1 comes before the headings in row 3"),
        ({"use_rows": (6,), "ignore_rows": (6,)}, "Row 6 cannot both"),
        ({"weights_row": 4}, "no numbers in row 4"),
        ({"ignore_rows": tuple(range(5, 18))}, "nothing to sort"),
        ({"ignore_rows": tuple(range(1, 20))}, "nothing to sort"),
    ],
)
def test_a_row_that_cannot_be_meant_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        read(SHEET, **options)
