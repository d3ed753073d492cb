import csv
import io
import re
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from mcda_core.files.csv_writer import results_csv
from mcda_core.fit import learn
from mcda_core.results import Results
from tests.files.projects import CRITERIA, awkward_project, fitted, fixed_settings, small_problem


def rows_of(results):
    data = results_csv(results)
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_the_fixed_columns_come_first_and_numbers_are_exact():
    results = fitted().results
    header, *rows = rows_of(results)
    assert header[:6] == [
        "alternative",
        "class",
        "value",
        "credibility: Poor",
        "credibility: Fair",
        "credibility: Good",
    ]
    assert header[8:] == ["Price (EUR)", "Range (km)", "Comfort", "Wheels", "decision", "decided by", "reason"]
    assert [row[0] for row in rows] == list(results.problem.names)
    numbers = np.array([row[2:6] for row in rows], dtype=float)
    np.testing.assert_array_equal(numbers, np.column_stack([results.values, results.credibilities]))
    ranges = [float(row[9] or "nan") for row in rows]
    np.testing.assert_array_equal(ranges, results.problem.scores[:, 1])
    assert np.nanmin(ranges) < 0
    assert {row[10] for row in rows} == {"low", "medium", "high", ""}


def test_text_that_would_be_a_formula_is_marked_in_cells_and_headers():
    header, *rows = rows_of(awkward_project().results)
    assert "'=1+1 (<b>)" in header
    assert [row[0] for row in rows[:6]] == ["'=1+1", "'@SUM(A1)", "'+41 22", "'-x", "007", "NA"]
    assert not any(cell.startswith(("=", "@", "+")) for row in rows for cell in row)


@given(st.text(" \t\r\n=+-@'\",;aé", max_size=6))
def test_a_name_is_kept_as_typed_but_for_an_apostrophe(name):
    problem = replace(small_problem().take(np.array([0])), names=(name,))
    _, row = rows_of(Results(fitted().fit, problem))
    assert row[0].replace("'", "") == name.replace("'", "")
    assert not any(part.lstrip(' "').startswith(("=", "+", "-", "@")) for part in re.split("[;\t\r\n]", row[0]))


def test_a_criterion_cannot_take_the_name_of_a_fixed_column():
    problem = replace(small_problem(), criteria=(*CRITERIA[:3], replace(CRITERIA[3], name="Value")))
    header = rows_of(Results(learn(problem, fixed_settings()), problem))[0]
    assert (header[2], header[-4]) == ("value", "Value (score)")


def test_only_text_beyond_ascii_gets_a_byte_order_mark():
    results = fitted().results
    accented = replace(results.problem, names=("Škoda", *results.problem.names[1:]))
    assert results_csv(results).startswith(b"alternative,")
    assert results_csv(replace(results, problem=accented)).startswith(b"\xef\xbb\xbfalternative,")
