"""Every answer and every file, on a table that has all the kinds."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from mcda_core import Best, Results, WeightBound, insight, learn
from mcda_core.baselines import RIVALS, compare, fit_rival
from mcda_core.baselines.methods import RivalMethod, Variant, Yardstick
from mcda_core.baselines.verdict import cost_of_curves, verdict
from mcda_core.charts.curves import curve_chart
from mcda_core.charts.uncertainty import curve_band_chart
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import read_new_alternatives, read_table
from mcda_core.files.report import html_report
from mcda_core.files.workbook import results_workbook
from mcda_core.problem import Ballot, Criterion, Problem
from mcda_core.settings import Settings
from tests.files.projects import fixed_settings
from tests.files.test_project_file import assert_same
from tests.kinds.tables import VARIANTS, project, results, soils


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("ph", [Best(6.5, 7.5), "peak"])
def test_a_project_comes_back_exactly(variant, ph):
    saved = project(*variant, ph)
    assert_same(saved, read_project(project_bytes(saved)))


@pytest.mark.parametrize("ph", [Best(6.5, 7.5), Best(-1), "peak"])
def test_a_workbook_uploads_again_with_its_kinds(ph):
    uploaded = read_table(results_workbook(project(ph=ph))).problem
    assert uploaded.criteria == soils(ph).criteria
    np.testing.assert_array_equal(uploaded.scores, soils(ph).scores)


def test_the_report_names_each_kind():
    page = html_report(project(ph=Best(6.5, 7.5)))
    for words in ("best from 6.5 to 7.5", "categories with no order", "On Pests, a gap earns a value of its own"):
        assert words in page


def test_a_level_that_a_second_file_brings_is_neutral_and_outdates_nothing():
    reading = read_new_alternatives(b"Plot,pH,Region,Cost,Pests\nA,7,Mars,20,3\nB,7,moon,20,3\n", soils())
    assert '"Mars"' in reading.warnings[0]
    grown = project().with_problem(soils().with_alternatives(reading.problem))
    assert not grown.is_outdated
    assert grown.results.values[-1] == grown.results.values[-2]
    assert grown.results.flags[-2] == "no example has its Region: valued as neutral"
    assert insight.compare_fits(grown.fit, learn(grown.problem, grown.settings), grown.problem).moves == ()
    assert read_project(project_bytes(grown)).results.flags == grown.results.flags


@pytest.mark.parametrize("variant", VARIANTS[:4])
def test_the_smallest_change_is_the_one_that_trying_every_score_finds(variant):
    sorted_rows = results(*variant)
    model, grids = sorted_rows.fit.model, (np.arange(40, 91) / 10, np.arange(4.0), np.arange(10.0, 60), np.arange(20.0))
    for row in np.flatnonzero(sorted_rows.assigned < 2)[-12:].tolist():
        plans = {plan.changes[0].criterion: plan for plan in insight.find_improvements(sorted_rows, row).single}
        for index, grid in enumerate(grids):
            tried = np.tile(sorted_rows.scores[row], (len(grid), 1))
            tried[:, index] = grid
            enough = grid[model.assign(tried) > sorted_rows.assigned[row]]
            assert (index in plans) == bool(len(enough))
            if len(enough) and index != 1 and not np.isnan(before := sorted_rows.scores[row, index]):
                assert abs(plans[index].changes[0].after - before) == pytest.approx(np.abs(enough - before).min())


def test_explanations_and_what_if_keep_a_gaps_own_value():
    row = int(soils().has_gaps.argmax())
    why = insight.explain(results(), row)
    assert why.contributions.sum() == pytest.approx(results().values[row])
    assert why.contributions[3] == pytest.approx(results().fit.model.weights[3])
    assert insight.what_if(results(), row, {}).value == results().values[row]
    worse, better = (
        insight.what_if(results(), row, {"pH": ph, "Region": to}).value for ph, to in ((9, "East"), (7, "South"))
    )
    assert worse < better


def test_only_the_same_category_and_the_same_side_of_a_peak_can_contradict():
    criteria = (Criterion("pH", Best(7)), Criterion("Region", "category", levels=("North", "South")))
    for rival, clashes in (([5, 0], 1), ([9, 0], 0), ([5, 1], 0), ([6.5, 0], 0)):
        problem = Problem(("Placed low", "Placed high"), criteria, [[6, 0], rival], ("Poor", "Good"), np.eye(2))
        assert insight.find_contradictions(problem).n_pairs == clashes


@pytest.mark.parametrize(("ph", "examples"), list(product([Best(7), "peak"], [0, 3, 40])))
def test_the_next_question_is_offered_from_the_start(ph, examples):
    questions = insight.next_questions(soils(ph, 60, examples), [WeightBound("Region", 0.2)])
    assert sorted(each.row for each in questions) == list(range(examples, 60))
    assert all(0 < each.information < 1 for each in questions)


def test_resampling_finds_the_peak_again_in_every_draw_and_draws_bars():
    resampling = insight.resample(project(ph="peak").fit.prioritize(["Fair"]), 8)
    tops = [model.basis.marginals[0].top for model in resampling.models]
    assert len(set(tops)) > 1 and np.median(tops) == pytest.approx(7, abs=0.3)
    assert resampling.class_shares(Results(resampling.fit, soils("peak"))).firm.mean() > 0.5
    assert [curve_band_chart(resampling, index).data[-1].type for index in (0, 1)] == ["scatter", "bar"]
    assert curve_chart(soils(), {"Model": project().fit.model}, 3).layout.annotations[0].text == "if missing"


def test_statement_costs_implied_weights_and_surprises():
    fit = project(statements=(WeightBound("Region", 0.6),)).fit
    assert insight.statement_costs(fit).each[0].binds
    voted = replace(soils(), ballots=(Ballot("Agronomist", soils().credibilities),))
    assert insight.implied_weights(project().fit, voted).weights[0] == pytest.approx(
        project().fit.model.weights, abs=0.01
    )
    best = int(results().values[:120].argmax())
    assert insight.find_surprises(project().fit, soils().with_assignment(best, [1, 0, 0]))[0].row == best


@pytest.mark.parametrize("rival", RIVALS)
def test_rivals_get_every_kind_as_a_monotone_one(rival):
    examples = soils("peak", examples=60).examples
    model = fit_rival(rival, examples, seconds=0.2)
    assert model.weights.sum() == pytest.approx(1)
    assert (model.assign(examples.raw_scores) == examples.credibilities.argmax(axis=1)).mean() > 0.5
    assert model.marginal_value(0, np.array([7.0])) >= model.marginal_value(0, np.array([4.0, 9])).max()


def test_compare_says_how_rivals_got_each_kind():
    notes = " ".join(compare(soils(), methods=[RivalMethod("equal_weights")]).notes)
    assert (
        '"pH" as the distance from it' in notes and 'levels of "Region" ranked' in notes and 'those in "Pests"' in notes
    )


def test_boosting_shows_what_curves_cost_where_criteria_interact_and_is_never_advised():
    scores = np.random.default_rng(0).random((200, 2))
    given = np.eye(2)[((scores[:, 0] > 0.5) == (scores[:, 1] > 0.5)).astype(int)]
    crossed = Problem(tuple(map(str, range(200))), (Criterion("a"), Criterion("b")), scores, ("Poor", "Good"), given)
    methods = [Variant("Automatic", Settings()), Yardstick()]
    costly, free = compare(crossed, methods=methods), compare(soils(), methods=methods)
    assert "costs about" in cost_of_curves(costly, Settings()) and "costs nothing" in cost_of_curves(free, Settings())
    assert verdict(costly, Settings()).headline.count("method with curves") == 1
    assert costly.yardstick.model.weights == pytest.approx([0.5, 0.5], abs=0.1)


def test_a_table_of_categories_alone():
    only = replace(soils(), criteria=soils().criteria[1:2], scores=soils().scores[:, 1:2])
    for objective in ("likelihood", "consistency"):
        fit = learn(only, fixed_settings(objective=objective)).prioritize(["Good"])
        assert fit.learned.extremes(0) == (2, 1)
    assert len(insight.next_questions(only)) == 30
