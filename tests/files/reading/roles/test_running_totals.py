import numpy as np
import pytest

from mcda_core.files.reading import read_table
from mcda_core.files.reading.roles.running_totals import running_totals
from tests.files.reading.tables import CASES, read, said

KINDS = {
    "sum": lambda value: value.cumsum().round(2),
    "percent": lambda value: (100 * value.cumsum() / value.sum()).round(1),
    "whole percent": lambda value: (100 * value.cumsum() / value.sum()).round(),
    "fraction": lambda value: value.cumsum() / value.sum(),
    "percent of the rows": lambda value: (100 * np.arange(1, len(value) + 1) / len(value)).round(2),
}


def analysis(kind, seed=0, n_rows=24):
    random = np.random.default_rng(seed)
    value = np.sort(random.lognormal(7, 1, n_rows).round(2))[::-1]
    columns = [random.integers(1, 60, n_rows), value, (100 * value / value.sum()).round(2), KINDS[kind](value)]
    rows = [[f"Osa {at}", *row, "ABC"[3 * at // n_rows]] for at, row in enumerate(zip(*columns, strict=True))]
    return [["Osa", "Viive", "Arvo", "Osuus", "Kertymä", "class"], *rows]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_a_running_total_in_any_language_is_left_out_and_its_source_stays(kind, seed):
    reading = read(analysis(kind, seed))
    assert reading.problem.criterion_names == ("Viive", "Arvo")
    assert 'The classes are bands of "Arvo"' in said(reading)
    assert "leave it out" not in said(reading)


def test_in_a_table_that_was_sorted_anew():
    head, *rows = analysis("percent")
    reading = read([head, *sorted(rows, key=lambda row: row[1])])
    assert 'is a running total of "Arvo": "Kertymä"' in said(reading)


def test_it_stays_if_the_user_says_so_and_then_the_advice_is_about_it():
    reading = read(analysis("percent"), use=("Kertymä",))
    assert [each.split()[0] for each in reading.warnings if "gives away" in each] == ['"Kertymä"']


def test_the_case():
    reading = read_table(CASES / "cumulative.csv")
    assert reading.problem.criterion_names == ("Unit cost", "Units", "Yearly value")
    assert "leave it out" not in said(reading)


@pytest.mark.parametrize("n_rows", [6, 8, 12, 30, 200])
def test_ordinary_scores_in_a_sorted_table_are_none(n_rows):
    for seed in range(60):
        random = np.random.default_rng(seed)
        columns = {f"marks {top}": random.integers(1, top + 1, n_rows).astype(float) for top in (2, 3, 5, 10, 100)}
        best_is_100 = np.sort(random.integers(1, 100, n_rows) / 1.0)
        columns |= {"score": best_is_100 + 100 - best_is_100[-1], "place": np.arange(1.0, n_rows + 1)}
        columns["scaled"] = (columns["marks 100"] / columns["marks 100"].max()).round(2)
        assert running_totals(columns) == {}
