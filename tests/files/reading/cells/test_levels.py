import numpy as np
import pytest

from mcda_core.files.reading import read_table
from tests.files.reading.tables import CASES, read


def with_column(cells, heading="Extra"):
    return [["Name", heading, "Size"], *([f"Row {at}", cell, 3 * at % 7] for at, cell in enumerate(cells))]


@pytest.mark.parametrize(
    "levels",
    [
        "None|Low|Moderate|Significant|High|Severe",
        "negligible|minor|moderate|major|catastrophic",
        "extremely small|very small|small|fairly small|medium|quite large|large|extra large",
        "<0|0<=X<200|>=200",
        "X<1|1<=X<4|4<=X<7|7<=X",
        "... < 100 DM|100 <= ... < 500 DM|... >= 500 DM",
        "(-inf--2.5]|(-2.5-10]|(10-inf)",
        "[0,10)|[10,20)|[20,100]",
        "--|-|o|+|++",
        "−|0|+",
    ],
)
def test_levels_get_their_order_and_none_becomes_a_gap(levels):
    levels = levels.split("|")
    problem = read(with_column(sorted(levels * 3, key=lambda level: level[::-1]), "Extra (max)")).problem
    assert problem.criteria[0].levels == tuple(levels)
    assert (len(problem), problem.has_gaps.any()) == (3 * len(levels), False)


def test_words_of_severity_say_that_less_is_better():
    levels = read_table(CASES / "severity_words.csv").problem.criteria[1].levels
    assert levels == ("Severe", "High", "Significant", "Moderate", "Low", "None")


def test_rows_of_plus_and_minus_are_alternatives_where_those_are_levels():
    rows = [[f"Car {at}", *("+-"[at >> bit & 1] for bit in range(3))] for at in range(1, 9)]
    problem = read([["Car", "Grip", "Noise", "Seats"], *rows]).problem
    assert (len(problem), problem.criteria[0].levels) == (8, ("-", "+"))
    assert np.isnan(read(with_column(["low", "-", "high", "low", "high"])).problem.scores[1, 0])


def test_codes_that_begin_with_a_digit_are_levels_beside_words():
    assert read(with_column(["2bbl"] * 6 + ["mpfi", "mpfi", "idi"])).problem.criteria[0].direction == "category"
