from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mcda_core import InputError, Results, learn
from mcda_core.decision import Decisions, with_knock_out, with_limit, with_override
from mcda_core.insight import what_if
from mcda_core.insight.obstacles import what_it_takes
from mcda_core.problem import KnockOut, Limit, Override, TableColumn
from mcda_core.project import Project
from mcda_core.workspace import edits
from tests.decision.panels import DAY, SETTINGS, decided, examples, fit, names, panel, proposals


def one_at_a_time(problem, results):
    """The rules as a clerk would apply them: from the best class down, throw out the last until every limit holds."""
    rows, classes, rank = range(len(problem)), [], []
    for row in rows:
        own = problem.credibilities[row]
        is_example = own.any() and not problem.excluded[row]
        tied = [at for at in range(3) if own[at] == own.max()] if is_example else range(3)
        chosen = max(tied, key=lambda at: results.credibilities[row, at])
        for rule in problem.knock_outs:
            chosen = min(chosen, rule.at_best) if problem.scores[row, 1] < rule.value else chosen
        forced = [each.decision for each in problem.overrides if each.row == row]
        classes.append(forced[0] if forced else chosen)
        rank.append((0 if forced else 1 if is_example else 2, -round(results.values[row], 9), row))

    def holds(limit, members):
        if limit.of == "sum":
            return sum(problem.others[0].numbers[row] for row in members) <= limit.most
        return len(members) <= limit.most * (len(problem) if limit.of == "share" else 1) + 1e-9

    for level in (2, 1):
        members = sorted((row for row in rows if classes[row] >= level), key=rank.__getitem__)
        limits = [each for each in problem.limits if each.on == level]
        while members and rank[members[-1]][0] > 0 and not all(holds(each, members) for each in limits):
            classes[members.pop()] = level - 1
    return classes


@st.composite
def panels(draw):
    count = draw(st.integers(1, 8))

    def column(values):
        return draw(st.lists(st.sampled_from(values), min_size=count, max_size=count))

    limit = st.one_of(
        st.builds(Limit, st.integers(1, 2), st.integers(0, 6)),
        st.builds(Limit, st.integers(1, 2), st.sampled_from([0.25, 0.5, 0.6]), st.just("share")),
        st.builds(Limit, st.integers(1, 2), st.integers(0, 20), st.just("sum"), st.just("Amount")),
    )
    rule = st.builds(KnockOut, st.just("Safety"), st.just("<"), st.sampled_from([40.0, 80.0]), st.integers(0, 1))
    forced = draw(st.dictionaries(st.integers(0, count - 1), st.integers(0, 2), max_size=3))
    return proposals(
        column([5, 45, 50, 75, 80, 95]),
        column([0, 1, 2, 5, 9]),
        credibilities=column([(0, 0, 0)] * 4 + [(1, 0, 0), (0, 0.3, 0.7), (0.5, 0, 0.5), (0, 0.5, 0.5)]),
        excluded=column([False] * 4 + [True]),
        knock_outs=tuple(draw(st.lists(rule, max_size=2))),
        limits=tuple(draw(st.lists(limit, max_size=3))),
        overrides=tuple(Override(row, at, "Because", DAY) for row, at in forced.items()),
    )


@settings(max_examples=400)
@given(panels())
def test_decisions_are_those_of_a_clerk_and_each_has_a_reason(problem):
    decisions = decided(problem)
    assert decisions.decided.tolist() == one_at_a_time(problem, decisions.results)
    openings = {"override": "Overridden", "rule": "Knocked out", "limit": "It would be"}
    for source, reason in zip(decisions.sources, decisions.reasons, strict=True):
        assert reason.startswith(openings.get(source, "The group" if source == "example" else "The model"))
    for use in decisions.limits:
        assert use.used <= use.room or use.is_exceeded


def test_the_group_has_the_first_word_and_an_excluded_example_none():
    given = [[0, 0, 1], [0, 0, 1], [0.5, 0, 0.5], [0, 0, 0]]
    decisions = decided(proposals([5, 5, 95, 50], credibilities=given, excluded=[False, True, False, False]))
    assert names(decisions) == ["Fund", "Reject", "Fund", "Wait"]
    assert decisions.sources == ("example", "model", "example", "model")
    assert decisions.reasons[0] == "The group placed it in Fund, where the model would say Reject."
    assert decisions.to_frame()["class"].tolist() == ["Reject", "Reject", "Fund", "Wait"]


def test_a_budget_names_the_last_in_the_first_out_and_who_would_still_fit():
    decisions = decided(with_limit(proposals([99, 95, 90, 85, 80], [100, 120, 150, 90, 80]), "Fund", "300", "amount"))
    assert names(decisions) == ["Fund", "Fund", "Wait", "Wait", "Wait"]
    assert decisions.limits[0].summary(decisions.problem) == (
        "At most 300 of Amount in Fund: 220 of 300 used. The last one in is B, and the first one out is C. "
        "Further down, E would still fit, by an override."
    )
    assert not decisions.warnings


def test_a_tie_at_the_line_is_shown_until_an_override_settles_it():
    decisions = decided(with_limit(proposals([99, 90, 90, 80]), "Fund", 2))
    assert "B and C tie at the line" in decisions.warnings[0]
    assert ["ties at the line" in reason for reason in decisions.reasons] == [False, True, True, False]
    settled = decided(with_override(decisions, "C", "Fund", "Drawn by lot"))
    assert (names(settled), settled.warnings) == (["Fund", "Wait", "Fund", "Wait"], ())


def test_overrides_stand_even_beyond_a_limit_and_that_is_said():
    problem = with_limit(proposals([99, 10, 10], [1, 70, 70]), "Fund", 100, "Amount")
    for name in "BC":
        problem = with_override(decided(problem), name, "Fund", "Promised")
    assert names(decided(problem)) == ["Wait", "Fund", "Fund"]
    assert "The overrides alone exceed the limit" in decided(problem).warnings[0]
    assert "140 of 100" in decided(problem).warnings[0]


def test_a_gap_passes_neither_a_rule_nor_a_budget_silently():
    problem = proposals([99, 95], [None, 5])
    for ruled in (with_knock_out(problem, "Amount > 10", "Reject"), with_limit(problem, "Fund", 10, "Amount")):
        decisions = decided(ruled)
        assert " A, for want of" in decisions.warnings[0]
        assert ["could not" in reason for reason in decisions.reasons] == [True, False]


def test_an_override_keeps_its_date_and_what_it_replaced_and_notices_agreement():
    problem = with_override(decided(proposals([50])), "A", "Fund", " Strategic ", DAY)
    assert decided(problem).reasons == ("Overridden from Wait on 2026-03-04, overruling the model: Strategic.",)
    assert with_override(decided(problem), 0, "Reject", "Second thoughts").overrides[0].replaced == 1
    assert "the model now agrees" in decided(replace(problem, scores=np.full((1, 2), 99.0))).reasons[0]
    with pytest.raises(InputError, match="needs a reason"):
        with_override(decided(problem), 0, "Fund", " ")


@pytest.mark.parametrize(
    ("state", "message"),
    [
        (lambda table: with_knock_out(table, "Safety", "Reject"), "is no condition"),
        (lambda table: with_knock_out(table, "Savety < 3", "Reject"), 'no column "Savety". Choose among "Merit"'),
        (lambda table: with_knock_out(table, "Safety < low", "Reject"), "holds numbers"),
        (lambda table: with_knock_out(table, "Safety < 1,5", "Reject"), "such as 6.5"),
        (lambda table: with_knock_out(table, "Safety < 3", "Fund"), "below the best one"),
        (lambda table: with_limit(table, "Reject", 3), "above the worst one"),
        (lambda table: with_limit(table, "Fund", "120%"), "found 120%"),
        (lambda table: with_limit(table, "Fund", 2.5), "whole number"),
        (lambda table: with_limit(table, "Pay", 2), '"Pay" is no class'),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused_with_its_cure(state, message):
    with pytest.raises(InputError, match=message):
        state(proposals([50]))


def with_ineligible():
    """Twelve excellent proposals were rejected for a reason that no criterion shows."""
    table = examples().with_rows([f"Barred {row}" for row in range(12)], np.full((12, 2), 100.0))
    table = table.with_assignment(np.arange(30, 42), [1, 0, 0])
    return replace(table, others=(TableColumn.of("Eligible", ["yes"] * 30 + ["no"] * 12),))


def test_examples_that_a_rule_explains_bend_no_curve_and_are_tested_under_it():
    bent = learn(with_ineligible(), SETTINGS)
    ruled = learn(with_knock_out(with_ineligible(), "Eligible = no", "Reject"), SETTINGS)
    scores = examples().scores
    np.testing.assert_allclose(ruled.model.value(scores), fit().model.value(scores), atol=1e-9)
    assert ruled.quality.confusion.sum() == pytest.approx(42)
    assert ruled.quality.accuracy > max(bent.quality.accuracy + 0.2, fit().quality.accuracy)


def test_an_example_that_contradicts_a_rule_is_named_and_capped():
    problem = with_knock_out(with_ineligible().with_assignment(41, [0, 0, 1]), "Eligible = no", "Reject")
    decisions = decided(problem)
    assert "the group placed Barred 11 higher" in decisions.warnings[0]
    assert (names(decisions)[41], decisions.sources[41]) == ("Reject", "rule")


def test_only_a_rule_that_hits_an_example_outdates_the_model():
    project = Project("Grants", examples(), SETTINGS, fit())
    limited = with_override(decided(with_limit(examples(), "Fund", 2)), 0, "Fund", "Why not")
    assert not project.with_problem(with_knock_out(limited, "Safety < 0", "Reject")).is_outdated
    assert project.with_problem(with_knock_out(limited, "Safety < 20", "Reject")).is_outdated


def test_rules_follow_new_names_and_rows_and_a_loss_is_reported():
    project = panel()
    renamed = edits.with_class_names(project.problem.with_criterion(1, name="Risk"), ["No", "Maybe", "Yes", ""])
    moved = project.with_problem(renamed.take(np.r_[0:30, 33, 32, 31, 30]))
    assert not moved.is_outdated
    assert moved.decisions.decided[30:].tolist() == project.decisions.decided[:29:-1].tolist()
    assert moved.problem.knock_outs[1].words(moved.problem.classes) == "Risk below 15: at best Maybe"
    shorter = project.with_problem(edits.without_rows(project.problem, [33]))
    assert edits.losses(project, shorter) == ["1 override no longer fitted the table, and went with this change."]


@pytest.mark.parametrize("rule", [None, "Safety < 70"])
def test_what_it_takes_reaches_the_decision_past_rules_and_rivals(rule):
    problem = with_limit(proposals([90, 85, 50]), "Fund", 2)
    problem = with_knock_out(problem, rule, "Reject") if rule else problem
    obstacles = what_it_takes(decided(problem), "C", "Fund")
    assert "it must pass B" in obstacles.sentences[-1]
    for plan in (obstacles.improvements.combined, *obstacles.improvements.single):
        scores = problem.scores.copy()
        for change in plan.changes:
            scores[2, change.criterion] = change.after
        assert names(decided(replace(problem, scores=scores))) == ["Fund", "Wait", "Fund"]


def test_no_change_of_score_is_offered_where_none_would_help():
    decisions = panel().decisions
    assert what_it_takes(decisions, "Example 0", "Fund").improvements is None
    assert "has no room for it" in what_it_takes(decisions, "Costly", "Fund").sentences[0]
    tried = what_if(decisions.results, "Able", {"Safety": 14, "Merit": 100})
    assert (tried.assigned, tried.capped) == (2, 1)


def test_an_override_survives_learning_again():
    problem = panel().problem.with_assignment(3, [0, 0.5, 0.5])
    decisions = Decisions(Results(learn(problem, SETTINGS), problem))
    assert (names(decisions)[33], decisions.sources[33]) == ("Fund", "override")
