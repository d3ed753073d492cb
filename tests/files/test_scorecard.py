"""The scorecard's formulas, recalculated by LibreOffice and compared with the model."""

import io
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from mcda_core import Best
from mcda_core.decision import Decisions
from mcda_core.files.workbook import results_workbook
from mcda_core.fit import learn
from mcda_core.problem import KnockOut
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.statements import Earns, Flat
from tests.decision.panels import panel
from tests.files import crowded, scorecards
from tests.files.projects import awkward_project, fitted, fixed_settings, full_project, small_problem
from tests.kinds import tables

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")

TOLERANCE = 1e-9
NAME, CLASS, VALUE, REMARKS, FIRST_SCORE = 4, 5, 6, 7, 9
COLUMNS = "CDEF"
NAN = np.nan
SCORES = np.array([[333.3, 41.7, 1, 4], [777, -3.21, 0, 4], [-50, 1e6, 2, 9], [NAN, 20, NAN, 4]])


def with_empty_classes():
    """The worst, a middle and the best class are never assigned, so cut-offs are 0, equal and infinite."""
    problem = small_problem().with_classes(["None", "Poor", "Fair", "Unused", "Good", "Best"])
    return Project("Empty classes", problem, fixed_settings(), learn(problem, fixed_settings()))


def with_priorities(**choices):
    project = fitted(**choices)
    return replace(project, fit=project.fit.prioritize(["Fair", "Poor"], budget=0.3))


CASES = {
    **{
        f"{marginal}-{rule}": lambda marginal=marginal, rule=rule: fitted(marginal=marginal, assignment=rule)
        for marginal in ("linear", "piecewise", "spline", "general")
        for rule in ("calibrated", "gamma")
    },
    "quantile-spline": lambda: fitted(marginal="spline", knots="quantile", segments=7, sharpen=True),
    "priorities-calibrated": full_project,
    "priorities-gamma": lambda: with_priorities(objective="consistency"),
    "empty-classes": with_empty_classes,
    "awkward": awkward_project,
}
SHAPES = ("linear", "piecewise", "spline", "general")
TYPED_KINDS = [[5.2, "South", 20, 3], [8.4, "east", 45, None], [7.1, "Moon", 30, 12], [None, "Mars", 30, 12]]


def of_all_kinds(marginal):
    return tables.project(marginal, "consistency" if marginal == "linear" else "likelihood", Best(6.5, 7.5))


def with_credibility_for_an_empty_class():
    project = with_empty_classes()
    rule = project.fit.learned.rule
    lenient = replace(rule, spread=0.8 * rule.spread + 0.2 / rule.n_classes)
    return replace(project, fit=replace(project.fit, learned=replace(project.fit.learned, rule=lenient)))


CASES["spread"] = with_credibility_for_an_empty_class
MARKED = {
    "no-example": lambda: scorecards.sorted_by(scorecards.marked()),
    "kept": lambda: scorecards.sorted_by(scorecards.judged(12), keep_weights=True),
    "ruled": lambda: scorecards.sorted_by(replace(scorecards.marked(), knock_outs=(KnockOut("Plan", "<", 4, 0),))),
}
MARKS = {"Need": [3, 4, 4, 9], "Plan": [3, 4, 4, None], "Reach": [3, 3, 3, 1], "Team": [3, 2, 1.99, 2]}
HOSTS = {
    "Price (EUR)": [550, 200, 900, 375],
    "Uptime (%)": [90, 99, 55, 75],
    "Support": ["on site", None, "none", "email"],
    "Staff": [1, 99, 1, 1],
}


def with_flat_stretches():
    statements = (Flat("Uptime", 90), Flat("Uptime", 60, "worse"), Earns("Price", 550, 0.8))
    return scorecards.sorted_by(scorecards.mixed(), statements=statements)


def crowded_scores():
    """All near the top: one meets no rule, one meets three, one meets the last, and one has a gap besides."""
    scores = np.tile([*[95.0] * 199, 49], (4, 1))
    scores[1, [5, 25, 198]] = 100, 0, 9
    scores[2, -1] = 0
    scores[3, [0, 150]] = NAN, 9
    return scores


def rows_called(sheet, label):
    return [cell.row for cell in sheet["A"] if cell.value == label]


def typed_by_label(project, scores):
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(project)))
    for label, cells in scores.items():
        row = rows_called(book["Scorecard"], label)[0]
        for column, cell in zip(COLUMNS, cells, strict=True):
            book["Scorecard"][f"{column}{row}"] = cell
    return book


def labelled(sheet, label):
    return row_of(sheet, rows_called(sheet, label)[-1])


def typed_in(project, columns):
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(project)))
    for column, cells in zip(COLUMNS, columns, strict=True):
        for row, cell in enumerate(cells, FIRST_SCORE):
            target = book["Scorecard"][f"{column}{row}"]
            assert not target.protection.locked
            target.value = cell
            if isinstance(cell, str):
                target.data_type = "s"
    return book


def as_typed(project, scores):
    def cell(criterion, score):
        return None if np.isnan(score) else criterion.levels[int(score)] if criterion.levels else score

    return [list(map(cell, project.problem.criteria, row)) for row in scores]


def around_the_cut_offs(project):
    """Two alternatives for each cut-off, a millionth of the value scale below and above it."""
    model, scores = project.fit.model, []
    for target in np.add.outer(model.thresholds, [-1e-6, 1e-6]).ravel():
        level = 2 if target > model.weights[0] + model.weights[1] else 0
        path = np.column_stack(
            [each.scores(np.linspace(0, 1, 200_001)) for each in model.basis.marginals[:2]]
            + [np.full(200_001, level), np.full(200_001, 4)]
        )
        scores.append([np.interp(target, model.value(path), column) for column in path.T])
    return np.array(scores).round(9)


@pytest.fixture(scope="module")
def recalculated(libreoffice_path, tmp_path_factory):
    """Saving through openpyxl drops every stored result, so all that is read back was calculated by LibreOffice."""
    folder = tmp_path_factory.mktemp("scorecards")
    books = {name: typed_in(make(), as_typed(make(), SCORES)) for name, make in CASES.items()}
    books["cut-offs"] = typed_in(full_project(), as_typed(full_project(), around_the_cut_offs(full_project())))
    slips = [[None] * 4, ["cheap", 20, "low", 4], [300, 20, "h*", 4], [333.3, 41.7, " MEDIUM ", " "]]
    books["slips"] = typed_in(fitted(), slips)
    for marginal in SHAPES:
        books[f"kinds-{marginal}"] = typed_in(of_all_kinds(marginal), TYPED_KINDS)
    books["rules"] = typed_in(panel(), [[95, 90], [95, 14], [95, 90], [100, None]])
    eligible = next(cell.row for cell in books["rules"]["Scorecard"]["A"] if cell.value == "Eligible")
    for column, answer in zip(COLUMNS, ["yes", "yes", " NO", None], strict=True):
        books["rules"]["Scorecard"][f"{column}{eligible}"] = answer
    books |= {name: typed_by_label(make(), MARKS) for name, make in MARKED.items()}
    books["flat"] = typed_by_label(with_flat_stretches(), HOSTS)
    books["crowded"] = typed_by_label(
        largest := crowded.at_every_limit(),
        dict(zip(largest.problem.criterion_names, zip(*as_typed(largest, crowded_scores()), strict=True), strict=True)),
    )
    books["untouched"] = openpyxl.load_workbook(io.BytesIO(results_workbook(full_project())))
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    command = [libreoffice_path, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", folder / "out", *folder.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return lambda name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True)["Scorecard"]


def row_of(sheet, row):
    cells = (sheet[f"{column}{row}"].value for column in COLUMNS)
    return ["" if cell is None else cell for cell in cells]


def sorted_by_the_library(project, scores):
    return Results(project.fit, project.problem.take(np.arange(0)).with_rows(COLUMNS, scores))


@pytest.mark.parametrize("name", CASES)
def test_values_classes_and_remarks_match_the_model(recalculated, name):
    project, sheet = CASES[name](), recalculated(name)
    expected, classes = sorted_by_the_library(project, SCORES), project.problem.classes
    np.testing.assert_allclose(row_of(sheet, VALUE), expected.values, rtol=0, atol=TOLERANCE)
    assert row_of(sheet, CLASS) == [classes[index] for index in expected.assigned]
    parts = [row_of(sheet, FIRST_SCORE + 6 + index) for index in range(4)]
    np.testing.assert_allclose(parts, project.fit.model.contributions(expected.scores).T, rtol=0, atol=TOLERANCE)
    worst, best = (classes[index] for index in expected.class_range[3])
    reach = f"{worst} in any case" if worst == best else f"could be {worst} to {best}"
    assert row_of(sheet, REMARKS) == ["", "", "A score is beyond the examples' range.", f"Scores are missing: {reach}."]


@pytest.mark.parametrize("marginal", SHAPES)
def test_peaks_categories_and_gaps_match_the_model(recalculated, marginal):
    project, sheet = of_all_kinds(marginal), recalculated(f"kinds-{marginal}")
    scores = np.array([[5.2, 1, 20, 3], [8.4, 2, 45, NAN], [7.1, 4, 30, 12], [NAN, 4, 30, 12]])
    expected = sorted_by_the_library(project, scores)
    np.testing.assert_allclose(row_of(sheet, VALUE), expected.values, rtol=0, atol=TOLERANCE)
    assert row_of(sheet, CLASS) == [project.problem.classes[index] for index in expected.assigned]
    plain, gap, unseen, unlisted = row_of(sheet, REMARKS)
    assert (plain, gap, unseen) == ("", "", "A score is beyond the examples' range.")
    assert unlisted.startswith(f"{unseen} Scores are missing")


@pytest.mark.parametrize("name", ["no-example", "kept"])
def test_a_total_exactly_on_a_stated_cut_off_is_in_and_groups_add_up(recalculated, name):
    sheet = recalculated(name)
    assert labelled(sheet, "Points") == pytest.approx([3, 3.6, 3.599, 3.3])
    assert labelled(sheet, "Class") == ["Reserve", "Fund", "Reserve", "Reserve"]
    assert labelled(sheet, "Impact") == pytest.approx([0.3, 0.4, 0.4, 0.4])
    assert labelled(sheet, "Remarks")[3] == "A score is beyond the scale. Scores are missing: could be Decline to Fund."


def test_a_knock_out_finds_its_criterion_among_groups(recalculated):
    assert labelled(recalculated("ruled"), "Class") == ["Decline", "Fund", "Reserve", "Reserve"]


def test_flat_stretches_and_gaps_match_a_sum_by_hand(recalculated):
    sheet = recalculated("flat")
    shares = np.array([[0.8, 1, 1], [1, 1, 0.5], [0, 0, 0], [0.9, 0.5, 1 / 3]])
    assert labelled(sheet, "Value") == pytest.approx(shares @ [0.5, 0.3, 0.2], abs=1e-6)
    assert not any("beyond" in remark for remark in labelled(sheet, "Remarks"))


def test_the_cases_cover_moved_and_infinite_cut_offs():
    assert all(CASES[name]().fit.adjustment.changed for name in ("priorities-calibrated", "priorities-gamma"))
    assert with_empty_classes().fit.model.thresholds[[0, -1]].tolist() == [0, np.inf]


def test_the_class_changes_exactly_at_the_cut_offs(recalculated):
    assert row_of(recalculated("cut-offs"), CLASS) == ["Poor", "Fair", "Fair", "Good"]


def test_slips_give_no_class_but_case_and_spaces_are_forgiven(recalculated):
    sheet, expected = recalculated("slips"), sorted_by_the_library(fitted(), SCORES)
    assert row_of(sheet, CLASS)[:3] == ["", "Check the scores", "Check the scores"]
    assert row_of(sheet, VALUE) == ["", "", "", pytest.approx(expected.values[0], abs=TOLERANCE)]


def test_the_stored_results_for_previews_are_those_of_the_formulas(recalculated):
    stored = openpyxl.load_workbook(io.BytesIO(results_workbook(full_project())), data_only=True)["Scorecard"]
    assert stored[f"C{NAME}"].value == "Van 40"
    for row in range(NAME, stored.max_row + 1):
        assert row_of(stored, row) == pytest.approx(row_of(recalculated("untouched"), row), abs=TOLERANCE)


def test_qualitative_criteria_have_drop_downs():
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(fitted())))
    lists = [each for each in book["Scorecard"].data_validations.dataValidation if each.type == "list"]
    assert [str(each.sqref) for each in lists] == [f"{column}{FIRST_SCORE + 2}" for column in COLUMNS]
    sheet, place = lists[0].formula1.split("!")
    assert [cell.value for (cell,) in book[sheet][place]] == ["low", "medium", "high"]


def test_knock_outs_cap_the_class_and_a_gap_is_never_passed_silently(recalculated):
    sheet = recalculated("rules")
    assert row_of(sheet, CLASS) == ["Fund", "Wait", "Reject", "Fund"]
    assert ["applies" in remark for remark in row_of(sheet, REMARKS)] == [False, True, True, False]
    assert ["not checked" in remark for remark in row_of(sheet, REMARKS)] == [False, False, False, True]


def test_300_knock_outs_on_200_criteria_give_the_librarys_decisions(recalculated):
    sheet, results = recalculated("crowded"), sorted_by_the_library(crowded.at_every_limit(), crowded_scores())
    by_hand = [28, 20, 3, 150 % 29]
    assert Decisions(results).decided.tolist() == by_hand
    assert labelled(sheet, "Class") == [crowded.CLASSES[place] for place in by_hand]
    assert labelled(sheet, "Number of the class") == [place + 1 for place in by_hand]
    assert labelled(sheet, "Value") == pytest.approx(results.values, abs=TOLERANCE)
    assert ["applies" in remark for remark in labelled(sheet, "Remarks")] == [False, True, True, True]
