"""What Credisort writes, and what a second file holds, is read on the same terms."""

from dataclasses import replace

import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.reading import read_new_alternatives
from mcda_core.files.template import template_workbook
from mcda_core.files.workbook import results_workbook
from mcda_core.fit import learn
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.criterion import Scale
from mcda_core.problem.scorecard import CutOff
from mcda_core.problem.subject import applied_to
from mcda_core.project import Project
from mcda_core.settings import Settings
from mcda_core.statements import AtLeastAsImportant, Better, Earns, Flat, Shape, WeightBound
from tests.files.reading.tables import ROWS, TABLE, as_csv, as_xlsx, assert_is_the_table, read, said


@pytest.fixture(scope="module")
def project():
    problem = Problem(
        ("=1+1", "007", "-x", "NA", "Total"),
        (Criterion("value", "min", "EUR"), Criterion("Size (kg)"), Criterion("Code", levels=("-", "z", "a"))),
        np.array([[1 / 3, 2, 0], [5, np.nan, 1], [-2.5, 4, 2], [7, 1, 0], [1.234, 3, 2]]),
        ("Zed", "Alpha", "+1"),
        np.array([[0.3, 0.7, 0], [1, 0, 0], [0, 0, 1], [1, 0, 0], [0, 0, 0]]),
        weights=np.array([2, 1, 1, 1, 1]),
        excluded=np.array([0, 0, 0, 1, 0]),
    )
    settings = Settings(marginal="linear")
    return Project("Trial", problem, settings, learn(problem, settings))


def test_the_results_workbook_gives_back_the_problem(project):
    before, after = project.problem, read(results_workbook(project)).problem
    assert (after.names, after.criteria, after.classes) == (before.names, before.criteria, before.classes)
    for field in ("scores", "credibilities", "weights", "excluded"):
        np.testing.assert_array_equal(getattr(after, field), getattr(before, field))


def test_the_results_csv_gives_back_the_examples_and_not_the_models_answers(project):
    problem = read(results_csv(project.results), levels={"Code": ("-", "z", "a")}).problem
    assert (problem.names, problem.classes) == (project.problem.names, project.problem.classes)
    np.testing.assert_array_equal(problem.scores, project.problem.scores)
    np.testing.assert_allclose(problem.credibilities, project.problem.credibilities)


def test_results_with_no_given_classes_say_that_they_are_a_models(project):
    blank = replace(project, problem=replace(project.problem, credibilities=np.zeros((5, 3))))
    reading = read(results_csv(blank.results), levels={"Code": ("-", "z", "a")})
    np.testing.assert_allclose(reading.problem.credibilities, blank.results.credibilities)
    assert len(reading.problem.criteria) == 3
    assert "which a model gave" in said(reading)


@pytest.mark.parametrize("write", [results_workbook, lambda project: results_csv(project.results)])
def test_results_serve_as_new_alternatives(project, write):
    problem = read_new_alternatives(write(project), project.problem).problem
    assert problem.names == project.problem.names
    np.testing.assert_array_equal(problem.scores, project.problem.scores)


def test_the_template_reads_with_nothing_to_confirm():
    reading = read(template_workbook())
    assert len(reading.problem.classes) == 3
    assert not (
        reading.warnings or reading.classes_suggested or any(each.suggested for each in reading.problem.criteria)
    )


def test_sheets_of_criteria_and_classes():
    criteria = [
        ["criterion", "direction", "unit", "levels (worst to best)"],
        ["price", "min", "EUR"],
        ["Quality", "max"],
        ["Risk", "", "", "high", "medium", "low"],
    ]
    classes = [["class (worst to best)"], ["Poor"], ["Fair"], ["Good"]]
    data = [["Supplier", "Price", "Quality", "Risk", "class"], *ROWS]
    assert_is_the_table(read(as_xlsx(Criteria=criteria, Classes=classes, Data=data)))
    criteria[1][1] = "down"
    with pytest.raises(InputError, match='Sheet "Criteria", cell B2'):
        read(as_xlsx(Criteria=criteria, Data=data))


def test_new_alternatives_are_matched_by_name_and_take_the_first_tables_levels():
    like = read(TABLE).problem
    reading = read_new_alternatives(b"RISK;Extra;quality;Firm;Price (EUR);class\nHigh;1;4;Nova;1100,5;Good\n", like)
    problem = reading.problem
    assert (problem.names, problem.scores.tolist()) == (("Nova",), [[1100.5, 4, 0]])
    assert (problem.criteria, problem.classes, problem.is_example.any()) == (like.criteria, like.classes, False)
    assert 'Not used: "Extra" and "class"' in said(reading)


def test_new_alternatives_that_do_not_fit():
    like = read(TABLE).problem
    with pytest.raises(InputError, match='no column for "Quality"'):
        read_new_alternatives(b"Price,Risk\n1,low\n", like)
    with pytest.raises(InputError, match='"extreme" is none of the levels'):
        read_new_alternatives(b"Price,Quality,Risk\n1000,5,extreme\n", like)
    assert "Check its unit" in said(read_new_alternatives(b"Price,Quality,Risk\n1.5,5,low\n", like))


def test_percentages_meet_shares():
    shares = read("Name,Hits\na,0.2\nb,0.9\n").problem
    assert read_new_alternatives(as_csv([["Name", "Hits"], ["c", "50%"]]), shares).problem.scores[0, 0] == 0.5


@pytest.fixture(scope="module")
def scorecard():
    rng = np.random.default_rng(3)
    criteria = (
        Criterion("Price (40%)", "min", "EUR", weight=1 / 3),
        Criterion("Finish (1-5)", weight=2, scale=Scale(0, 10), group="Quality"),
        Criterion("Doors", levels=("2", "4", "more"), weight=0, group="Quality"),
        Criterion("class", weight=1, group="Quality"),
    )
    scores = np.column_stack([rng.random(16) * 900, rng.integers(1, 6, 16), rng.integers(0, 3, 16), rng.random(16)])
    problem = Problem(
        tuple(map(str, range(101, 117))),
        criteria,
        scores,
        ("Poor", "Fair", "Good"),
        group_weights={"Quality": 0.7},
        cut_offs=(CutOff(1, 1 / 3, assumed=True), CutOff(2, 0.6)),
    )
    return problem.with_assignment(np.arange(4), np.eye(3)[[0, 2, 1, 1]], open_end=[0, 0, 1, -1])


@pytest.mark.parametrize("has_shares", [False, True])
def test_a_scorecard_with_ranges_and_statements_comes_back(scorecard, has_shares):
    problem = scorecard.with_assignment(5, [0.3, 0.7, 0]) if has_shares else scorecard
    problem = problem.with_criterion(3, name="Look") if has_shares else problem
    statements = (
        WeightBound("Quality", 0.2),
        AtLeastAsImportant("Quality", "Price (40%)"),
        Shape("Price (40%)", "concave"),
        Flat("Doors", "4"),
        Earns("Finish (1-5)", 3, 0.6),
        Better("101", "102"),
    )
    settings = Settings(statements=applied_to(problem, statements), prior="stated", keep_weights=has_shares)
    plain = replace(settings, statements=())
    reading = read(results_workbook(Project("Trial", problem, settings, learn(problem, plain))))
    after = reading.problem
    assert after.criteria[:3] == problem.criteria[:3] and after.given() == problem.given()
    assert (after.evidence_key, after.cut_offs, after.group_weights) == (
        problem.evidence_key,
        problem.cut_offs,
        problem.group_weights,
    )
    assert [*map(str, reading.settings.statements)] == [*map(str, settings.statements)]
    assert replace(reading.settings, statements=()) == plain


def test_a_statement_that_no_longer_fits_is_warned_of(scorecard):
    settings = Settings(statements=applied_to(scorecard, [Flat("Doors", "4")]))
    data = results_workbook(Project("Trial", scorecard, settings, learn(scorecard, Settings())))
    reading = read(data, ignore=("Doors",))
    assert not reading.settings.statements and 'It names "Doors"' in said(reading)


def test_open_ranges_come_back_from_the_results_csv(scorecard):
    project = Project("Trial", scorecard, Settings(), learn(scorecard, Settings()))
    assert read(results_csv(project.results)).problem.given() == scorecard.given()
