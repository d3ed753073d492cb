from pathlib import Path

import pytest

from tests.command.test_sort import saved, sort, written

WEIGHTS = ("--weight", "Quality", "60", "--weight", "Price", "40", "--min", "Price")
CLASSES = ("--classes", "Poor,Fair,Good")


@pytest.fixture(autouse=True)
def bids(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("offers.csv").write_text("Bid,Quality (1-5),Price\nAlder,5,300\nBirch,3,100\nCedar,2,200\nDogwood,4,150\n")
    Path("more.csv").write_text("Bid,Quality (1-5),Price\nElm,5,50\nFir,5,60\nGum,5,70\n")


def column(name):
    return [row[name] for row in written()]


def values():
    return list(map(float, column("value")))


def test_a_scorecard_with_no_example_is_its_weighted_sum(capsys):
    assert sort(*WEIGHTS, "--cut-off", "Good", "70", "--cut-off", "Fair", "60%") == 0
    assert values() == pytest.approx([0.6, 0.7, 0.35, 0.75])
    assert column("decision") == ["Fair", "Good", "Below Fair", "Good"]
    assert "of the time" not in capsys.readouterr().err


def test_a_second_file_moves_neither_scale_nor_classes(capsys):
    assert sort(*WEIGHTS, *CLASSES, "--save-project", "p.json") == 0
    first = values(), column("class")
    assert "equal size" in capsys.readouterr().err
    assert sort(*WEIGHTS, *CLASSES, "--new", "more.csv") == 0
    assert (values()[:4], column("class")[:4]) == first
    assert sort("--model", "p.json", file="more.csv") == 0
    assert column("class") == ["Good"] * 3 and "changed since" not in capsys.readouterr().err


def test_statements_and_a_scale_as_options_reach_a_saved_project_too():
    assert sort(*WEIGHTS, *CLASSES, "--scale", "Price", "0", "400", "--save-project", "p.json") == 0
    assert values()[0] == pytest.approx(0.7)
    options = ("--flat", "quality", "4", "--group", "All", "Quality,Price", "--share", "All", "90", "100")
    assert sort(*options, "--better", "birch", "Alder", "--save-project", "q.json", file="p.json") == 0
    assert values()[1] > values()[0]
    at_five, at_four = saved("q.json").fit.model.marginal_value(0, saved().problem.scores[[0, 3], 0])
    assert at_five == at_four
    assert len(saved("q.json").settings.statements) == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (WEIGHTS, "no classes to sort into"),
        ((*CLASSES, "--keep-weights"), "no effect without weights"),
        ((*CLASSES, "--cut-off", "Good", "70"), "no effect without weights"),
        ((*WEIGHTS, *CLASSES, "--cut-off", "Good", "170"), "from 0 to 100"),
        ((*WEIGHTS, *CLASSES, "--cut-off", "Best", "70"), 'no class "Best"'),
        ((*WEIGHTS, *CLASSES, "--weight", "Price", "lots"), "needs a number"),
        ((*WEIGHTS, *CLASSES, "--weight", "Price", "3"), "given twice"),
        ((*WEIGHTS, *CLASSES, "--better", "Cedar", "Birch"), "a criterion must be missing"),
        ((*WEIGHTS, *CLASSES, "--better", "Cedar", "Brich"), 'The nearest: "Birch"'),
        ((*WEIGHTS, *CLASSES, "--share", "Price", "60", "20"), "lower share comes first"),
        ((*WEIGHTS, *CLASSES, "--keep-weights", "--share", "Price", "0", "20"), "weights are kept"),
    ],
)
def test_bad_options_get_one_message(options, message, capsys):
    assert sort(*options) == 2
    assert message in capsys.readouterr().err
    assert not Path("out.csv").exists()


def test_the_first_example_beside_a_scorecard_is_found_and_keeps_its_class():
    rows = ["Alder,5,300,", "Birch,3,100,", "Cedar,2,200,Good", "Dogwood,4,150,", "Elm,1,250,"]
    Path("offers.csv").write_text("\n".join(["Bid,Quality (1-5),Price (min),Verdict", "Weight,60,40,", *rows]))
    assert sort(*CLASSES, "--cut-off", "Good", "70", "--cut-off", "Fair", "50", "--keep-weights") == 0
    assert (column("class")[2], column("decision")[2]) == ("Poor", "Good")
