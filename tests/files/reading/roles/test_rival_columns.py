"""Tables are generated with a known class column. The reader takes that one or asks, and never takes another."""

import numpy as np
import pytest

from mcda_core.files.reading import AmbiguityError, ReadOptions, read_table
from tests.files.reading.tables import CASES, read, said


def generated(seed, n_rows, **columns):
    """After a name and three scores, each column has labels that follow the scores closely, loosely or not at all."""
    random = np.random.default_rng(seed)
    scores = random.normal(5, 2, size=(n_rows, 3)).round(2)
    table = {
        "Thing": [f"Item {chr(65 + at % 26)}{at}" for at in range(n_rows)],
        **dict(zip("PQR", scores.T, strict=True)),
    }
    for heading, (labels, noise) in columns.items():
        places = np.argsort(np.argsort(scores.sum(axis=1) + noise * random.normal(size=n_rows)))
        table[heading] = np.array(labels.split("|"))[places * len(labels.split("|")) // n_rows]
    return [list(table), *zip(*table.values(), strict=True)]


def taken(table, **options):
    """The class column, or the columns that a question offers."""
    try:
        layout = read(table, **options).layout
    except AmbiguityError as question:
        return [choice.value for choice in question.choices if choice.option == "class_column"]
    return next((column.name for column in layout.columns if column.role == "class"), None)


CLOSELY, LOOSELY, NOT_AT_ALL = 0.5, 4, 1000


@pytest.mark.parametrize(
    ("truth", "columns"),
    [
        ("Risk level", {"Category": ("Tools|Food|Fuel", LOOSELY), "Risk level": ("low|medium|high", CLOSELY)}),
        ("Nivel", {"Nivel": ("Bajo|Medio|Alto", CLOSELY), "Categoría": ("Obra|Aseo|Flete", CLOSELY)}),
        ("Stufe", {"Gruppe": ("1|2|3", NOT_AT_ALL), "Stufe": ("gering|mittel|hoch", CLOSELY)}),
        ("Luokka", {"Luokka": ("heikko|hyvä|paras", CLOSELY), "Erä": ("1|2|3", NOT_AT_ALL)}),
        ("Luokka", {"Luokka": ("heikko|hyvä|paras", LOOSELY), "Erä": ("1|2|3", CLOSELY)}),
        ("Keterangan", {"Kelas": ("7A|7B|7C", NOT_AT_ALL), "Keterangan": ("Tidak Layak|Layak", CLOSELY)}),
        ("Observaciones", {"Observaciones": ("Malo|Regular|Bueno", CLOSELY)}),
        ("Note", {"Note": ("1|2|3", CLOSELY)}),
        ("Result", {"Class": ("7A|7B|7C", NOT_AT_ALL), "Result": ("Fail|Pass", CLOSELY)}),
    ],
)
@pytest.mark.parametrize("n_rows", [12, 20, 60])
def test_the_true_column_is_taken_or_offered(truth, columns, n_rows):
    for seed in range(4):
        found = taken(generated(seed, n_rows, **columns), needs_classes=True)
        assert truth in found if isinstance(found, list) else found == truth


@pytest.mark.parametrize(
    "columns",
    [
        {"Safety rating": ("Poor|Fair|Good", CLOSELY), "Verdict": ("Drop|Keep", LOOSELY)},
        {"Verdict": ("Reject|Accept", CLOSELY), "Service": ("Poor|Fair|Good", LOOSELY)},
        {"Category": ("Tools|Food|Fuel", NOT_AT_ALL), "Verdict": ("Reject|Accept", CLOSELY)},
        {"Verdict": ("Reject|Accept", CLOSELY), "Remarks": ("late|new|see file", NOT_AT_ALL)},
    ],
)
@pytest.mark.parametrize("needs_classes", [True, False])
def test_a_clear_winner_is_taken_without_a_question(columns, needs_classes):
    assert {taken(generated(seed, 40, **columns), needs_classes=needs_classes) for seed in range(4)} == {"Verdict"}


def test_the_plain_tables_class_is_never_doubted():
    columns = {"class": ("1|2|3", NOT_AT_ALL), "Result": ("Fail|Pass", CLOSELY)}
    assert taken(generated(0, 40, **columns)) == "class"


def test_two_verdicts_are_a_question_that_either_answer_settles():
    table = generated(0, 40, Rating=("Poor|Fair|Good", CLOSELY), Decision=("Reject|Accept", CLOSELY))
    assert taken(table) == ["Decision", "Rating", ""]
    assert read(table, class_column="Rating").problem.classes == ("Poor", "Fair", "Good")


def test_a_column_that_only_comes_last_is_asked_about():
    table = generated(0, 40, Desk=("East|West", NOT_AT_ALL))
    assert (taken(table, needs_classes=True), taken(table)) == (["Desk"], None)
    assert taken(generated(0, 40, Desk=("East|West", CLOSELY)), needs_classes=True) == "Desk"


def test_a_near_miss_is_mentioned():
    reading = read(generated(0, 40, Priority=("low|high", NOT_AT_ALL)))
    assert 'No column was taken for the classes, although "Priority" could hold them' in said(reading)


@pytest.mark.parametrize(
    ("name", "classes"),
    [
        ("class_not_last.csv", "Risque tres fort|Risque fort|Risque moyen|Risque faible"),
        ("remarks_class.csv", "Poor|Average|Good"),
        ("roman.csv", "I|II|III|IV|V"),
        ("traffic_light.csv", "Rojo|Amarillo|Verde"),
    ],
)
@pytest.mark.parametrize("needs_classes", [True, False])
def test_the_classes_of_the_cases(name, classes, needs_classes):
    reading = read_table(CASES / name, options=ReadOptions(needs_classes=needs_classes))
    assert reading.problem.classes == tuple(classes.split("|"))


def test_a_category_beside_a_risk_level():
    assert taken((CASES / "category_column.csv").read_bytes()) == ["Risk Level", "Category", ""]


def test_high_is_worst_as_a_risk_and_open_as_a_performance():
    def reading(heading):
        return read(generated(0, 30, **{heading: ("Bajo|Medio|Alto", CLOSELY)}), class_column=heading)

    assert reading("Nivel de riesgo").problem.classes == ("Alto", "Medio", "Bajo")
    assert reading("Desempeño").problem.classes == ("Bajo", "Medio", "Alto")
    assert "Neither the labels nor a stated direction" in said(reading("Desempeño"))


def test_a_label_that_two_marks_settle_is_found_in_the_middle_of_a_short_table():
    marks = [(1, 1), (1, 3), (3, 1), (3, 3), (1, 3), (3, 1), (1, 1), (3, 3), (3, 1), (1, 3)]
    rows = [
        [f"Riski {at}", a, b, {1: "III", 3: "II", 9: "I"}[a * b], "East" if at % 3 else "West"]
        for at, (a, b) in enumerate(marks)
    ]
    table = [["Nimi", "T", "V", "Taso", "Alue"], *rows]
    assert taken(table, needs_classes=True)[0] == "Taso"
    assert 'although "Taso" could hold them' in said(read(table))


def test_a_level_that_follows_a_score_is_found_in_a_short_table():
    rows = [[f"Site {at}", 1.5 * at, 5 * at % 7, ("low", "medium", "high")[at // 3]] for at in range(8)]
    assert taken([["Site", "Depth", "Slope", "Risk level"], *rows]) == "Risk level"
