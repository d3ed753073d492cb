"""The scikit-learn face of the engine."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import fields, replace
from typing import Any, Literal, Self, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import Tags, check_random_state
from sklearn.utils.validation import check_is_fitted

from mcda_core import metrics
from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities import DEFAULT_BUDGET, Adjustment, Goal, Priorities, adjust
from mcda_core.engine.priorities.loop import check_adjustable
from mcda_core.engine.priorities.outcome import class_positions
from mcda_core.engine.procedure import learn_checked, one_thread
from mcda_core.engine.selection.directions import guessed_afresh
from mcda_core.engine.validation import Quality, measure_quality, validation_rounds
from mcda_core.errors import InputError
from mcda_core.problem import Best, Examples
from mcda_core.problem.kinds import GapPolicy
from mcda_core.problem.open_ranges import spread_over_ranges
from mcda_core.problem.subject import applied_to
from mcda_core.settings import AssignmentRule, KnotPlacement, MarginalType, Objective, PriorCentre, Settings, Solver
from mcda_core.sorter import callers
from mcda_core.sorter.columns import Columns, Directions, listed_directions
from mcda_core.sorter.labels import (
    as_assignments,
    as_groups,
    as_weights,
    is_bare_matrix,
    is_ordered_categorical,
    numbered_as_sorted,
    without_open_ends,
)
from mcda_core.sorter.order_check import notes_on_assumed_order, notes_on_column_order
from mcda_core.sorter.stated import Scales, StatedWeights, table_of, with_room_for_new_rows, with_scorecard
from mcda_core.statements import Statement
from mcda_core.support.arrays import Floats

_FAR_MORE_ACCURATE = 0.2
"""A matrix that gains this much accuracy with its columns in another order was probably meant that way."""


class ValueSorter(ClassifierMixin, BaseEstimator):
    """Learns an additive value model from crisp or valued assignment examples, and sorts with credibilities.

    Parameters
    ----------
    marginal : "auto", "linear", "piecewise", "spline" or "general"
    objective : "likelihood", or "consistency" for the paper's P1
    assignment : "calibrated" or "gamma"; "auto" follows the objective
    solver : "auto"; with "consistency" also "admm" or "cvxpy", which grow with the number of pairs
    segments, c1, c2 : intervals for each criterion, and the penalties on weights and roughness; None chooses them
    directions : for each criterion "max", "min", "peak", a `Best`, "category", or "auto" to leave it to the examples;
        as a list or by column name. "auto" alone stands for all criteria, and None is all "max"
    classes : labels from worst to best; None is the order of an ordered categorical, else the sorted labels, or 0..q-1
        for a matrix. scikit-learn's ensembles lose a categorical's order, so they need `classes`
    random_state : seeds the folds
    knots : "equal" or "quantile" intervals; "auto" chooses, unless `segments` is given, which means "equal"
    sharpen : take habitual spreading out of the credibilities before fitting; None chooses
    statements : `WeightBound`, `AtLeastAsImportant`, `Shape`, `Flat`, `Earns` and `Better`. An array's criteria are
        called "x0", "x1" and so on, and its rows go by position; those of a table go by their label in the index
    missing : what a gap counts as: "auto", "median", "worst" or "own". None refuses gaps, unless a direction is "auto"
    class_order : of `classes_` and the columns of `predict_proba`. scikit-learn's scorers and ensembles need "sorted"
    stated_weights : a scorecard to start from: what each criterion's whole scale is worth, in any unit; as a list, or
        by the name of a column or a group
    keep_weights : the examples change neither those weights, nor the straight lines, nor the stated cut-offs
    scales : each criterion's lowest and highest score, as a list or by column name; by default the range of X
    cut_offs : by label, the value from 0 to 1 at which a class of the scorecard begins
    criterion_groups : each group's name, with the names of its criteria
    prior : the model to start from: "stated", "equal" weights or "none". "auto" takes stated weights unless the
        examples contradict them, and otherwise "equal", or "none" if c1 or c2 is given

    Attributes
    ----------
    classes_ : from worst to best, unless `class_order` is "sorted"
    ranked_classes_ : from worst to best
    directions_ : for each criterion, as stated or found; a peak as the `Best` that was found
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
        directions: Directions = None,
        classes: Sequence[Any] | None = None,
        random_state: int | np.random.RandomState | None = 0,
        *,
        knots: KnotPlacement = "auto",
        sharpen: bool | None = None,
        statements: Sequence[Statement] = (),
        missing: GapPolicy | None = None,
        class_order: Literal["worst_first", "sorted"] = "worst_first",
        stated_weights: StatedWeights = None,
        keep_weights: bool = False,
        scales: Scales = None,
        cut_offs: Mapping[Any, float] | None = None,
        criterion_groups: Mapping[str, Sequence[str]] | None = None,
        prior: PriorCentre = "auto",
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
        self.missing = missing
        self.class_order = class_order
        self.stated_weights = stated_weights
        self.keep_weights = keep_weights
        self.scales = scales
        self.cut_offs = cut_offs
        self.criterion_groups = criterion_groups
        self.prior = prior

    def fit(
        self,
        X: ArrayLike,
        y: ArrayLike | None,
        sample_weight: ArrayLike | None = None,
        groups: Iterable[Hashable] | None = None,
    ) -> Self:
        """Learn the model from examples.

        Parameters
        ----------
        X : m × n scores, as an array or a table of pandas, Polars or Arrow
        y : m labels, or m × q shares, percentages or vote counts, whose columns run from worst to best or are named
            after `classes`. A label may be an open range, such as "Good or better". With `stated_weights` and
            `classes`, None says that there are no examples
        sample_weight : m weights; by default 1, or each row's number of votes
        groups : m labels, such as a firm's name. Rows with equal labels are one alternative: they count as one example
            between them, and `cross_validate` and `prioritize` hold them back together

        Returns
        -------
        This sorter, fitted.
        """
        self._refuse_drawn_columns()
        settings, columns = self._settings(), Columns.of(X, self.directions, self._takes_gaps)
        scores, by_label = columns.scores(X), self.class_order == "sorted"
        credibilities: Floats
        votes: Floats
        numbers = None
        if y is None and self.stated_weights is not None and self.classes is not None:
            classes, open_ends = as_assignments([], self.classes, 0)[0], None
            credibilities, votes = np.zeros((len(scores), len(classes))), np.ones(len(scores))
        else:
            y, open_ends = without_open_ends(y, self.classes)
            numbers = numbered_as_sorted(y, self.classes, callers.labels_were_numbered()) if by_label else None
            classes, credibilities, votes = as_assignments(y, numbers or self.classes, len(scores))
        if open_ends is not None:
            credibilities = spread_over_ranges(credibilities, open_ends > 0, open_ends < 0)
        weights = votes if sample_weight is None else as_weights(sample_weight, len(scores))
        examples = Examples(
            scores,
            credibilities,
            weights,
            columns.directions,
            columns.criteria,
            gap_policies=(self.missing or "auto",) * len(columns.criteria),
            fallback_directions=columns.fallback_directions,
            groups=None if groups is None else as_groups(groups, len(scores)),
            ids=np.arange(len(scores)),
            open_ends=open_ends,
        )
        used = (weights > 0) & credibilities.any(axis=1)
        examples = examples if used.all() else examples.take(used)
        scorecard = (self.stated_weights, self.scales, self.cut_offs, self.criterion_groups)
        if settings.statements or any(each is not None for each in scorecard):
            # Cut-offs go by label, also where a tool has numbered the labels.
            labels = list(self.classes) if numbers and self.classes is not None else classes.tolist()
            table = with_scorecard(table_of(X, columns, scores, labels), *scorecard)
            if len(examples) and not (settings.keep_weights or table.cut_offs):
                table = with_room_for_new_rows(table)
            settings = replace(settings, statements=applied_to(table, settings.statements))
            examples = table.with_scorecard_on(examples)
        examples = examples if settings.keep_weights else guessed_afresh(examples)
        model = learn_checked(examples, classes.tolist(), settings)
        model = replace(model, notes=(*model.notes, *self._notes_on_order(y, classes, examples)))

        self._examples, self._asked, self._columns, self._learned = examples, settings, columns, model
        self._shown = np.argsort(classes) if by_label else np.arange(len(classes))
        self._learned_from_matrix = is_bare_matrix(y, classes.tolist())
        self.ranked_classes_, self.classes_, self.n_features_in_ = classes, classes[self._shown], len(columns.criteria)
        self.directions_ = tuple(
            Best(model.basis.marginals[index].top) if each == "peak" else each
            for index, each in enumerate(examples.directions)
        )
        if columns.names:
            self.feature_names_in_ = np.array(columns.names, dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_
        self.settings_, self.objective_, self.notes_ = model.settings, model.objective, model.notes
        self.adjustment_: Adjustment | None = None
        self.weights_ = model.weights
        if callers.is_boosted():
            self._warn_if_unsorted()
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
        return self._model.value(self._columns.scores(X))

    def predict_proba(self, X: ArrayLike) -> Floats:
        """How credible each class is.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        m × q credibilities, with a column for each of `classes_`.
        """
        credibilities = self._model.credibilities(self._columns.scores(X))
        if callers.is_inside_a_tool():
            self._warn_if_unsorted()
        return credibilities[:, self._shown]

    def predict(self, X: ArrayLike) -> NDArray[Any]:
        """Sort alternatives.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        m labels: each row's most credible class.
        """
        assigned = self._model.assign(self._columns.scores(X))
        return np.asarray(self.ranked_classes_[assigned])

    def marginal_values(self, X: ArrayLike) -> Floats:
        """What each criterion adds to the value.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        m × n parts, whose rows add up to `value(X)`.
        """
        return self._model.contributions(self._columns.scores(X))

    def outside_range(self, X: ArrayLike) -> NDArray[np.bool_]:
        """Find the scores that lie beyond the examples' range, and so are clipped.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name

        Returns
        -------
        An m × n mask.
        """
        return self._model.basis.outside(self._columns.scores(X))

    def score(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> float:
        """Accuracy@1.

        Parameters
        ----------
        X : m × n scores; the columns of a table with names are matched by name
        y : m labels, or m × q credibilities with the columns of `predict_proba`. After a `fit` on a matrix, they are
            the columns of that matrix, as cross-validation needs. Columns named after the classes go by name
        sample_weight : m weights; by default 1, or each row's number of votes

        Returns
        -------
        The weighted share of the rows that get their class.
        """
        if np.ndim(y) == 1:
            return float(super().score(X, y, sample_weight))
        predicted, ranked = self._model.credibilities(self._columns.scores(X)), self.ranked_classes_.tolist()
        _, given, votes = as_assignments(y, ranked, len(predicted))
        weights = votes if sample_weight is None else as_weights(sample_weight, len(given))
        if not is_bare_matrix(y, ranked):
            return metrics.accuracy(given, predicted, weights)
        readings = [(ranked, given), (self.classes_.tolist(), given[:, np.argsort(self._shown)])]
        is_own_output = np.allclose(given, predicted[:, self._shown])
        (order, taken), (other_order, other) = (
            readings if self._learned_from_matrix and not is_own_output else readings[::-1]
        )
        accuracy = metrics.accuracy(taken, predicted, weights)
        if metrics.accuracy(other, predicted, weights) > accuracy + _FAR_MORE_ACCURATE:
            warnings.warn(
                f"The columns of y are taken as {order}, but they agree far better with the model as {other_order}. "
                "Pass a table whose columns are named after the classes.",
                UserWarning,
                stacklevel=2,
            )
        return accuracy

    def cross_validate(self) -> Quality | None:
        """Repeat the whole of `fit` without some examples, in several rounds, and sort those.

        Returns
        -------
        The quality on them, before any priorities. None with too few examples.
        """
        check_is_fitted(self)
        with one_thread():
            return measure_quality(self._examples, self._asked)

    def prioritize(self, order: Sequence[Any], goal: Goal = "misses", budget: float = DEFAULT_BUDGET) -> Self:
        """Adjust the learned model in favour of some classes.

        Parameters
        ----------
        order : labels, the most important first; those left out share the last rank
        goal : "misses", "credibility" or "consistency"
        budget : the accuracy that may be given up on examples that are held back, as a share

        Returns
        -------
        A new fitted sorter, whose `adjustment_` says what changed.
        """
        check_is_fitted(self)
        check_adjustable(self._learned, self._examples)
        priorities = Priorities(class_positions(order, self.ranked_classes_.tolist()), goal, budget)
        adjusted = copy(self)
        with one_thread():
            adjusted.adjustment_ = adjust(
                self._learned, self._examples, priorities, validation_rounds(self._examples, self._asked)
            )
        adjusted.weights_ = adjusted.adjustment_.model.weights
        return adjusted

    @property
    def thresholds_(self) -> Floats:
        return self._model.thresholds.copy()

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        # Classes that no monotone score separates, as in scikit-learn's own checks, are beyond any sorting model.
        tags.classifier_tags.poor_score = True
        tags.input_tags.allow_nan = self._takes_gaps
        return tags

    @property
    def _model(self) -> ValueModel:
        check_is_fitted(self, "adjustment_")
        return self.adjustment_.model if self.adjustment_ else self._learned

    def _settings(self) -> Settings:
        if self.class_order not in ("worst_first", "sorted"):
            raise InputError(f'class_order must be "worst_first" or "sorted"; found {self.class_order!r}.')
        if self.missing not in (None, *get_args(GapPolicy)):
            raise InputError(
                f"missing must be None or one of {', '.join(get_args(GapPolicy))}; found {self.missing!r}."
            )
        chosen = {field.name: getattr(self, field.name) for field in fields(Settings)}
        if self.random_state is None or isinstance(self.random_state, np.random.RandomState):
            chosen["random_state"] = int(check_random_state(self.random_state).randint(2**31 - 1))
        chosen["statements"] = tuple(self.statements or ())
        return Settings(**chosen)

    @property
    def _takes_gaps(self) -> bool:
        return self.missing is not None or any(
            isinstance(each, str) and each == "auto" for each in listed_directions(self.directions)
        )

    def _notes_on_order(self, y: ArrayLike | None, classes: NDArray[Any], examples: Examples) -> list[str]:
        if self.classes is None:
            return [] if is_ordered_categorical(y) else notes_on_assumed_order(classes, examples)
        if self.class_order == "sorted" and is_bare_matrix(y, classes.tolist()):
            return notes_on_column_order(classes, examples)
        return []

    def _warn_if_unsorted(self) -> None:
        labels = self.classes_.tolist()
        if len(set(map(type, labels))) == 1 and labels != sorted(labels):
            warnings.warn(
                f"scikit-learn takes the columns of predict_proba to be in sorted order, but they are {labels}, so its "
                'result will be wrong. Pass class_order="sorted".',
                UserWarning,
                stacklevel=3,
            )

    def _refuse_drawn_columns(self) -> None:
        by_column = {name: getattr(self, name) is not None for name in ("stated_weights", "scales", "criterion_groups")}
        by_column["statements"] = bool(self.statements)
        by_column["directions"] = isinstance(self.directions, Mapping) or (
            len(set(map(repr, listed_directions(self.directions)))) > 1
        )
        if (given := [name for name, is_given in by_column.items() if is_given]) and callers.columns_were_drawn():
            raise InputError(
                f"Bagging draws the columns at random, so {' and '.join(given)} would apply to the wrong criteria. "
                "Leave its max_features and bootstrap_features at their defaults."
            )
