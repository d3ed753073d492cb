import numpy as np
import pytest

from mcda_core.files.reading import AmbiguityError, read_new_alternatives, read_table
from tests.files.reading.tables import BODY, CASES, HEAD, as_csv, read, said


def with_column(cells, heading="Extra"):
    return [[*HEAD[:4], heading, "class"], *([*row[:4], cell, row[4]] for row, cell in zip(BODY, cells, strict=True))]


def test_a_limit_among_measurements_is_a_number_in_both_files():
    reading = read_table(CASES / "detection_limit.csv")
    assert reading.problem.scores[:3, 0].tolist() == [0.0101, 0.0136, 0.005]
    assert '"<0.01" as 0.005' in said(reading)
    more = read_new_alternatives(CASES / "detection_limit_new.csv", reading.problem).problem
    assert more.scores[:, 0].tolist() == [0.015, 0.005]
    assert not read_table(CASES / "detection_limit_few.csv").problem.has_gaps.any()


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["< 0,5"] * 9 + ["0,7", "1,25", "2"], [0.25] * 9 + [0.7, 1.25, 2]),
        (["≤10", ">200", *range(20, 30)], [5, 200, *range(20, 30)]),
        (["<1 mg"] * 10 + ["3 mg", "7 mg"], [0.5] * 10 + [3, 7]),
    ],
)
def test_limits_however_they_are_written(cells, values):
    assert read(as_csv(with_column(cells), ";")).problem.scores[:, 3].tolist() == values


def test_a_first_row_of_limits_is_no_heading():
    assert len(read([HEAD, ["Clean", "<1", "<100", "<2", ""], *BODY]).problem) == 13


@pytest.mark.parametrize("levels", [("<10", "10-20", ">20"), ("1", "2", ">2")])
def test_bands_and_counts_with_an_open_end_stay_levels(levels):
    assert set(read(with_column(levels * 4)).problem.criteria[3].levels) == set(levels)


def test_a_word_in_most_cells_among_measurements_is_asked_about():
    with pytest.raises(AmbiguityError) as raised:
        read(with_column(["ND"] * 7 + [0.3, 0.41, 1.2, 0.9, 2.2]))
    assert raised.value.choices[0].label == "Read it as 0"


def test_ticked_or_not_is_two_levels():
    problem = read_table(CASES / "tick_or_blank.csv").problem
    assert (problem.criteria[1].levels, problem.scores[:3, 1].tolist()) == (("not ticked", "ticked"), [1, 0, 1])


@pytest.mark.parametrize("tick", [1, "x", "✓", "Ja", "evet", 10])
def test_any_one_mark_is_a_tick_in_both_files(tick):
    problem = read(with_column([tick, "", "", tick, "n/a", "-"] * 2)).problem
    np.testing.assert_array_equal(problem.scores[:6, 3], [1, 0, 0, 1, np.nan, 0])
    for cells, scores in (([tick] * 12, [1] * 12), ([""] * 12, [0] * 12), (["no", tick] * 6, [0, 1] * 6)):
        assert read_new_alternatives(as_csv(with_column(cells)), problem).problem.scores[:, 3].tolist() == scores


@pytest.mark.parametrize(
    ("cells", "heading"), [([1, ""] * 6, "Extra (1-5)"), ([0, ""] * 6, "Extra"), ([1, 0, ""] * 4, "Extra")]
)
def test_beside_a_scale_or_a_no_an_empty_cell_is_a_gap(cells, heading):
    assert np.isnan(read(with_column(cells, heading)).problem.scores[:, 3]).sum() == cells.count("")
