"""Which of scikit-learn's tools is using a sorter. They change labels and columns, and have no way of saying so.

The stack is the only witness. In a worker process of `n_jobs` it shows only the tool's last steps.
"""

import inspect
from collections.abc import Iterator
from types import FrameType

_HANDING_ON = ("sklearn.pipeline", "sklearn.model_selection._search")
_BAGGING, _BOOSTING = "sklearn.ensemble._bagging", "sklearn.ensemble._weight_boosting"
_NUMBERING = (_BAGGING, "sklearn.ensemble._base", "sklearn.ensemble._stacking")
"""Voting and stacking fit their members from the second."""


def is_inside_a_tool() -> bool:
    """A pipeline or a finished search does not count, since it only hands things on."""
    return any(not module.startswith(_HANDING_ON) for module, _ in _frames())


def labels_were_numbered() -> bool:
    """The caller has replaced each label by its place in sorted order."""
    return any(
        module in _NUMBERING
        or (frame.f_code.co_name == "_fit_and_predict" and frame.f_locals.get("method") != "predict")
        for module, frame in _frames()
    )


def text_labels_of_the_tool() -> list[str]:
    """In sorted order. Empty if its labels are numbers, or cannot be seen."""
    for _, frame in _frames():
        for holder in map(frame.f_locals.get, ("self", "ensemble", "le")):
            labels = getattr(holder, "__dict__", {}).get("classes_", ())
            if len(labels) and all(isinstance(label, str) for label in labels):
                return list(map(str, labels))
    return []


def columns_were_drawn() -> bool:
    """The caller has drawn the columns at random, so their places say nothing."""
    return any(module == _BAGGING and frame.f_locals.get("requires_feature_indexing") for module, frame in _frames())


def is_boosted() -> bool:
    """AdaBoost takes over `classes_`, and makes credibilities of its own in that order."""
    return any(module == _BOOSTING for module, _ in _frames())


def _frames() -> Iterator[tuple[str, FrameType]]:
    """Those of scikit-learn, each with the name of its module."""
    frame = inspect.currentframe()
    while frame is not None:
        if (module := frame.f_globals.get("__name__", "")).startswith("sklearn."):
            yield module, frame
        frame = frame.f_back
