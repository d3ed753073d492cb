"""What the workbook, the report and the answers say of stated weights, groups, open ranges and statements."""

import html
import io
import re
from dataclasses import replace
from itertools import product

import numpy as np
import openpyxl
import pytest

from mcda_core.charts.bands import bands_chart
from mcda_core.charts.explanation import contributions_chart
from mcda_core.charts.weights import weights_chart
from mcda_core.decision import points_table, with_limit
from mcda_core.files import summaries
from mcda_core.files.reading import read_table
from mcda_core.files.report import html_report
from mcda_core.files.workbook import results_workbook
from mcda_core.fit import learn
from mcda_core.insight import compare_fits, explain, sentences, statement_sentences, what_if, what_it_takes
from mcda_core.insight.batches import batch_differences, round_sentences
from mcda_core.insight.subtotals import subtotals
from mcda_core.insight.value_scale import ValueScale
from mcda_core.problem import Ballot
from mcda_core.problem.scorecard_edits import with_cut_offs, with_group, with_scale, with_weights
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.statements import Better, Flat, WeightBound
from mcda_core.workspace.rounds import with_next_round
from tests.app.grouped import small_scorecard
from tests.files.projects import AWKWARD_TEXTS, fitted
from tests.files.scorecards import CLASSES, judged, marked, mixed, sorted_by, wide

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")

WEIGHTS = np.array([4, 3, 2, 1])


def workbook_of(project):
    return openpyxl.load_workbook(io.BytesIO(results_workbook(project)), data_only=True)


def rows_on(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.iter_rows(values_only=True)]


def workbook_text(project):
    """Setup is for the reader, and not for people."""
    sheets = (sheet for sheet in workbook_of(project) if sheet.title != "Setup")
    return "\n".join(" ".join(map(str, row)) for sheet in sheets for row in rows_on(sheet))


def report_text(project):
    page = html_report(project)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page[page.index("<main>") : page.index("</main>")])).split())


both_outputs = pytest.mark.parametrize("text_of", [workbook_text, report_text])


def test_subtotals_put_the_largest_first_and_leave_other_criteria_alone():
    found = subtotals(marked(), np.array([0.1, 0.4, 0.2, 0.3]))
    assert [(each.name, each.members, each.is_group) for each in found] == [
        ("Plan", (1,), False),
        ("Impact", (2, 0), True),
        ("Team", (3,), False),
    ]
    assert [each.amount for each in found] == pytest.approx([0.4, 0.3, 0.3])


def test_charts_show_a_group_above_its_criteria():
    results = sorted_by(marked()).results
    chart = weights_chart(marked().criterion_names, {"": WEIGHTS / 10}, marked().groups)
    assert chart.layout.yaxis.ticktext == ("<b>Impact</b>", "Need", "Reach", "Plan", "Team")
    assert chart.data[0].x == pytest.approx([0.6, 0.4, 0.2, 0.3, 0.1])
    why = explain(results, "Bid 39")
    assert contributions_chart(results, why).data[0].x == pytest.approx([0.4, 0.3, 0.1, 0.225, 0.025])
    assert (why.subtotals[0].name, why.subtotals[0].amount) == ("Impact", pytest.approx(0.4))
    assert why.sentence.startswith("Bid 39 is Fund: its total of 3.6 points is only just clear of Reserve")


def test_the_bands_of_a_scorecard_are_in_its_points_and_show_no_credibility():
    results = sorted_by(marked()).results
    chart = bands_chart(CLASSES, results.fit.model, results.values, scale=ValueScale.of(results.fit))
    assert {trace.type for trace in chart.data} == {"bar"}
    assert [trace.base[0] for trace in chart.data if trace.base] == pytest.approx([1, 3, 3.6])


def test_each_sheet_has_the_groups_subtotals():
    project = sorted_by(wide())
    book, shares = workbook_of(project), {"Quality": 0.3, "Cost": 0.25, "Delivery": 0.2, "Service": 0.15}
    for title in ("Weights", "Scorecard"):
        found = {row[0]: row[1] for row in rows_on(book[title]) if len(row) > 1 and row[0] in shares}
        assert found == pytest.approx(shares)
    assert ["Cost", 400] in rows_on(book["Points"]) and ["Cost: 25% together"] in rows_on(book["Curves"])
    name, _, value, quality, *others = rows_on(book["Subtotals"])[1]
    marks = wide().scores[wide().names.index(name), :5]
    assert (quality, value) == pytest.approx(
        ((marks - 1) / 4 @ [0.09, 0.075, 0.06, 0.045, 0.03], quality + sum(others))
    )


@both_outputs
@pytest.mark.parametrize("name", AWKWARD_TEXTS[:1] + AWKWARD_TEXTS[9:11])
def test_a_groups_name_stays_text(text_of, name):
    assert name in text_of(sorted_by(with_group(mixed(), name, ["Uptime", "Support"])))


@both_outputs
@pytest.mark.parametrize("problem", [marked, mixed])
def test_with_no_example_nothing_is_claimed(text_of, problem):
    text = text_of(sorted_by(problem()))
    assert re.findall(r"(?i)learn\w*|examples' \w+|credib\w+|accura\w+|\b0 examples", text) == []
    assert "There is no example on which to test the scorecard" in text


@both_outputs
@pytest.mark.parametrize(("count", "keep"), [(1, False), (6, False), (1, True), (6, True), (20, True)])
def test_few_examples_and_kept_weights_are_told_as_they_are(text_of, count, keep):
    text = text_of(sorted_by(judged(count), keep_weights=keep))
    assert re.findall(r"(?i)learned|examples' range|\b0 examples", text) == []
    assert ("nobody knows yet how well it sorts" in text) == (count < 10)
    assert ("with its weights kept as stated" in text) == keep


@both_outputs
def test_assumptions_are_marked(text_of):
    text = text_of(sorted_by(mixed()))
    assert "No scale was stated for Price (200 EUR to 900 EUR)," in text and "less is better; ends assumed" in text
    assert "equal size" in text


def test_cut_offs_are_given_in_the_users_points_with_their_source():
    rows = summaries.class_table(sorted_by(with_cut_offs(marked(), {"Reserve": None})).decisions).rows
    assert rows[0][:4] == ("Fund", 3.6, 0.65, "stated") and rows[1][3] == "equal sizes"


@both_outputs
def test_kept_weights_list_the_examples_that_they_contradict(text_of):
    problem = judged(20)
    by_hand = np.digitize(problem.scores[:20] @ WEIGHTS, [30, 36])
    given = problem.credibilities[:20].argmax(axis=1)
    text = text_of(sorted_by(problem, keep_weights=True))
    listed = re.findall(r"Bid (\d+) (\w+) (\w+) \d", text.split("kept weights contradict")[1])
    expected = [(str(row + 1), CLASSES[given[row]], CLASSES[by_hand[row]]) for row in np.flatnonzero(by_hand != given)]
    assert listed[: len(expected)] == expected
    assert f"puts {len(expected)} of the 20 examples" in text and "You said that Team counts 10%." in text


def test_firmness_of_a_scorecard_is_the_move_of_a_weight():
    text = report_text(sorted_by(marked()))
    assert re.search(r"Bid 39 Fund borderline .{,120}It would be Reserve if \w+ counted the least bit", text)
    assert "random draw" not in text


def test_a_scorecard_whose_only_votes_are_excluded_still_has_a_report():
    problem = judged(4)
    problem = replace(problem, ballots=(Ballot("Chair", problem.credibilities),)).with_exclusion(np.arange(4))
    assert "1 participant voted on 4 alternatives" in report_text(sorted_by(problem))


@both_outputs
def test_open_ranges_are_named_and_not_tested_on(text_of):
    text = text_of(sorted_by(judged(14).with_assignment(20, [0, 1, 0], open_end=1)))
    assert 'leaves out 1 open range, such as "Reserve or better"' in text and "Reserve 50%, Fund 50%" not in text
    assert "with the examples shuffled" in text and "can be fractions" in text


def test_the_report_prints_each_statement_with_its_cost(monkeypatch):
    statements = (WeightBound("Impact", 0.1), Flat("Need", 3), Better("Bid 39", "Bid 38"))
    project = sorted_by(marked(), statements=statements)
    flattened = np.column_stack([np.minimum(2 * marked().scores[:, 0] - 1, 5), marked().scores[:, 1:]])
    before, after = (
        np.digitize(np.nan_to_num(each, nan=3) @ WEIGHTS, [30, 36]) for each in (marked().scores, flattened)
    )
    text = report_text(project)
    assert "The group Impact counts for at least 10%. It changes nothing" in text
    assert f"than 3 gains nothing more. Without it, {(before != after).sum()} alternatives would change class." in text
    monkeypatch.setattr(statement_sentences, "_MOST_WORK", 0)
    assert "Bid 39 is better than Bid 38. Working out what each one costs takes too long" in report_text(project)


def test_the_settings_say_what_became_of_the_weights():
    def settings(project):
        return {row[0]: row[1] for row in summaries.settings_table(project.fit).rows}

    assert settings(sorted_by(judged(6), keep_weights=True))["Weights"].startswith("kept as stated")
    assert settings(sorted_by(judged(2)))["Starting point"].startswith("the stated weights")
    assert settings(sorted_by(judged(12), objective="consistency"))["Starting point"].endswith("were set aside")
    assert "Keep the stated weights" not in settings(fitted())


@pytest.mark.parametrize("weights", [(40, 30, 20, 10), (1, 1, 1, 0), (37, 29, 23, 11)])
def test_points_on_a_short_scale_are_exact_for_every_possible_alternative(weights):
    problem = with_weights(marked(), dict(zip(marked().criterion_names, weights, strict=True)))
    table, every = points_table(sorted_by(problem).results), np.array(list(product(range(1, 6), repeat=4)))
    totals = sum(
        np.array([dict(bands.rows())[str(mark)] for mark in marks])
        for bands, marks in zip(table.bands, every.T, strict=True)
    )
    by_hand = np.digitize(10 * every @ weights, [30 * sum(weights), 36 * sum(weights)])
    assert table.is_exact and (np.digitize(totals, table.least_totals[1:]) == by_hand).all()


def test_points_are_not_called_exact_where_they_are_rounded():
    halves = replace(marked(), scores=marked().scores - 0.5 * (marked().scores == 4))
    for problem in (mixed(), halves, with_weights(marked(), {"Need": 10 * np.pi})):
        assert not points_table(sorted_by(problem).results).is_exact


def test_what_it_takes_stops_exactly_on_a_cut_off():
    project = sorted_by(marked())
    plans = what_it_takes(project.decisions, "Bid 38", "Fund").improvements.single
    assert [(plan.changes[0].criterion, plan.changes[0].after) for plan in plans] == [(0, 5), (1, 5)]
    assert what_if(project.results, "Bid 38", {"Plan": 5}).assigned == 2


def test_scores_can_lift_an_example_within_its_open_range():
    project = sorted_by(marked().with_assignment(37, [0, 1, 0], open_end=1), keep_weights=True)
    assert what_it_takes(project.decisions, "Bid 38", "Fund").improvements.single


def test_snapshots_and_batches_of_a_scorecard_speak_of_scales_and_cut_offs():
    fit, changed = learn(marked()), with_cut_offs(with_scale(marked(), "Team", 0, 10), {"Fund": 0.7})
    assert compare_fits(fit, learn(changed), changed).notes == (
        "The two models have different scales on Team, and a weight grows with its range.",
        'The cut-off of "Fund" has moved from 0.65 to 0.70.',
    )
    shift, beyond = batch_differences(fit, replace(marked(), scores=marked().scores + np.array([3, 0, 0, 0])))
    assert shift.startswith("Against the 40 earlier alternatives, this batch has higher scores on Need")
    assert "beyond the scale" in beyond


def test_an_outdated_scorecard_is_not_said_to_be_learned():
    project = sorted_by(marked())
    assert sentences.outdated(project.fit) in report_text(project.with_problem(with_weights(marked(), {"Team": 50})))


def test_a_scorecards_workbook_gives_the_same_values_when_uploaded(tmp_path):
    project = sorted_by(marked())
    (path := tmp_path / "sorted.xlsx").write_bytes(results_workbook(project))
    again = read_table(path).problem
    results = Results(learn(again), again)
    assert results.values == pytest.approx(project.results.values)
    assert (results.assigned == project.results.assigned).all()


def test_the_cost_of_a_statement_counts_the_awards_that_it_changes_under_a_limit():
    limited = with_limit(small_scorecard().problem, "Good", "1")
    free, bound = sorted_by(limited), sorted_by(limited, statements=(Better("Elm", "Ash"),))
    n_changed = int((free.decisions.decided != bound.decisions.decided).sum())
    assert n_changed == 2 != (free.results.assigned != bound.results.assigned).sum()
    assert "It changes 2 decisions: Ash from Good to Poor; Elm from Poor to Good." in report_text(bound)


def test_the_next_round_is_set_against_all_rows_of_the_last_one():
    problem = marked()
    project = Project("First", problem, fit=learn(problem.take(np.arange(5))))
    later = with_next_round(project, problem.take(np.arange(3)), name="Second")
    assert f"Against the {len(problem)} earlier alternatives" in round_sentences(later)[0]
