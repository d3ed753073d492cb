"""Answers to the questions that come up in a workshop, a function for each."""

from mcda_core.insight.group import group_view, implied_weights
from mcda_core.insight.pooling import pool_ballots

__all__ = ["group_view", "implied_weights", "pool_ballots"]
