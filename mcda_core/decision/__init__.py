"""From results to decisions: the group's own classes, knock-outs, overrides and limits, each with its reason."""

from mcda_core.decision.decisions import Decisions
from mcda_core.decision.laying_down import with_knock_out, with_limit, with_override
from mcda_core.decision.offers import offer_knock_outs
from mcda_core.decision.points import points_table

__all__ = ["Decisions", "offer_knock_outs", "points_table", "with_knock_out", "with_limit", "with_override"]
