import numpy as np
import pytest

from mcda_core.files.reading import read_table
from mcda_core.insight.missing_codes import code_cautions, codes_in
from mcda_core.project import Project
from mcda_core.workspace.cures import cured
from tests.files.reading.tables import CASES


@pytest.mark.parametrize(
    "codes", [[], [-9999], [-9999, -8888], [-999, 999], [997, 998, 999], [-9999, -99], [-99, -88, -77]]
)
def test_codes_do_not_hide_each_other(codes):
    assert codes_in(np.array([*range(1, 12), *codes, np.nan])) == codes


@pytest.mark.parametrize("scores", [[120, 450, 888, 999], [-99, -60, -20, 5], [1, 2, 3, 55], [-999, -999]])
def test_a_score_that_fits_in_or_is_no_usual_code_is_left_alone(scores):
    assert codes_in(np.array(scores, dtype=float)) == []


def test_one_warning_names_both_codes_and_its_cure_clears_both():
    problem = read_table(CASES / "two_codes.csv").problem
    (caution,) = code_cautions(problem)
    assert "-9999 or -8888" in caution.text
    scores = cured(Project("Loans", problem), caution.cure).scores
    np.testing.assert_array_equal(scores, np.where(problem.scores < 0, np.nan, problem.scores))
