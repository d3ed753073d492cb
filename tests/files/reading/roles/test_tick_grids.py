import random

import pytest

from mcda_core.cli import main
from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError
from tests.files.reading.tables import CASES, read


def grid(headings, tick="X", seed=0):
    boxes = random.Random(seed).sample([at % len(headings) for at in range(12)], 12)
    rows = [
        [f"Job {at}", 3 * at % 7, *(tick * (box == each) for each in range(len(headings))), 5 * at % 11]
        for at, box in enumerate(boxes)
    ]
    return [["Job", "Size", *headings, "Reach"], *rows]


def test_the_command_names_the_cause(tmp_path, capsys):
    assert main(["sort", str(CASES / "tick_grid.xlsx"), "--out", str(tmp_path / "out.csv")]) == 2
    assert "grid of ticks, columns C to E and F to H" in capsys.readouterr().err


@pytest.mark.parametrize("tick", ["X", "✓", "✔️", "v", "1"])
@pytest.mark.parametrize("headings", [("Sí", "No"), ("Vähän", "Jonkin", "Paljon"), ("Chance", "", "", "")])
def test_any_mark_under_any_headings(tick, headings):
    for seed in range(3):
        with pytest.raises(InputError, match=f"grid of ticks, columns C to {'ABCDEF'[len(headings) + 1]}"):
            read(grid(headings, tick, seed))


def test_either_answer_ends_the_question():
    table = grid(("North", "East", "West"))
    with pytest.raises(AmbiguityError) as question:
        read(table)
    left_out, used = (read(table, **{each.option: each.value}).problem for each in question.value.choices)
    assert (len(left_out.criteria), len(used.criteria)) == (2, 5)


def test_separate_columns_of_ticks_are_no_grid():
    rows = [[f"Flat {at}", 3 * at % 7, *("x" * (at >> bit & 1) for bit in range(3))] for at in range(16)]
    assert len(read([["Flat", "Size", "Lift", "Garden", "Garage"], *rows]).problem.criteria) == 4
    assert len(read(grid(("Lift", "Garden"))).problem.criteria) == 4
