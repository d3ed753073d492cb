"""The four types of marginal value function, as bases with coefficients ≥ 0."""

from mcda_core.engine.marginals.basis import Basis
from mcda_core.engine.marginals.design import Design, design_for
from mcda_core.engine.marginals.knots import place_basis
from mcda_core.engine.marginals.marginal import Marginal
from mcda_core.engine.marginals.monotone import MonotoneMarginal

__all__ = ["Basis", "Design", "Marginal", "MonotoneMarginal", "design_for", "place_basis"]
