from statistics import stdev

import pytest

from tests.files.reading.tables import ROWS, TABLE, assert_is_the_table, read, said


@pytest.mark.parametrize("label", ["SD", "Standard deviation"])
def test_a_row_of_standard_deviations_as_a_spreadsheet_gives_them_is_no_alternative(label):
    deviations = [round(stdev(row[column] for row in ROWS), 2) for column in (1, 2)]
    reading = read([*TABLE, [label, *deviations, "", ""]])
    assert_is_the_table(reading)
    assert f'row 8 ("{label}")' in said(reading)
