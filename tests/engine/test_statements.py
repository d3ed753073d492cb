import numpy as np
import pytest

from mcda_core import AtLeastAsImportant, InputError, Shape, ValueSorter, WeightBound
from mcda_core.engine.priorities import GOALS
from mcda_core.statements import ConflictingStatements
from tests.engine.synthetic import OBJECTIVES, TYPES, fixed, table

# Each one goes against the truth of the table below.
STATEMENTS = [
    WeightBound("x0", at_most=0.3),
    AtLeastAsImportant("x2", "x1"),
    Shape("x0", "concave"),
    Shape("x1", "convex"),
]
X, Y = table(80, powers=(3, 0.4, 1))


def assert_statements_hold(model):
    curves = model.marginal_values(np.linspace(X.min(axis=0), X.max(axis=0), 60))
    assert model.weights_[0] <= 0.3 + 1e-7
    assert model.weights_[2] >= model.weights_[1] - 1e-7
    assert np.diff(curves[:, 0], 2).max() < 1e-7
    assert np.diff(curves[:, 1], 2).min() > -1e-7


@pytest.mark.parametrize("marginal", TYPES)
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("knots", ["equal", "quantile"])
def test_statements_hold_in_fitting_and_through_priorities(marginal, objective, knots):
    free = fixed(marginal, objective, knots=knots).fit(X, Y)
    bound = fixed(marginal, objective, knots=knots, statements=STATEMENTS).fit(X, Y)
    assert bound.objective_ > free.objective_
    for model in (bound, *(bound.prioritize([1, 3], goal) for goal in GOALS)):
        assert_statements_hold(model)


def test_statements_hold_when_the_settings_are_chosen_and_when_the_examples_say_nothing():
    assert_statements_hold(ValueSorter(statements=STATEMENTS).fit(X, Y))
    assert_statements_hold(fixed(statements=STATEMENTS).fit(X, np.full((80, 2), 0.5)))


def test_a_conflict_names_only_the_statements_that_cause_it():
    conflict = (WeightBound("x0", at_least=0.6), AtLeastAsImportant("x1", "x0"))
    with pytest.raises(ConflictingStatements, match="x0 counts for at least 60%") as caught:
        fixed(statements=[WeightBound("x2", at_most=0.5), *conflict, Shape("x2", "convex")]).fit(X, Y)
    assert caught.value.statements == conflict


def test_an_unknown_criterion_is_named():
    with pytest.raises(InputError, match='names "price", but the criteria are x0, x1, x2'):
        fixed(statements=[WeightBound("price", 0.1)]).fit(X, Y)
