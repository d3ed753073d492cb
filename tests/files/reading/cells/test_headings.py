import pytest

from tests.files.reading.tables import as_csv, read


def column(cells, delimiter=";", heading="Amount"):
    return as_csv([["Name", heading], *([f"row {index}", cell] for index, cell in enumerate(cells))], delimiter)


@pytest.mark.parametrize(
    ("heading", "name", "direction", "unit"),
    [
        ("Price (MIN)", "Price", "min", ""),
        ("Price [EUR] (min)", "Price", "min", "EUR"),
        ("Price (EUR, min)", "Price", "min", "EUR"),
        ("Wait (min) (max)", "Wait", "max", "min"),
        ("Noise ↓", "Noise", "min", ""),
        ("Noise (lower is better)", "Noise", "min", ""),
        ("Staff (full time) (max)", "Staff (full time)", "max", ""),
    ],
)
def test_headings(heading, name, direction, unit):
    criterion = read(column([1, 2], heading=heading)).problem.criteria[0]
    assert (criterion.name, criterion.direction, criterion.unit, criterion.suggested) == (name, direction, unit, False)
