"""A column that is no criterion is read once, by the same rules, and is written back as what it is."""

import datetime
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from mcda_core import InputError
from mcda_core.decision import with_knock_out, with_limit
from mcda_core.files.reading import AmbiguityError, ReadOptions, read_new_alternatives, read_table
from mcda_core.files.sheets.book import Book
from mcda_core.files.sheets.input_sheets import write_input_sheets
from mcda_core.workspace import edits
from mcda_core.workspace.roles import with_criterion_from
from tests.files.reading.tables import as_csv, as_xlsx, read

NAN = np.nan


def table(cells, heading="Amount (info)", merits=("1,5", "2,5", "3,5", "4,5")):
    classes = ("Poor", "Good", "", "")
    rows = zip("ABCD", merits, classes, cells, strict=False)
    return [["Name", "Merit (max)", "class", heading], *map(list, rows)]


def reading_of(cells, heading="Amount (info)", **options):
    return read(as_csv(table(cells, heading), ";"), **options)


def problem_of(*arguments, **options):
    return reading_of(*arguments, **options).problem


def formatted(cells, formats):
    def prepare(sheet):
        for row, code in enumerate(formats, 2):
            sheet.cell(row, 4).number_format = code

    return as_xlsx(table(cells, merits=(1, 2, 3, 4)), prepare)


def written(problem):
    """The cells of the last column of the sheet Data."""
    book = Book()
    write_input_sheets(book, problem)
    return [row[-1] for row in openpyxl.load_workbook(io.BytesIO(book.finish()))["Data"].iter_rows(min_row=2)]


@pytest.mark.parametrize(
    ("heading", "cells", "numbers", "shown", "code"),
    [
        ("Amount", ["13.000", "950"], [13000, 950], ["13,000", "950"], "#,##0"),
        ("Amount", ["1372,50", "20,00"], [1372.5, 20], ["1372.50", "20.00"], "0.00"),
        ("Amount (£)", ["33500", "-200"], [33500, -200], ["£33,500", "-£200"], '"£"#,##0'),
        ("Amount", ["1.372,5 €", "3 €"], [1372.5, 3], ["€1,372.50", "€3"], '"€"#,##0.00'),
        ("Amount (CHF)", ["1'200", "tbc"], [1200, NAN], ["1,200 CHF", "tbc"], '#,##0" CHF"'),
        ("Amount", ["$16,1k", "$2k"], [16100, 2000], ["$16,100", "$2,000"], '"$"#,##0'),
        ("Amount (£)", ["13k", "2k"], [13000, 2000], ["£13,000", "£2,000"], '"£"#,##0'),
        ("Amount (£k)", ["13", "£2k"], [13, 2], ["£13k", "£2k"], '"£"#,##0"k"'),
        ("Match", ["25%", "12,5%"], [25, 12.5], ["25%", "12.5%"], 'General"%"'),
        ("Term (months)", ["24", "6"], [24, 6], ["24", "6"], "General"),
        ("Year", ["2026", "2027"], [2026, 2027], ["2026", "2027"], "General"),
    ],
)
def test_numbers_are_read_shown_and_written_as_what_they_are(heading, cells, numbers, shown, code):
    problem = problem_of(cells, f"{heading} (info)")
    (column,) = problem.others
    np.testing.assert_array_equal(column.numbers, numbers)
    assert [column.show(0), column.show(1)] == shown
    assert (written(problem)[0].value, written(problem)[0].number_format) == (numbers[0], code)


@pytest.mark.parametrize(
    "cells", [["007", "012"], ["+441234567890", "+441234567891"], ["9" * 18, "8" * 18], ["09:30", "10:15"]]
)
def test_digits_that_are_no_quantity_stay_as_typed(cells):
    assert [cell.value for cell in written(problem_of(cells, "Extra (info)"))] == cells


@pytest.mark.parametrize(
    "data",
    [
        as_csv(table(["€10", "$13", "€30", "€40"]), ";"),
        as_csv(table(["10", "$13", "30", "40"], "Amount (EUR) (info)"), ";"),
        formatted([10, "$13", 30, 40], ["#,##0 [$€-407]"] * 4),
        formatted([10, 13, 30, 40], ['"€"0', '"$"#,##0', '"€"0', '"€"0']),
    ],
    ids=["in the cells", "in the heading", "in the format", "both in formats"],
)
def test_one_cell_in_another_currency_alone_has_no_value_and_is_named(data):
    reading = read(data)
    np.testing.assert_array_equal(reading.problem.others[0].numbers, [10, NAN, 30, 40])
    assert any("D3" in warning and '"$13' in warning for warning in reading.warnings)
    assert with_limit(reading.problem, "Good", "€50", "Amount").limits[0].most == 50


def test_a_criterion_asks_about_a_cell_that_is_not_in_its_headings_currency():
    with pytest.raises(AmbiguityError, match=r'"\$13" is not in "€"'):
        problem_of(["10", "$13", "30"], "Amount (€) (min)")


def test_a_full_amount_under_a_heading_in_millions_is_not_multiplied():
    reading = reading_of(["£1,2m", "£900.000", "0,5"], "Amount (£m) (info)")
    np.testing.assert_array_equal(reading.problem.others[0].numbers, [1.2, NAN, 0.5])
    assert any('may or may not be in "£m"' in warning for warning in reading.warnings)


def test_a_fraction_among_percentages_and_whole_numbers_is_warned_of():
    assert any("if it means 90%" in warning for warning in reading_of(["85%", "0,9", "70%", "95"]).warnings)


def test_a_workbooks_currency_shows_on_a_criterion_without_changing_its_heading():
    criterion = read(formatted([33500, 2, 3, 4], ["£#,##0"] * 4), use=("Amount",)).problem.criteria[1]
    assert (criterion.title, criterion.show(33500), criterion.show(12345.678)) == ("Amount", "£33,500", "£12,345.68")


def test_a_decimal_mark_in_doubt_is_asked_about_once_a_limit_needs_it():
    data = as_csv(table(["13.000", "950", "2.500"], merits=(1, 2, 3)), ";")
    reading = read(data)
    np.testing.assert_array_equal(reading.problem.others[0].numbers, [NAN, 950, NAN])
    assert any("could be 13 or 13000" in warning for warning in reading.warnings)
    with pytest.raises(AmbiguityError) as question:
        reading.check_columns(["Amount"])
    settled = read_table(data, options=ReadOptions().choose(question.value.choices[1]))
    assert settled.problem.others[0].numbers.tolist() == [13000, 950, 2500]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("£400,000", 4e5), ("400 000 GBP", 4e5), ("£0.4m", 4e5), ("400k", 4e5), ("£1.372,50", 1372.5), (2.125, 2.125)],
)
def test_a_budget_is_typed_as_people_write_money(typed, meant):
    assert with_limit(problem_of(["33500", "2"], "Amount (£) (info)"), "Good", typed, "amount").limits[0].most == meant


@pytest.mark.parametrize(
    ("typed", "column", "message"),
    [
        ("$400,000", "Amount", 'is in "£"'),
        ("400.000", "Amount", "could be 400 or 400000"),
        ("20%", "Amount", 'is in "£"'),
        ("£400,000", "", "say which column"),
        ("-5", "Amount", "never negative"),
    ],
)
def test_a_budget_that_could_be_misread_is_refused(typed, column, message):
    with pytest.raises(InputError, match=message):
        with_limit(problem_of(["33500", "2"], "Amount (£) (info)"), "Good", typed, column)


def test_a_budget_in_pounds_limits_a_column_in_thousands():
    problem = with_limit(problem_of(["13", "2"], "Amount (£k) (info)"), "Good", "£400,000", "Amount")
    assert problem.words(problem.limits[0]) == "at most £400k of Amount (£k) in Good"


@pytest.mark.parametrize("heading", ["Safety", "Safety (info)"])
def test_a_dash_among_signs_is_a_level_in_either_role(heading):
    hit, unknown = with_knock_out(problem_of(["++", "-", "n/a", "+"], heading), "Safety != ++", "Poor").knocked_out[0]
    assert (hit.tolist(), unknown.tolist()) == ([False, True, False, True], [False, False, True, False])


def test_every_mark_for_a_gap_is_one_for_a_rule_too():
    problem = with_knock_out(problem_of(["yes", "-", "not available", "#DIV/0!"], "OK (info)"), "OK != yes", "Poor")
    assert problem.knocked_out[0][1].tolist() == [False, True, True, True]


def test_a_rule_must_name_a_level_and_keeps_it_when_the_last_row_goes():
    problem = problem_of(["yes", "yes", "No", "yes"], "Certified (info)")
    with pytest.raises(InputError, match=r'"nno" is no level of "Certified". Choose among "yes" and "No"'):
        with_knock_out(problem, "Certified = nno", "Poor")
    assert edits.without_rows(with_knock_out(problem, "certified = NO", "Poor"), [2]).others[0].has_label("No")


def test_dates_are_read_by_their_column_and_can_be_tested():
    problem = problem_of(["14/03/2026", "03/04/2026 17:30", "", "02/04/2026"], "Received")
    assert written(problem)[1].value == datetime.datetime(2026, 4, 3, 17, 30)
    late = with_knock_out(problem, "Received > 2026-04-02", "Poor")
    assert [part.tolist() for part in late.knocked_out[0]] == [[False, True, False, False], [False, False, True, False]]
    assert late.words(late.knock_outs[0]) == "Received after 2026-04-02: at best Poor"
    assert not with_knock_out(problem, "Received > 2026-04-03", "Poor").knocked_out[0][0].any()


def test_a_typed_cell_must_fit_its_column():
    problem = problem_of(["€10", "€20"])
    assert edits.with_other_cells(problem, {(0, 0): "€1,372.50", (1, 0): "tbc"}).others[0].values() == [1372.5, "tbc"]
    for typed in ("$13", "a lot"):
        with pytest.raises(InputError, match="Amount"):
            edits.with_other_cells(problem, {(0, 0): typed})


@pytest.mark.parametrize(
    ("heading", "cells"), [("Fee (£) (min)", ["5", "7", "", "1"]), ("Risk (min)", ["low", "high", "?", "low"])]
)
def test_a_criterion_that_lays_down_its_role_takes_the_same_one_up_again(heading, cells):
    problem = problem_of(cells, heading)
    problem = replace(problem, criteria=problem.criteria[::-1], scores=problem.scores[:, ::-1])
    problem = with_knock_out(problem, f"{problem.criteria[0].name} = {cells[0]}", "Poor")
    plain = edits.without_criterion(problem, 0)
    assert plain.others[0].name == plain.knock_outs[0].column == problem.criteria[0].title
    back = with_criterion_from(plain, plain.others[0].name)
    assert (back.criteria, back.knock_outs, back.others) == (problem.criteria, problem.knock_outs, ())
    np.testing.assert_array_equal(back.scores, problem.scores)


def test_a_plain_column_becomes_the_criterion_that_the_reader_would_have_made():
    for heading, cells in (("Price (£)", ["5", "7", "", "1"]), ("Damage", ["low", "high", "low", "medium"])):
        made = with_criterion_from(problem_of(cells, f"{heading} (info)"), heading)
        direct = problem_of(cells, heading, use=(heading,))
        assert made.criteria == direct.criteria
        np.testing.assert_array_equal(made.scores, direct.scores)


def test_a_change_of_role_that_would_lose_a_cell_or_change_a_rule_is_refused():
    with pytest.raises(InputError, match=r'the "\$13" of "B" is no number'):
        with_criterion_from(problem_of(["€10", "$13", "€30"]), "Amount")
    ruled = with_knock_out(problem_of(["yes", "unknown", "no", "yes"], "OK (info)"), "OK = unknown", "Poor")
    with pytest.raises(InputError, match="would apply to other alternatives"):
        with_criterion_from(ruled, "OK")


def first_table(role):
    problem = problem_of(["13000", "950", "20000", "5000"], "Amount (£) (max)")
    problem = edits.without_criterion(problem, 1) if role == "plain" else problem
    return with_limit(problem, "Good", 30000, "Amount")


def joined(first, heading, cell, **options):
    data = as_csv([["Name", "Merit", heading], ["E", 3.5, cell]])
    return first.with_alternatives(read_new_alternatives(data, first, options=ReadOptions(**options)).problem)


@pytest.mark.parametrize("role", ["plain", "criterion"])
@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Amount (£)", 7000),
        ("AMOUNT", 7000),
        ("amount (GBP)", 7000),
        ("Amount (info)", "£7,000"),
        ("Amount (£k)", 7),
        ("Amount £", "7k"),
    ],
)
def test_a_second_files_column_is_matched_whatever_its_role_letter_case_or_unit(role, heading, cell):
    both = joined(first_table(role), heading, cell)
    assert len(both.column_names) == 2
    assert both.numbers(both.limits[0].column).tolist() == [13000, 950, 20000, 5000, 7000]


@pytest.mark.parametrize("role", ["plain", "criterion"])
@pytest.mark.parametrize(("heading", "message"), [("Sum asked", "has no column for"), ("Amount (€)", 'is in "€" here')])
def test_a_limits_column_that_is_absent_or_in_another_currency_is_a_question(role, heading, message):
    with pytest.raises(AmbiguityError, match=message) as question:
        joined(first_table(role), heading, 7000)
    both = joined(first_table(role), heading, 7000, matches=question.value.choices[0].value)
    assert both.numbers(both.limits[0].column)[-1] == 7000


def test_euros_never_join_pounds_as_numbers_even_before_there_is_a_limit():
    (column,) = joined(replace(first_table("plain"), limits=()), "Amount (€)", 7000).others
    assert (column.values()[-1], column.gaps[-1]) == ("€7,000", True)


def test_two_columns_of_one_name_are_matched_by_their_units_or_not_at_all():
    first = read([["Name", "Weight (kg) (max)", "Weight (lb) (info)"], ["A", 1, 2], ["B", 2, 4]]).problem
    new = read_new_alternatives(b"Name,weight (LB),WEIGHT (kg)\nC,22,10\n", first).problem
    assert (new.scores.tolist(), new.others[0].numbers.tolist()) == ([[10]], [22])


def test_a_new_spelling_of_a_level_that_a_rule_tests_is_warned_of():
    first = with_knock_out(problem_of(["yes", "no", "yes", "yes"], "OK (info)"), "OK = no", "Poor")
    assert any('"OK" has "N" here' in each for each in read_new_alternatives(b"Name,Merit,ok\nE,3,N\n", first).warnings)


def test_dates_follow_their_column_when_it_begins_with_the_month():
    (column,) = problem_of(["03/14/2026", "03/04/2026"], "Received").others
    assert column.show_number(column.numbers[1]) == "2026-03-04"


def test_a_heading_that_fits_two_columns_equally_is_given_to_neither():
    first = read([["Name", "Merit (max)", "Fee (£) (info)", "Fee (€) (info)"], ["A", 1, 2, 3], ["B", 2, 4, 5]]).problem
    assert [each.name for each in read_new_alternatives(b"Name,Merit,Fee\nC,2,9\n", first).problem.others] == ["Fee"]
