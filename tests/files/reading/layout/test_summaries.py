from statistics import mean, median, stdev

import numpy as np
import pytest

from mcda_core.files.reading import read_table
from tests.files.reading.tables import CASES, ROWS, TABLE, as_csv, assert_is_the_table, read, said

HEAD = ["Parça", "Adet", "Fiyat", "Süre", "class"]


def name(at):
    return "".join("bdklmnrstv"[int(digit)] + "a" for digit in f"{at + 100}").title()


def parts(seed, count=12):
    random = np.random.default_rng(seed)
    scores = zip(random.integers(1, 60, count), random.uniform(5, 90, count), random.uniform(1, 9, count), strict=True)
    return [
        [name(at), int(a), round(b, 2), round(c, 1), ("Poor", "Fair", "Good")[at % 3]]
        for at, (a, b, c) in enumerate(scores)
    ]


def summary(label, rows, figure=sum, decimals=2):
    return [label, *(round(figure(row[at] for row in rows), decimals) for at in (1, 2, 3)), ""]


def assert_reads(rows, body, **options):
    reading = read(as_csv([HEAD, *rows]), **options)
    assert reading.problem.names == tuple(row[0] for row in body)
    return reading


def test_a_total_and_an_average_in_unknown_words():
    assert len(read_table(CASES / "total_row.xlsx").problem) == 14
    problem = read_table(CASES / "average_row.xlsx").problem
    assert (len(problem), problem.classes) == (12, ("C", "B", "A"))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("figure", "decimals"), [(sum, 2), (sum, 0), (mean, 2), (mean, 1), (stdev, 2)])
def test_a_row_that_sums_up_the_others_is_left_out_under_any_label(figure, decimals, seed):
    body = parts(seed)
    assert 'row 14 ("Ὅλον")' in said(assert_reads([*body, summary("Ὅλον", body, figure, decimals)], body))


@pytest.mark.parametrize("seed", range(4))
def test_a_block_of_figures_and_a_total_at_the_top(seed):
    body = parts(seed)
    figures = [
        summary(label, body, each) for label, each in zip("甲乙丙丁戊", (max, min, mean, median, sum), strict=True)
    ]
    assert_reads([*body, *figures], body)
    assert_reads([summary("Yhteensä", body), *body], body)


@pytest.mark.parametrize("sizes", [(4, 5, 3), (1, 6, 5), (5, 1, 6), (2, 2, 2, 2, 4), (70, 90, 3)])
@pytest.mark.parametrize("seed", range(3))
def test_subtotals_and_their_total(sizes, seed):
    body = parts(seed, sum(sizes))
    groups = [body[stop - size : stop] for size, stop in zip(sizes, np.cumsum(sizes), strict=True)]
    below = [row for at, group in enumerate(groups) for row in (*group, summary(f"Ara {'xyzuv'[at]}", group))]
    assert_reads([*below, summary("Genel", body)], body)
    if min(sizes) > 1:
        assert_reads(
            [row for at, its in enumerate(groups) for row in (summary("Bölge" + "xyzuv"[at], its), *its)], body
        )


def test_a_total_of_numbers_that_were_rounded_for_display():
    exact = np.random.default_rng(0).integers(10, 900, (15, 3)) + 0.07
    body = [[name(at), *row.round().tolist(), ""] for at, row in enumerate(exact)]
    assert (exact.sum(axis=0).round() != exact.round().sum(axis=0)).all()
    assert_reads([*body, ["Razem", *exact.sum(axis=0).round().tolist(), ""]], body)


def test_a_total_with_points_for_thousands():
    values = [(950, 1200), (1300, 870), (2450, 640), (780, 1010), (5480, 3720)]
    rows = [[name(at), *(f"{each:,}".replace(",", ".") for each in row)] for at, row in enumerate(values)]
    assert len(read(as_csv([HEAD[:3], *rows], ";"), decimal=",").problem) == 4


def test_a_total_that_counts_an_earlier_one_again():
    rows = [*(body := parts(0)), summary("Toplam", body)]
    assert_reads([*rows, summary("Genel", rows)], body)


def test_rows_that_were_added_below_a_total_stay():
    body = parts(0, 40)
    assert_reads([*body[:10], summary("Jumla", body[:10]), *body[10:]], body)
    assert_reads([*body[:10], summary("Jumla", body[:10]), *body[10:12]], body[:12])


def test_formulas_that_are_spelled_out_under_a_total_are_a_note():
    body = parts(0)
    assert_reads([*body, summary("", body), ["", "=SOMA(B2:B13)", "=SOMA(C2:C13)", "", ""]], body)


@pytest.mark.parametrize("highest", [1, 3, 5, 10])
def test_small_whole_scores_that_add_up_by_chance_stay(highest):
    random = np.random.default_rng(highest)
    for _ in range(25):
        scores = random.integers(highest > 3, highest + 1, (random.integers(5, 20), 3))
        scores[-1] = scores[:-1].mean(axis=0).round()
        scores[2] = np.minimum(scores[0] + scores[1], highest)
        body = [[name(at), *row, ""] for at, row in enumerate(scores.tolist())]
        assert_reads(body, body)


def test_a_round_alternative_in_the_middle_of_the_range_stays():
    scores = np.random.default_rng(0).uniform(0, 10, (45, 3)).round(2).tolist()
    body = [
        *([name(at), *row, "Good"] for at, row in enumerate(scores)),
        ["Even", *np.mean(scores, axis=0).round().tolist(), ""],
    ]
    assert not assert_reads(body, body).layout.rows[1:]


@pytest.mark.parametrize("figure", [sum, mean])
def test_the_foot_of_a_long_table(figure):
    body = parts(0, 3500)
    assert_reads([*body, summary("Ὅλον", body, figure)], body)


def test_rows_in_even_steps_stay():
    body = [[name(at), 100 * at, 2500 * at, 1.5 * at, ""] for at in range(1, 30)]
    assert not assert_reads(body, body).layout.rows[1:]


def test_weak_evidence_keeps_the_row_and_says_so():
    body = [[name(at), *scores] for at, scores in enumerate([(3, 4), (5, 2), (4, 4), (2, 5), (14, 15)])]
    reading = read([HEAD[:3], *body])
    (doubtful,) = [row for row in reading.layout.rows if row.is_doubtful]
    assert (len(reading.problem), doubtful.number, doubtful.role) == (5, 6, "alternative")
    assert reading.cures[reading.warnings[0]] == "ignore_rows"
    assert not any(row.is_doubtful for row in read([HEAD[:3], *body], use_rows=(6,)).layout.rows)


def test_a_label_that_the_numbers_do_not_bear_out_is_in_doubt():
    body = [*parts(0), ["Total", 30, 40, 5, ""]]
    assert 'in doubt: row 14 ("Total")' in said(assert_reads(body, body))
    assert 'Left out, but in doubt: row 14 ("Total")' in said(
        assert_reads([*body[:-1], ["Total", 99, 140, 25, ""]], body[:-1])
    )


@pytest.mark.parametrize("label", ["SD", "Standard deviation"])
def test_a_row_of_standard_deviations_as_a_spreadsheet_gives_them_is_no_alternative(label):
    deviations = [round(stdev(row[column] for row in ROWS), 2) for column in (1, 2)]
    reading = read([*TABLE, [label, *deviations, "", ""]])
    assert_is_the_table(reading)
    assert f'row 8 ("{label}")' in said(reading)
