"""The one place where anything but examples shapes a fit: the default, stated weights and the next question's model."""

from mcda_core.engine.prior.centres import centre_in_force, has_cut_offs, keeps_its_bands, neutral_centre, prior_for
from mcda_core.engine.prior.hedging import hedged

__all__ = ["centre_in_force", "has_cut_offs", "hedged", "keeps_its_bands", "neutral_centre", "prior_for"]
