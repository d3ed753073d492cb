import csv
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from mcda_core.cli import main
from mcda_core.files.project_file import read_project

QUICK = ("--marginal", "linear", "--c1", "0.01")
CLASSES = ("Poor", "Fair", "Good")


@pytest.fixture(autouse=True)
def offers(tmp_path, monkeypatch):
    """45 examples in thirds of quality minus price, and three offers whose classes are beyond doubt."""
    monkeypatch.chdir(tmp_path)
    scores = np.random.default_rng(0).uniform(0, 10, (45, 2)).round(2)
    thirds = np.argsort(np.argsort(scores[:, 1] - scores[:, 0])) // 15
    rows = [f"offer {n},{price},{quality},{CLASSES[thirds[n]]}" for n, (price, quality) in enumerate(scores)]
    Path("offers.csv").write_text(
        "\n".join(["Offer,Price,Quality,class", *rows, "dear,9,1,", "even,5,5,", "fine,1,9,"])
    )
    Path("more.csv").write_text("quality;price;Name\n9,5;0,5;=top\n0,5;9,5;007\n")


def sort(*options, file="offers.csv", out="out.csv"):
    return main(["sort", file, "--out", out, *options])


def written(path="out.csv"):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def saved(path="p.json"):
    return read_project(Path(path).read_bytes())


def test_sort_needs_only_out_and_states_what_it_assumed():
    command = [sys.executable, "-c", "import sys; from mcda_core.cli import main; sys.exit(main())"]
    run = subprocess.run([*command, "sort", "offers.csv", "--out", "out.csv"], capture_output=True, text=True)
    rows = written()
    assert (run.returncode, run.stdout, len(rows)) == (0, "", 48)
    assert list(rows[0])[:6] == ["alternative", "class", "value", *(f"credibility: {name}" for name in CLASSES)]
    assert [(row["alternative"], row["class"]) for row in rows[-3:]] == [
        ("dear", "Poor"),
        ("even", "Fair"),
        ("fine", "Good"),
    ]
    assert 'less is better on "Price". [--min, --max]' in run.stderr
    assert "Poor < Fair < Good" in run.stderr


def test_every_kind_of_output_agrees():
    assert sort(*QUICK, "--report", "r.html", "--save-project", "p.json", out="out.XLSX") == 0
    assert sort(file="p.json") == 0
    assert [float(row["value"]) for row in written()] == saved().results.values.tolist()
    assert "Data" in openpyxl.load_workbook("out.XLSX", read_only=True).sheetnames
    assert "offer 44" in Path("r.html").read_text(encoding="utf-8")


def test_a_second_file_is_sorted_below_the_first():
    assert sort(*QUICK, "--new", "more.csv") == 0
    assert [(row["alternative"], row["class"]) for row in written()[48:]] == [("'=top", "Good"), ("007", "Poor")]


def test_a_saved_model_sorts_new_rows_without_learning(monkeypatch, capsys):
    sort(*QUICK, "--save-project", "p.json")
    monkeypatch.setattr("mcda_core.command.sorting.learn", None)
    assert sort("--model", "p.json", "--report", "r.html", "--save-project", "q.json", file="more.csv") == 0
    expected = saved().fit.model.value(np.array([[0.5, 9.5], [9.5, 0.5]]))
    assert [float(row["value"]) for row in written()] == pytest.approx(expected)
    assert (len(saved("q.json").problem), saved("q.json").is_outdated) == (50, False)
    assert sort("--model", "p.json", "--min", "Price", file="more.csv") == 2
    assert "--min has no effect" in capsys.readouterr().err


def test_options_reach_the_reader_the_model_and_the_priorities():
    Path("odd.txt").write_text(
        "x~y~z\nNo~Cost~Skill~Junk~Say\n1~1.200~b~5~up\n2~2.400~a~6~down\n3~900~b~?~up\n4~3.000~n.k.~8~down\n5~1~a~1~up"
    )
    options = (
        "--delimiter ~ --encoding ascii --header-row 2 --last-row 6 --decimal comma --no-criteria-in-rows --ignore D "
        "--names-column No --class-column Say --classes down,up --min Cost --levels Skill=a,b --replace n.k.= "
        "--missing worst --marginal piecewise --segments 2 --objective consistency --c1 0.5 --c2 0.25 --seed 3 "
        "--priorities up --goal credibility --budget 0.1 --save-project p.json"
    )
    assert sort(*options.split(), file="odd.txt") == 0
    project = saved()
    problem, settings, wish = project.problem, project.settings, project.fit.adjustment.priorities
    np.testing.assert_array_equal(problem.scores, [[1200, 1], [2400, 0], [900, 1], [3000, np.nan]])
    assert (problem.classes, problem.missing, problem.criteria[0].direction) == (("down", "up"), "worst", "min")
    assert (settings.objective, settings.segments, settings.c2, settings.random_state) == ("consistency", 2, 0.25, 3)
    assert (wish.order, wish.goal, wish.budget) == ((1,), "credibility", 0.1)


def test_an_ambiguity_names_the_option_that_settles_it(capsys):
    Path("two.csv").write_text("Size;class\n950;Poor\n1.200;Good\n")
    assert sort(file="two.csv") == 2
    assert "It is 1200 (decimal comma): --decimal comma" in capsys.readouterr().err
    assert sort("--decimal", "comma", file="two.csv") == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sort offers.csv", "--out"),
        ("sort absent.csv --out o.csv", 'no file "absent.csv"'),
        ("sort more.csv --out o.csv", "no examples"),
        ("sort offers.csv --out ./offers.csv", "overwrite the input"),
        ("sort offers.csv --new more.csv --out more.csv", "overwrite the input"),
        ("sort offers.csv --out o.pdf", "must end in .csv or .xlsx"),
        ("sort offers.csv --out o.csv --report absent/r.html", "no folder"),
        ("sort offers.csv --out o.csv --new absent.csv", "given to --new"),
        ("sort offers.csv --out o.csv --model more.csv", "not a Credisort project"),
        ("sort offers.csv --out o.csv --min Prize", 'no column "Prize"'),
        ("sort offers.csv --out o.csv --classes Poor,Good", '"Fair" is not an assignment'),
        ("sort offers.csv --out o.csv --classes Poor,,Good", "empty item"),
        ("sort offers.csv --out o.csv --priorities Best", "not a class"),
        ("sort offers.csv --out o.csv --priorities Good --budget 5", "from 0 to 1"),
        ("sort offers.csv --out o.csv --goal misses", "without --priorities"),
        ("sort offers.csv --out o.csv --segments 0", "segments must be"),
        ("sort offers.csv --out o.csv --marginal curly", "invalid choice"),
        ("absent.csv", 'no file "absent.csv"'),
        ("--port 99999", "1 to 65535"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(arguments, message, capsys):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(arguments.split()) == 2
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) == 1 and message in lines[0]
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_full_disk_leaves_earlier_results_and_no_fragments(monkeypatch, capsys):
    Path("out.csv").write_text("earlier")
    before, write_bytes = set(Path().iterdir()), Path.write_bytes

    def fail_on_the_project(path, data):
        write_bytes(path, data[:10])
        if data.startswith(b"{"):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fail_on_the_project)
    assert sort(*QUICK, "--quiet", "--save-project", "p.json") == 2
    assert "No space left" in capsys.readouterr().err
    assert (Path("out.csv").read_text(), set(Path().iterdir())) == ("earlier", before)


def test_a_fault_of_ours_shows_no_traceback(monkeypatch, capsys):
    monkeypatch.setattr("mcda_core.command.sorting.learn", lambda *_: 1 / 0)
    assert sort("--quiet") == 1
    assert capsys.readouterr().err.startswith("credisort: Something went wrong")
