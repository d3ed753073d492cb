"""An override names what stands against it. The model puts 95 in Fund, 50 in Wait and 5 in Reject."""

from dataclasses import replace

import numpy as np
import pytest

from mcda_core.decision import with_knock_out, with_limit, with_override
from mcda_core.insight.decision_sentences import csv_columns
from tests.decision.panels import DAY, decided, proposals

BUDGET = "the limit “at most 10 of Amount in Fund”"
RULE = "the rule “Amount above 7: at best Reject”"


def budgeted(merits):
    return with_limit(proposals(merits, [6, 8]), "Fund", 10, "Amount")


def ruled(merits):
    return with_knock_out(proposals(merits, [6, 8]), "Amount > 7", "Reject")


@pytest.mark.parametrize(
    ("problem", "decision", "overruled"),
    [
        (proposals([99, 50]), "Fund", "the model"),
        (proposals([99, 95]), "Reject", "the model"),
        (replace(proposals([99, 95]), credibilities=np.eye(3)[[2, 0]]), "Fund", "the group"),
        (budgeted([99, 95]), "Fund", BUDGET),
        (ruled([99, 95]), "Fund", RULE),
        (ruled([99, 5]), "Wait", f"the model and {RULE}"),
    ],
)
def test_an_override_says_what_it_overruled(problem, decision, overruled):
    decisions = decided(with_override(decided(problem), "B", decision, "Why", DAY))
    assert decisions.reasons[1].endswith(f" on 2026-03-04, overruling {overruled}: Why.")


def test_a_rule_that_was_taken_away_is_no_longer_named():
    problem = with_override(decided(ruled([99, 95])), "B", "Fund", "Why", DAY)
    assert "overruling" not in decided(replace(problem, knock_outs=())).reasons[1]


def test_the_model_is_not_said_to_have_come_round_when_it_is_the_budget_that_has_room():
    problem = with_override(decided(budgeted([99, 95])), "B", "Fund", "Why", DAY)
    roomy = replace(problem, limits=(replace(problem.limits[0], most=20),))
    assert "(it would now be Fund without the override too)" in decided(roomy).reasons[1]


def test_the_warning_that_asks_for_an_override_ends_with_it():
    problem = replace(ruled([99, 95]), credibilities=np.eye(3)[[2, 2]])
    assert "override it for them" in decided(problem).warnings[0]
    assert decided(with_override(decided(problem), "B", "Fund", "Why", DAY)).warnings == ()


def test_the_two_classes_of_the_csv_are_told_apart_only_where_they_differ():
    assert csv_columns(decided(proposals([99, 95]))) == ""
    swapped = replace(proposals([99, 5]), credibilities=np.eye(3)[[0, 2]])
    assert csv_columns(decided(swapped)).endswith('own; "decision" is the final one. They differ in 2 of those.')
    assert csv_columns(decided(budgeted([99, 95]))) == (
        'In the CSV\'s 2 rows, "class" is the model\'s own, with 2 in "Fund" and 0 in "Wait"; '
        '"decision" is the final one, with 1 in "Fund" and 1 in "Wait".'
    )
