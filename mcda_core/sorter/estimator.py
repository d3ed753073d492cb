"""The scikit-learn face of the engine."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import fields, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import Tags, check_random_state
from sklearn.utils.validation import check_is_fitted

from mcda_core import metrics
from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities import DEFAULT_BUDGET, Adjustment, Goal, Priorities, adjust
from mcda_core.engine.priorities.outcome import class_positions
from mcda_core.engine.procedure import learn_model, one_thread
from mcda_core.engine.validation import Quality, cross_validate
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.settings import AssignmentRule, KnotPlacement, MarginalType, Objective, Settings, Solver
from mcda_core.sorter.inputs import as_assignments, as_directions, as_scores, as_weights, column_names
from mcda_core.statements import Statement
from mcda_core.support.arrays import Floats


class ValueSorter(ClassifierMixin, BaseEstimator):
    """Learns an additive value model from crisp or valued assignment examples, and sorts with credibilities.

    Parameters
    ----------
    marginal : "auto", "linear", "piecewise", "spline" or "general"
    objective : "likelihood", or "consistency" for the paper's P1
    assignment : "calibrated" or "gamma"; "auto" follows the objective
    solver : "auto"; with "consistency" also "admm" or "cvxpy", which grow with the number of pairs
    segments, c1, c2 : intervals for each criterion, and the penalties on weights and roughness; None cross-validates
    directions : "max" or "min" for each criterion, as a list or by column name; None is all "max"
    classes : labels from worst to best; None is the sorted labels, or 0..q-1 for a matrix
    random_state : seeds the folds
    knots : "equal" or "quantile" intervals; "auto" cross-validates, unless `segments` is given, which means "equal"
    sharpen : take habitual spreading out of the credibilities before fitting; None cross-validates
    statements : `WeightBound`, `AtLeastAsImportant` and `Shape`; an array's criteria are called "x0", "x1" and so on

    Attributes
    ----------
    classes_ : from worst to best
    weights_ : one for each criterion, summing to 1
    thresholds_ : the least value that earns each class above the worst
    settings_ : the parameters, with every choice made
    objective_ : loss plus penalty at the optimum
    notes_ : whatever deserves attention about this fit, in plain sentences
    adjustment_ : the trace of `prioritize` and its reason for stopping; None before
    """

    def __init__(
        self,
        marginal: MarginalType = "auto",
        objective: Objective = "likelihood",
        assignment: AssignmentRule = "auto",
        solver: Solver = "auto",
        segments: int | None = None,
        c1: float | None = None,
        c2: float | None = None,
        directions: Sequence[str] | Mapping[str, str] | None = None,
        classes: Sequence[Any] | None = None,
        random_state: int | np.random.RandomState | None = 0,
        *,
        knots: KnotPlacement = "auto",
        sharpen: bool | None = None,
        statements: Sequence[Statement] = (),
    ) -> None:
        self.marginal = marginal
        self.objective = objective
        self.assignment = assignment
        self.solver = solver
        self.segments = segments
        self.c1 = c1
        self.c2 = c2
        self.directions = directions
        self.classes = classes
        self.random_state = random_state
        self.knots = knots
        self.sharpen = sharpen
        self.statements = statements

    def fit(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> Self:
        """Learn the model from examples.

        Parameters
        ----------
        X : m × n scores
        y : m labels, or m × q shares, percentages or vote counts
        sample_weight : m weights; by default 1, or each row's number of votes

        Returns
        -------
        This sorter, fitted.
        """
        settings = self._settings()
        names, scores = column_names(X), as_scores(X)
        criteria = names or tuple(f"x{index}" for index in range(scores.shape[1]))
        classes, credibilities, votes = as_assignments(y, self.classes, len(scores))
        weights = votes if sample_weight is None else as_weights(sample_weight, len(scores))
        examples = Examples(scores, credibilities, weights, as_directions(self.directions, criteria), criteria)
        if not weights.all():
            examples = examples.take(weights > 0)
        model = learn_model(examples, classes.tolist(), settings)
        if self.classes is None and isinstance(classes[0], str):
            order = f"The classes are taken to run from worst to best as {classes.tolist()}; `classes` changes that."
            model = replace(model, notes=(*model.notes, order))

        self._examples, self._learned = examples, model
        self.classes_, self.n_features_in_ = classes, len(criteria)
        if names:
            self.feature_names_in_ = np.array(names, dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_
        self.settings_, self.objective_, self.notes_ = model.settings, model.objective, model.notes
        self.adjustment_: Adjustment | None = None
        self.weights_ = model.weights
        return self

    def value(self, X: ArrayLike) -> Floats:
        """The comprehensive value. Scores beyond the examples' range count as its nearest end.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        m values from 0 (worst) to 1 (best).
        """
        return self._model.value(self._scores(X))

    def predict_proba(self, X: ArrayLike) -> Floats:
        """How credible each class is.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        m × q credibilities, with a column for each of `classes_`.
        """
        return self._model.credibilities(self._scores(X))

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """Sort alternatives.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        m labels: each row's most credible class.
        """
        assigned = self._model.assign(self._scores(X))
        return np.asarray(self.classes_[assigned])

    def marginal_values(self, X: ArrayLike) -> Floats:
        """What each criterion adds to the value.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        m × n parts, whose rows add up to `value(X)`.
        """
        return self._model.contributions(self._scores(X))

    def outside_range(self, X: ArrayLike) -> NDArray[np.bool_]:
        """Find the scores that lie beyond the examples' range, and so are clipped.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        An m × n mask.
        """
        return self._model.basis.outside(self._scores(X))

    def score(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """Accuracy@1.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name
        y : m labels, or m × q credibilities
        sample_weight : m weights; by default 1, or each row's number of votes

        Returns
        -------
        The weighted share of the rows that get their class.
        """
        if np.ndim(y) == 1:
            return float(super().score(X, y, sample_weight))
        predicted = self.predict_proba(X)
        _, given, votes = as_assignments(y, self.classes_.tolist(), len(predicted))
        return metrics.accuracy(
            given, predicted, votes if sample_weight is None else as_weights(sample_weight, len(given))
        )

    def cross_validate(self) -> Quality | None:
        """The held-out quality of the chosen settings, before any priorities. None with too few examples."""
        check_is_fitted(self)
        with one_thread():
            return cross_validate(self._examples, self.settings_)

    def prioritize(self, order: Sequence[Any], goal: Goal = "misses", budget: float = DEFAULT_BUDGET) -> Self:
        """Adjust the learned model in favour of some classes.

        Parameters
        ----------
        order : labels, the most important first; those left out share the last rank
        goal : "misses", "credibility" or "consistency"
        budget : the accuracy that may be given up, as a share

        Returns
        -------
        A new fitted sorter, whose `adjustment_` says what changed.
        """
        check_is_fitted(self)
        priorities = Priorities(class_positions(order, self.classes_.tolist()), goal, budget)
        adjusted = copy(self)
        with one_thread():
            adjusted.adjustment_ = adjust(self._learned, self._examples, priorities)
        adjusted.weights_ = adjusted.adjustment_.model.weights
        return adjusted

    @property
    def thresholds_(self) -> Floats:
        return self._model.thresholds.copy()

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        # Classes that no monotone score separates, as in scikit-learn's own checks, are beyond any sorting model.
        tags.classifier_tags.poor_score = True
        return tags

    @property
    def _model(self) -> ValueModel:
        check_is_fitted(self, "adjustment_")
        return self.adjustment_.model if self.adjustment_ else self._learned

    def _settings(self) -> Settings:
        chosen = {field.name: getattr(self, field.name) for field in fields(Settings)}
        if self.random_state is None or isinstance(self.random_state, np.random.RandomState):
            chosen["random_state"] = int(check_random_state(self.random_state).randint(2**31 - 1))
        chosen["statements"] = tuple(self.statements or ())
        return Settings(**chosen)

    def _scores(self, X: ArrayLike) -> Floats:
        if isinstance(X, pd.DataFrame) and hasattr(self, "feature_names_in_") and (names := column_names(X)):
            if set(names) != set(self._examples.criteria):
                raise InputError(f"X must have the columns {list(self._examples.criteria)}; found {list(names)}.")
            X = X[list(self._examples.criteria)]
        scores = as_scores(X)
        if scores.shape[1] != self.n_features_in_:
            raise InputError(
                f"X has {scores.shape[1]} features, but ValueSorter is expecting {self.n_features_in_} features as "
                "input. Give a column for each criterion."
            )
        return scores
