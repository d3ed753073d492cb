"""Sheets that hold more than their table: a method's settings, workings, a template's spare rows."""

import pytest

from mcda_core.files.reading import AmbiguityError, read_table
from tests.files.reading.tables import BODY, CASES, HEAD, STATED, as_csv, as_xlsx, directions, read, said

EXAMPLES = [[*row[:4], row[4] or "Fair"] for row in BODY]
NAMES = tuple(row[0] for row in BODY)


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def test_the_cases():
    problem = read_table(CASES / "direction_list.csv").problem
    assert [(each.direction, each.suggested) for each in problem.criteria] == [
        (each, False) for each in ("max", "min", "min", "max")
    ]
    assert len(read_table(CASES / "sign_rows.csv").problem) == 12
    assert read_table(CASES / "profile_columns.csv").problem.names == tuple(f"S{at}" for at in range(1, 11))


@pytest.mark.parametrize("heading", [[], [["Ölçüt", "Yön"]], [["Criterio", "Sentido"]]])
@pytest.mark.parametrize("signs", [(1, -1, -1), ("+1", "-1", "−1"), ("Beneficio", "Costo", "Costo")])
def test_a_list_of_signs_above_or_below(heading, signs):
    block = [*heading, *map(list, zip(HEAD[1:4], signs, strict=True))]
    for rows in ([*block, [], HEAD, *BODY], [HEAD, *BODY, [], *block], [HEAD, *BODY, *block]):
        reading = read(as_xlsx(rows))
        assert directions(reading.problem) == STATED
        assert sum(row.role == "directions" for row in reading.layout.rows) == len(block)


@pytest.mark.parametrize("marks", [(-1, 1, -1), ("min", "max", "min")])
def test_a_list_that_lies_across_in_an_order_of_its_own(marks):
    block = [["Weeks", "Finish", "Outlay"], list(marks)]
    for rows in ([*block, [], HEAD, *BODY], [HEAD, *BODY, [], *block]):
        assert directions(read(as_xlsx(rows)).problem) == STATED


def test_signs_on_the_sheet_of_criteria():
    listed = [["criterion", "direction"], *zip(HEAD[1:4], (1, -1, -1), strict=True)]
    assert directions(read(as_xlsx(Data=[HEAD, *BODY], Criteria=listed)).problem) == STATED


@pytest.mark.parametrize(
    "settings",
    [
        [["ağırlık", 3, 250, 4], ["yön", 1, -1, -1]],
        [["lim1", 4, 300, 5], ["lim2", 6, 450, 8], ["Weights", 0.2, 0.5, 0.3]],
        [["Ağırlık", 30, 5000, 40], ["Sınır", 4, 300, 5], ["Eşik", 0.5, 0.5, 0.5]],
    ],
)
def test_rows_that_may_be_settings_are_a_question(settings):
    rows = [HEAD, *EXAMPLES, *([*row, ""] for row in settings)]
    with pytest.raises(AmbiguityError, match="to sort") as raised:
        read(rows)
    assert read(rows, ignore_rows=raised.value.choices[0].value).problem.names == NAMES


@pytest.mark.parametrize("last", [["Best", 9, 700, 12], ["Plain", 5, 5, 5], ["New", 4, 300, 5]])
def test_an_alternative_next_to_the_weights_stays(last):
    scores = [["Ash", 4, 300, 6], ["Birch", 3, 420, 7], ["Cedar", 6, 380, 5], ["Elm", 5, 250, 8]]
    if last[0] == "Plain":
        scores = [[name, a, b // 100, c] for name, a, b, c in scores]
    assert read([HEAD[:4], *scores, last, ["Weight", 3, 2, 1]]).problem.names[-1] == last[0]


def test_a_list_of_ones_states_no_direction():
    problem = read(as_xlsx([*([name, 1] for name in HEAD[1:4]), [], HEAD, *BODY])).problem
    assert all(suggested for *_, suggested in directions(problem))


@pytest.mark.parametrize("save", [as_csv, lambda rows: as_csv(turned(rows))])
@pytest.mark.parametrize(
    "settings",
    [
        [["yön", 1, -1, -1], ["ağırlık", 1, 1, 1]],
        [["ağırlık", 1, 1, 1], ["yön", 1, -1, -1]],
        [["Bobot", 3, 5, 2]],
        [["Pesos", 30, 50, 24], ["Perfil 1", 4, 300, 5], ["Perfil 2", 6, 450, 8], ["Veto", 1, 90, 2]],
        [["b1", 4, 300, 5], ["b2", 6, 450, 8], ["q", 0.5, 5, 1], ["p", 1, 20, 2]],
    ],
)
def test_a_methods_settings_are_no_alternatives(settings, save):
    assert read(save([HEAD, *EXAMPLES, *([*row, ""] for row in settings)])).problem.names == NAMES


def test_an_ordinary_row_beyond_the_weights_is_a_question():
    rows = [HEAD, *EXAMPLES, ["Weight", 3, 5, 2, ""], ["Sınır", 4, 300, 5, ""], ["Eşik", 6, 450, 8, ""]]
    with pytest.raises(AmbiguityError, match=r"row 15 .*row 16") as raised:
        read(rows)
    assert [len(read(rows, **{each.option: each.value}).problem) for each in raised.value.choices] == [12, 14]
    assert read([*rows[:14], ["Firm 12", 4, 300, 5, ""]]).problem.names[-1] == "Firm 12"


def test_alternatives_may_be_called_like_settings():
    rows = [[letter, *row[1:4], ""] for letter, row in zip("FGHIJKLMNOPQ", BODY, strict=True)]
    assert len(read([HEAD, *rows[:-1], ["Q", 1, 10, 1, ""]]).problem) == 12


def test_a_lone_row_of_another_size_is_in_doubt():
    assert 'in doubt: row 14 ("ağırlık")' in said(read([HEAD, *EXAMPLES, ["ağırlık", 1, 1, 1, ""]]))


SCORES = {"Aufwand": (0.2, 5, 1, 4), "Eignung": (0.3, 9, 7, 6), "Kosten": (0.1, 6, 9, 1), "Service": (0.4, 7, 7, 8)}


@pytest.mark.parametrize("percent", [False, True])
@pytest.mark.parametrize("lead", [[], ["Nr"]])
def test_criteria_down_the_rows_with_a_pair_of_columns_for_each_alternative(lead, percent):
    rows = [
        [*([at] if lead else []), name, f"{weight:.0%}" if percent else weight]
        + [cell for score in scores for cell in (score, round(weight * score, 2))]
        for at, (name, (weight, *scores)) in enumerate(SCORES.items(), 1)
    ]
    pad = [""] * len(lead)
    top = [[*pad, "", "", "Alpha", "", "Beta", "", "Gamma", ""], [*lead, "Ölçüt", "Önem", *["Puan", "Çarpım"] * 3]]
    problem = read([*top, *rows, [*pad, "Hepsi", 1, 27, 7.1, 24, 6, 19, 5.9]]).problem
    assert (problem.names, problem.criterion_names) == (("Alpha", "Beta", "Gamma"), tuple(SCORES))
    assert problem.scores.T.tolist() == [list(each[1:]) for each in SCORES.values()]
    assert problem.stated_weights == pytest.approx([0.2, 0.3, 0.1, 0.4])
    assert {each.direction for each in problem.criteria} == {"max"}
    assert {(each.scale.low, each.scale.high) for each in problem.criteria} == {(1, 9)}


def test_weights_that_are_listed_above_under_no_heading():
    listed = [["Finish", "as inspected", 0.2], ["Outlay", "as quoted", 0.5], ["Weeks", "until delivery", 0.3]]
    assert read(as_xlsx([*listed, [], HEAD, *BODY])).problem.stated_weights == pytest.approx([0.2, 0.5, 0.3])
    listed[0][2] = 0.9
    assert read(as_xlsx([*listed, [], HEAD, *BODY])).problem.stated_weights is None


def test_an_alternative_that_is_merged_over_two_rows_is_one():
    rows = [[*HEAD[:4], "Parts"]]
    for row in BODY[:5]:
        rows += [[*row[:4], f"frame of {row[0]}"], ["", "", "", "", f"lid of {row[0]}"]]

    def merge(sheet):
        for top in range(2, 12, 2):
            for column in "ABCD":
                sheet.merge_cells(f"{column}{top}:{column}{top + 1}")

    assert read(as_xlsx(rows, merge)).problem.names == NAMES[:5]


def test_quantities_times_prices_are_no_such_pairs():
    rows = [[name, count, a, count * a, b, count * b] for name, count, a, b in (row[:4] for row in BODY)]
    assert read([["Item", "Count", "Price", "Sales", "Cost", "Outlay"], *rows]).problem.names == NAMES


@pytest.mark.parametrize("headings", [HEAD, ["", "F", "O", "W", ""]])
def test_workings_below_the_table_are_left_out(headings):
    scaled = [[row[0], row[1] / 8, row[2] / 700, row[3] / 12, ""] for row in BODY]
    rows = [
        HEAD,
        *BODY,
        [],
        ["Normalisasi"],
        headings,
        *scaled,
        [],
        ["Nama", "Hasil", "Rank"],
        *(row[:3] for row in scaled),
    ]
    reading = read(as_xlsx(rows))
    assert len(directions(reading.problem)) == 3 and "apart from the table" in reading.warnings[0]


def test_sections_under_the_same_headings_are_one_table():
    assert read([HEAD, *BODY[:6], [], ["South"], HEAD, *BODY[6:]]).problem.names == NAMES


def test_the_spare_rows_of_a_template_are_left_out():
    filled = [[at, *row[:4], row[1] * row[3]] for at, row in enumerate(BODY[:5], 1)]
    spare = [[at, "", "", "", "", 0] for at in range(6, 20)]
    reading = read([["No.", *HEAD[:4], "Exposure"], *filled, *spare])
    assert reading.problem.names == NAMES[:5] and "Left out as unfilled: row 7" in reading.warnings[0]


def test_a_title_in_the_middle_is_no_group():
    problem = read([["", "", "Vendor Risk Model", "", ""], HEAD, *BODY]).problem
    assert not any(each.group for each in problem.criteria)


def test_a_series_of_headings_that_is_one_short_begins_after_the_names():
    problem = read([["C1", "C2", "C3"], *(row[:4] for row in BODY)]).problem
    assert (problem.names, problem.criterion_names) == (NAMES, ("C1", "C2", "C3"))
