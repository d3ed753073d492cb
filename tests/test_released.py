"""What a release has let people write or save keeps working. The files that these tests read are never regenerated."""

import csv
import io
from pathlib import Path

import pytest

from mcda_core.files.csv_writer import results_csv
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import AmbiguityError, ReadOptions, read_table

EXAMPLES = sorted((Path(__file__).parent / "released_examples").glob("*.txt"))
FIXTURES = Path(__file__).parent / "files" / "fixtures"
PROJECTS = sorted(FIXTURES.glob("*/*.credisort.json"))
CORRECTED_REASON = (
    "Overridden from Wait on 2026-03-04 (the model now agrees): =A new safety plan.",
    '"Overridden from Wait on 2026-03-04, overruling the rule “Safety below 15: at best Wait”: =A new safety plan."',
)
"""Release 2 spoke of the model where an override had passed a rule."""


def cells(data):
    def value(text):
        try:
            return float(text)
        except ValueError:
            return text

    return [[value(text) for text in row] for row in csv.reader(io.StringIO(data.decode("utf-8-sig")))]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_in_a_releases_docs_still_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(compile(path.read_text(encoding="utf-8"), str(path), "exec"), names)
    assert any(getattr(value, "__module__", "").startswith("mcda_core") for value in names.values())


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.name)
def test_a_saved_project_gives_the_results_that_its_release_gave(path):
    released = path.with_name(path.name.replace(".credisort.json", ".csv")).read_bytes()
    expected = cells(released.replace(*(text.encode() for text in CORRECTED_REASON)))
    opened = read_project(path.read_bytes())
    for project in (opened, read_project(project_bytes(opened))):
        assert not project.is_outdated
        found = cells(results_csv(project.results))
        places = [found[0].index(heading) for heading in expected[0]]
        for row, wanted in zip(found, expected, strict=True):
            assert [row[place] for place in places] == pytest.approx(wanted, abs=1e-9)


def test_columns_saved_as_text_by_version_2_get_their_meaning():
    project = read_project((FIXTURES / "format-2" / "columns.credisort.json").read_bytes())
    shown = [[column.show(row) for row in (2, 3)] for column in project.problem.others]
    assert shown == [
        ["€15,000", "€16,000"],
        ["€12", "$13"],
        ["$3k", "$4k"],
        ["yes", "yes"],
        ["12/03/2026", "13/03/2026"],
        ["002", "003"],
    ]
    assert [column.holds for column in project.problem.others] == ["numbers"] * 3 + ["levels", "dates", "numbers"]
    assert project.problem.column("Fee").gaps.sum() == 1


def test_a_workbook_of_version_2_opens_and_no_amount_in_it_is_guessed():
    path, options = FIXTURES / "format-2" / "columns.xlsx", ReadOptions()
    for _ in range(2):
        with pytest.raises(AmbiguityError) as question:
            read_table(path, options=options)
        options = options.choose(question.value.choices[-1])
    reading = read_table(path, options=options)
    assert reading.problem.numbers("Amount (€)")[:2].tolist() == [13000, 14000]
    assert (len(reading.problem.knock_outs), len(reading.problem.ballots)) == (1, 1)
    assert any("does not bring back the settings" in warning for warning in reading.warnings)


def test_the_closed_round_of_a_project_of_version_3_keeps_its_results_and_its_reviews():
    project = read_project((FIXTURES / "format-3" / "rounds.credisort.json").read_bytes())
    closed = project.rounds[0].project
    expected = cells((FIXTURES / "format-3" / "reviews.csv").read_bytes())
    for row, wanted in zip(cells(results_csv(closed.results)), expected, strict=True):
        assert row == pytest.approx(wanted, abs=1e-9)
    assert closed.problem.reviews.set_aside == {5: "A colleague's proposal"}
    assert list(closed.problem.former_names.alternatives.values()) == ["Renamed proposal"]


def test_a_project_of_version_3_keeps_its_scorecard_its_ranges_and_every_kind_of_statement():
    project = read_project((FIXTURES / "format-3" / "statements.credisort.json").read_bytes())
    problem = project.problem
    assert problem.stated_weights == pytest.approx([0.4, 0.3, 0.2, 0.1]) and problem.groups == {"Impact": (0, 2)}
    assert [each.value for each in problem.cut_offs] == [0.5, 0.65]
    assert list(problem.given([20, 21])) == ["Reserve or better", "Reserve or worse"]
    kinds = ["WeightBound", "AtLeastAsImportant", "Shape", "Flat", "Earns", "Better"]
    assert [type(each).__name__ for each in project.settings.statements] == kinds
