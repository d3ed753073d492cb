"""Registers of risks, as their owners keep them: marks, their product, a level, and who does what."""

import numpy as np
import pytest

from mcda_core.files.reading import AmbiguityError
from mcda_core.files.reading.roles.products import products_in
from tests.files.reading.tables import read, said

MARKS = [(3, 2), (1, 5), (4, 4), (2, 3), (5, 2), (2, 2), (3, 5), (1, 1), (5, 5), (2, 4), (4, 1), (4, 3)]


def register(headings=("Likelihood", "Impact"), **columns):
    rows = [[f"Event {at}", *marks, *(cell(at, *marks) for cell in columns.values())] for at, marks in enumerate(MARKS)]
    return [["Event", *headings, *columns], *rows]


def test_a_product_of_marks_is_kept_but_not_learned_from():
    table = register(Tulo=lambda _, a, b: a * b)
    assert 'is the product of "Likelihood" and "Impact": "Tulo"' in said(read(table))
    assert (read(table).problem.others[0].name, len(read(table, use=("Tulo",)).problem.criteria)) == ("Tulo", 3)


def test_a_product_of_three_that_was_typed_wrong_once():
    reading = read(register(D=lambda at, *_: 1 + at % 4, C=lambda at, a, b: a * b * (1 + at % 4) + (at == 3)))
    assert (len(reading.problem.criteria), "in most rows, but not in all" in said(reading)) == (3, True)


def test_a_probability_in_percent():
    rows = [[f"Event {at}", f"{15 * a}%", b, round(0.15 * a * b, 2)] for at, (a, b) in enumerate(MARKS)]
    assert read([["Event", "P", "I", "Size"], *rows]).problem.criterion_names == ("P", "I")


def test_a_product_of_amounts_stays_a_criterion():
    rows = [[f"Part {at}", 17 * a, 2.5 * b, 42.5 * a * b] for at, (a, b) in enumerate(MARKS)]
    reading = read([["Part", "Units", "Price", "Turnover"], *rows])
    assert (len(reading.problem.criteria), '"Turnover" is the product of' in said(reading)) == (3, True)


@pytest.mark.parametrize("n_rows", [5, 8, 30])
@pytest.mark.parametrize("top", [2, 3, 5, 10])
def test_unrelated_marks_are_no_products(n_rows, top):
    for seed in range(10):
        assert not products_in(list(np.random.default_rng(seed).integers(0, top + 1, (8, n_rows)) / 1.0))


@pytest.mark.parametrize(
    ("headings", "direction"),
    [
        (("Likelihood", "Severity"), "min"),
        (("Probabilidad de ocurrencia", "Impacto (1-5)"), "min"),
        (("Eintrittswahrscheinlichkeit", "Schadensausmaß"), "min"),
        (("Probability of success", "Impact"), "max"),
        (("Reach", "Impact"), "max"),
    ],
)
def test_likelihood_and_impact_run_the_same_way(headings, direction):
    assert [each.direction for each in read(register(headings)).problem.criteria] == [direction] * 2


@pytest.mark.parametrize("labels", [("High", "Medium", "Low"), ("I", "II", "III"), ("3", "2", "1")])
def test_the_graver_risks_are_the_worse_class(labels):
    problem = read(register(**{"class": lambda _, a, b: labels[(a * b < 12) + (a * b < 6)]})).problem
    assert (problem.classes, {each.direction for each in problem.criteria}) == (labels, {"min"})


def test_owners_and_sentences_are_neither_criteria_nor_classes():
    plans = ("Verzögerung der gesamten Arbeit um einige Tage", "Geringer Verlust an Arbeit seit der Sicherung")
    table = register(Folge=lambda at, *_: plans[at % 2], Wer=lambda at, *_: ("PL", "Alle")[at % 3 > 0])
    assert read(table).problem.criterion_names == ("Likelihood", "Impact")
    with pytest.raises(AmbiguityError, match="little speaks for it") as question:
        read(table, needs_classes=True)
    assert [choice.value for choice in question.value.choices] == ["Impact"]


def test_a_plan_after_the_scores_is_no_name():
    rows = [[at, a, b, f"Hold a meeting with the whole team in week {at}"] for at, (a, b) in enumerate(MARKS, 1)]
    assert read([["Consecutivo", "P", "I", "Plan"], *rows]).problem.names[:2] == ("1", "2")


def test_dates_that_all_differ_are_no_periods():
    rows = [[f"VR-00{at}", *MARKS[at], f"2026-05-1{at}", "Closed" if at == 1 else "Open"] for at in range(4)]
    problem = read([["Risk ID", "Likelihood", "Impact", "Due", "Phase"], *rows]).problem
    assert (problem.names[0], problem.period_column) == ("VR-000", None)


def test_the_level_of_a_short_register_is_its_class():
    table = register(Level=lambda _, a, b: "High" if a * b > 9 else "Low", Team=lambda at, *_: ("East", "West")[at % 2])
    with pytest.raises(AmbiguityError) as question:
        read(table[:7])
    assert question.value.choices[0].value == "Level"
    assert read([row[:-1] for row in table[:7]]).problem.classes == ("High", "Low")
