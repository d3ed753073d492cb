"""The scikit-learn face of the engine."""

from mcda_core.sorter.estimator import ValueSorter

__all__ = ["ValueSorter"]
