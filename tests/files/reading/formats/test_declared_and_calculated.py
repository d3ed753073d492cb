import datetime
import io

import numpy as np
import pytest
import xlsxwriter

from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, read_table, reader
from tests.files.reading.tables import BODY, CASES, HEAD, STATED, as_csv, as_xlsx, directions, read, said

LIST = [["Criterion", "Weight", "Type"], ["Finish", 0.5, "Benefit"], ["outlay", 0.3, "Cost"], ["Weeks", 0.2, "min"]]


def with_column(cells, heading="Extra"):
    return [["Name", heading, "Size"], *([f"Row {at}", cell, 3 * at % 7] for at, cell in enumerate(cells))]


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


def test_semicolons_in_every_name_do_not_make_them_the_separator():
    assert read(with_column([f"red; tag {at % 2}" for at in range(12)])).layout.delimiter == ","


def test_a_long_table_is_the_same_after_it_has_been_repacked(monkeypatch):
    monkeypatch.setattr(reader, "_ROWS_WORTH_REPACKING", 1)
    problem = read([*LIST, [], HEAD, *BODY]).problem
    assert (directions(problem), problem.scores.flags.writeable) == (STATED, False)


def test_arff_may_begin_with_a_byte_order_mark():
    assert read(b"\xef\xbb\xbf" + (CASES / "loans.arff").read_bytes()).problem.classes == ("bad", "good")
