import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.files.reading import load_sheets
from tests.files.reading.tables import read, said

HEADER = """@relation offers
@attribute price numeric
@attribute size {small, large}
@attribute y {bad, good}
@data
"""
ROWS = "5, small, bad\n3, large, good\n"


def cells_of(kind, *values):
    """The cells of a first attribute with these values."""
    rows = "".join(f"{value}, {at}\n" for at, value in enumerate(values))
    [sheet] = load_sheets(f"@relation r\n@attribute a {kind}\n@attribute b real\n@data\n{rows}".encode())
    return [row[0] for row in sheet.rows[4:]]


@pytest.mark.parametrize(
    "rows",
    [
        "5, small, bad, {2}\n3, large, good\n0, small, good {0.5}\n",
        "{0 5}, {2}\n{0 3, 1 large, 2 good}\n{2 good} { .5 } % a comment\n",
    ],
)
def test_instance_weights_are_the_examples_weights(rows):
    problem = read(HEADER + rows).problem
    assert (problem.criterion_names, problem.given()) == (("price", "size"), ["bad", "good", "good"])
    np.testing.assert_array_equal(problem.weights, [2, 1, 0.5])
    np.testing.assert_array_equal(problem.scores[:, 0], [5, 3, 0])


def test_a_row_of_no_weight_is_excluded():
    reading = read(HEADER + ROWS + "4, small, good, {0}\n")
    assert reading.problem.excluded.tolist() == [False, False, True]
    assert "having the weight 0: 1 row" in said(reading)


def test_weights_are_not_given_twice():
    with pytest.raises(InputError, match="same thing twice"):
        read(HEADER.replace("price", "'example weight'") + "5, small, bad, {2}\n")


def test_a_date_is_no_criterion():
    header = HEADER.replace("@attribute y", '@attribute seen date "yyyyMMdd"\n@attribute y')
    problem = read(header + "5, small, 20260131, bad\n3, large, 20251201, good\n4, large, ?, good\n").problem
    assert problem.criterion_names == ("price", "size")
    assert [(each.name, each.holds, each.texts) for each in problem.others] == [
        ("seen", "dates", ("2026-01-31", "2025-12-01", ""))
    ]


@pytest.mark.parametrize(
    ("pattern", "value", "cell"),
    [
        ("", "2026-02-01T09:30:00", "2026-02-01 09:30:00"),
        ("", "2026-02-01", "2026-02-01"),
        ("dd/MM/yyyy", "01/02/2026", "2026-02-01"),
        ("'MM/dd/yy'", "01/02/26", "2026-01-02"),
        ("\"yyyy-MM-dd'T'HH:mm:ssXX\"", "2026-02-01T23:30:00-0500", "2026-02-01 23:30:00"),
        ('"EEE, d MMM yyyy h:mm a"', '"Sun, 1 Feb 2026 1:05 PM"', "2026-02-01 13:05:00"),
        ("yyyy-MM-dd HH:mm", "'2026-02-01 07:00'", "2026-02-01 07:00:00"),
        ("yyyyDDD", "2026032", "2026-02-01"),
    ],
)
def test_dates_are_read_by_their_format(pattern, value, cell):
    assert cells_of(f"DATE {pattern}", value) == [cell]


@pytest.mark.parametrize("value", ["20260230", "2026131", "soon"])
def test_a_date_that_does_not_fit_its_format_is_refused(value):
    with pytest.raises(InputError, match=f'Line 6 has "{value}", which is no date in the format "yyyyMMdd"'):
        cells_of("date yyyyMMdd", "20260101", value)


@pytest.mark.parametrize("pattern", ["yyyy", "HHmm", "yyyyww"])
def test_dates_that_name_no_day_are_kept_as_written(pattern):
    reading = read(HEADER.replace("numeric", f"date {pattern}") + "2011, small, bad\n2012, large, good\n")
    assert (reading.problem.criterion_names, reading.problem.others[0].texts) == (("size",), ("2011", "2012"))
    assert "kept as written" in said(reading)


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("'a}b'", "a}b"),
        ("'{2}'", "{2}"),
        (r"'a\tb'", "a\tb"),
        (r"'a\nb'", "a\nb"),
        (r"'a\\tb'", r"a\tb"),
        (r"'it\'s'", "it's"),
        (r'"5\% \"off\""', '5% "off"'),
        (r"'\101'", "A"),
        ("'a, b % c'", "a, b % c"),
        ("'Zoë'", "Zoë"),
        ("O'Brien", "O'Brien"),
        ("'?'", "?"),
    ],
)
def test_quotations_and_escapes_in_levels_and_in_both_kinds_of_row(written, text):
    header = f"@relation r\n@attribute b real\n@attribute a {{none,{written}}}\n@data\n"
    [sheet] = load_sheets(f"{header}1,{written}\n{{0 1,1 {written}}}\n1,?\n".encode())
    assert (sheet.declared_levels[1], sheet.rows[4:]) == (("none", text), [["1", text], ["1", text], ["1", ""]])


def test_levels_that_differ_by_spaces_stay_apart():
    assert cells_of("{a, 'a ', ' ', ' b'}", "a", "'a '", "' '", "' b'") == ["a", "'a '", "' '", "b"]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS.replace(", ", "\t"),
        HEADER + ROWS.replace(", ", " "),
        HEADER + ROWS.replace("\n", ",\n"),
        HEADER + ROWS.replace("\n", " % it's {so}\n\n"),
        (HEADER + ROWS).replace("\n", "\r"),
        "\ufeff% It's a comment.\r\n\r\n" + HEADER.replace("@attribute", " @ATTRIBUTE\t").replace("y {", "y{") + ROWS,
        HEADER.replace("numeric", "real [3, 5]").replace("@data", "@inputs price, size\n@outputs y\n@data") + ROWS,
    ],
)
def test_other_ways_to_write_the_same_file(text):
    problem = read(text).problem
    assert (problem.criterion_names, problem.given()) == (("price", "size"), ["bad", "good"])
    np.testing.assert_array_equal(problem.scores, read(HEADER + ROWS).problem.scores)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("{0 4, 1 large", "has no closing }"),
        ("{0 4, 1 '}'", "has no closing }"),
        ("{0 4, 1 large, {2}", "has no closing }"),
        ("{0 4, 1}", "must list pairs"),
        ("{0 4}, {2", "goes on after its sparse row"),
        ("{0 4, 0 5}", "two values"),
        ("{3 4}", "names attribute 3, but the file declares 3"),
        ("4, large", "has 2 values, and the file declares 3"),
        ("4, large, good, 2", "has 4 values"),
        ("4, large, good, {2", "brace out of place"),
        ("4, large, good, {-1}", "not a number, 0 or more"),
        ("4, large, good, {nan}", "not a number, 0 or more"),
        ("4, 'large, good", "does not close it"),
        ("4, 'lar'ge, good", "no comma beside it"),
    ],
)
def test_a_bad_row_is_refused_with_its_line(row, cause):
    with pytest.raises(InputError, match=f"^Line 8 .*{cause}"):
        read(HEADER + ROWS + row)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("numeric", "relational", "Line 2 .*Flatten"),
        ("price", "unit price", "Line 2 must name an attribute and its type"),
        ("large}", "large", "Line 3 must name an attribute and its type"),
        ("@data\n", "@data ", "Line 5 is out of place"),
        ("@data\n" + ROWS, "", 'no line "@data"'),
        (ROWS, "", "no rows after line 5"),
    ],
)
def test_a_bad_header_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        read((HEADER + ROWS).replace(old, new))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (HEADER + ROWS + "{0 4, 2 good}", 'leaves out is 0, and no gap: that is "small" in "size"'),
        (HEADER.replace("{small, large}", "string") + ROWS + "{0 4}", 'Sparse rows leave out "size"'),
        (HEADER + ROWS + "4,,good", "read as a gap, for which ARFF has ?, in line 8"),
        (HEADER + ROWS + "?,?,?", "no value at all: line 8"),
        (HEADER.replace("numeric", "numeric {3}") + ROWS, 'attribute weight 3 of "price" is not used'),
        (HEADER.replace("large}", "large} {3}") + ROWS, 'attribute weight 3 of "size" is not used'),
    ],
)
def test_nothing_is_filled_in_or_left_out_silently(text, note):
    assert note in said(read(text))
