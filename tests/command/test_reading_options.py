import csv
import re
import shlex
from pathlib import Path

import pytest

from mcda_core.cli import main
from mcda_core.command.arguments import sort_parser
from tests.files.reading.tables import BODY, CASES, HEAD, as_csv


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("offers.csv").write_bytes(as_csv([HEAD, *BODY]))


def sort(file, *options):
    return main(["sort", str(file), "--out", "out.csv", "--marginal", "linear", "--c1", "0.01", *options])


def names():
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        return [row["alternative"] for row in csv.DictReader(file)]


def first_options(text):
    """Those on the line after each question."""
    return [word for line in re.findall(r"^\S.*\n  .*?: (--.*)", text, re.MULTILINE) for word in shlex.split(line)]


def test_the_first_and_last_alternative_and_the_class_column_are_printed(capsys):
    assert sort("offers.csv", "--ignore-row", "2", "--ignore-row", "13", "--ignore", "Finish", "--ignore", "Weeks") == 0
    said = capsys.readouterr().err
    assert 'First alternative: "Firm 1" in row 3. Last: "Firm 10" in row 12. Class column: "class".' in said
    assert "on 1 criterion." in said and len(names()) == 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--ignore-row", "14"), "from 1 to 13"),
        (("--use-row", "-1"), "number of a row"),
        (("--new-use-row", "2"), "--new"),
    ],
)
def test_a_row_that_cannot_be_meant_is_refused(options, message, capsys):
    assert sort("offers.csv", *options) == 2
    assert message in capsys.readouterr().err


def test_every_question_is_printed_with_options_that_settle_it(capsys):
    rows = [[HEAD[0], "Finish (1=rough)", *HEAD[2:]], *(list(row) for row in BODY)]
    rows[2][1], rows[3][2], rows[5][3] = "-soon", "about 300", "a=b"
    Path("faulty.csv").write_bytes(as_csv(rows))
    assert sort("faulty.csv") == 2
    said = capsys.readouterr().err
    assert "There are 3 questions" in said
    assert sort("faulty.csv", *first_options(said)) == 0


def test_a_second_file_has_options_of_its_own_for_its_rows(capsys):
    Path("more.csv").write_bytes(as_csv([HEAD, ["Ann", 3, 300, 4], ["Bo", "soon", 310, 5], ["Cy", 5, 400, 6]]))
    assert sort("offers.csv", "--new", "more.csv") == 2
    assert "Leave out row 3: --new-ignore-row 3" in capsys.readouterr().err
    assert sort("offers.csv", "--new", "more.csv", "--new-ignore-row", "3") == 0
    assert names()[12:] == ["Ann", "Cy"]


def test_the_cure_for_two_codes_names_both_and_their_column(capsys):
    assert sort(CASES / "two_codes.csv") == 0
    assert '[--replace "[Tenure]-9999=" --replace "[Tenure]-8888="]' in capsys.readouterr().err


@pytest.mark.parametrize(
    ("typed", "pair"),
    [
        ("12=", ("12", "")),
        ("<=5=5", ("<=5", "5")),
        ("[0,10)=low", ("[0,10)", "low")),
        ("[Mass [kg]]<=5=5", ("[Mass [kg]]<=5", "5")),
        ("[Age]young=<=30", ("[Age]young", "<=30")),
    ],
)
def test_a_replacement_is_split_at_its_own_equals_sign(typed, pair):
    assert sort_parser().parse_args(["f", "--out", "o", "--replace", typed]).replacements == [pair]
