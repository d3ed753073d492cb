"""The complexity penalty Ω, as a matrix P with Ω(θ) = θᵀPθ."""

from mcda_core.engine.marginals import Basis
from mcda_core.support.arrays import Floats

SCALE_SHARE = 0.3


def complexity_matrix(basis: Basis, c1: float, c2: float) -> Floats:
    """c1 · Σ weight² + c2 · Σ roughness."""
    return c1 * basis.membership.T @ basis.membership + c2 * basis.roughness


def likelihood_penalty(basis: Basis, c1: float, c2: float) -> Floats:
    """Ω for unnormalised coefficients.

    Σ weight² is the weights' scatter around their mean plus n · mean². In P1 the second part is a constant. Here it
    would flatten the credibilities whenever the weights are drawn together, so only `SCALE_SHARE` of it is charged.
    """
    n_varying = sum(marginal.size > 0 for marginal in basis.marginals)
    return complexity_matrix(basis, c1, c2) - c1 * (1 - SCALE_SHARE) / n_varying
