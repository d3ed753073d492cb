import csv
import io
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from mcda_core import InputError, Results
from mcda_core.cli import main
from mcda_core.decision import Decisions
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import read_table
from mcda_core.files.report import html_report
from mcda_core.files.workbook import results_workbook
from mcda_core.support.installation import app_root
from tests.decision.panels import panel

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")
SUPPLIERS = str(app_root() / "sample_data" / "suppliers_synthetic.csv")


def rows_of(data):
    return {row["alternative"]: row for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig")))}


def others_of(problem):
    return {column.name: column.texts for column in problem.others}


def test_the_csv_keeps_the_models_class_and_adds_the_decision_and_the_users_columns():
    rows = rows_of(results_csv(panel().results))
    headings = list(rows["Able"])
    assert headings[headings.index("decision") :][:7] == [
        *("decision", "decided by", "reason"),
        *("Id", "Amount", "Eligible", "Comment"),
    ]
    found = [[row[name] for name in ("class", "decision", "decided by", "Id")] for row in list(rows.values())[30:]]
    assert found == [
        ["Fund", "Fund", "model", "030"],
        ["Fund", "Reject", "rule", "031"],
        ["Fund", "Wait", "limit", "032"],
        ["Fund", "Fund", "override", "033"],
    ]


@pytest.mark.parametrize("name", ["results.csv", "results.xlsx"])
def test_results_that_are_uploaded_again_keep_their_columns_and_overrides(name, tmp_path):
    project = panel()
    (tmp_path / name).write_bytes(results_csv(project.results) if "csv" in name else results_workbook(project))
    again = read_table(tmp_path / name).problem
    assert again.criterion_names == project.problem.criterion_names
    assert (others_of(again), again.overrides) == (others_of(project.problem), project.problem.overrides)
    if "xlsx" in name:
        assert Decisions(Results(project.fit, again)).decided.tolist() == project.decisions.decided.tolist()


def test_a_saved_project_gives_the_same_decisions():
    opened = read_project(project_bytes(panel()))
    assert not opened.is_outdated
    assert results_csv(opened.results) == results_csv(panel().results)


def test_a_table_may_bring_overrides_but_none_without_a_reason(tmp_path):
    path, lines = tmp_path / "table.csv", "Name,Merit,class,override,override reason\nA,1,Poor,,\nB,9,Good,,\nC,2,,{}\n"
    path.write_text(lines.format("good,Promised"))
    (override,) = read_table(path).problem.overrides
    assert (override.row, override.decision, override.reason, override.date) == (2, 1, "Promised", date.today())
    for cells, message in (("Good,", "needs a reason"), ("Great,Promised", '"Great" is no class')):
        path.write_text(lines.format(cells))
        with pytest.raises(InputError, match=message):
            read_table(path)


def test_an_overrides_date_may_have_been_saved_again_by_a_spreadsheet():
    table = "Name,Merit,class,override,override reason,override date\nA,1,Poor,,,\nB,9,Good,Poor,Late,{}\n"
    for typed in ("14/03/2026", "3/14/2026", "14.03.2026", "2026-03-14 00:00:00"):
        assert read_table(table.format(typed).encode()).problem.overrides[0].date == date(2026, 3, 14)
    with pytest.raises(InputError, match="not plainly one date"):
        read_table(table.format("03/04/2026").encode())


def test_the_workbook_leads_with_the_decisions_and_users_text_stays_text():
    sheet = openpyxl.load_workbook(io.BytesIO(results_workbook(panel()))).worksheets[0]
    header, *lines = sheet.values
    rows = {line[0]: dict(zip(header, line, strict=True)) for line in lines}
    assert (sheet.title, len(rows)) == ("Decisions", 34)
    assert [rows["Barred"][name] for name in ("decision", "model's class", "Id", "Amount")] == [
        "Reject",
        "Fund",
        "031",
        10,
    ]
    assert rows["Doubtful"]["Comment"] == '=1+1, "<b>"'
    assert not any(cell.data_type == "f" for line in sheet for cell in line)


def test_page_one_has_the_names_the_money_the_overrides_and_the_trust():
    first, rest = html_report(panel()).split('<section id="assignments">')
    for expected in ("Doubtful", "of 200 used", "Overridden from Wait on 2026-03-04", "How far to trust it"):
        assert expected in first
    assert "overruling the votes (Wait)" in rest


@pytest.mark.parametrize("anonymous", [False, True])
def test_one_switch_leaves_every_participants_name_out(anonymous):
    with zipfile.ZipFile(io.BytesIO(results_workbook(panel(), anonymous=anonymous))) as book:
        cells = b"".join(map(book.read, book.namelist())).decode()
    for text in (cells, html_report(panel(), anonymous=anonymous)):
        assert ("Treasurer" in text, "Chairperson" in text) == (not anonymous,) * 2


def test_the_command_takes_rules_and_limits_and_a_saved_project_keeps_them(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rules = ["--knock-out", "Certified = no", "Poor", "--spend", "Excellent", "Contract", "500,000"]
    rules += ["--at-most", "Good", "40%"]
    assert main(["sort", SUPPLIERS, "--out", "a.csv", "--save-project", "p.json", *rules]) == 0
    rows = rows_of(Path("a.csv").read_bytes())
    assert (rows["Hickory"]["class"], rows["Hickory"]["decision"]) == ("Excellent", "Poor")
    assert sum(row["decision"] in ("Good", "Excellent") for row in rows.values()) == 16
    assert 400_000 < sum(int(row["Contract (EUR)"]) for row in rows.values() if row["decision"] == "Excellent") <= 5e5
    assert "could not be checked for Redwood" in capsys.readouterr().err
    assert main(["sort", "p.json", "--out", "b.csv"]) == 0
    assert Path("b.csv").read_bytes() == Path("a.csv").read_bytes()
    assert main(["sort", SUPPLIERS, "--out", "c.csv", "--spend", "Good", "Remark", "3"]) == 2
    assert '--spend: "Remark" does not hold numbers' in capsys.readouterr().err
