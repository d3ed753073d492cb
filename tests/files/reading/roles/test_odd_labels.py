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


def with_classes(*classes):
    return [["Name", "Size", "class"], *([f"Row {at}", 2.5 * at, cell] for at, cell in enumerate(classes))]


@pytest.mark.parametrize(
    ("common", "rare"), [("SaaS", "IaaS"), ("HTTPS", "HTTP"), ("Lease", "Cease"), ("NDVI", "NDWI")]
)
def test_labels_that_differ_on_purpose_are_no_slips(common, rare):
    assert rare in read(with_classes(*[common] * 6, *["Other"] * 6, rare)).problem.classes


@pytest.mark.parametrize(
    ("common", "rare"), [("Good", "Hood"), ("Keep", "Kepp"), ("GOOD", "GOOF"), ("Retain", "etain")]
)
def test_slips_are_still_asked_about(common, rare):
    with pytest.raises(AmbiguityError, match=f'"{rare}" is nearly "{common}"'):
        read(with_classes(*[common] * 6, *["Other"] * 6, rare))


def test_other_genders_and_accents_are_asked_about_together():
    table = with_classes(*["Baixo", "Médio", "Alto"] * 5, *["Medio", "Alta"] * 3)
    with pytest.raises(AmbiguityError) as raised:
        read(table)
    answers = {old: new for each in raised.value.questions for old, new in each.choices[0].value.items()}
    assert answers == {"[class]Medio": "Médio", "[class]Alta": "Alto"}
    assert read(table, replacements=answers).problem.classes == ("Baixo", "Médio", "Alto")
