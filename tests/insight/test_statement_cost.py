import pytest

from mcda_core.fit import learn
from mcda_core.insight import statement_costs
from mcda_core.statements import WeightBound
from tests.insight.tables import VARIANTS, fixed, panel


@pytest.mark.parametrize("variant", VARIANTS[::2])
def test_a_false_statement_costs_and_an_idle_one_does_not(variant):
    statements = [WeightBound("Service", 0.8), WeightBound("Price", at_most=0.95)]
    costs = statement_costs(learn(panel(), fixed(*variant, statements)))
    assert [each.binds for each in costs.each] == [True, False]
    assert costs.with_all.weights[2] == pytest.approx(0.8, abs=1e-5)
    assert costs.with_none.weights == pytest.approx(learn(panel(), fixed(*variant)).model.weights, abs=1e-3)
    assert costs.with_all.objective > costs.with_none.objective
    assert costs.with_all.accuracy < costs.with_none.accuracy
    assert costs.held_out[0] < costs.held_out[1]


def test_too_few_examples_give_no_held_out_figure():
    assert statement_costs(learn(panel(n_examples=8), fixed(statements=[WeightBound("Price", 0.5)]))).held_out is None
