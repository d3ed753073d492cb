"""How well predicted credibilities match given ones.

Every measure takes `given` and `predicted`, both m × q with the classes from worst to best, and optional `weights`, the
rows' vote counts. It returns one number, or an array with an entry for each class where its text says so.

One rule settles ties in the ranking lists. Classes that a prediction ties rank worst first. Classes that an example
ties rank as the prediction ranks them, so a model is never marked down for ordering what the example left open.
"""

import numpy as np

from mcda_core.support.arrays import Floats, Integers, Mask

_TIE_DECIMALS = 9
_LEAST_CREDIBILITY = 1e-6


def assigned_classes(predicted: Floats) -> Integers:
    """The class that each prediction assigns: its most credible one, and of equals the worst."""
    return np.asarray(predicted.argmax(axis=1))


def most_credible(given: Floats) -> Mask:
    """m × q: the classes that tie for first place in each row."""
    rounded = given.round(_TIE_DECIMALS)
    return np.asarray(rounded == rounded.max(axis=1, keepdims=True))


def meant_classes(given: Floats, predicted: Floats) -> Integers:
    """The first class in each example's ranking list."""
    return np.asarray(np.where(most_credible(given), predicted, -1).argmax(axis=1))


def hits(given: Floats, predicted: Floats) -> Mask:
    """m: the rows that are assigned to a class that their example finds most credible."""
    return np.asarray(meant_classes(given, predicted) == assigned_classes(predicted))


def accuracy(given: Floats, predicted: Floats, weights: Floats | None = None) -> float:
    """Accuracy@1: the share of `hits`."""
    return float(np.average(hits(given, predicted), weights=weights))


def class_error(given: Floats, predicted: Floats, weights: Floats | None = None) -> float:
    """By how many classes an assignment is off, on average."""
    return float(np.average(np.abs(meant_classes(given, predicted) - assigned_classes(predicted)), weights=weights))


def confusion(given: Floats, predicted: Floats, weights: Floats | None = None) -> Floats:
    """q × q: entry (s, r) is the weight of the examples of class s that are assigned to r."""
    q = given.shape[1]
    cells = meant_classes(given, predicted) * q + assigned_classes(predicted)
    return np.bincount(cells, weights, q * q).reshape(q, q).astype(float)


def accuracy_at(n: int, given: Floats, predicted: Floats, weights: Floats | None = None) -> float:
    """The share of the n most credible classes that the two ranking lists have in common."""
    given_places, predicted_places = _places(given, predicted)
    shared = ((given_places < n) & (predicted_places < n)).sum(axis=1)
    return float(np.average(shared / min(n, given.shape[1]), weights=weights))


def kendall_tau(given: Floats, predicted: Floats, weights: Floats | None = None) -> float:
    """Concordant less discordant pairs of classes in the two ranking lists, as a share of all pairs."""
    first, second = np.triu_indices(given.shape[1], k=1)
    orders = [np.sign(places[:, first] - places[:, second]) for places in _places(given, predicted)]
    return float(np.average((orders[0] * orders[1]).mean(axis=1), weights=weights))


def card_pf(given: Floats, predicted: Floats, weights: Floats | None = None) -> Floats:
    """For each class, the mean absolute error of its credibility."""
    return np.asarray(np.average(np.abs(given - predicted), axis=0, weights=weights))


def ord_pf(given: Floats, predicted: Floats, weights: Floats | None = None) -> Floats:
    """For each class, the mean distance between its places in the two ranking lists, scaled to [0, 1]."""
    given_places, predicted_places = _places(given, predicted)
    return np.average(np.abs(given_places - predicted_places), axis=0, weights=weights) / (given.shape[1] - 1)


def misses(given: Floats, predicted: Floats, weights: Floats | None = None) -> Floats:
    """For each class, the share of its credibility held by rows assigned elsewhere: 1 − recall, when crisp."""
    mass = given if weights is None else given * weights[:, None]
    elsewhere = assigned_classes(predicted)[:, None] != np.arange(given.shape[1])
    return np.asarray((mass * elsewhere).sum(axis=0) / np.maximum(mass.sum(axis=0), np.finfo(float).tiny))


def surprise(given: Floats, predicted: Floats) -> Floats:
    """Each row's cross-entropy, with predictions floored at one in a million so that it stays finite."""
    return np.asarray(-(given * np.log(np.maximum(predicted, _LEAST_CREDIBILITY))).sum(axis=1))


def log_loss(given: Floats, predicted: Floats, weights: Floats | None = None) -> float:
    """The mean cross-entropy, in nats. Lower is better."""
    return float(np.average(surprise(given, predicted), weights=weights))


def _places(given: Floats, predicted: Floats) -> tuple[Integers, Integers]:
    """Each class's place, from 0, in the example's ranking list and in the prediction's."""
    predicted_places = np.argsort(-predicted, axis=1, kind="stable").argsort(axis=1)
    return np.lexsort((predicted_places, -given.round(_TIE_DECIMALS)), axis=1).argsort(axis=1), predicted_places
