import numpy as np
import pytest

from mcda_core.files.reading import AmbiguityError, ReadOptions, read_table
from tests.files.reading.tables import TABLE, as_csv, as_xlsx, assert_is_the_table, changed, read


def column(cells, delimiter=";", heading="Amount"):
    return as_csv([["Name", heading], *([f"row {index}", cell] for index, cell in enumerate(cells))], delimiter)


@pytest.mark.parametrize(
    ("cells", "values", "unit"),
    [
        (["1,234.5", "12", "1,000"], [1234.5, 12, 1000], ""),
        (["1.234,5", "12", "1.000"], [1234.5, 12, 1000], ""),
        (["1\u202f234,5", "1'000", "12,34,567"], [1234.5, 1000, 1234567], ""),
        (["0,125", "1,250"], [0.125, 1.25], ""),
        (["1.2e3", "1,5E-1", ".5"], [1200, 0.15, 0.5], ""),
        (["−3", "(4.5)", "+2", "１２"], [-3, -4.5, 2, 12], ""),
        (["12%", "7,5 %"], [12, 7.5], "%"),
        (["$1,200.00", "-$3", "$-4"], [1200, -3, -4], "$"),
        (["12,50 €", "3 €", "EUR 4"], [12.5, 3, 4], "€"),
        (["$900", "$1.2k", "$3M"], [900, 1200, 3e6], "$"),
        (["3 days", "1 day", "10 days"], [3, 1, 10], "days"),
        (["45 m2", "60m2"], [45, 60], "m2"),
        (["4/5", "3/5", "2.5/5"], [4, 3, 2.5], "/5"),
        (["1:30:00", "0:45:00"], [1.5, 0.75], "h"),
        (["50%", "0.25", "80%"], [50, 25, 80], "%"),
    ],
)
def test_numbers_as_people_write_them(cells, values, unit):
    problem = read(column(cells)).problem
    assert (problem.scores[:, 0].tolist(), problem.criteria[0].unit) == (values, unit)


@pytest.mark.parametrize(("cell", "delimiter"), [("1,234", ";"), ("1.234", ";"), ("1,234", "\t"), ("1.234", "\t")])
def test_a_number_that_reads_two_ways_is_a_choice(cell, delimiter):
    data = column(["950", cell], delimiter)
    with pytest.raises(AmbiguityError, match="Cell B3") as raised:
        read(data)
    readings = (read_table(data, options=ReadOptions().choose(choice)) for choice in raised.value.choices)
    assert {reading.problem.scores[1, 0] for reading in readings} == {1234, 1.234}


def test_another_column_settles_the_decimal_mark():
    assert read("Name;A;B\nx;1.234;2,5\ny;950;3\n").problem.scores[0, 0] == 1234
    assert read("Name;A;B\nx;1.234;2.5\ny;950;3\n").problem.scores[0, 0] == 1.234


@pytest.mark.parametrize("cell", ["about 12", "inf", "1e300", "12 lb", "1_000", "10-20", "1.2.3"])
def test_a_stray_cell_is_asked_about_and_every_answer_works(cell):
    data = as_csv([["Name", "Mass", "Size"], ["a", "5 kg", 1], ["b", cell, 2], ["c", "7.5 kg", 4], ["d", "9 kg", 3]])
    with pytest.raises(AmbiguityError, match=r'Cell B3 \("Mass"\)') as raised:
        read(data)
    for choice in raised.value.choices:
        assert len(read_table(data, options=ReadOptions().choose(choice)).problem) == 4 - (
            choice.option == "ignore_rows"
        )


@pytest.mark.parametrize("mark", ["", "?", "-", "N/A", "n.a.", "NaN", "#DIV/0!", "#N/A", "#WERT!"])
@pytest.mark.parametrize("save", [as_csv, as_xlsx])
def test_gaps_are_counted_and_the_policy_is_stated(mark, save):
    reading = read(save(changed(2, 2, mark)), missing="worst")
    assert np.argwhere(np.isnan(reading.problem.scores)).tolist() == [[1, 1]]
    assert reading.problem.missing == "worst"
    assert "C3" in reading.warnings[0] and "worst score" in reading.warnings[0]


def test_a_code_for_missing_can_be_declared_and_spares_names():
    problem = read("Name,Size,Age\n999,999,1\nb,3,7\nc,999,2\n", replacements={"999": ""}).problem
    assert (problem.names[0], np.isnan(problem.scores[:, 0]).tolist()) == ("999", [True, False, True])


@pytest.mark.parametrize(
    "levels",
    [
        ("low", "med", "high", "vhigh"),
        ("no", "yes"),
        ("2", "3", "4", "5more"),
        ("2", "4", "more"),
        ("<10", "10-20", "20-100", ">100"),
        ("1 - poor", "2 - fair", "10 - superb"),
        ("Level 2", "Level 9", "Level 10"),
        ("BB", "BBB-", "A", "AA+", "AAA"),
        ("Low impact", "Medium impact", "High impact"),
        ("niedrig", "mittel", "hoch"),
        ("S", "M", "L", "XL"),
        ("*", "**", "***"),
    ],
)
def test_levels_take_their_order_from_their_words(levels):
    cells = sorted(levels) * 3
    problem = read([["Kind (max)", "Size"], *([cell, index] for index, cell in enumerate(cells))]).problem
    assert problem.criteria[0].levels == levels
    assert [problem.criteria[0].show(score) for score in problem.scores[:, 0]] == cells


@pytest.mark.parametrize("spelling", ["LOW", " low ", "low.", "ｌｏｗ"])
def test_spellings_of_a_level_are_one(spelling):
    assert_is_the_table(read(changed(1, 3, spelling)))


def test_a_misspelt_level_is_asked_about():
    with pytest.raises(AmbiguityError, match='"mediun" is nearly "medium"'):
        read(column(["low", "medium", "high"] * 3 + ["mediun"]))


def test_given_levels_are_kept_even_if_unused_or_like_a_gap():
    problem = read(column(["NA", "EU", "NA"]), levels={"amount": ("EU", "Asia", "NA")}).problem
    np.testing.assert_array_equal(problem.scores[:, 0], [2, 0, 2])
    with pytest.raises(AmbiguityError, match=r'Cell D3 .*"high" is none of the levels'):
        read(TABLE, levels={"Risk": ("medium", "low")})
