"""Credisort: multiple criteria sorting from examples given with doubt."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mcda_core.decision import Decisions
    from mcda_core.errors import ConvergenceWarning, InputError
    from mcda_core.fit import learn
    from mcda_core.problem import Best
    from mcda_core.results import Results
    from mcda_core.settings import Settings
    from mcda_core.sorter.estimator import ValueSorter
    from mcda_core.statements import AtLeastAsImportant, Better, Earns, Flat, Shape, WeightBound

__all__ = [
    "AtLeastAsImportant",
    "Best",
    "Better",
    "ConvergenceWarning",
    "Decisions",
    "Earns",
    "Flat",
    "InputError",
    "Results",
    "Settings",
    "Shape",
    "ValueSorter",
    "WeightBound",
    "learn",
]

# Loaded on first use, so that the command and the app start without scikit-learn.
_MODULES = {
    "AtLeastAsImportant": "statements",
    "Best": "problem",
    "Better": "statements",
    "ConvergenceWarning": "errors",
    "Decisions": "decision",
    "Earns": "statements",
    "Flat": "statements",
    "InputError": "errors",
    "Results": "results",
    "Settings": "settings",
    "Shape": "statements",
    "ValueSorter": "sorter",
    "WeightBound": "statements",
    "learn": "fit",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
