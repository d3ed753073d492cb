import pytest

from tests.files.reading.tables import as_xlsx, read

SECONDS_IN_A_DAY = 86_400


def read_formatted(numbers, code):
    """The scores and the unit of a column with this number format."""

    def prepare(sheet):
        for cell in sheet["B"][1:]:
            cell.number_format = code

    rows = [["Name", "Change"], *zip(("Ash", "Birch", "Cedar"), numbers, strict=True)]
    problem = read(as_xlsx(rows, prepare)).problem
    return problem.scores[:, 0].tolist(), problem.criteria[0].unit


def test_a_negative_time_does_not_wrap_round_midnight():
    assert read_formatted([hours / 24 for hours in (-1.5, 0.75, -0.25)], "h:mm:ss")[0] == pytest.approx(
        [-1.5, 0.75, -0.25]
    )


def test_a_negative_duration_in_hours_keeps_its_sign():
    scores, unit = read_formatted([hours / 24 for hours in (-25.5, 0.75, -0.25)], "[h]:mm:ss")
    assert (scores, unit) == (pytest.approx([-25.5, 0.75, -0.25]), "h")


@pytest.mark.parametrize("code", ["[mm]:ss.0", "[m]:ss.00", "mm:ss.0"])
def test_a_negative_duration_in_minutes_and_seconds_keeps_its_sign(code):
    scores, unit = read_formatted([seconds / SECONDS_IN_A_DAY for seconds in (-62.5, 45, -15.5)], code)
    assert (scores, unit) == (pytest.approx([-62.5, 45, -15.5]), "s")


@pytest.mark.parametrize("code", ['0.0"%"', '0.0" % a year"', r"0.0\%", "0.0_%"])
def test_a_percent_sign_that_is_only_text_in_the_format_does_not_multiply_by_a_hundred(code):
    assert read_formatted([7.5, 50, 12], code)[0] == [7.5, 50, 12]
