"""How a table says what kind each criterion is."""

import numpy as np
import pytest

from mcda_core import Best
from mcda_core.cli import main
from mcda_core.files.project_file import read_project
from mcda_core.files.reading import AmbiguityError
from tests.files.reading.tables import read, said


def column(heading, cells):
    return [
        ["Name", heading, "Size (max)", "class"],
        *([f"Row {at}", cell, at % 7, ("Poor", "Good")[at % 2]] for at, cell in enumerate(cells)),
    ]


@pytest.mark.parametrize(
    ("heading", "direction", "unit"),
    [
        ("pH (peak)", "peak", ""),
        ("pH (best 7)", Best(7), ""),
        ("pH (Best 6.5 to 7.5)", Best(6.5, 7.5), ""),
        ("pH [best 6,5–7,5]", Best(6.5, 7.5), ""),
        ("pH (best -2 to -1)", Best(-2, -1), ""),
        ("pH (kg) (best 7)", Best(7), "kg"),
        ("pH (kg, peak)", "peak", "kg"),
    ],
)
def test_headings(heading, direction, unit):
    criterion = read(column(heading, [4.5, 7, 9.5, 6])).problem.criteria[0]
    assert (criterion.name, criterion.direction, criterion.unit, criterion.suggested) == ("pH", direction, unit, False)


def test_numeric_codes_can_be_declared_categories():
    problem = read(column("Branch (category)", [30, 4, 30, "", 100, 4.0])).problem
    assert (problem.criteria[0].direction, problem.criteria[0].levels) == ("category", ("4", "30", "100"))
    np.testing.assert_array_equal(problem.scores[:, 0], [1, 0, 1, np.nan, 2, 0])


@pytest.mark.parametrize(
    "cells",
    [
        ["steel", "wood", "brick"] * 4,
        ["ohc"] * 9 + ["ohcv"] * 5 + ["dohc"] * 5 + ["dohcv"],
        ["6f", "6m", "6m", "7f"] * 4,
        ["6", "6", "6f", "6m", "7"] * 4,
        [f"{first}{second}x" for first in "bcdfg" for second in "aeiou"] * 5,
    ],
)
def test_text_with_no_known_order_is_a_category_and_stops_no_reading(cells):
    reading = read(column("Kind", cells))
    criterion = reading.problem.criteria[0]
    assert (criterion.direction, set(criterion.levels), criterion.suggested) == ("category", set(cells), False)
    assert 'Read as categories, with a value for each level and no order: "Kind"' in said(reading)


def test_a_rare_code_that_may_be_a_slip_is_mentioned():
    assert '"stele" is a level of its own, although it is nearly "steel"' in said(
        read(column("Kind", ["steel", "wood"] * 5 + ["stele"]))
    )


@pytest.mark.parametrize(
    "cells", [["low", "medium", "high"] * 5 + ["medum"], ["6m", "6h", "7m"] * 5, ["6m", "7m"] * 5 + ["6f"]]
)
def test_slips_in_a_scale_and_mixed_units_are_still_asked_about(cells):
    with pytest.raises(AmbiguityError):
        read(column("Kind", cells))


def test_the_commands_options(tmp_path, capsys):
    rows = [f"Row {at},{at % 5},{at % 7},{at % 3 * 10},{at % 4 or ''},{('Poor', 'Good')[at % 2]}" for at in range(20)]
    (tmp_path / "in.csv").write_text("\n".join(["Name,a,b,c,d,class", *rows]))
    command = ["sort", str(tmp_path / "in.csv"), "--out", str(tmp_path / "out.csv"), "--peak", "a", "--category", "c"]
    assert (
        main([*command, "--best", "b", "2 to 3", "--missing", "own", "--save-project", str(tmp_path / "p.json")]) == 0
    )
    fit = read_project((tmp_path / "p.json").read_bytes()).fit
    assert [each.direction for each in fit.problem.criteria[:3]] == ["peak", Best(2, 3), "category"]
    assert fit.model.basis.marginals[3].own_gap
    assert main([*command, "--best", "b", "soon"]) == main([*command, "--min", "a"]) == 2
    assert "both --peak and --min" in capsys.readouterr().err
