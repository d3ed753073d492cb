"""The scores that are worth proposing on a criterion: whole levels, or numbers as round as the data."""

import math

import numpy as np

from mcda_core.problem import Criterion
from mcda_core.support.arrays import Floats

_FEWEST_STEPS = 100
_DIGITS_SHOWN = 6


def step_exponent(criterion: Criterion, scores: Floats) -> int:
    """e, such that steps of 10 ** e are no finer than the data, and cross their range in at most 1,000."""
    low, high = float(scores.min()), float(scores.max())
    if criterion.levels or low == high:
        return 0
    finest = math.floor(math.log10((high / 2 - low / 2) / (_FEWEST_STEPS / 2)))
    # A step that `Criterion.show` would round away could not be read back from the screen.
    finest = max(finest, min(math.floor(math.log10(max(abs(low), abs(high)))) + 1 - _DIGITS_SHOWN, 0))
    for exponent in range(0, finest, -1):
        multiples = scores / 10.0**exponent
        if np.allclose(multiples, multiples.round(), rtol=0, atol=1e-6):
            return exponent
    return finest
