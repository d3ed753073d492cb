"""No budget is overspent, whatever the amounts, the files that they came in, or the way back from a download."""

import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from mcda_core import InputError, learn
from mcda_core.cli import main
from mcda_core.decision import with_limit, with_override
from mcda_core.files.reading import AmbiguityError, read_new_alternatives, read_table
from mcda_core.files.workbook import results_workbook
from mcda_core.insight import explain
from mcda_core.insight.obstacles import what_it_takes
from mcda_core.problem import KnockOut
from mcda_core.project import Project
from mcda_core.workspace import edits
from tests.decision.panels import SETTINGS, decided, names, panel, proposals
from tests.files.projects import full_project
from tests.files.reading.tables import CASES
from tests.panel_year.outputs import rows_of_csv, rows_of_workbook

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")


def under_budget(merits, amounts, most, on="Fund"):
    return with_limit(proposals(merits, amounts), on, most, "Amount")


def test_a_row_with_no_amount_gets_no_place_and_holds_nobody_up():
    decisions = decided(with_limit(under_budget([99, 95, 90], [None, 5, 5], 10), "Fund", 2))
    assert names(decisions) == ["Wait", "Fund", "Fund"]
    assert "gets no place under the limit “at most 10 of Amount in Fund”: its amount is unknown" in decisions.reasons[0]
    assert decisions.limits[0].summary(decisions.problem).endswith("A got no place. It keeps nobody else out.")
    assert "Its amount is unknown" in what_it_takes(decisions, "A", "Fund").sentences[0]


def test_a_row_that_a_lower_budget_turns_away_takes_no_place_above():
    problem = with_limit(under_budget([99, 95], [None, 5], 10, on="Wait"), "Fund", 1)
    assert names(decided(problem)) == ["Reject", "Fund"]


def test_an_override_with_no_amount_stands_and_the_total_says_that_it_is_not_counted():
    decisions = decided(with_override(decided(under_budget([99, 95], [None, 5], 10)), "A", "Fund", "Promised"))
    assert names(decisions) == ["Fund", "Fund"]
    assert "5 of 10 used. That does not count A" in decisions.limits[0].summary(decisions.problem)
    assert "the true total may be over the limit" in decisions.warnings[0]


def test_a_negative_amount_shuts_nobody_out_and_is_warned_of():
    problem = under_budget([99, 95, 90], [400, -200, 50], 300)
    for name in "AB":
        problem = with_override(decided(problem), name, "Fund", "Promised")
    assert names(decided(problem)) == ["Fund"] * 3
    assert "an amount below 0 for B" in decided(problem).warnings[0]


def test_a_negative_amount_that_another_limit_keeps_out_makes_no_room():
    problem = with_limit(under_budget([99, 95, 90], [60, 60, -50], 100), "Fund", 2)
    assert names(decided(problem)) == ["Fund", "Wait", "Wait"]


def test_a_budget_that_dwarfs_all_the_amounts_is_questioned():
    assert "over 50 times all the amounts" in decided(under_budget([99] * 8, [13] * 8, 100_000)).warnings[0]
    assert not decided(under_budget([99] * 8, [13] * 8, 1000)).warnings


def test_an_amount_far_from_the_rest_is_named():
    for odd in (12.5, 13e6):
        (warning,) = decided(under_budget([5] * 4, [13000, odd, 20000, 15000], 40_000)).warnings
        assert warning.startswith(f"The amount of B ({odd:,.10g}) is far from the usual")


def test_who_would_still_fit_must_fit_every_limit():
    problem = under_budget([99, 95, 90], [60, 60, 10], 100)
    assert decided(problem).limits[0].would_fit.tolist() == [2]
    assert decided(with_limit(problem, "Fund", 1)).limits[0].would_fit.tolist() == []
    assert decided(with_limit(problem, "Wait", 65, "Amount")).limits[0].would_fit.tolist() == []


def test_a_reason_and_an_explanation_name_what_helped_and_what_held_back():
    decisions = decided(replace(proposals([50]), scores=np.array([[99.0, 1.0]])))
    assert decisions.reasons[0].endswith("helped most by Merit, held back most by Safety.")
    assert "helped most by Merit (99) and held back most by Safety (1)" in explain(decisions.results, 0).sentence


def test_a_rule_from_a_program_that_names_no_level_is_warned_of():
    problem = replace(panel().problem, knock_outs=(KnockOut("Eligible", "=", "nno", 0),))
    assert any('"nno", which is no level' in warning for warning in decided(problem).warnings)


def test_the_grant_panel_spends_what_it_says_over_two_files():
    problem = read_table(CASES / "grants2026.xlsx").problem.with_classes(["Decline", "Fund"])
    problem = problem.with_assignment(np.arange(16), np.eye(2)[(problem.scores[:16, 0] > 65).astype(int)])
    problem = edits.without_criterion(problem, problem.criterion_names.index("Amount requested"))
    problem = with_limit(problem, "Fund", "£400,000", "Amount requested (£)")
    problem = problem.with_alternatives(read_new_alternatives(CASES / "grants2027.xlsx", problem).problem)
    project = Project("Grants", problem, SETTINGS, learn(problem, SETTINGS))
    asked = {
        row[0]: row[8]
        for year in (2026, 2027)
        for row in openpyxl.load_workbook(CASES / f"grants{year}.xlsx").active.iter_rows(min_row=4, values_only=True)
    }
    funded = [row["Ref"] for row in rows_of_workbook(results_workbook(project)) if row["decision"] == "Fund"]
    spent = sum(asked[ref] for ref in funded)
    assert 340_000 < spent <= 400_000
    assert f"£{spent:,} of £400,000 used" in project.decisions.limits[0].summary(problem)


def write_table(path, amount, heading="Amount"):
    classes = ["Decline"] * 4 + ["Fund"] * 2 + [""] * 10
    lines = [f"P{row};{row},5;{given};{amount}" for row, given in enumerate(classes)]
    Path(path).write_text("\n".join([f"Name;Merit (max);class;{heading} (info)", *lines]), encoding="utf-8")


@pytest.mark.parametrize(
    ("amount", "options"), [("13.000", []), ("13,000", ["--decimal", "point"]), ("13.000,00 €", [])]
)
def test_the_commands_own_workbook_sorts_to_the_same_decisions(amount, options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_table("in.csv", amount)
    assert main(["sort", "in.csv", "--out", "a.xlsx", "--spend", "Fund", "Amount", "100,000", *options]) == 0
    assert main(["sort", "a.xlsx", "--out", "b.csv"]) == 0
    first = {row["alternative"]: row["decision"] for row in rows_of_workbook(Path("a.xlsx").read_bytes())}
    again = rows_of_csv(Path("b.csv").read_bytes())
    assert {row["alternative"]: row["decision"] for row in again} == first
    assert [row["Amount"] for row in again if row["decision"] == "Fund"] == ["13000"] * 7


def test_the_command_asks_for_a_limits_column_in_a_second_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_table("in.csv", "13.000")
    Path("new.csv").write_text("Name,Merit,Sum\nLate,99.5,99000\n")
    command = ["sort", "in.csv", "--out", "a.csv", "--new", "new.csv", "--spend", "Fund", "Amount", "130000"]
    assert main(command) == 2
    assert '--match "Amount=Sum"' in capsys.readouterr().err
    assert main([*command, "--match", "Amount=Sum"]) == 0
    assert rows_of_csv(Path("a.csv").read_bytes())[-1]["Amount"] == "99000"
    assert main([*command, "--match", "Amount="]) == 0
    assert "its amount is unknown" in rows_of_csv(Path("a.csv").read_bytes())[-1]["reason"]


def test_a_second_file_is_read_with_the_care_that_the_commands_own_rules_call_for(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_table("in.csv", "yes", "OK")
    Path("new.csv").write_text("Name,Merit,OK\nLate,99.5,Y\n")
    assert main(["sort", "in.csv", "--out", "a.csv", "--new", "new.csv", "--knock-out", "OK != yes", "Decline"]) == 0
    assert '"OK" has "Y" here' in capsys.readouterr().err


def test_a_workbook_brings_back_ballots_settings_and_statements_and_names_what_it_cannot():
    project = full_project()
    problem = replace(project.problem.with_criterion(0, missing="worst"), missing="median")
    reading = read_table(results_workbook(project.with_problem(problem)))
    assert (reading.settings, reading.problem.criteria) == (project.settings, problem.criteria)
    assert (reading.problem.missing, reading.problem.evidence_key) == ("median", problem.evidence_key)
    for again, ballot in zip(reading.problem.ballots, problem.ballots, strict=True):
        assert (again.participant, again.weight) == (ballot.participant, ballot.weight)
        np.testing.assert_allclose(again.credibilities, ballot.credibilities, atol=1e-9)
    said = " ".join(reading.warnings)
    assert all(words in said for words in ('priorities for "Fair" and "Good"', "2 snapshots", "was out of date"))


def edited_workbook(sheet, cell, value):
    book, data = openpyxl.load_workbook(io.BytesIO(results_workbook(panel()))), io.BytesIO()
    book[sheet][cell] = value
    book.save(data)
    return data.getvalue()


def test_a_workbooks_rule_with_no_such_level_or_column_is_not_passed_over():
    with pytest.raises(AmbiguityError, match='cell E2: "nno" is no level'):
        read_table(edited_workbook("Rules", "E2", "nno"))
    with pytest.raises(InputError, match='no column "Budget"'):
        read_table(edited_workbook("Rules", "C4", "Budget"))


def test_ballots_that_no_longer_fit_the_table_cost_only_themselves():
    reading = read_table(edited_workbook("Data", "A2", "Renamed"))
    assert (len(reading.problem), reading.problem.ballots) == (34, ())
    assert any("The ballots were not brought back" in warning for warning in reading.warnings)


def test_a_reason_gives_the_place_among_those_left_out():
    reasons = decided(with_limit(proposals([99, 95, 90]), "Fund", 1)).reasons
    assert "the first one out" in reasons[1] and "number 2 of those left out" in reasons[2]


def test_a_limit_replaces_only_that_on_the_same_column():
    problem = with_limit(with_limit(under_budget([99], [5], 10), "Fund", 300, "Merit"), "Fund", 20, "Amount")
    assert [(each.column, each.most) for each in problem.limits] == [("Merit", 300), ("Amount", 20)]


def test_an_excluded_example_contradicts_no_rule():
    problem = proposals([5, 5], credibilities=[[0, 0, 1]] * 2, excluded=[True, False])
    assert decided(replace(problem, knock_outs=(KnockOut("Safety", "<", 10, 0),))).contradictions[0].tolist() == [1]


def test_a_workbook_keeps_a_cell_in_doubt_unknown_and_a_level_that_no_row_has():
    project = panel()
    others = list(project.problem.others)
    others[1] = others[1].with_cells({30: ("13.000", np.nan)})
    problem = edits.without_rows(replace(project.problem, others=tuple(others)), [31])
    again = read_table(results_workbook(project.with_problem(problem))).problem
    assert (bool(again.column("Amount").gaps[30]), again.knock_outs) == (True, problem.knock_outs)
