"""Faults that public files showed, each as the small table in tests/cases and as others of its kind."""

import datetime
import io
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from mcda_core.cli import main
from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, ReadOptions, read_new_alternatives, read_table, reader
from mcda_core.files.reading.vocabulary import find_scale
from tests.reading.tables import as_csv, as_xlsx, read, said

CASES = Path(__file__).parents[1] / "cases"
HEAD = ["Offer", "Finish", "Outlay", "Weeks", "class"]
BODY = [
    [f"Firm {at}", 2 + at % 7, 200 + 37 * (at * 5 % 12), 3 + at * 7 % 9, ("Poor", "Fair", "Good", "")[at % 4]]
    for at in range(12)
]
STATED = [("Finish", "max", False), ("Outlay", "min", False), ("Weeks", "min", False)]
LIST = [["Criterion", "Weight", "Type"], ["Finish", 0.5, "Benefit"], ["outlay", 0.3, "Cost"], ["Weeks", 0.2, "min"]]


def directions(problem):
    assert problem.names == tuple(row[0] for row in BODY)
    np.testing.assert_array_equal(problem.scores, [row[1:4] for row in BODY])
    return [(each.name, each.direction, each.suggested) for each in problem.criteria]


def beside(block, gap):
    return [[*row, *[""] * gap, *(block[at] if at < len(block) else [])] for at, row in enumerate([HEAD, *BODY])]


def with_column(cells, heading="Extra"):
    return [["Name", heading, "Size"], *([f"Row {at}", cell, 3 * at % 7] for at, cell in enumerate(cells))]


def test_a_short_row_of_names_over_criteria_in_rows():
    problem = read_table(CASES / "short_header_criteria_in_rows.csv").problem
    assert (problem.names, problem.scores[0].tolist()) == (tuple(f"P{at}" for at in range(1, 16)), [27, 9])


def test_rows_of_weights_and_signs():
    assert len(read_table(CASES / "weights_row.xlsx").problem) == 12
    problem = read_table(CASES / "signs_row.csv").problem
    assert (len(problem), [(each.name, each.direction, each.suggested) for each in problem.criteria]) == (12, STATED)


@pytest.mark.parametrize("where", ["above", "first", "last"])
@pytest.mark.parametrize(
    ("rows", "are_stated"),
    [
        ([["", 0.5, 0.3, 0.2, ""]], False),
        ([["lambda", 0.5, 0.3, 0.2, ""]], False),
        ([["", 50, 30, 20, ""]], False),
        ([["Relative importance (%)", 5, 300, 4, ""]], False),
        ([["", 1, -1, -1, ""]], True),
        ([["goal", "max", "min", "min", ""]], True),
        ([["s", 1, -1, -1, ""], ["w", 0.2, 0.4, 0.4, ""]], True),
    ],
)
def test_such_rows_under_any_label_and_at_any_edge(rows, are_stated, where):
    table = {"above": [*rows, HEAD, *BODY], "first": [HEAD, *rows, *BODY], "last": [HEAD, *BODY, *rows]}[where]
    assert (directions(read(table).problem) == STATED) == are_stated


@pytest.mark.parametrize(
    "row", [["Ideal", 99, 1, 1, ""], ["W", 5, 300, 4, ""], ["Light weight", 5, 300, 4, ""], ["Z", 50, 30, 20, ""]]
)
def test_an_alternative_that_merely_stands_out_stays(row):
    assert read([HEAD, *BODY, row]).problem.names[-1] == row[0]


@pytest.mark.parametrize(
    "data",
    [
        as_csv([*LIST, [], HEAD, *BODY]),
        as_csv([*LIST, HEAD, *BODY]),
        as_csv([HEAD, *BODY, [], *LIST]),
        as_csv([HEAD, *BODY, *([row[0], row[2]] for row in LIST[1:])]),
        as_xlsx(beside(LIST, 1)),
        as_xlsx(beside(LIST, 0)),
        as_xlsx([[*(LIST[at] if at < 4 else [""] * 3), "", *row] for at, row in enumerate([HEAD, *BODY])]),
        as_xlsx(Offers=[HEAD, *BODY], Legend=LIST),
    ],
    ids=["above", "just above", "below", "just below", "beside", "just beside", "on the left", "on another sheet"],
)
def test_a_list_of_directions_is_used_wherever_it_stands(data):
    assert directions(read(data).problem) == STATED


@pytest.mark.parametrize(("gap", "length"), [(0, 2), (1, 3), (1, 15)])
def test_a_legend_beside_the_table_is_neither_criteria_nor_alternatives(gap, length):
    legend = [["Score", "Meaning"] if length < 15 else ["", ""], *([at, f"Step {at}"] for at in range(1, length + 1))]
    rows = beside(legend, gap) + [[*[""] * (5 + gap), *line] for line in legend[13:]]
    assert len(directions(read(as_xlsx(rows)).problem)) == 3


def test_a_row_with_no_score_is_never_sorted_and_is_named():
    rows = [HEAD, *BODY[:6], ["Second region", "", "", "", ""], *BODY[6:], ["Late", "?", "n/a", "", "pending"]]
    reading = read(rows)
    assert len(directions(reading.problem)) == 3 and reading.problem.classes == ("Poor", "Fair", "Good")
    assert 'no score at all: row 8 ("Second region") and row 15 ("Late")' in said(reading)
    assert len(read_new_alternatives(as_csv(rows), reading.problem).problem) == 12


def test_arff_with_its_declared_levels():
    problem = read_table(CASES / "loans.arff").problem
    assert (problem.criterion_names, problem.classes, len(problem)) == (
        ("income", "debts", "home"),
        ("bad", "good"),
        24,
    )
    text = """% A comment, with commas
@RELATION 'small'
@ATTRIBUTE 'floor area' REAL
@attribute status {high, low, med, vhigh}
@attribute kind {'a, b', "it's", unknown}
@attribute code {1,2,3}
@attribute y {unacc,acc,good,vgood}
@DATA
1.5, low, 'a, b', 1, unacc % why not

?, high, 'it\\'s', 2, good
% another
7, med, unknown, ?, ?
{0 9, 2 unknown, 4 good}
"""
    problem = read(text).problem
    assert (problem.criterion_names, problem.classes) == (
        ("floor area", "status", "kind", "code"),
        ("unacc", "acc", "good", "vgood"),
    )
    assert problem.criteria[1].levels in (("low", "med", "high", "vhigh"), ("vhigh", "high", "med", "low"))
    assert [each.direction for each in problem.criteria[2:]] == ["category"] * 2
    np.testing.assert_array_equal(
        problem.scores[:, [0, 2, 3]], [[1.5, 0, 0], [np.nan, 1, 1], [7, 2, np.nan], [9, 2, 0]]
    )
    with pytest.raises(InputError, match="Line 15 has 2 values"):
        read(text + "1, low\n")
    with pytest.raises(AmbiguityError, match=r'Cell B15 .*"huge" is none of the levels'):
        read(text + "1, huge, unknown, 1, good\n")


@pytest.mark.parametrize(
    "levels",
    [
        "None|Low|Moderate|Significant|High|Severe",
        "negligible|minor|moderate|major|catastrophic",
        "extremely small|very small|small|fairly small|medium|quite large|large|extra large",
        "<0|0<=X<200|>=200",
        "X<1|1<=X<4|4<=X<7|7<=X",
        "... < 100 DM|100 <= ... < 500 DM|... >= 500 DM",
        "(-inf--2.5]|(-2.5-10]|(10-inf)",
        "[0,10)|[10,20)|[20,100]",
        "--|-|o|+|++",
        "−|0|+",
    ],
)
def test_levels_get_their_order_and_none_becomes_a_gap(levels):
    levels = levels.split("|")
    problem = read(with_column(sorted(levels * 3, key=lambda level: level[::-1]), "Extra (max)")).problem
    assert problem.criteria[0].levels == tuple(levels)
    assert (len(problem), problem.has_gaps.any()) == (3 * len(levels), False)


def test_words_of_severity_say_that_less_is_better():
    levels = read_table(CASES / "severity_words.csv").problem.criteria[1].levels
    assert levels == ("Severe", "High", "Significant", "Moderate", "Low", "None")


def test_rows_of_plus_and_minus_are_alternatives_where_those_are_levels():
    rows = [[f"Car {at}", *("+-"[at >> bit & 1] for bit in range(3))] for at in range(1, 9)]
    problem = read([["Car", "Grip", "Noise", "Seats"], *rows]).problem
    assert (len(problem), problem.criteria[0].levels) == (8, ("-", "+"))
    assert np.isnan(read(with_column(["low", "-", "high", "low", "high"])).problem.scores[1, 0])


def written_by_a_program(result):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(with_column([86, 25, 18, 87])):
            sheet.write_row(at, 0, row)
        sheet.write_formula("B2", "=80+6", None, result)
        sheet.write_formula("B5", "=80+7")
    return data.getvalue()


def test_formulas_that_nothing_has_calculated_are_noticed():
    with pytest.raises(InputError, match=r"cell B2 has a formula that was saved without its result"):
        read(written_by_a_program(0))
    assert read(written_by_a_program(0), ignore=("Extra",)).problem.criterion_names == ("Size",)
    assert "cell B5 has a formula whose saved result is 0" in said(read(written_by_a_program(86)))


def test_durations_keep_their_fractions():
    def formatted(code):
        def prepare(sheet):
            for row in range(2, 5):
                sheet.cell(row, 2).number_format = code

        return as_xlsx(with_column([datetime.timedelta(seconds=each) for each in (58.7, 62.25, 90)]), prepare)

    for table in (as_csv(with_column(["58.7", "1:02.25", "1:30"])), formatted("mm:ss.0"), formatted("[mm]:ss.00")):
        problem = read(table).problem
        assert (problem.scores[:, 0].tolist(), problem.criteria[0].unit) == ([58.7, 62.25, 90], "s")
    for code in ("[h]:mm:ss", "h:mm:ss.000"):
        assert 3600 * read(formatted(code)).problem.scores[:, 0] == pytest.approx([58.7, 62.25, 90])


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
    assert (len(emptied.criteria[1].levels), emptied.has_gaps.sum(), kept.criteria[1].direction) == (5, 3, "category")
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


def test_semicolons_in_every_name_do_not_make_them_the_separator():
    assert read(with_column([f"red; tag {at % 2}" for at in range(12)])).layout.delimiter == ","


def test_a_long_table_is_the_same_after_it_has_been_repacked(monkeypatch):
    monkeypatch.setattr(reader, "_ROWS_WORTH_REPACKING", 1)
    problem = read([*LIST, [], HEAD, *BODY]).problem
    assert (directions(problem), problem.scores.flags.writeable) == (STATED, False)


def test_such_rows_are_found_when_the_names_do_not_come_first():
    rows = [row[::-1] for row in (HEAD, *BODY, ["Sense", 1, -1, -1, ""], ["Weights", 3, 300, 4, ""])]
    problem = read(rows).problem
    assert (len(problem), [each.direction for each in problem.criteria]) == (12, ["min", "min", "max"])


def test_arff_may_begin_with_a_byte_order_mark():
    assert read(b"\xef\xbb\xbf" + (CASES / "loans.arff").read_bytes()).problem.classes == ("bad", "good")


def test_levels_that_sound_like_directions_are_no_list_of_them():
    levels = ("vhigh", "high", "med", "low")
    rows = [list(each) for each in product(levels, levels, ("small", "big"), ("low", "high"))]
    for seed in range(20):
        shuffled = np.random.default_rng(seed).permutation(rows)[: 8 + 3 * seed].tolist()
        reading = read([["Buying", "Upkeep", "Boot", "Safety"], *shuffled], names_column="", class_column="")
        assert (len(reading.problem), reading.problem.has_gaps.any()) == (len(shuffled), False)


def test_codes_that_begin_with_a_digit_are_levels_beside_words():
    assert read(with_column(["2bbl"] * 6 + ["mpfi", "mpfi", "idi"])).problem.criteria[0].direction == "category"


def test_a_first_row_with_an_open_ended_level_is_no_heading():
    rows = [
        [("low", "high")[at % 2], ("5more", 2, 3, 4, 2, 4)[at % 6], ("bad", "good")[at % 3 > 0]] for at in range(12)
    ]
    assert len(read([["Price", "Doors", "class"], *rows]).problem) == 12
