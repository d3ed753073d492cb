from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from mcda_core import learn
from mcda_core.cli import main
from mcda_core.decision import with_limit, with_override
from mcda_core.decision.fingerprint import parts_that_differ
from mcda_core.errors import InputError
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import read_table
from mcda_core.files.report import html_report
from mcda_core.files.workbook import results_workbook
from mcda_core.problem import TableColumn
from mcda_core.project import Project
from mcda_core.workspace.rounds import with_next_round
from tests.decision.grants import grants
from tests.decision.panels import DAY, panel
from tests.panel_year.outputs import rows_of_workbook

FIXTURES = Path(__file__).parents[1] / "files" / "fixtures"


@pytest.mark.parametrize(
    ("name", "signed"),
    [
        ("format-2/decisions", "E3166-B43ED-634A8-81EBC"),
        ("format-2/kinds", "C5E3A-1C3EA-A6716-51D2B"),
        ("format-3/scorecard", "05817-FAB5E-A6716-C22DC"),
        ("format-3/rounds", "78802-F7882-973F4-0CB3B"),
    ],
)
def test_a_page_that_was_signed_still_matches_its_saved_project(name, signed):
    assert read_project((FIXTURES / f"{name}.credisort.json").read_bytes()).decisions.fingerprint == signed


def with_score(project, row, score):
    scores = project.problem.scores.copy()
    scores[row, 0] = score
    return replace(project, problem=replace(project.problem, scores=scores))


def with_amount(project):
    others = list(project.problem.others)
    others[1] = TableColumn.of("Amount", [10] * 30 + [10, 11, 500, 10])
    return replace(project, problem=replace(project.problem, others=tuple(others)))


def with_reason(project):
    override = replace(project.problem.overrides[0], reason="Another reason")
    return replace(project, problem=replace(project.problem, overrides=(override,)))


@pytest.mark.parametrize(
    ("change", "parts"),
    [
        (lambda project: replace(project, name="Renamed", notes=("A note.",)), []),
        (lambda project: with_score(project, 31, 99.001), ["table"]),
        (with_amount, ["table"]),
        (lambda project: with_score(project, 30, 1), ["table", "decisions"]),
        (lambda project: replace(project, fit=learn(project.problem, replace(project.settings, c1=0.002))), ["model"]),
        (lambda project: replace(project, problem=with_limit(project.problem, "Wait", 34)), ["rules"]),
        (with_reason, ["rules"]),
        (
            lambda project: replace(project, problem=with_override(project.decisions, "Barred", "Wait", "Why", DAY)),
            ["rules", "decisions"],
        ),
    ],
)
def test_each_block_changes_with_its_own_part_only(change, parts):
    assert parts_that_differ(change(panel()).decisions.fingerprint, panel().decisions.fingerprint) == parts


def test_it_survives_saving_the_workbook_and_the_next_round():
    project, signed = grants(), grants().decisions.fingerprint
    assert read_project(project_bytes(project)).decisions.fingerprint == signed
    reading = read_table(workbook := results_workbook(project, anonymous=True))
    again = Project("Again", reading.problem, reading.settings, learn(reading.problem, reading.settings))
    assert again.decisions.fingerprint == signed
    assert signed in str(rows_of_workbook(workbook, "Summary")) and signed in html_report(project, anonymous=True)

    batch = replace(project.problem.take(np.arange(40, 50)), overrides=(), ballots=())
    later = read_project(project_bytes(with_next_round(project, batch, (), "Next")))
    assert later.rounds[0].project.decisions.fingerprint == signed != later.decisions.fingerprint


def test_the_command_prints_it(tmp_path, capsys):
    (tmp_path / "project.json").write_bytes(project_bytes(panel()))
    assert main(["sort", str(tmp_path / "project.json"), "--out", str(tmp_path / "out.csv")]) == 0
    assert panel().decisions.fingerprint in "".join(capsys.readouterr())


def test_a_copy_by_hand_may_differ_in_case_spaces_and_the_letter_o():
    assert parts_that_differ("0A1B2-00000-FFFFF-12345", "oa1b2 0OO00 fffff 12346") == ["decisions"]
    with pytest.raises(InputError, match="all four blocks"):
        parts_that_differ("0A1B2-00000-FFFFF-12345", "0A1B2")
