import pytest

from tests.files.reading.tables import read


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        (["-1:30:00", "0:45:00", "-0:15:00"], [-1.5, 0.75, -0.25], "h"),
        (["−1:30:00", "0:45:00", "(0:15:00)"], [-1.5, 0.75, -0.25], "h"),
        (["-1:30", "0:45", "-0:15"], [-1.5, 0.75, -0.25], "h or min"),
        (["-1:02.5", "0:45.0", "-0:15.5"], [-62.5, 45, -15.5], "s"),
    ],
)
def test_a_negative_duration_keeps_its_sign(cells, values, unit):
    problem = read([["Name", "Delay"], *zip(("Ash", "Birch", "Cedar"), cells, strict=True)]).problem
    assert problem.scores[:, 0] == pytest.approx(values)
    assert problem.criteria[0].unit == unit
