"""Short cuts for writing credibility vectors, and the words for reading one."""

from collections.abc import Sequence

import numpy as np

from mcda_core.support.arrays import Floats, Integers


def crisp(class_index: int | Integers, n_classes: int) -> Floats:
    """All credibility on one class; an array of classes gives a row for each."""
    return np.eye(n_classes)[class_index]


def between(first: int, second: int, n_classes: int) -> Floats:
    """Equal credibility for two classes and any that lie between them."""
    low, high = sorted((first, second))
    return np.eye(n_classes)[low : high + 1].mean(axis=0)


def spread(credibilities: Floats, share: float) -> Floats:
    """Move `share` of each class's credibility to its neighbours, in halves where it has two."""
    n_classes = credibilities.shape[-1]
    neighbours = np.eye(n_classes, k=1) + np.eye(n_classes, k=-1)
    neighbours /= neighbours.sum(axis=1, keepdims=True)
    return (1 - share) * credibilities + share * credibilities @ neighbours


def describe(credibilities: Floats, classes: Sequence[str]) -> str:
    """One row in words, most credible first: "Good", or "Good 70%, Fair 30%". Empty for no assignment."""
    held = [index for index in np.argsort(-credibilities, kind="stable") if credibilities[index] >= 0.005]
    if len(held) == 1:
        return classes[held[0]]
    # "4 50%" would read as one number.
    joint = ": " if any(classes[index][-1].isdigit() for index in held) else " "
    return ", ".join(f"{classes[index]}{joint}{credibilities[index]:.0%}" for index in held)


def descriptions(credibilities: Floats, classes: Sequence[str]) -> list[str]:
    """`describe` for every row. Most tables repeat a few vectors, so each is worded once."""
    vectors, which = np.unique(credibilities, axis=0, return_inverse=True)
    words = [describe(vector, classes) for vector in vectors]
    return [words[index] for index in which]
