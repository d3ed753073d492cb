import runpy

import numpy as np
import pandas as pd
import pytest

from mcda_core.files.reading import read_table
from mcda_core.files.samples import SAMPLES
from mcda_core.fit import learn
from mcda_core.insight.contradictions import find_contradictions
from mcda_core.insight.group import implied_weights
from mcda_core.results import Results
from tests.files.projects import fixed_settings

pytestmark = pytest.mark.filterwarnings("ignore:The .convert_dates. keyword")

SUPPLIERS, CARS, UNIVERSITIES, LOANS, REVIEWS, GRANTS = SAMPLES


def test_the_script_makes_the_files_as_they_are(tmp_path):
    folder = SUPPLIERS.path.parent
    runpy.run_path(folder / "make_samples.py")["write_samples"](tmp_path)
    made = {path.name: path.read_text() for path in tmp_path.glob("*.csv")}
    assert made == {path.name: path.read_text() for path in folder.glob("*.csv")}


@pytest.mark.parametrize(
    ("sample", "rows", "to_sort"),
    [(SUPPLIERS, 40, 10), (CARS, 406, 47), (UNIVERSITIES, 500, 150), (LOANS, 200, 40), (REVIEWS, 30, 8)],
)
def test_a_sample_opens_with_nothing_to_confirm_and_uploads_the_same(sample, rows, to_sort):
    project, uploaded = sample.open(), read_table(sample.path).problem
    problem = project.problem
    assert (len(problem), (~problem.is_example).sum()) == (rows, to_sort)
    assert not any(criterion.suggested for criterion in problem.criteria)
    assert sample.credit in project.notes
    assert uploaded.classes == problem.classes
    np.testing.assert_array_equal(uploaded.scores, problem.scores)
    np.testing.assert_allclose(uploaded.credibilities, problem.credibilities)


def test_the_grants_are_sorted_by_their_own_weighted_mean_with_no_example():
    problem, sheet = GRANTS.open().problem, pd.read_csv(GRANTS.path, skiprows=[0, 2])
    assert not problem.is_example.any() and not any(criterion.suggested for criterion in problem.criteria)
    assert problem.groups == {"Impact": (0, 1), "Delivery": (2, 3, 4), "Money": (5, 6)}
    assert problem.numbers(problem.find_column("Amount requested"))[0] == 18_500
    hundredths = sheet.iloc[:, 2:].fillna(3).to_numpy() @ [25, 15, 20, 10, 5, 15, 10]
    results = Results(learn(problem), problem)
    np.testing.assert_allclose(100 + 400 * results.values, hundredths)
    assert results.assigned.tolist() == np.digitize(hundredths, [300, 360]).tolist()


def test_the_cars_are_classed_by_their_fuel_economy():
    from vega_datasets import local_data

    problem, economy = CARS.open().problem, local_data.cars()["Miles_per_Gallon"].to_numpy()
    given = problem.is_example
    assert (problem.credibilities[given].argmax(axis=1) == np.digitize(economy[given], [17, 23, 30])).all()
    assert pd.notna(economy[given]).all()


def test_the_universities_give_their_weights_back():
    fit = learn(UNIVERSITIES.open().problem, fixed_settings(marginal="linear", c1=1e-6))
    np.testing.assert_allclose(fit.model.weights, [0.4, 0.1, 0.2, 0.05, 0.05, 0.2], atol=0.02)


def test_the_supplier_panel_has_a_contradiction_and_differing_weights_to_find():
    problem = SUPPLIERS.open().problem
    assert problem.names[find_contradictions(problem).examples[0].row] == "Oak"
    implied = implied_weights(learn(problem, fixed_settings(marginal="linear")), problem)
    favourites = dict(zip(implied.participants, implied.weights.argmax(axis=1), strict=True))
    assert {person: problem.criterion_names[index] for person, index in favourites.items()} == {
        "Purchasing manager": "Price",
        "Production planner": "Lead time",
        "Quality engineer": "Defect rate",
        "Safety officer": "Safety rating",
        "Managing director": "Price",
    }


def test_the_loans_give_their_peak_categories_and_gap_back():
    problem = LOANS.open().problem
    fit = learn(problem)
    np.testing.assert_allclose(fit.model.weights, [0.3, 0.25, 0.2, 0.25], atol=0.07)
    assert fit.model.extremes(1)[1] == pytest.approx(30, abs=6)
    assert [problem.criteria[2].show(score) for score in fit.model.extremes(2)] == ["Holiday", "Home"]
    assert np.isnan(fit.model.extremes(3)[1])
    assert Results(fit, problem).flags[-1].endswith("no example has its Purpose: valued as neutral")
