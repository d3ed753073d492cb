"""The four types of marginal value function, as bases with coefficients ≥ 0."""

from mcda_core.engine.marginals.basis import Basis
from mcda_core.engine.marginals.design import Design, design_for
from mcda_core.engine.marginals.knots import place_basis
from mcda_core.engine.marginals.marginal import Marginal

__all__ = ["Basis", "Design", "Marginal", "design_for", "place_basis"]
