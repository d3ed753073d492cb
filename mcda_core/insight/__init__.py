"""Answers to the questions that come up in a workshop, a function for each."""

from mcda_core.insight.cautions import find_cautions
from mcda_core.insight.changes import changes_between
from mcda_core.insight.contradictions import find_contradictions
from mcda_core.insight.differences import compare_fits
from mcda_core.insight.explanation import explain
from mcda_core.insight.group import group_view, implied_weights
from mcda_core.insight.improvement import find_improvements
from mcda_core.insight.next_question import next_questions
from mcda_core.insight.obstacles import what_it_takes
from mcda_core.insight.outcome_by import outcome_by
from mcda_core.insight.robustness import resample
from mcda_core.insight.scenario import what_if
from mcda_core.insight.stated_weights import contradicted_examples, weigh_up
from mcda_core.insight.statement_cost import statement_costs
from mcda_core.insight.surprises import find_surprises
from mcda_core.insight.weight_margins import weight_margins
from mcda_core.problem.pooling import pool_ballots

__all__ = [
    "changes_between",
    "compare_fits",
    "contradicted_examples",
    "explain",
    "find_cautions",
    "find_contradictions",
    "find_improvements",
    "find_surprises",
    "group_view",
    "implied_weights",
    "next_questions",
    "outcome_by",
    "pool_ballots",
    "resample",
    "statement_costs",
    "weigh_up",
    "weight_margins",
    "what_if",
    "what_it_takes",
]
