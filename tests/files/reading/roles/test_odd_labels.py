import pytest

from mcda_core.files.reading import AmbiguityError
from tests.files.reading.tables import read


def with_slips(count):
    classes = ["Poor"] * 8 + ["Good"] * 8 + ["Godo"] * count
    return [["Name", "Size", "class"], *([f"Row {at}", 2.5 * at, cell] for at, cell in enumerate(classes))]


def test_a_class_that_is_misspelt_twice_is_asked_about_and_both_cells_are_mended():
    with pytest.raises(AmbiguityError, match=r'Cell C18 .*"Godo" is nearly "Good"') as raised:
        read(with_slips(2))
    problem = read(with_slips(2), replacements=raised.value.choices[0].value).problem
    assert (problem.classes, problem.credibilities.sum(axis=0).tolist()) == (("Poor", "Good"), [8, 10])


def test_a_spelling_that_occurs_three_times_is_meant():
    assert set(read(with_slips(3)).problem.classes) == {"Poor", "Good", "Godo"}
