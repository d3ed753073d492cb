"""A total is left out by the reader, and gives back the scorecard that made it."""

import numpy as np
import pytest

from mcda_core.insight.owners_total import find_total
from mcda_core.support.weighted_sums import find_weighted_sums
from tests.files.reading.tables import read, said

PARTS = ("Finish", "Fit", "Look", "Feel")
WEIGHTS = np.array([0.4, 0.3, 0.2, 0.1])
RATINGS = np.random.default_rng(1).integers(1, 6, (40, 4))
MEASURES = (np.random.default_rng(2).random((40, 4)) * [900, 12, 70, 3] + [200, 1, 5, 0]).round(2)
SCALED = (MEASURES - MEASURES.min(axis=0)) / np.ptp(MEASURES, axis=0)


def table(scores, before=(), **columns):
    columns = dict(before) | dict(zip(PARTS, scores.T, strict=True)) | columns
    rows = zip(*(np.asarray(each).tolist() for each in columns.values()), strict=True)
    return [["Name", *columns], *([f"Firm {at}", *row] for at, row in enumerate(rows))]


def values(problem):
    """The scorecard's formula, written out."""
    ends = np.array([each.ends if each.direction == "max" else each.ends[::-1] for each in problem.criteria])
    return (problem.scores - ends[:, 0]) / (ends[:, 1] - ends[:, 0]) @ problem.stated_weights


@pytest.mark.parametrize("heading", ["Total", "Zed"])
@pytest.mark.parametrize("is_first", [False, True])
@pytest.mark.parametrize(
    ("scores", "exact", "decimals", "weights"),
    [
        (RATINGS, RATINGS @ WEIGHTS, 1, [40, 30, 20, 10]),
        (RATINGS, RATINGS.sum(axis=1), 0, [25] * 4),
        (RATINGS, RATINGS.mean(axis=1), 1, [25] * 4),
        (RATINGS, 17 * RATINGS @ WEIGHTS + 12.5, 0, [40, 30, 20, 10]),
        (MEASURES, SCALED @ WEIGHTS, 3, [40, 30, 20, 10]),
    ],
    ids=["weighted", "sum", "mean", "factor and offset", "min-max"],
)
def test_a_total_is_left_out_and_reproduced(scores, exact, decimals, weights, heading, is_first):
    total = {heading: exact.round(decimals)}
    reading = read(table(scores, total) if is_first else table(scores, **total))
    assert reading.problem.criterion_names == PARTS and "is a weighted sum of" in said(reading)
    found = find_total(reading.problem)
    assert (found.column, list(found.weights.values())) == (heading, pytest.approx(weights))
    adopted = found.adopted(reading.problem)
    assert np.corrcoef(values(adopted), exact)[0, 1] == pytest.approx(1, abs=1e-12)
    assert find_total(adopted) is None


def test_a_cost_counts_against_the_total():
    exact = 100 * np.column_stack([1 - SCALED[:, 0], SCALED[:, 1:]]) @ WEIGHTS
    problem = read(table(MEASURES, Score=exact.round(1))).problem
    np.testing.assert_allclose(100 * values(find_total(problem).adopted(problem)), exact, atol=1e-8)


def test_classes_that_are_bands_of_it():
    exact = RATINGS @ WEIGHTS
    bands = (exact.round(6) >= 2.5).astype(int) + (exact.round(6) >= 3.5)
    classes = np.array(["Poor", "Fair", "Good"])[bands]
    found = find_total(read(table(RATINGS, Total=exact.round(1), **{"class": classes})).problem)
    assert found.cut_offs == {"Fair": 0.375, "Good": 0.625}
    assert "Fair from 2.5 and Good from 3.5" in found.sentences[-1]
    classes[exact.argmax()] = "Poor"
    assert not find_total(read(table(RATINGS, Total=exact.round(1), **{"class": classes})).problem).cut_offs


def test_all_that_is_worked_out_beside_it():
    first, second = (RATINGS[:, :2] @ [2 / 3, 1 / 3]).round(1), RATINGS[:, 2:].mean(axis=1)
    total = (0.6 * first + 0.4 * second).round(2)
    ranks = 1 + (total[:, None] < total).sum(axis=1)
    problem = read(table(RATINGS, Make=first, Style=second, Total=total, Rank=ranks)).problem
    assert problem.criterion_names == PARTS
    assert list(find_total(problem).weights.values()) == pytest.approx([40, 20, 20, 20])
    points = {f"{name} points": (RATINGS[:, at] * WEIGHTS[at]).round(2) for at, name in enumerate(PARTS)}
    assert read(table(RATINGS, **points, Total=(RATINGS @ WEIGHTS).round(2))).problem.criterion_names == PARTS


def test_gaps_and_the_users_word():
    rows = table(RATINGS, Total=RATINGS.sum(axis=1))
    rows[3][2] = rows[7][5] = rows[9][1] = ""
    assert find_total(read(rows).problem).column == "Total"
    assert "Total" in read(rows, use=("Total",)).problem.criterion_names


def test_the_files_own_weights_are_not_offered_again():
    rows = table(RATINGS, Total=(RATINGS @ WEIGHTS).round(1))
    rows[0][1] = "Price"  # A mark for it, which the total adds like any other.
    reading = read([rows[0], ["Weight", "40%", "30%", "20%", "10%", "100%"], *rows[1:]])
    assert [each.direction for each in reading.problem.criteria] == ["max"] * 4
    assert (reading.warnings, find_total(reading.problem)) == ((), None)


def test_nothing_is_found_by_chance_correlation_or_a_constant_sum():
    rng = np.random.default_rng(0)
    for _ in range(60):
        m, n = rng.integers(6, 60), rng.integers(3, 12)
        shares = rng.dirichlet(np.ones(n), m) * 100
        related = 50 + 15 * (rng.normal(size=(m, 1)) + 0.2 * rng.normal(size=(m, n)))
        for each in (rng.integers(1, 6, (m, n)), rng.random((m, n)) < 0.2, shares, shares.round(), related.round()):
            sums = find_weighted_sums(each.astype(float), [0] * n, [True] * n)
            assert not [found for found in sums if len(found.parts) > 1]


def test_a_total_that_was_typed_over_is_still_a_total_and_its_row_is_named():
    total = (RATINGS @ WEIGHTS).round(1)
    total[7] += 0.8
    reading = read(table(RATINGS, Total=total))
    assert reading.problem.criterion_names == PARTS
    assert list(find_total(reading.problem).weights.values()) == pytest.approx([40, 30, 20, 10])
    assert "except for Firm 7. Check that." in said(reading)
    assert "except for" not in said(read(table(RATINGS, Total=(RATINGS @ WEIGHTS).round(1))))


def test_a_column_that_is_often_off_is_not_called_a_total_with_slips():
    noisy = (RATINGS @ WEIGHTS + (np.arange(40) % 4 == 0)).round(1)
    assert "weighted sum of" not in said(read(table(RATINGS, Total=noisy)))


def with_a_row_of_weights(scores, weights, total):
    head, *body = table(scores, Total=total.round(2))
    return read([head, ["Weight", *weights, ""], *body])


def test_a_total_of_the_marks_as_they_stand_puts_them_on_one_scale():
    """Nobody got less than 3 for the first, so the table's ranges would double its weight."""
    marks = np.maximum(RATINGS, [3, 1, 1, 1])
    reading = with_a_row_of_weights(marks, WEIGHTS, marks @ WEIGHTS)
    assert 1 + 4 * values(reading.problem) == pytest.approx(marks @ WEIGHTS)
    assert "all marks are on one scale: 1 to 5" in said(reading)


def test_weights_that_do_not_give_the_files_total_get_a_warning_and_stand():
    reading = with_a_row_of_weights(RATINGS, WEIGHTS[::-1], RATINGS @ WEIGHTS)
    assert reading.problem.stated_weights == pytest.approx(WEIGHTS[::-1])
    assert any("do not give the file's own total" in each for each in reading.warnings)
    assert not with_a_row_of_weights(RATINGS, WEIGHTS, RATINGS @ WEIGHTS).warnings


@pytest.mark.parametrize(
    ("weights", "is_queried"), [((40, 30, 20, 20), True), ((40, 30, 20, 10), False), ((4, 3, 2, 2), False)]
)
def test_weights_that_nearly_make_a_whole_are_queried(weights, is_queried):
    head, *body = table(RATINGS)
    assert ("The weights add up to 110" in said(read([head, ["Weight", *weights], *body]))) == is_queried
