from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binomtest

from mcda_core.cli import main
from mcda_core.decision import with_limit
from mcda_core.errors import InputError
from mcda_core.files.outcome_tables import outcome_table
from mcda_core.files.workbook import results_workbook
from mcda_core.insight import outcome_by
from mcda_core.problem import Problem, TableColumn
from mcda_core.support.installation import app_root
from tests.decision.grants import grants
from tests.decision.panels import CLASSES, CRITERIA, decided
from tests.panel_year.outputs import rows_of_workbook


def applicants(merits, **columns):
    scores = np.repeat(np.array(merits, dtype=float)[:, None], 2, axis=1)
    others = tuple(TableColumn.of(name, cells) for name, cells in columns.items())
    return Problem(tuple(f"A{row}" for row in range(len(merits))), CRITERIA, scores, CLASSES, others=others)


@pytest.fixture(scope="module")
def regions():
    """The model funds four of six in the north and one of five in the south, but only three can be funded."""
    merits = [99, 98, 97, 96, 50, 5, 95, 50, 50, 5, 5, 50, 50, 50, 5, 5]
    problem = applicants(merits, Region=["North"] * 6 + ["South"] * 5 + ["West"] * 4 + [""])
    given = np.zeros((16, 3))
    given[:5] = [[0, 0, 1], [0, 0, 1], [0, 0, 1], [0, 0.25, 0.75], [0, 1, 0]]
    return decided(with_limit(replace(problem, credibilities=given), "Fund", 3))


def test_the_shares_of_a_case_worked_by_hand(regions):
    found = outcome_by(regions, "region")
    counts = {
        each.label: [(share.count, share.size) for share in (each.examples, each.model, each.decisions)]
        for each in (*found.outcomes, found.overall)
    }
    assert counts == {
        "North": [(3.75, 5), (4, 6), (3, 6)],
        "South": [(None, 0), (1, 5), (0, 5)],
        "West": [(None, 0), (None, 4), (None, 4)],
        "(not given)": [(None, 0), (None, 1), (None, 1)],
        "All": [(3.75, 5), (5, 16), (3, 16)],
    }
    wilson = binomtest(4, 6).proportion_ci(method="wilson")
    assert found.outcomes[0].model.interval == pytest.approx(tuple(wilson), abs=1e-4)
    assert outcome_by(regions, "Region", "Wait").outcomes[1].decisions.count == 3


def test_fewer_than_five_get_neither_a_share_nor_a_count(regions):
    west = outcome_table(regions, outcome_by(regions, "Region")).table.rows[2]
    assert west == ["West", "none", "only 4, too few for a share", "only 4, too few for a share"]


def test_numbers_are_cut_into_bands_that_hold_every_row_once():
    ages = list(range(20, 60))
    found = outcome_by(decided(applicants([99] * 10 + [5] * 30, Age=ages)), "Age")
    assert [(each.label, each.model.count, each.model.size) for each in found.outcomes] == [
        ("20 to 29", 10, 10),
        *((f"{age} to {age + 9}", 0, 10) for age in (30, 40, 50)),
    ]


def test_on_random_groups_the_intervals_cover_the_overall_share():
    random, covered = np.random.default_rng(0), []
    for _ in range(20):
        table = applicants(random.integers(0, 100, 200), Team=random.choice(list("ABCDE"), 200).tolist())
        found = outcome_by(decided(table), "Team")
        covered += [
            low <= found.overall.model.share <= high for low, high in (o.model.interval for o in found.outcomes)
        ]
    assert np.mean(covered) >= 0.93


def test_an_unknown_column_or_class_is_refused(regions):
    with pytest.raises(InputError, match="Region"):
        outcome_by(regions, "Gender")
    with pytest.raises(InputError, match="no class above the worst"):
        outcome_by(regions, "Region", "Reject")


def test_the_workbook_and_the_commands_report_show_it(tmp_path):
    assert "North" in str(rows_of_workbook(results_workbook(grants(), by="Region"), "Who does well"))
    command = ["sort", str(app_root() / "sample_data" / "suppliers_synthetic.csv"), "--out", str(tmp_path / "a.csv")]
    command += ["--report", str(tmp_path / "a.html")]
    assert main([*command, "--by", "Nothing"]) == 2 and not (tmp_path / "a.html").exists()
    assert main([*command, "--by", "Certified"]) == 0
    assert "The share in Excellent, by Certified" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_earlier_rounds_count_among_the_examples_only():
    problem = applicants([99] * 5 + [5] * 6, Region=["North"] * 11)
    given = np.vstack([np.eye(3)[[2] * 5], np.zeros((6, 3))])
    found = outcome_by(decided(replace(problem, credibilities=given, earlier=np.arange(11) < 5)), "Region").overall
    assert [(each.count, each.size) for each in (found.examples, found.model, found.decisions)] == [
        (5, 5),
        (0, 6),
        (0, 6),
    ]


def test_with_periods_an_alternative_counts_once_at_its_latest():
    problem = applicants([5] * 5 + [99] * 5, Region=["North"] * 10, Year=[2025] * 5 + [2026] * 5)
    others = (problem.others[0], replace(problem.others[1], marks_periods=True))
    decisions = decided(replace(problem, names=tuple("ABCDE") * 2, others=others))
    assert (
        outcome_by(decisions, "Region").overall.model.count,
        outcome_by(decisions, "Region").overall.model.size,
    ) == (5, 5)
    assert [each.model.count for each in outcome_by(decisions, "Year").outcomes] == [0, 5]
