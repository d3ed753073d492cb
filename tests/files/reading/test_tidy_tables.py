"""Tidy tables that come close to a total, a product or a row of weights by chance, and must be read whole."""

import numpy as np
import pytest

from mcda_core.files.reading import AmbiguityError
from tests.files.reading.tables import read, said

GRADES = ("Poor", "Fair", "Good")


def table(scores, headings=None, labels=GRADES, n_open=0, merit=None):
    """The classes are thirds by `merit`, which is each row's sum by default. The last `n_open` rows have none."""
    scores = np.asarray(scores)
    places = np.argsort(np.argsort(scores.sum(axis=1) if merit is None else merit))
    classes = [labels[3 * place // len(scores)] for place in places[: len(scores) - n_open]] + [""] * n_open
    names = ["".join("bdklmnrstv"[int(digit)] + "o" for digit in f"{at + 100}").title() for at in range(len(scores))]
    headings = headings or ["Quality", "Service", "Delivery", "Support", "Design", "Fit"][: scores.shape[1]]
    rows = zip(names, scores.tolist(), classes, strict=True)
    return [["Name", *headings, "class"], *([name, *row, given] for name, row, given in rows)]


def assert_is_whole(rows):
    assert read(rows).problem.scores.shape == (len(rows) - 1, len(rows[0]) - 2)


def marks(n_rows=36, n_columns=3, seed=0):
    return np.random.default_rng(seed).integers(1, 6, (n_rows, n_columns))


@pytest.mark.parametrize("values", [(0, 1), (0, 0, 0, 1, 2, 5), (-2, -1, 0, 1, 2), (-1, 1), (0.1, 0.3, 0.4, 0.6, 0.9)])
@pytest.mark.parametrize("n_rows", [6, 15])
def test_few_different_scores_lose_no_row_and_no_column(values, n_rows):
    for seed in range(25):
        scores = np.random.default_rng(seed).choice(values, (n_rows, 2 + seed % 5))
        assert_is_whole(table(scores[np.argsort(scores[:, 0])], n_open=seed % 3))


@pytest.mark.parametrize("seed", range(15))
def test_the_small_end_of_a_sorted_table_has_no_subtotals(seed):
    random = np.random.default_rng(seed)
    sizes = np.sort(random.lognormal(3.5, 1.3, (100, 1)), axis=0)
    assert_is_whole(table((sizes * random.uniform(0.8, 1.2, (100, 6))).astype(int) + 1))


def test_a_running_cost_in_even_steps_is_a_criterion():
    assert_is_whole(table(np.c_[np.linspace(2, 4.1, 36).round(2), marks()], ["Running cost", "Fit", "Need", "Reach"]))


@pytest.mark.parametrize("headings", [("Length", "Width", "Area"), ("Price", "Quantity", "Total cost")])
def test_a_product_of_small_amounts_is_a_criterion(headings):
    factors = marks(n_columns=2)
    assert_is_whole(table(np.c_[factors, factors.prod(axis=1)], headings))


def test_a_numbered_row_with_no_class_is_not_nameless():
    scores = [[1, 2, 2, 2], [2, 4, 4, 2], [2, 2, 4, 2], [2, 2, 2, 1], [4, 2, 1, 1], [4, 3, 2, 2]]
    head, *rows = table(scores, n_open=2)
    assert_is_whole([["No", *head[1:]], *([at, *row[1:]] for at, row in enumerate(rows, 1))])


@pytest.mark.parametrize(
    ("headings", "labels"),
    [
        (("Impact", "Probability", "Fit"), ("C", "B", "A")),
        (("Impact", "Likelihood", "Fit"), ("Low", "Medium", "High")),
        (("Quality", "Service", "Fit"), ("III", "II", "I")),
        (("Quality", "Service", "Fit"), ("I", "II", "III")),
    ],
)
def test_merits_are_not_all_turned_to_suit_the_classes(headings, labels):
    problem = read(table(marks(), headings, labels)).problem
    assert (problem.classes, {each.direction for each in problem.criteria}) == (labels, {"max"})


def test_a_register_of_risks_says_why_its_classes_were_turned():
    reading = read(table(marks(n_columns=2), ("Likelihood", "Impact"), ("1", "2", "3")))
    assert "3 < 2 < 1 (suggested by the likelihood and the impact" in said(reading)


def test_a_kind_of_owner_that_goes_with_the_classes_is_a_criterion():
    scores, kinds = marks(), np.arange(36) % 3
    head, *rows = table(scores, merit=scores.sum(axis=1) + 5 * kinds)
    owners = [("Private", "State", "Cooperative")[kind] for kind in kinds]
    rows = [[*row[:-1], owner, row[-1]] for row, owner in zip(rows, owners, strict=True)]
    assert_is_whole([[*head[:-1], "Owner", "class"], *rows])


def test_rows_that_may_be_weights_or_extremes_in_unknown_words_are_in_doubt():
    scores = np.random.default_rng(0).integers(11, 90, (12, 3))
    assert 'in doubt: row 14 ("Ağırlık")' in said(read([*table(scores), ["Ağırlık", 3, 2, 5, ""]]))
    extremes = [["En büyük", *scores.max(axis=0), ""], ["En küçük", *scores.min(axis=0), ""]]
    assert 'in doubt: row 14 ("En büyük") and row 15' in said(read([*table(scores), *extremes]))


def test_a_criterion_that_the_weights_pass_over_gets_a_warning():
    head, *rows = table(marks())
    reading = read([head, ["Weight", 60, 40, "", ""], *rows])
    assert any('no weight to "Delivery"' in each for each in reading.warnings)


def test_a_grid_of_ticks_is_not_offered_to_be_left_out_if_nothing_would_remain():
    rows = [[f"Site {at}", *("x" if at % 3 == box else "" for box in range(3)), GRADES[at % 2]] for at in range(9)]
    with pytest.raises(AmbiguityError, match="grid of ticks") as raised:
        read([["Site", "Low", "Medium", "High", "class"], *rows])
    assert [each.option for each in raised.value.choices] == ["use"]


def test_yes_in_another_language_excludes_an_example():
    head, *rows = table(marks(6))
    reading = read([[*head, "excluded"], *([*row, "nein" if at else "ja"] for at, row in enumerate(rows))])
    assert reading.problem.excluded.tolist() == [True] + [False] * 5


def test_a_row_with_a_name_and_a_class_is_not_left_out_on_weak_evidence():
    sizes = np.sort(np.random.default_rng(0).lognormal(3.5, 1, (95, 3)).astype(int) + 4, axis=0)
    assert_is_whole(table([[2, 3, 2], [3, 2, 3], [3, 2, 3], [4, 4, 4], [4, 6, 5], [4, 3, 3], [5, 4, 4], *sizes]))
