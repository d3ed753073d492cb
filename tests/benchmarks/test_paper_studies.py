from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.paper_studies import accuracy, priorities
from benchmarks.paper_studies.__main__ import main
from benchmarks.paper_studies.anova import main_effects
from benchmarks.paper_studies.data import random_shortfall, synthetic_universities, with_random_values
from benchmarks.paper_studies.protocol import Plan
from mcda_core.engine.priorities import Performance
from mcda_core.files.samples import SAMPLES


@pytest.fixture(scope="module")
def universities():
    return synthetic_universities()


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """One run of a study on a small table, with few levels and no search for settings."""
    monkeypatch.setattr("mcda_core.baselines.rivals.make_folds", lambda *_: [])
    monkeypatch.setattr(
        "mcda_core.engine.procedure.choose",
        lambda examples, asked, progress: (
            examples,
            replace(
                asked, marginal=asked.marginal.replace("auto", "linear"), segments=2, c1=asked.c1 or 0.01, c2=0.001
            ),
        ),
    )
    monkeypatch.setattr(priorities, "RHOS", (0.0, 0.5))
    monkeypatch.setattr(priorities, "SPREADS", (0.0, 0.2))
    table = pd.DataFrame(np.random.default_rng(0).integers(0, 12, (45, 2)), columns=["a (max)", "b (min)"])
    table["class"] = 1 + np.digitize(2 * table["a (max)"] - table["b (min)"], [2, 9])
    table.to_csv(tmp_path / "table.csv", index=False)

    def rows(study, *more):
        main(["--study", study, "--table", str(tmp_path / "table.csv"), "--runs", "1", "--rankings", "1", *more])
        printed = capsys.readouterr().out
        assert "nan" not in printed
        return [line.strip("| ").split(" | ") for line in printed.splitlines() if line.startswith("|")]

    return rows


def test_crisp_study(run):
    rows = {row[0]: row for row in run("crisp")[2:]}
    assert len(rows) == 12
    assert rows["UTADIS"][1] == "0.821"
    assert float(rows["UTADIS"][2]) > 0.75


def test_valued_study_repeats_under_a_seed(run):
    rows = run("valued")
    assert [row[0] for row in rows[2:6]] == ["10%", "20%", "30%", "40%"]
    assert rows == run("valued") != run("valued", "--seed", "1")


def test_non_linear_study(run):
    assert [row[0] for row in run("non-linear") if row[0].endswith("%")] == ["25%", "50%", "75%", "100%"] * 4


def test_priorities_study(run):
    rows = run("priorities")
    assert Counter(row[0] for row in rows)["P1, goal `consistency`"] == 4 + 3
    assert all(0 <= float(share) <= 1 for row in rows[2:15] for share in row[2:8])


def test_a_table_that_is_too_small_is_refused(tmp_path):
    (tmp_path / "few.csv").write_text("a,b,class\n1,2,1\n2,3,2\n3,5,2\n")
    with pytest.raises(SystemExit, match="at least 20 rows"):
        main(["--table", str(tmp_path / "few.csv")])


def test_the_universities_agree_with_the_sample_and_split_evenly(universities):
    sample = next(each for each in SAMPLES if each.key == "universities").open().problem
    assert (universities.examples.credibilities[sample.is_example] == sample.examples.credibilities).all()
    training, test, _ = universities.split(np.random.default_rng(0), 0.1)
    assert np.bincount(training.credibilities.argmax(axis=1)).tolist() == [70] * 5
    assert len(test) == 150
    assert [0, 0.05, 0.9, 0.05, 0] in test.credibilities.round(9).tolist()


@pytest.mark.parametrize("rho", [0, 0.25])
def test_neighbouring_slopes_differ_by_up_to_rho(rho):
    scores = np.sort(np.random.default_rng(0).random(80))
    slopes = -np.diff(random_shortfall(scores, rho, np.random.default_rng(1), None)) / np.diff(scores)
    assert slopes.min() > 0
    assert np.abs(slopes[1:] / slopes[:-1] - 1).max() == pytest.approx(rho, abs=0.02)


def test_the_steepest_functions_still_give_equal_classes(universities):
    table = with_random_values(universities, accuracy.RHOS[-1], np.random.default_rng(0))
    assert table.examples.class_totals == pytest.approx([100] * 5, abs=3)


def test_all_120_rankings_are_dealt_equally_often(universities):
    hands = priorities.deal_rankings(Plan(universities, runs=1, rankings=24), 25)
    assert list(Counter(order for hand in hands for order in hand).values()) == [5] * 120


def test_improvement_at_n_needs_all_of_the_first_n():
    before = Performance(1, (), (0.5, 0.5, 0.5), (0.5, 0.5, 0.5))
    after = Performance(1, (), (0.4, 0.6, 0.4), (0.4, 0.4, 0.5))
    assert list(priorities.improvements(before, after, (2, 0, 1)).values()) == [True, True] + [False] * 4


def test_anova_matches_nested_least_squares():
    cells = pd.DataFrame(product(range(5), range(5), range(4)), columns=list("abc"))
    cells["y"] = 0.3 * cells["c"] + np.random.default_rng(0).normal(size=100)

    def unexplained(factors):
        design = pd.get_dummies(cells[factors].astype(str)).to_numpy(float)
        return np.sum((design @ np.linalg.lstsq(design, cells["y"])[0] - cells["y"]) ** 2)

    f = (unexplained(["a", "b"]) - unexplained(["a", "b", "c"])) / 3 / (unexplained(["a", "b", "c"]) / 88)
    effect = main_effects(cells, list("abc"), "y")["c"]
    assert (effect.degrees_of_freedom, effect.f, effect.p) == pytest.approx((3, f, stats.f.sf(f, 3, 88)))
