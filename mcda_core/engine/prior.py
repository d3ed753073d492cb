"""All that shapes a fit of the likelihood besides its examples: a Gaussian prior on x = (β, first intercept, gaps).

| Centre | The model that it expects |
|---|---|
| "none" | β = 0. This is the plain penalty Ω |
| "equal" | Straight lines of equal weight. It fades into "none" as examples come in |
| "stated" | The scorecard: straight lines with the stated weights, and its cut-offs |
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mcda_core.engine.marginals import Basis
from mcda_core.engine.objectives.penalty import USUAL_C1, complexity_matrix, likelihood_penalty
from mcda_core.engine.scorecard import equal_cut_offs
from mcda_core.problem import Examples
from mcda_core.settings import PriorCentre, Settings
from mcda_core.support.arrays import Floats

T = dict(eq=1.0, eq0=0.0, fade=60, st=1.5, sd=1.0, wd=0.4, fl=0.15, alpha=0.5, lose=1.0, cut=0.05, cut2=0.12)

_SPREAD_OF_A_SCALE = 0.25
"""The standard deviation of scores, as a share of their scale, that a centre reckons with."""


@dataclass(frozen=True, eq=False)
class Prior:
    """It adds (x − centre)ᵀ matrix (x − centre) to the mean loss. Both cover β alone, or all of x."""

    matrix: Floats
    centre: Floats

    @classmethod
    def around_zero(cls, matrix: Floats) -> "Prior":
        return cls(matrix, np.zeros(len(matrix)))

    def cost(self, x: Floats) -> float:
        offset = x[: len(self.centre)] - self.centre
        return float(offset @ self.matrix @ offset)

    @cached_property
    def log_determinant(self) -> float:
        return float(np.linalg.slogdet(2 * self.matrix)[1])


def centre_in_force(examples: Examples, settings: Settings) -> PriorCentre:
    """The centre to start from. Given constants keep their meaning, and P1 has no prior."""
    if settings.objective == "consistency":
        return "none"
    if examples.scorecard and settings.prior in ("auto", "stated"):
        return "stated"
    return neutral_centre(settings)


def neutral_centre(settings: Settings) -> PriorCentre:
    """The centre that takes no side among the criteria."""
    if settings.prior in ("equal", "none"):
        return settings.prior
    return "equal" if settings.c1 is None and settings.c2 is None else "none"


def prior_for(basis: Basis, examples: Examples, settings: Settings, with_cut_offs: bool = True) -> Prior:
    """For settings whose constants and centre have been chosen."""
    c1, c2 = settings.c1 or 0, settings.c2 or 0
    if settings.prior == "stated" and examples.scorecard:
        prior = _on_stated_weights(basis, examples, c1, c2)
        return (
            _with_cut_offs(prior, basis, examples, settings)
            if with_cut_offs and has_cut_offs(examples, settings)
            else prior
        )
    penalty = likelihood_penalty(basis, c1, c2)
    if settings.prior != "equal":
        return Prior.around_zero(penalty)
    lines = basis.smoothest(np.ones(len(basis.marginals)))
    n_lines = max(int(basis.pull.any(axis=1).sum()), 1)
    sharpness = (T["eq0"] + T["eq"] * int(examples.taught_classes.sum())) / (
        1 + (examples.n_alternatives / T["fade"]) ** 4
    )
    return Prior(penalty, lines * sharpness / (_SPREAD_OF_A_SCALE * np.sqrt(n_lines)))


def has_cut_offs(examples: Examples, settings: Settings) -> bool:
    """Whether the prior places cut-offs. A class then needs no example to have its band."""
    if settings.prior != "stated" or examples.scorecard is None:
        return False
    return not examples.taught_classes.all() or not all(each.assumed for each in examples.scorecard.cut_offs)


def spread_to_untaught(spread: Floats, classes: tuple[int, ...], examples: Examples) -> Floats:
    """Each class hands some credibility to neighbours that have no example, which a few examples do not rule out.

    Such a class counts as a fraction of one example beside the nearest class on each side, and as less further off.
    """
    taught = np.array(classes)
    sizes = examples.alternatives.shares @ examples.credibilities[:, taught]
    imagined = np.zeros(spread.shape)
    for empty in np.flatnonzero(~examples.taught_classes):
        above = int(np.searchsorted(taught, empty))
        for side in {max(above - 1, 0), min(above, len(taught) - 1)}:
            imagined[side, empty] = T["alpha"] / (taught[side] - empty) ** 2
    mixed = spread * (sizes[:, None] + 1) + imagined
    return np.asarray(mixed / mixed.sum(axis=1, keepdims=True))


def _on_stated_weights(basis: Basis, examples: Examples, c1: float, c2: float) -> Prior:
    """The weights are in doubt together, as to how sharply they sort, and each on its own, by a share of its size."""
    assert examples.scorecard is not None
    has_curve = basis.pull.any(axis=1)
    shares = examples.scorecard.weights * has_curve
    shares = shares / shares.sum() if shares.any() else has_curve / max(has_curve.sum(), 1)
    sharpness = T["st"] * examples.credibilities.shape[1]
    total = sharpness / (_SPREAD_OF_A_SCALE * max(float(np.linalg.norm(shares)), 1e-9))
    centre = basis.straight(total * shares)
    heights = basis.pull @ centre
    doubts = T["wd"] * heights + T["fl"] * total / len(shares)
    covariance = T["sd"] ** 2 * np.outer(heights, heights) + np.diag(doubts**2)
    on_weights = basis.pull.T @ np.linalg.inv(covariance) @ basis.pull
    on_the_rest = complexity_matrix(basis, 0, c2) + c1 * np.diag(basis.is_signed)
    return Prior(c1 / USUAL_C1 * on_weights / 2 + on_the_rest, centre)


def _with_cut_offs(prior: Prior, basis: Basis, examples: Examples, settings: Settings) -> Prior:
    """Each intercept lies near its cut-off's share of the way from the worst scores to the best, whatever β is."""
    assert examples.scorecard is not None
    c1 = settings.c1 or 0
    on_curves = Settings(statements=tuple(each for each in settings.statements if each.marks))
    starts, total = equal_cut_offs(examples, on_curves), float(basis.weights(prior.centre).sum())
    doubts = np.full(len(starts), np.inf if examples.taught_classes.all() else T["cut2"])
    doubts[[each.on - 1 for each in examples.scorecard.cut_offs if not each.assumed]] = T["cut"]
    worst, best = basis.extreme_rows(basis.straight(np.ones(len(basis.marginals))))
    at_cut_offs = worst + starts[:, None] * (best - worst)
    misses = np.hstack([-at_cut_offs, np.tri(len(starts))]) / (doubts[:, None] * max(total, 1))
    matrix = np.pad(prior.matrix, (0, len(starts))) + c1 / USUAL_C1 * misses.T @ misses / 2
    intercepts = at_cut_offs @ prior.centre
    return Prior(matrix, np.concatenate([prior.centre, intercepts[:1], np.maximum(np.diff(intercepts), 1e-6)]))
