import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, ReadOptions, parse_assignment, read_table
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.problem.credibilities import describe
from tests.files.reading.tables import TABLE, as_csv, as_xlsx, read

CELLS = st.sampled_from(
    [
        *(
            "",
            "",
            "1",
            "2",
            "3.5",
            "1,234",
            "1.234",
            "-",
            "?",
            "50%",
            "3 kg",
            "1e999",
            "2020",
            "2021",
            "007",
            "2024-01-02",
        ),
        *("class", "Name", "id", "a (min)", "credibility: Good", "credibility: Poor", "example weight", "excluded"),
        *("Total", "weights", "min", "max", "low", "high", "Good", "Poor", "Fair-Good", "Good 70%, Poor 30%", "A", "x"),
        *(".", "²", "()", "(min)", '"', "=1", "alternative", "value", "criteria", "unit"),
    ]
)
OPTIONS = st.builds(
    ReadOptions,
    header_row=st.sampled_from([None, None, None, 0, 1, 2, 9]),
    last_row=st.sampled_from([None, None, None, 0, 3]),
    criteria_in_rows=st.sampled_from([None, None, True, False]),
    needs_classes=st.booleans(),
)


def reads_or_explains(data, options):
    """Any exception but an InputError fails the test, and answering the questions must come to an end."""
    for _ in range(60):
        try:
            return len(read_table(data, options=options).problem) > 0
        except AmbiguityError as error:
            options = options.choose(error.choices[0])
        except InputError as error:
            return str(error).endswith(".")
    return False


@settings(max_examples=300)
@given(st.lists(st.lists(CELLS, max_size=5), max_size=7), OPTIONS)
def test_any_grid_is_read_or_explained(rows, options):
    assert reads_or_explains(as_csv([[*row, *[""] * (5 - len(row))] for row in rows], ";"), options)


@settings(max_examples=100)
@given(st.sampled_from([as_csv(TABLE), as_xlsx(TABLE)]), st.floats(0, 1), st.binary(min_size=1, max_size=6))
def test_any_damage_is_read_or_explained(data, where, damage):
    at = int(where * len(data))
    assert reads_or_explains(data[:at] + damage + data[at + len(damage) :], ReadOptions())


@given(
    st.lists(st.tuples(st.integers(-(10**9), 10**9), st.integers(0, 99)), min_size=1, max_size=8),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")]),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_amounts_read_back_in_every_locale(amounts, marks, delimiter, encoding):
    local = str.maketrans(dict(zip(",.", marks, strict=True)))
    rows = [[f"row {n}", f"{cents / 100:,.2f}".translate(local), size] for n, (cents, size) in enumerate(amounts)]
    problem = read(as_csv([["Name", "Amount", "Size"], *rows], delimiter, encoding)).problem
    assert problem.scores.tolist() == [[cents / 100, size] for cents, size in amounts]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_reads_back_exactly(number):
    assert parse_numeral(repr(number)).with_point == number


@given(st.lists(st.integers(0, 100), min_size=3, max_size=3))
def test_an_assignment_in_words_reads_back(cuts):
    classes = ("Not so good", "2", "Tier 1", "A-")
    credibilities = np.diff([0, *sorted(cuts), 100]) / 100
    np.testing.assert_allclose(parse_assignment(describe(credibilities, classes), classes), credibilities)
