import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from mcda_core.errors import InputError
from mcda_core.files.reading import read_table
from mcda_core.files.sheets.book import Book
from mcda_core.files.sheets.input_sheets import write_input_sheets
from mcda_core.files.template import template_workbook
from mcda_core.files.workbook import results_workbook
from mcda_core.fit import learn
from mcda_core.insight import sentences
from mcda_core.problem import Criterion, Problem
from mcda_core.project import Project
from mcda_core.results import Results
from tests.files.projects import CLASSES, CRITERIA, awkward_project, fitted, fixed_settings, full_project, small_problem

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def texts_on(sheet):
    return [cell for row in sheet.values for cell in row if isinstance(cell, str)]


def assert_same_table(found, expected):
    assert (found.names, found.classes) == (expected.names, expected.classes)
    assert [replace(each, changeable=True) for each in found.criteria] == [
        replace(each, changeable=True) for each in expected.criteria
    ]
    for field in ("scores", "credibilities", "weights", "excluded"):
        np.testing.assert_allclose(getattr(found, field), getattr(expected, field), rtol=1e-15, err_msg=field)


def uploaded(problem):
    book = Book()
    write_input_sheets(book, problem)
    return read_table(book.finish()).problem


@pytest.fixture(scope="module")
def book():
    return opened(results_workbook(full_project()))


def test_the_sheets_stand_in_reading_order(book):
    assert book.sheetnames == [
        *("Decisions", "Summary", "Assignments", "Scorecard", "Points", "Weights", "Curves", "Quality", "Priorities"),
        *("Settings", "Data", "Criteria", "Classes", "Setup", "Ballots", "Workings"),
    ]
    assert "• Price counts at least as much as Comfort" in texts_on(book["Settings"])
    assert "Step by step, on the examples learned from" in texts_on(book["Priorities"])


def test_the_assignments_are_the_models_with_bars_and_flags(book):
    results, sheet = full_project().results, book["Assignments"]
    header, *rows = sheet.values
    assert header[:4] == ("alternative", "class", "value", "credibility: Poor")
    assert [row[1] for row in rows] == [CLASSES[index] for index in results.assigned]
    np.testing.assert_allclose([row[2:6] for row in rows], np.column_stack([results.values, results.credibilities]))
    assert "missing Range" in rows[44][-1] and "outside the examples' range on Price" in rows[46][-1]
    assert [str(each.sqref) for each in sheet.conditional_formatting] == ["D2:D49", "E2:E49", "F2:F49"]


def test_the_native_charts_are_drawn_from_the_models_numbers(book):
    def cells(reference):
        sheet, place = reference.split("!")
        return np.ravel([cell.value for cell in np.ravel(book[sheet][place])]).tolist()

    model, names = full_project().fit.model, small_problem().criterion_names
    (bars,) = book["Weights"]._charts[0].series
    weights = dict(zip(cells(bars.cat.strRef.f), cells(bars.val.numRef.f), strict=True))
    assert weights == pytest.approx(dict(zip(names, model.weights, strict=True)))
    curves = {cells(chart.title.tx.strRef.f)[0]: chart.series[0] for chart in book["Curves"]._charts}
    assert set(curves) == set(names)
    prices, values = np.array(cells(curves["Price"].xVal.numRef.f)), cells(curves["Price"].yVal.numRef.f)
    np.testing.assert_allclose(values, model.marginal_value(0, prices), atol=1e-12)
    assert (values[0], values[-1]) == pytest.approx((model.weights[0], 0))
    assert cells(curves["Comfort"].cat.strRef.f) == ["low", "medium", "high"]


@pytest.mark.parametrize("make", [full_project, awkward_project])
def test_a_downloaded_workbook_uploads_again(make):
    assert_same_table(read_table(results_workbook(make())).problem, make().problem)


@given(
    arrays(float, (6, 2), elements=st.floats(-1e15, 1e15, allow_subnormal=False), unique=True),
    arrays(int, (6, 3), elements=st.integers(0, 3)),
    arrays(float, 6, elements=st.sampled_from([1, 0.25, 7])),
    arrays(bool, 6),
)
def test_any_table_uploads_again(scores, votes, weights, excluded):
    credibilities = votes / np.maximum(votes.sum(axis=1, keepdims=True), 1)
    criteria = (Criterion("Cost", "max", "per day"), Criterion("Wait", "min", "min"))
    problem = Problem(tuple("abcdea"), criteria, scores, ("Good", "10", "2"), credibilities, weights, excluded)
    assert_same_table(uploaded(problem), problem)


@pytest.mark.parametrize("name", ["Price (EUR)", "Notes", "ID", "Weight", "Total", "2024", "value", "given"])
def test_a_criterion_uploads_again_whatever_its_name(name):
    whole = small_problem()
    crisp = replace(whole, credibilities=np.eye(3)[whole.credibilities.argmax(axis=1)])
    for problem in (whole, crisp):
        problem = replace(problem, criteria=(Criterion(name), *problem.criteria[1:]))
        assert_same_table(uploaded(problem), problem)


@pytest.mark.parametrize("name", ["class", "alternative", "excluded", "example weight"])
def test_a_criterion_named_like_a_fixed_column_is_kept_apart(name):
    problem = small_problem()
    problem = replace(problem, credibilities=np.eye(3)[problem.credibilities.argmax(axis=1)])
    before, after = (replace(problem, criteria=(Criterion(each), *CRITERIA[1:])) for each in (name, f"{name} (score)"))
    assert_same_table(uploaded(before), after)


def test_users_text_is_never_a_formula_or_a_link():
    data = results_workbook(awkward_project())
    for sheet in opened(data):
        formulas = [cell.value for row in sheet.rows for cell in row if cell.data_type in "fe"]
        assert bool(formulas) == (sheet.title in ("Scorecard", "Workings"))
        assert not any(text in formula for formula in formulas for text in ("1+1", "script", "<i>", "Data!"))
    archive = zipfile.ZipFile(io.BytesIO(data))
    assert not any(b"External" in archive.read(name) for name in archive.namelist() if name.endswith(".rels"))
    assert not any(b"Data!A1</c:f>" in archive.read(name) for name in archive.namelist())


def test_control_characters_leave_every_part_well_formed():
    """Line breaks pasted from a word processor are vertical tabs, which XML cannot hold."""
    criteria = (Criterion("Pri\vce", "min", "\x01"), CRITERIA[1], Criterion("Comfort", levels=tuple("\x01\x02\x03")))
    problem = replace(small_problem(), criteria=(*criteria, CRITERIA[3]), classes=("a\vb", "c\vd", "e\vf"))
    data = results_workbook(Project("x\vy", problem, fixed_settings(), learn(problem, fixed_settings())))
    archive = zipfile.ZipFile(io.BytesIO(data))
    for name in archive.namelist():
        assert ElementTree.fromstring(archive.read(name)).tag, name


def test_a_workbook_on_some_rows_keeps_the_whole_table():
    book = opened(results_workbook(fitted(), Results(fitted().fit, small_problem().take(np.arange(40, 43)))))
    assert [row[0] for row in book["Assignments"].values][1:] == ["Van 40", "Van 41", "Van 42"]
    assert book["Data"].max_row == 49


def test_weak_and_outdated_models_say_so_on_the_first_sheet():
    few = small_problem().take(np.arange(4))
    project = Project("Few", few.with_exclusion(0), fixed_settings(), learn(few, fixed_settings()))
    summary = texts_on(opened(results_workbook(project))["Summary"])
    assert sentences.OUTDATED in summary
    assert any("too few examples to test" in text for text in summary)
    assert sentences.OUTDATED not in texts_on(opened(results_workbook(fitted()))["Summary"])


def test_a_project_that_cannot_be_written_is_refused_with_the_cure():
    with pytest.raises(InputError, match="Learn a model first"):
        results_workbook(Project("Unfitted", small_problem()))
    with pytest.raises(InputError, match="Learn it again"):
        results_workbook(replace(fitted(), problem=small_problem().with_classes([*CLASSES, "Best"])))
    with pytest.raises(InputError, match="too long"):
        results_workbook(replace(fitted(), name="x" * 40_000))


def test_the_template_explains_itself_and_can_be_learned_from_as_it_is():
    reading, book = read_table(template_workbook()), opened(template_workbook())
    problem = reading.problem
    assert book.sheetnames == ["Read me", "Data", "Criteria", "Classes"] and not reading.warnings
    assert problem.criteria[0] == Criterion("Price", "min", "EUR")
    np.testing.assert_allclose(problem.credibilities[2:4], [[0, 0.3, 0.7], [0, 0.5, 0.5]])
    assert Project("", problem, fit=learn(problem, fixed_settings())).results.assigned[-2:].tolist() == [2, 0]
    service, classes = (each.formula1 for each in book["Data"].data_validations.dataValidation)
    sheet, place = service.split("!")
    assert tuple(cell.value for cell in book[sheet][place][0]) == problem.criteria[2].levels
    assert "Classes!$A$1" in classes
    assert book["Criteria"].data_validations.dataValidation[0].formula1 == '"max,min,peak,category"'
