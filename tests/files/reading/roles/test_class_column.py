import io

import numpy as np
import pytest

from mcda_core.cli import main
from mcda_core.files.reading import AmbiguityError, ReadOptions, read_table
from mcda_core.files.reading.cells.vocabulary import find_scale
from tests.files.reading.tables import BODY, CASES, HEAD, read, said


def with_column(cells, heading="Extra"):
    return [["Name", heading, "Size"], *([f"Row {at}", cell, 3 * at % 7] for at, cell in enumerate(cells))]


def test_coded_classes_get_a_warning_unless_a_direction_settles_them():
    doubt = "Neither the labels nor a stated direction"
    assert any(doubt in each for each in read_table(CASES / "numbered_classes.csv").warnings)
    settled = read_table(CASES / "numbered_classes.csv", options=ReadOptions(directions={"Leaks": "min"}))
    assert (settled.problem.classes, doubt in said(settled)) == (("S3", "S2", "S1"), False)
    assert doubt not in said(read_table(CASES / "risk_classes.csv"))


def test_barcodes_in_e_notation_are_ids_but_large_amounts_are_not():
    assert read_table(CASES / "mangled_barcodes.csv").problem.criterion_names == ("Sugar", "Fibre")
    assert read(with_column(["3.89011E+12"] * 4 + ["5.78547E+12"], "EAN")).problem.criterion_names == ("Size",)
    assert read(with_column([f"{at}.89011247211{at}E12" for at in range(1, 6)])).problem.criterion_names == ("Size",)
    assert read(with_column([f"{at}.25E12" for at in range(1, 6)], "GDP")).problem.criterion_names == ("GDP", "Size")


def answered(name, pattern):
    with pytest.raises(AmbiguityError, match=pattern) as question:
        read_table(CASES / name)
    return [read_table(CASES / name, options=ReadOptions().choose(each)).problem for each in question.value.choices]


def test_stray_numbers_among_levels_are_a_question_that_names_the_cells():
    emptied, kept = answered("stray_numbers.csv", r'C9 .*"142".*"96" \(Cell C21\)')
    assert (len(emptied.criteria[1].levels), emptied.has_gaps.sum(), kept.criteria[1].direction) == (5, 2, "category")
    assert find_scale(["0", "1-5", "6-10", "over 10"]) is not None


def test_one_odd_class_cell_is_a_question_and_the_order_holds():
    mended, _ = answered("odd_class_cell.csv", r'E4 .*"low risk \(tbc\)"')
    assert mended.classes == ("high risk", "mid risk", "low risk")
    for odd in ("Good?", "Good - check again"):
        with pytest.raises(AmbiguityError, match='is nearly "Good"'):
            read([HEAD, *BODY, ["Last", 3, 300, 4, odd]])


def test_an_empty_class_column_is_not_replaced_by_a_criterion(tmp_path, capsys):
    assert main(["sort", str(CASES / "empty_class_column.csv"), "--out", str(tmp_path / "out.csv")]) == 2
    assert 'no examples yet in "Verdict"' in capsys.readouterr().err


def test_classes_written_as_floats():
    assert read_table(CASES / "float_classes.csv").problem.classes == ("0", "1", "2", "3")
    np.savetxt(text := io.StringIO(), np.loadtxt(CASES / "float_classes.csv", delimiter=","), delimiter=",")
    assert read(text.getvalue()).problem.classes == ("0", "1", "2", "3")
