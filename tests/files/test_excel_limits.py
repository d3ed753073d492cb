"""Excel's limits, measured on the XML of the workbooks. The figures are Microsoft's, and not taken from the code."""

import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer

from mcda_core.errors import InputError
from mcda_core.files.ballots import blank_ballot
from mcda_core.files.sheets.book import BODY, Book, SheetWriter
from mcda_core.files.template import template_workbook
from mcda_core.files.workbook import results_workbook
from tests.files.crowded import at_every_limit
from tests.files.projects import fitted, small_problem

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")

EMOJI = "\U0001f600"
FULL_CELL = EMOJI * 16_383 + "x"


def formulas_in(workbook):
    """Those of cells, charts, conditional formats, validations and names, each with its tag."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = [ElementTree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith(".xml")]
    tagged = {(each.tag.rpartition("}")[2], each.text) for part in parts for each in part.iter()}
    return [(tag, text) for tag, text in tagged if tag in ("f", "formula", "formula1", "formula2", "definedName")]


def units(text):
    return len(text.encode("utf-16-le")) // 2


def measured(formula):
    """Its length, its longest text, its deepest nesting and its longest list of arguments."""
    longest_text, deepest, most_arguments, open_calls = 0, 0, 0, []
    for token in Tokenizer(f"={formula}").items:
        if token.type == Token.FUNC and token.subtype == Token.OPEN:
            open_calls.append(1)
            deepest = max(deepest, len(open_calls))
        elif token.type == Token.FUNC:
            most_arguments = max(most_arguments, open_calls.pop())
        elif token.type == Token.SEP and open_calls:
            open_calls[-1] += 1
        elif token.subtype == Token.TEXT:
            longest_text = max(longest_text, units(token.value) - 2)
    return units(formula) + 1, longest_text, deepest, most_arguments


def test_the_measure_itself():
    assert measured('IF(A1="a,b",MIN(1,2,3,MAX(4)),"")') == (34, 3, 3, 4)


@pytest.mark.parametrize(
    "write",
    [
        lambda: results_workbook(at_every_limit()),
        lambda: blank_ballot(at_every_limit().problem),
        template_workbook,
    ],
    ids=["results", "ballot", "template"],
)
def test_no_formula_passes_a_limit_in_the_largest_project(write):
    formulas = formulas_in(write())
    assert formulas
    assert (np.max([measured(text) for _, text in formulas], axis=0) <= [8192, 255, 64, 255]).all()
    assert all(units(text) <= 255 for tag, text in formulas if tag in ("formula1", "formula2"))


def test_a_formula_that_is_too_long_is_never_written():
    sheet = SheetWriter(Book(), "Sums")
    sheet.formula(0, 0, "1" + "+1" * 4095, BODY)
    with pytest.raises(ValueError, match='Sheet "Sums", cell A1'):
        sheet.formula(0, 0, "11" + "+1" * 4095, BODY)


def written(how, text):
    """A workbook with this text in B3."""
    sheet = SheetWriter(book := Book(), "Texts", [10, 10])
    if how == "cell":
        sheet.put(2, 1, text, BODY)
    elif how == "result":
        sheet.formula(2, 1, "A1", BODY, text)
    else:
        sheet.listing(["a", "b"], [["a", "a"], ["b", text]], [BODY] * 2)
    return book.finish()


@pytest.mark.parametrize("how", ["cell", "result", "listing"])
def test_a_cell_holds_32767_units_and_one_more_is_refused(how):
    assert openpyxl.load_workbook(io.BytesIO(written(how, FULL_CELL)), data_only=True)["Texts"]["B3"].value == FULL_CELL
    for text in (FULL_CELL + "x", EMOJI * 16_384, "x" * 32_768):
        with pytest.raises(InputError, match=r'Sheet "Texts", cell B3: .* too long .* 32,768 characters'):
            written(how, text)


@pytest.mark.parametrize("how", ["cell", "result", "listing"])
def test_half_a_surrogate_pair_is_refused_in_a_message_that_can_be_shown(how):
    with pytest.raises(InputError, match=r"cell B3: .* broken character") as refusal:
        written(how, "Smile \ud83d")
    str(refusal.value).encode()


def test_every_workbook_refuses_a_name_that_only_excel_finds_too_long():
    problem = replace(small_problem(), names=(EMOJI * 20_000,) * 48)
    for write in (lambda: results_workbook(replace(fitted(), problem=problem)), lambda: blank_ballot(problem)):
        with pytest.raises(InputError, match="too long for a worksheet cell"):
            write()


def test_nothing_is_written_beyond_the_last_row_or_column():
    sheet = SheetWriter(Book(), "Wide")
    sheet.put(1_048_575, 16_383, "last", BODY)
    with pytest.raises(InputError, match="1,048,577 rows"):
        sheet.put(1_048_576, 0, "lost", BODY)
    with pytest.raises(InputError, match="16,385 columns"):
        sheet.listing(["a"] * 16_385, [["b"]] * 16_385, [BODY] * 16_385)
    with pytest.raises(InputError, match="1,048,577 rows"):
        sheet.listing(["a"], [np.zeros(1_048_576)], [BODY])


def test_a_unit_too_long_for_a_number_format_is_refused():
    with pytest.raises(InputError, match="Shorten the unit"):
        Book().format({"num_format": f'0" {"m" * 252}"'})
