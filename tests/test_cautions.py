"""Each warning on a synthetic table that deserves it: the same words everywhere, and gone after one click."""

import html
import io
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from mcda_core import learn
from mcda_core.cli import main
from mcda_core.files.project_file import read_project
from mcda_core.files.reading import ReadOptions, read_table
from mcda_core.files.report import html_report
from mcda_core.files.workbook import results_workbook
from mcda_core.insight import find_cautions
from mcda_core.insight.notes import present_notes
from mcda_core.project import Project
from mcda_core.workspace import edits
from tests.app.harness import open_app, press, project_of, text_of

CASES = Path(__file__).parent / "cases"
RELEASED = Path(__file__).parent / "files" / "fixtures" / "release-1.0"


def opened(name, **options):
    reading = read_table(CASES / f"{name}.csv", options=ReadOptions(**options))
    return Project(name, reading.problem, fit=learn(reading.problem), notes=reading.notes(name))


def about(topic, project):
    return [each for each in find_cautions(project.fit, project.problem) if each.topic == topic]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("name", "topic", "words"),
    [
        ("wrong_direction", "direction", ['"Outlay"', "run against"]),
        ("outlier_weight", "outlier", ['"Pressure"', '7 for "Dunholt"', "41% with"]),
        ("near_twins", "twins", ['"Gearing" and "Assets to equity"', "0.98"]),
        ("code_for_missing", "code", ['"Months since arrears" is -9999 in 9 ']),
        ("code_for_missing", "class", ['never assigns "Fair"']),
        ("gap_is_best", "unconfirmed", ['"Age" (more is better)']),
    ],
)
def test_a_warning_is_the_same_everywhere_and_one_click_cures_it(name, topic, words, tmp_path, capsys):
    project = opened(name)
    (caution,) = about(topic, project)
    assert all(each in caution.text for each in words)

    assert main(["sort", str(CASES / f"{name}.csv"), "--out", str(tmp_path / "out.csv"), "--quiet"]) == 0
    assert f"Warning: {caution.text}" in capsys.readouterr().err
    assert caution.text in html.unescape(html_report(project))
    summary = openpyxl.load_workbook(io.BytesIO(results_workbook(project)))["Summary"]
    assert f"• {caution.text}" in [cell.value for cell in summary["A"]]
    app = open_app("results", project)
    assert caution.text in text_of(app)

    button = next(
        each for each in app.button if each.label.replace("\\", "").replace(":red[]", "") == caution.cure.label
    )
    cured = project_of(press(app, button.label))
    assert not cured.is_outdated and not any(words[0] in each.text for each in about(topic, cured))


def test_a_stated_direction_is_never_overruled_but_a_peak_is_offered():
    project = opened("best_in_the_middle", directions={"pH": "max"})
    assert project.problem.criteria[0].direction == "max"
    assert about("direction", project)[0].cure.action == "peak"
    suggested = opened("best_in_the_middle")
    assert (suggested.problem.criteria[0].direction, suggested.problem.criteria[0].suggested) == ("peak", True)
    assert suggested.fit.model.extremes(0)[1] == pytest.approx(7, abs=0.3)


def test_the_gap_that_is_best_is_sorted_so():
    project = opened("gap_is_best")
    assert (project.results.assigned[project.problem.has_gaps] == 2).all()


def test_random_classes_get_no_claim():
    assert opened("random_classes").fit.quality.evidence != "sound"


def test_classes_of_risk_are_not_doubted_for_directions_that_nobody_stated():
    reading = read_table(CASES / "risk_classes.csv")
    assert (reading.problem.classes, reading.warnings) == (("high risk", "mid risk", "low risk"), ())


@pytest.mark.parametrize(
    "project",
    [
        lambda: opened("gap_is_best"),
        lambda: read_project((RELEASED / "guessed-directions.credisort.json").read_bytes()),
    ],
)
def test_notes_describe_the_project_as_it_is_now(project):
    project = project()
    first = project.problem.criteria[0]
    assert f'"{first.name}" ({first.scale_words})' in " ".join(present_notes(project))
    problem = edits.with_stated_direction(project.problem, 0, "peak")
    notes = " ".join(present_notes(project.with_problem(replace(problem, missing="worst"))))
    assert f'"{first.name}"' not in notes and "median" not in notes
    assert "alternatives read from" in notes and "worst score" in notes


def test_guesses_in_a_version_1_project_are_known_as_such_even_once_confirmed():
    data = (RELEASED / "guessed-directions.credisort.json").read_bytes()
    for version in (data, data.replace(b'"suggested":true', b'"suggested":false')):
        project = read_project(version)
        assert project.problem.examples.fallback_directions == ("max", "max", "category", "max")
        assert "earlier release, and is too kind" in html_report(project)
