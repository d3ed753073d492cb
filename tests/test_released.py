"""What a release has let people write or save keeps working. The files that these tests read are never regenerated."""

import csv
import io
from pathlib import Path

import pytest

from mcda_core.files.csv_writer import results_csv
from mcda_core.files.project_file import project_bytes, read_project

EXAMPLES = sorted((Path(__file__).parent / "released_examples").glob("*.txt"))
PROJECTS = sorted((Path(__file__).parent / "files" / "fixtures").glob("*/*.credisort.json"))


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
    expected = cells(path.with_name(path.name.replace(".credisort.json", ".csv")).read_bytes())
    opened = read_project(path.read_bytes())
    for project in (opened, read_project(project_bytes(opened))):
        assert not project.is_outdated
        found = cells(results_csv(project.results))
        places = [found[0].index(heading) for heading in expected[0]]
        for row, wanted in zip(found, expected, strict=True):
            assert [row[place] for place in places] == pytest.approx(wanted, abs=1e-9)
