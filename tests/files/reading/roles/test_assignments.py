import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, ReadOptions, parse_assignment, read_table
from tests.files.reading.tables import TABLE, as_csv, read, said

CLASSES = ("Poor", "Fair", "Good")


def with_classes(cells, heading="class"):
    return [["Name", "Size", heading], *([f"row {index}", index * 2.5, cell] for index, cell in enumerate(cells))]


def with_credibilities(rows, classes=CLASSES):
    headings = [f"credibility: {name}" for name in classes]
    return [["Size", *headings], *([index * 2.5, *row] for index, row in enumerate(rows))]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" good ", [0, 0, 1]),
        ("", [0, 0, 0]),
        ("?", [0, 0, 0]),
        ("Fair-Good", [0, 0.5, 0.5]),
        ("good – fair", [0, 0.5, 0.5]),
        ("Poor to Good", [1 / 3, 1 / 3, 1 / 3]),
        ("Poor/Good", [0.5, 0, 0.5]),
        ("Good 70%, Fair 30%", [0, 0.3, 0.7]),
        ("70% Good; 30% Fair", [0, 0.3, 0.7]),
        ("70% Good 30% Fair", [0, 0.3, 0.7]),
        ("Good 70% Fair 30%", [0, 0.3, 0.7]),
        ("Good (70%) / Fair (30%)", [0, 0.3, 0.7]),
        ("Good: 0,7; Fair: 0,3", [0, 0.3, 0.7]),
        ("Good 3, Poor 1", [0.25, 0, 0.75]),
        ("Good 33%, Fair 33%, Poor 33%", [1 / 3, 1 / 3, 1 / 3]),
    ],
)
def test_typed_assignments(text, expected):
    np.testing.assert_allclose(parse_assignment(text, CLASSES), expected)


def test_classes_with_dashes_and_digits_in_their_names():
    assert parse_assignment("Non-compliant-Compliant", ("Non-compliant", "Compliant")).tolist() == [0.5, 0.5]
    assert parse_assignment("Tier 2 25%, Tier 1 75%", ("Tier 2", "Tier 1")).tolist() == [0.25, 0.75]
    assert parse_assignment("2 80%, 3 20%", ("1", "2", "3")).tolist() == [0, 0.8, 0.2]
    assert parse_assignment("A-", ("B", "A-", "A")).tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    ("text", "message"), [("Superb", "not an assignment"), ("Good 70%, Fair 20%", "add up to 90%")]
)
def test_unsound_assignments_are_refused_at_their_cell(text, message):
    with pytest.raises(InputError, match=f"Cell C3 .*{message}"):
        read(with_classes(["Poor", text, "Good"]), classes=CLASSES)


def test_a_column_of_mixed_forms_gives_its_classes():
    problem = read(with_classes(["poor", "Poor", "Poor-Fair", "Good 70%, Fair 30%", "Good: 3, Fair: 1", "n/a"])).problem
    assert tuple(name.title() for name in problem.classes) == CLASSES
    expected = [[1, 0, 0], [1, 0, 0], [0.5, 0.5, 0], [0, 0.3, 0.7], [0, 0.25, 0.75], [0, 0, 0]]
    np.testing.assert_allclose(problem.credibilities, expected)
    assert problem.weights.tolist() == [1, 1, 1, 1, 4, 1]


@pytest.mark.parametrize(
    ("cells", "classes"),
    [
        (["Non-compliant", "Compliant"], ("Non-compliant", "Compliant")),
        (["0", "1-5", "6-10"], ("0", "1-5", "6-10")),
        (["1", "2.0", "2", "10", "1-2"], ("1", "2", "10")),
        (["Poor", "Poor-Fair", "Fair-Good"], CLASSES),
        (["Poor", "Poor-Fair", "Fair-Good", "Good"], CLASSES),
        (["-1", "0", "1"], ("-1", "0", "1")),
        (["C", "B", "A"], ("C", "B", "A")),
        (["Tier 3", "Tier 2", "Tier 1"], ("Tier 3", "Tier 2", "Tier 1")),
        (["High risk", "Medium risk", "Low risk"], ("High risk", "Medium risk", "Low risk")),
        (["Reject", "Review", "Accept"], ("Reject", "Review", "Accept")),
    ],
)
def test_the_classes_of_a_column(cells, classes):
    assert read(with_classes(cells)).problem.classes == classes


def test_a_misspelt_class_is_asked_about():
    data = as_csv(with_classes(["Poor"] * 3 + ["Good"] * 3 + ["Godo"]))
    with pytest.raises(AmbiguityError, match=r'Cell C8 .*"Godo" is nearly "Good"') as raised:
        read(data)
    mend, keep = (read_table(data, options=ReadOptions().choose(each)).problem for each in raised.value.choices)
    assert (mend.classes, len(keep.classes)) == (("Poor", "Good"), 3)


@pytest.mark.parametrize(
    ("rows", "weights"),
    [
        ([[0.25, 0.75, ""], [0, 0, 1], ["", "", ""]], [1, 1, 1]),
        ([[25, 75, 0], [0, 0, 100], [0, 0, 0]], [1, 1, 1]),
        ([["25%", "75%", "-"], ["", "", "100%"], ["", "", ""]], [1, 1, 1]),
        ([[25, 75, 0], [0, 0, 1], ["", "", ""]], [1, 1, 1]),
        ([[1, 3, 0], [0, 0, 2], [0, 0, 0]], [4, 2, 1]),
    ],
)
def test_shares_percentages_and_votes(rows, weights):
    problem = read(with_credibilities(rows)).problem
    assert problem.credibilities.tolist() == [[0.25, 0.75, 0], [0, 0, 1], [0, 0, 0]]
    assert problem.weights.tolist() == weights


@pytest.mark.parametrize("rows", [[[0.5, 0.5, 0], [0.2, 0.6, 0]], [[50, 50, 0], [20, 60, 0], [0, 0, 100]]])
def test_shares_that_do_not_add_up_are_asked_about(rows):
    with pytest.raises(AmbiguityError, match="Cell B3"):
        read(with_credibilities(rows))
    problem = read(with_credibilities(rows), credibilities="shares").problem
    np.testing.assert_allclose(problem.credibilities[1], [0.25, 0.75, 0])
    assert set(problem.weights) == {1}


def test_a_negative_credibility_is_refused():
    with pytest.raises(InputError, match=r"Cell C2 .*negative"):
        read(with_credibilities([[1.2, -0.2, 0]]))


def test_credibility_columns_keep_their_order_unless_their_words_forbid_it():
    assert read(with_credibilities([[1, 0]], ("Zebra", "Ant"))).problem.classes == ("Zebra", "Ant")
    reading = read(with_credibilities([[1, 0, 0]], CLASSES[::-1]))
    assert (reading.problem.classes, reading.problem.credibilities.tolist()) == (CLASSES, [[0, 0, 1]])
    assert "best to worst" in reading.warnings[0]


def test_columns_headed_by_bare_classes_hold_votes():
    problem = read("Name,Size,Poor,Good\na,1,3,1\nb,2,0,4\n").problem
    assert (problem.criterion_names, problem.weights.tolist()) == (("Size",), [4, 4])


def test_a_table_with_no_classes_is_valid():
    reading = read([row[:4] for row in TABLE])
    assert (reading.problem.classes, reading.problem.criterion_names) == ((), ("Price", "Quality", "Risk"))
    assert read("Name,Size,Support\na,1,low\nb,2,high\nc,3,low\nd,4,medium\n").problem.classes == ()
    assert read(with_classes(["", ""]), classes=CLASSES).problem.classes == CLASSES


def test_a_numeric_column_by_another_name_is_the_class_only_when_one_is_needed():
    rows = with_classes([1, 1, 1, 2, 2, 2, 3, 3, 3], "out")
    assert read(rows).problem.classes == ()
    reading = read(rows, needs_classes=True)
    assert reading.problem.classes == ("1", "2", "3")
    assert 'taken from "out"' in said(reading)


def test_two_likely_class_columns_are_a_choice():
    rows = [
        ["Name", "Decision", "Verdict", "Size"],
        *([f"row {n}", *[CLASSES[n // 4]] * 2, n * 1.5] for n in range(12)),
    ]
    with pytest.raises(AmbiguityError) as raised:
        read(rows)
    assert [choice.value for choice in raised.value.choices] == ["Decision", "Verdict", ""]


def test_weights_and_exclusions():
    problem = read("Size,class,example weight,excluded\n1,Poor,2.5,\n2,Good,,Yes\n").problem
    assert (problem.weights.tolist(), problem.excluded.tolist()) == ([2.5, 1], [False, True])
    with pytest.raises(InputError, match=r"Cell C2 .*above 0"):
        read("Size,class,example weight\n1,Poor,0\n2,Good,1\n")
