import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.files.reading import read_new_alternatives, read_table
from tests.files.reading.tables import CASES, read, said

FLATS = """**ATTRIBUTES
- flat: (integer), description
+ band: [p, q, r]
+rent : (continuous)
+ view: [wall, yard, sea]
+ noise: [hum, buzz, roar]
+ floor: [1, 2, 3]
- age: (integer)
decision: band

**PREFERENCES
band: cost
rent: cost
view: gain
noise: cost
floor: none
age: gain

**EXAMPLES
11 p 1.200 sea hum 1 40
12 r 3.400 wall roar 2 10
13 q ? yard buzz 3 25
14 ? 2.100 ? hum 1 30

**END
"""


def assert_is_the_flats(problem):
    assert (problem.names, problem.classes) == (("11", "12", "13", "14"), ("r", "q", "p"))
    assert problem.given() == ["p", "r", "q", ""]
    assert [(each.name, each.direction, each.levels) for each in problem.criteria] == [
        ("rent", "min", ()),
        ("view", "max", ("wall", "yard", "sea")),
        ("noise", "max", ("roar", "buzz", "hum")),
        ("floor", "category", ("1", "2", "3")),
    ]
    assert not any(each.suggested for each in problem.criteria)
    np.testing.assert_array_equal(
        problem.scores, [[1.2, 2, 2, 0], [3.4, 0, 0, 1], [np.nan, 1, 1, 2], [2.1, np.nan, 2, 0]]
    )


def test_names_and_preferences_are_kept():
    reading = read_table(CASES / "shops.isf")
    assert [(each.name, each.direction, each.suggested) for each in reading.problem.criteria] == [
        ("footfall", "max", False),
        ("rent", "min", False),
        ("parking", "max", False),
    ]
    assert (reading.problem.classes, len(reading.problem), reading.warnings) == (("1", "2", "3"), 22, ())


@pytest.mark.parametrize(
    "text",
    [
        FLATS,
        "\ufeff" + FLATS.replace("\n", "\r\n"),
        FLATS.replace("\n", "\r"),
        "# Flats\n" + FLATS.replace("view: gain", "% by eye\nVIEW: Gain # the sea is best"),
        FLATS.replace("11 p 1.200 sea hum 1", '11,\tp, 1.200,"sea"\t\thum 1.0'),
        FLATS.replace("decision: band", "").replace("band: cost", "").replace("q, r]", "q, r], cost, decision"),
        FLATS.replace("decision: band", "").replace("- flat", "decision: band\n- flat"),
        FLATS.replace("**END", "*END"),
    ],
)
def test_all_that_the_file_states_is_taken_as_stated(text):
    reading = read(text)
    assert_is_the_flats(reading.problem)
    assert [each.name for each in reading.problem.others] == ["age"]
    assert 'marks it as inactive: "age"' in said(reading)
    assert not any("END" in warning for warning in reading.warnings)


def test_a_numeric_decision_is_ordered_by_its_numbers():
    text = FLATS.replace("[p, q, r]", "(integer)").replace(" p ", " 2 ").replace(" q ", " 9 ").replace(" r ", " 10 ")
    assert read(text).problem.classes == ("10", "9", "2")


def test_without_a_decision_there_are_no_classes():
    problem = read(FLATS.replace("decision: band", "").replace("band", "verdict")).problem
    assert (problem.classes, problem.criterion_names[0]) == ((), "verdict")


def test_options_outrank_the_file():
    problem = read(FLATS, directions={"VIEW": "min", "rent": "max"}, use=("age",), ignore=("E",)).problem
    assert problem.criterion_names == ("rent", "view", "floor", "age")
    assert (problem.criteria[0].direction, problem.criteria[1].levels) == ("max", ("sea", "yard", "wall"))
    assert read(FLATS, classes=("p", "q", "r")).problem.classes == ("p", "q", "r")
    assert read(FLATS, class_column="view").problem.classes == ("wall", "yard", "sea")
    assert read(FLATS, ignore=("band",)).problem.classes == ()


def test_a_second_file_continues_the_first():
    first = read(FLATS).problem
    second = read_new_alternatives(FLATS.replace("\n1", "\n2").encode(), first).problem
    assert second.names == ("21", "22", "23", "24")
    np.testing.assert_array_equal(second.scores, first.scores)


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ("**END", "", "may be cut short"),
        ("**END", "**END\n15 p 1.000 sea hum 1 5", r"after **END: line 26"),
        ("14 ?", "#14 ?", "comments among the examples: line 23"),
    ],
)
def test_no_line_is_lost_silently(old, new, note):
    assert note in said(read(FLATS.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hum 1 30", "hum", "Line 23 has 5 values, and the file declares 7"),
        ("3.400", "3,4", "Line 21 has 8 values.*with a point"),
        ("12 r 3.400 wall", "12 r 3.400 park", 'D21 .*"park"'),
        ("rent: cost", "rent: low", "Line 13 must name an attribute and then gain, cost or none"),
        ("rent: cost", "rant: cost", 'Line 13 names "rant"'),
        ("decision: band", "decision: tier", 'Line 9 names "tier"'),
        ("decision: band", "decision: band\ndecision: view", "more than one decision"),
        ("(continuous)", "(fuzzy)", "Line 4 must declare an attribute"),
        ("- age", "- rent", 'Line 8 declares "rent" a second time'),
        ("(integer),", "(numbercoded) (pair),", "Line 2 declares pairs"),
        ("**EXAMPLES", "", r"needs \*\*ATTRIBUTES"),
        ("**END", "**EXAMPLES", r"Line 25 begins \*\*EXAMPLES a second time"),
    ],
)
def test_a_bad_file_is_refused_with_the_place(old, new, message):
    with pytest.raises(InputError, match=message):
        read(FLATS.replace(old, new))
