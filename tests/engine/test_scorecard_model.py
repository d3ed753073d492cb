"""A scorecard is its owner's weighted sum, exactly."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core import (
    Best,
    Better,
    Decisions,
    Earns,
    Flat,
    InputError,
    Results,
    Settings,
    ValueSorter,
    WeightBound,
    learn,
)
from mcda_core.decision import with_limit
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.insight import changes_between, find_cautions, weigh_up, weight_margins
from mcda_core.insight.statement_sentences import statements_with_costs
from mcda_core.insight.value_scale import ValueScale
from mcda_core.problem import Criterion, Problem, Scale, with_cut_offs, with_group, with_weights
from mcda_core.problem.credibilities import crisp
from mcda_core.project import Project
from mcda_core.statements import ConflictingStatements
from mcda_core.workspace import edits
from mcda_core.workspace.rounds import with_next_round
from mcda_core.workspace.statement_troubles import troubles_of
from mcda_core.workspace.statements import with_weights_kept

CLASSES = ("Poor", "Fair", "Good")
MARKS = np.array(list(product(range(1, 6), repeat=3)), dtype=float)


def scorecard(scores=MARKS, weights=(5, 3, 2), cut_offs=(0.4, 0.7)):
    criteria = (
        Criterion("a", scale=Scale(1, 5)),
        Criterion("b", "min", scale=Scale(1, 5)),
        Criterion("c", scale=Scale(1, 5)),
    )
    problem = Problem(tuple(f"row {row}" for row in range(len(scores))), criteria, scores, CLASSES)
    return with_cut_offs(
        with_weights(problem, dict(zip("abc", weights, strict=True))), dict(zip(CLASSES[1:], cut_offs, strict=False))
    )


def by_hand(scores, weights=(5, 3, 2)):
    return np.column_stack([scores[:, 0] - 1, 5 - scores[:, 1], scores[:, 2] - 1]) / 4 @ weights / sum(weights)


def results_of(problem, **settings):
    return Results(learn(problem, Settings(**settings)), problem)


def project_of(problem, **settings):
    return Project("p", problem, Settings(**settings), learn(problem, Settings(**settings)))


def judged(problem, rows, weights):
    return problem.with_assignment(rows, crisp(np.digitize(by_hand(problem.scores[rows], weights), [0.4, 0.6]), 3))


def warnings_on(problem, **settings):
    return " ".join(each.text for each in find_cautions(learn(problem, Settings(**settings)), problem))


@given(st.tuples(*[st.integers(0, 9)] * 3).filter(any), st.integers(1, 10), st.integers(11, 20))
def test_values_and_classes_match_exact_fractions_even_on_a_cut_off(weights, first, second):
    results = results_of(scorecard(weights=weights, cut_offs=(first / 20, second / 20)))
    exact = [
        Fraction(int(weights[0] * (a - 1) + weights[1] * (5 - b) + weights[2] * (c - 1)), 4 * sum(weights))
        for a, b, c in MARKS
    ]
    assert results.values == pytest.approx(np.array(exact, dtype=float), abs=1e-12)
    assert results.assigned.tolist() == [
        (each >= Fraction(first, 20)) + (each >= Fraction(second, 20)) for each in exact
    ]
    assert results.fit.quality is None
    assert not any("credible" in reason for reason in Decisions(results).reasons)


def test_levels_peaks_and_gaps_by_hand():
    criteria = (
        Criterion("grade", levels=("low", "mid", "high"), weight=2),
        Criterion("pH", Best(7), weight=2, scale=Scale(5, 11)),
    )
    problem = Problem(("x", "y", "z"), criteria, [[1, 7], [0, 5], [np.nan, 11]], CLASSES)
    assert results_of(problem).values == pytest.approx([0.75, 0.25, 0.25])
    assert results_of(replace(problem, missing="worst")).values[2] == 0


def test_weights_for_groups_and_within_them():
    problem = with_group(scorecard(weights=(3, 1, 20)), "first", ["a", "b"])
    assert results_of(with_weights(problem, {"first": 80})).values == pytest.approx(by_hand(MARKS, (60, 20, 20)))
    equal_within = with_weights(problem, {"first": 80, "a": None, "b": None})
    assert equal_within.stated_weights == pytest.approx([0.4, 0.4, 0.2])
    assert with_group(equal_within, "other", ["b", "c"]).stated_weights == pytest.approx([0.4, 0.4, 0.2])


def test_without_cut_offs_classes_are_equal_and_new_rows_move_nothing():
    scores = np.random.default_rng(0).uniform(2, 4, (30, 3))
    problem = with_weights(
        Problem(tuple(map(str, range(30))), tuple(map(Criterion, "abc")), scores, CLASSES), {"a": 2, "b": 1, "c": 1}
    )
    project = project_of(problem)
    assert np.bincount(project.results.assigned).tolist() == [10, 10, 10]
    assert "classes of equal size" in warnings_on(problem)
    longer = project.with_problem(problem.with_rows([f"new {row}" for row in range(9)], np.full((9, 3), 9.0)))
    assert not longer.is_outdated
    again = results_of(longer.problem)
    assert again.values[:30] == pytest.approx(project.results.values) and again.values[30] == pytest.approx(1)
    assert (again.assigned[:30] == project.results.assigned).all()
    assert "A score beyond the scale" in warnings_on(longer.problem)
    batch = with_next_round(project, problem.take(np.flatnonzero(project.results.assigned == 2)))
    assert not batch.is_outdated and (results_of(batch.problem).assigned == 2).all()


def test_open_cut_offs_share_what_the_stated_ones_leave():
    problem = scorecard(np.random.default_rng(1).uniform(1, 5, (41, 3)), cut_offs=())
    results = results_of(with_cut_offs(problem, {"Good": 0.7}))
    sizes = np.bincount(results.assigned)
    assert sizes[2] == (by_hand(problem.scores) >= 0.7).sum() and abs(sizes[0] - sizes[1]) <= 1


def test_kept_weights_lines_and_cut_offs_ignore_the_examples_that_they_contradict():
    problem = judged(scorecard(), np.arange(0, 125, 4), (1, 1, 8))
    kept, bare = results_of(problem, keep_weights=True), results_of(scorecard())
    assert kept.values == pytest.approx(bare.values) and (kept.assigned == bare.assigned).all()
    wrong = problem.is_example & (problem.credibilities.argmax(axis=1) != bare.assigned)
    assert kept.fit.quality.accuracy == pytest.approx(1 - wrong.sum() / 32)
    assert f"contradicts {wrong.sum()} examples" in warnings_on(problem, keep_weights=True)
    assert kept.credibilities.max(axis=1).mean() < 0.8
    with pytest.raises(InputError, match="kept as stated"):
        kept.fit.prioritize(["Good"])


def test_examples_place_the_cut_offs_of_kept_weights_that_nobody_stated():
    problem = judged(scorecard(cut_offs=()), np.arange(125), (5, 3, 2))
    assert not results_of(problem, keep_weights=True).disagrees.any()


def test_examples_that_contradict_the_weights_are_followed_and_the_criteria_named():
    problem = judged(scorecard(), np.arange(0, 125, 3), (1, 3, 6))
    fit = learn(problem)
    check = weigh_up(fit)
    assert fit.model.weights == pytest.approx([0.1, 0.3, 0.6], abs=0.07)
    assert check.differs.tolist() == [True, False, True]
    assert (check.low <= [0.1, 0.3, 0.6]).all() and (check.high >= [0.1, 0.3, 0.6]).all()
    text = warnings_on(problem)
    assert "clearly contradict" in text and "You said that a counts 50%" in text and "that b counts" not in text


def test_one_example_that_agrees_leaves_the_scorecard_nearly_as_it_was():
    bare, results = results_of(scorecard()), results_of(scorecard().with_assignment(104, crisp(2, 3)))
    assert results.fit.model.thresholds == pytest.approx([0.4, 0.7], abs=0.015)
    assert results.values == pytest.approx(bare.values, abs=0.015)


def test_statements_bend_a_scorecard_and_keep_its_weights_where_they_can():
    results = results_of(scorecard(), statements=(Flat("a", 3), Earns("c", 2, 0.75)), keep_weights=True)
    earned = (
        np.minimum((MARKS[:, 0] - 1) / 2, 1),
        (5 - MARKS[:, 1]) / 4,
        np.interp(MARKS[:, 2], [1, 2, 5], [0, 0.75, 1]),
    )
    assert results.values == pytest.approx(np.column_stack(earned) @ [0.5, 0.3, 0.2], abs=1e-9)


def test_a_pair_moves_the_weights_of_a_scorecard_no_further_than_it_must_unless_they_are_kept():
    problem = scorecard(np.array([[1.0, 1, 3], [5, 5, 3], [3, 3, 1]]))
    pair = (Better("row 0", "row 1"),)
    weights = results_of(problem, statements=pair).fit.model.weights
    assert 0 < weights[1] - weights[0] < 0.01
    assert "weights have moved: a from 50%" in warnings_on(problem, statements=pair)
    with pytest.raises(ConflictingStatements, match="weights are kept") as raised:
        learn(problem, Settings(statements=(WeightBound("a", 0.1), *pair), keep_weights=True))
    assert list(map(str, raised.value.statements)) == ["row 0 is better than row 1"]


def test_the_least_move_of_the_weights_is_told_with_whoever_it_takes_across_a_cut_off():
    # Rows 0 and 1 tie, and row 2 lies exactly on the cut-off of 0.5.
    problem = scorecard(np.array([[1.0, 1, 5], [5, 5, 1], [5, 5, 1], [3, 3, 3]]), cut_offs=(0.5, 0.9))
    said = warnings_on(problem, statements=(Better("row 0", "row 1"),))
    assert "weights have moved: a from 50.0% to 49." in said and "That takes row 1 and row 2 from Fair to Poor" in said


@pytest.mark.parametrize("keep_weights", [False, True])
@pytest.mark.parametrize(
    "statements", [(Flat("a", 1),), (Flat("a", 5, "worse"),), (Flat("b", 5),), (Flat("a", 3), Earns("a", 4, 0.5))]
)
def test_no_correction_of_a_curve_takes_its_weight_away(statements, keep_weights):
    with pytest.raises(InputError, match=r"between the two ends|no weight at all"):
        results_of(scorecard(), statements=statements, keep_weights=keep_weights)


@pytest.mark.parametrize("curve", [Earns("a", 2, 0.6), Earns("a", 2, 0.95), Earns("a", 4, 0.1), Flat("a", 2)])
def test_a_corrected_curve_gives_up_no_more_weight_than_a_straight_one(curve):
    share = WeightBound("c", 0.22)
    straight, bent = (results_of(scorecard(), statements=each).fit.model for each in ((share,), (share, curve)))
    assert straight.weights == pytest.approx([0.4875, 0.2925, 0.22], abs=1e-3)
    assert bent.weights == pytest.approx(straight.weights, abs=1e-6)


def test_a_pair_that_rests_on_a_corrected_curve_leaves_a_cost_to_tell():
    problem = scorecard(np.array([[3.0, 3, 4], [5, 3, 3], [1, 1, 1]]))
    results = results_of(problem, statements=(Flat("a", 3), Better("row 0", "row 1")), keep_weights=True)
    costs = [cost for _, cost in statements_with_costs(results)[0]]
    assert costs[0] == "The other statements cannot all hold without it." and costs[1].startswith("It changes nothing")


def test_a_total_that_falls_just_short_of_a_cut_off_is_not_shown_as_reaching_it():
    scale = ValueScale((1, 5), cut_offs=(0.5,))
    assert [scale.show(each) for each in (0.49995, 0.5 - 1e-9, 0.5, 0.50005, 0.2)] == ["2.999", "3", "3", "3", "1.8"]
    assert scale.shown_values(np.array([0.49963, 0.5, 0.1234])) == pytest.approx([0.499, 0.5, 0.1234])
    assert ValueScale.of(learn(scorecard())).show(0.399) == "0.39"


def test_a_flat_stretch_of_levels_turns_with_their_order_and_any_other_move_is_told():
    levels = ("low", "middling", "high", "top")
    problem = Problem(tuple("wxyz"), (Criterion("a", levels=levels),), np.arange(4.0)[:, None], CLASSES)
    before = project_of(with_weights(problem, {"a": 1}), statements=(Flat("a", "high"),))
    turned = before.with_problem(before.problem.with_direction(0, "min"))
    assert Results(learn(turned.problem, turned.settings), turned.problem).values == pytest.approx([1, 0.5, 0, 0])
    dragged = before.with_problem(before.problem.with_levels(0, ("low", "high", "middling", "top")))
    assert "The levels are in another order" in " ".join(edits.losses(before, dragged))


def test_the_same_scores_stay_flat_when_a_criterion_is_turned_round():
    before = project_of(scorecard(), statements=(Flat("a", 4),))
    after = before.with_problem(before.problem.with_direction(0, "min"))
    model = learn(after.problem, after.settings).model
    assert model.marginal_value(0, np.array([1.0, 2.5, 4, 5])) == pytest.approx([0.5, 0.25, 0, 0])
    assert "the same scores stay flat" in " ".join(edits.losses(before, after))


def test_a_statement_says_so_when_its_group_gets_other_criteria():
    before = project_of(with_group(scorecard(), "Pair", ["a", "b"]), statements=(WeightBound("Pair", 0.5),))
    after = before.with_problem(with_group(before.problem, "Pair", ["b", "c"]))
    assert edits.losses(before, after) == [
        'The statement "The group Pair counts for at least 50%" now covers other criteria: b and c.'
    ]
    assert not edits.losses(before, before.with_problem(before.problem.with_criterion(0, name="renamed")))


def test_a_correction_that_brings_a_conflict_is_announced_with_its_cause():
    scores = np.array([[5.0, 2, 1], [1, 1, 1], [3, 3, 3]])
    before = project_of(scorecard(scores), statements=(Better("row 0", "row 1"),))
    scores[1, 0] = 5
    after = before.with_problem(replace(before.problem, scores=scores))
    assert "a criterion must be missing" in " ".join(changes_between(before, after).warnings())
    assert "a criterion must be missing" in troubles_of(after).reasons[0]


def test_parts_in_points_add_up_to_the_total():
    problem = with_cut_offs(scorecard().with_direction(1, "max"), {"Fair": 0.4})
    fit, marks = learn(problem), np.array([[4.0, 2, 5]])
    parts = map(ValueScale.of(fit).show_part, fit.model.contributions(marks)[0], fit.model.weights)
    assert list(parts) == ["2", "0.6", "1"]


@pytest.mark.parametrize("with_a_limit", [False, True])
def test_margins_match_a_search_over_the_weights(with_a_limit):
    problem = scorecard(np.random.default_rng(2).uniform(1, 5, (14, 3)))
    problem = with_limit(problem, "Fair", 5) if with_a_limit else problem
    decisions, least = Decisions(results_of(problem)), np.full(14, np.inf)
    for index, share in product(range(3), np.linspace(0, 1, 1001)):
        weights = np.array([0.5, 0.3, 0.2])
        move, weights = abs(share - weights[index]), weights * (1 - share) / (1 - weights[index])
        weights[index] = share
        values = by_hand(problem.scores, weights)
        classes = np.digitize(values, [0.4, 0.7]) * ((-values).argsort().argsort() < (5 if with_a_limit else 14))
        least = np.where(classes != decisions.decided, np.minimum(least, move), least)
    margins = weight_margins(decisions)
    assert np.abs(margins.move) == pytest.approx(least, abs=0.003)
    assert 0 < margins.firm.sum() < 14 and (margins.firm == (least > 0.05)).all()


def test_cut_offs_follow_their_classes():
    project = project_of(scorecard())
    merged = edits.with_classes_merged(project, 0)
    assert [(each.on, each.value) for each in merged.cut_offs] == [(1, 0.7)]
    assert [each.on for each in project.problem.with_classes(("Awful", *CLASSES)).cut_offs] == [2, 3]
    turned = project.with_problem(project.problem.with_classes(CLASSES[::-1]))
    assert turned.problem.cut_offs == () and "2 cut-offs no longer fitted" in edits.losses(project, turned)[0]


def test_statements_follow_renames_and_corrections_and_are_saved():
    problem = with_group(scorecard(), "first", ["a", "b"])
    project = project_of(problem, statements=(Better("row 4", "row 45"), WeightBound("first", 0.5), Flat("a", 4)))
    renamed = edits.with_cells(problem.with_criterion(0, name="A"), {4: "Four"}, {})
    project = project.with_problem(
        replace(renamed, criteria=tuple(replace(each, group=each.group.title()) for each in renamed.criteria))
    )
    for each in (project, read_project(project_bytes(project))):
        said = [
            "Four is better than row 45",
            "The group First counts for at least 50%",
            "A: a score better than 4 gains nothing more",
        ]
        assert list(map(str, each.fit.settings.statements)) == said and not each.is_outdated
        assert each.results.values == pytest.approx(project.results.values)
    assert project.with_problem(edits.with_cells(project.problem, {}, {(4, 0): 2})).is_outdated
    shorter = project.with_problem(edits.without_rows(project.problem, [45]))
    assert edits.losses(project, shorter) == ["Removed, as it no longer fits the table: Four is better than row 45."]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"stated_weights": [1, 2]}, "an entry for each of the 3 criteria"),
        ({"stated_weights": [1, -2, 1]}, "0 or more"),
        ({"stated_weights": [1, np.nan, 1]}, "0 or more"),
        ({"stated_weights": [0, 0, 0]}, "above 0"),
        ({"stated_weights": {"x7": 1}}, "no column"),
        ({"keep_weights": True}, "no stated weights to keep"),
        ({"stated_weights": [1, 1, 1], "cut_offs": {1: 0.8, 2: 0.3}}, "needs a higher cut-off"),
        ({"stated_weights": [1, 1, 1], "keep_weights": True, "directions": ["category", "max", "max"]}, "no order"),
    ],
)
def test_a_bad_scorecard_is_refused_with_its_cure(arguments, message):
    with pytest.raises(InputError, match=message):
        ValueSorter(**arguments).fit(MARKS, np.arange(125) % 3)


def test_the_sorter_keeps_weights_and_needs_no_labels_for_them():
    options = {"directions": ["max", "min", "max"], "classes": CLASSES, "stated_weights": {"x0": 5, "x1": 3, "x2": 2}}
    kept = ValueSorter(**options, keep_weights=True).fit(MARKS, np.array(CLASSES)[np.arange(125) % 3])
    bare = ValueSorter(**options, cut_offs={"Fair": 0.4, "Good": 0.7}).fit(MARKS, None)
    assert kept.value(MARKS) == pytest.approx(by_hand(MARKS)) == bare.value(MARKS)
    assert bare.thresholds_ == pytest.approx([0.4, 0.7]) and bare.cross_validate() is None


def test_one_slip_cannot_overturn_a_scorecard_and_what_it_moves_is_said():
    problem = scorecard().with_assignment(100, crisp(0, 3))  # Worth 0.8, which is Good.
    results, bare = results_of(problem), results_of(scorecard())
    assert results.fit.learned.settings.prior == "stated"
    assert results.fit.model.weights == pytest.approx([0.5, 0.3, 0.2], abs=0.12)
    moved = np.count_nonzero(results.assigned != bare.assigned)
    assert 0 < moved < 25
    assert f"the model puts {moved} alternatives in another class than your scorecard does" in warnings_on(problem)


def test_cut_offs_in_points_that_were_taken_for_percentages_get_a_warning():
    text = warnings_on(scorecard(MARKS[MARKS[:, 0] > 1], cut_offs=(0.03, 0.036)).with_direction(1, "max"))
    assert 'Every alternative is in "Good"' in text and "If 3.6 points were meant, that is 65%" in text
    assert "Every alternative" not in warnings_on(scorecard())


def test_keeping_the_weights_takes_back_a_direction_that_only_the_examples_suggested():
    problem = judged(scorecard(), np.arange(0, 125, 4), (5, 3, 2))
    problem = problem.with_criterion(1, suggested=True, guessed=True)
    kept = with_weights_kept(project_of(problem), True)
    assert [each.direction for each in kept.problem.criteria] == ["max", "max", "max"]
    assert with_weights_kept(project_of(scorecard()), True).problem.criteria[1].direction == "min"


def test_a_groups_suggested_share_has_an_interval_of_its_own():
    problem = judged(with_group(scorecard(), "first", ["a", "b"]), np.arange(0, 125, 3), (1, 3, 6))
    lines, check = weigh_up(learn(problem)).in_outline(problem.groups)
    assert [line.name for line in lines] == ["first", "a", "b", "c"]
    assert check.said == pytest.approx([0.8, 0.5, 0.3, 0.2]) and check.differs.tolist() == [True, True, False, True]
    # The group is all that "c" is not, so its interval mirrors that of "c".
    assert (check.low[0], check.high[0]) == pytest.approx((1 - check.high[3], 1 - check.low[3]))
