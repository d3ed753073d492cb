"""What is written can be read again, is not run by a spreadsheet, and outlasts a passing failure."""

import subprocess
import threading
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np
import openpyxl
import pytest

from mcda_core import InputError, Results
from mcda_core.baselines import fit_rival
from mcda_core.cli import main
from mcda_core.files import project_file
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.reading import read_table
from mcda_core.files.reading.formats import file_size, loading
from mcda_core.files.sheets import streaming
from mcda_core.files.workbook import results_workbook
from mcda_core.problem import TableColumn
from mcda_core.support import durable
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.store import ProjectStore, new_token
from tests.files.projects import fitted, full_project, small_problem

SLY = ("Acme;=6*7;", 'B;"=6*7";', "C; =6*7;", "D\t=6*7\tx", "E\n=6*7;", "F,=6*7,", "G;'=6*7", "=6*7")


def sly_results():
    problem = replace(small_problem().take(np.arange(8)), names=SLY, others=(TableColumn.of("Note;=6*7;", SLY),))
    return Results(fitted().fit, problem)


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_no_name_runs_as_a_formula_under_any_separator(libreoffice_path, tmp_path, separator):
    (tmp_path / "ours.csv").write_bytes(results_csv(sly_results()))
    (tmp_path / "naive.csv").write_text(f"Acme{separator}=6*7{separator}\n")
    command = [libreoffice_path, f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += [f"--infilter=CSV:{ord(separator)},34,76,1", "--convert-to", "xlsx", "--outdir", tmp_path]
    subprocess.run([*command, *tmp_path.glob("*.csv")], check=True, capture_output=True, timeout=600)
    for name, runs in (("naive", True), ("ours", False)):
        cells = [cell for row in openpyxl.load_workbook(tmp_path / f"{name}.xlsx").active for cell in row]
        assert any(cell.data_type == "f" for cell in cells) == runs


def test_guarded_names_come_back_as_typed():
    problem = read_table(results_csv(sly_results())).problem
    assert (problem.names, problem.others[0].texts) == (SLY, SLY)


def test_a_table_written_in_many_pieces_reads_back_whole(monkeypatch):
    monkeypatch.setattr(streaming, "_CELLS_AT_ONCE", 40)
    problem = read_table(results_workbook(full_project())).problem
    assert problem.names == full_project().problem.names
    np.testing.assert_array_equal(problem.scores, full_project().problem.scores)


def failing(monkeypatch, method, times):
    real, left = getattr(Path, method), [times]

    def flaky(*arguments):
        if left[0] > 0:
            left[0] -= 1
            raise PermissionError(13, "Held by a virus scanner")
        return real(*arguments)

    monkeypatch.setattr(durable, "_PAUSES", (0,) * 3)
    monkeypatch.setattr(Path, method, flaky)
    return left


def test_a_brief_hold_on_a_file_is_waited_out_and_a_long_one_is_not_remembered(monkeypatch):
    store = ProjectStore(new_token())
    failing(monkeypatch, "replace", 3)
    store.save(project_id := new_token(), fitted(), None)
    left = failing(monkeypatch, "read_bytes", 4)
    assert store.list()[0].may_pass
    assert (store.list()[0].name, store.list()[0].damage) == ("Vans", "")
    left[0] = 3
    assert store.load(project_id)[0].name == "Vans"


def test_a_project_larger_than_any_table_opens_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("large.json").write_bytes(project_file.project_bytes(fitted()) + b" " * loading.MAX_BYTES)
    assert main(["sort", "large.json", "--out", "out.csv"]) == 0


def test_a_project_that_could_not_be_opened_is_not_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("table.csv").write_bytes(results_csv(fitted().results))
    monkeypatch.setattr(project_file, "MAX_PROJECT_BYTES", 1000)
    assert main(["sort", "table.csv", "--out", "out.csv", "--save-project", "p.json"]) == 2
    assert "too large to open again" in capsys.readouterr().err
    assert not Path("p.json").exists() and not Path("out.csv").exists()
    workspace = Workspace(ProjectStore(new_token()), fitted())
    workspace.save()
    assert "too large" in workspace.trouble


def test_results_that_are_too_large_to_read_back_are_known(monkeypatch):
    workbook = results_workbook(fitted())
    assert not file_size.is_beyond_limits(workbook)
    monkeypatch.setattr(file_size, "MAX_UNPACKED_BYTES", len(workbook))
    assert file_size.is_beyond_limits(workbook)
    with pytest.raises(InputError, match="too long for a worksheet cell"):
        results_workbook(replace(fitted(), problem=replace(small_problem(), names=("x" * 40_000,) * 48)))


def test_the_solver_lets_go_of_its_workers_on_the_thread_that_used_them(monkeypatch):
    threads = set()
    monkeypatch.setattr(highspy.Highs, "resetThreadScheduler", lambda _: threads.add(threading.current_thread()))
    worker = threading.Thread(target=fit_rival, args=("utadis_1", small_problem().examples))
    worker.start()
    worker.join()
    assert threads == {worker}
