"""Weights, scales and groups, wherever a file states them."""

from dataclasses import replace

import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.files.reading import ReadOptions, read_correction, read_new_alternatives, read_table
from mcda_core.problem.criterion import Scale
from mcda_core.problem.scorecard_edits import with_weights, without_scorecard
from mcda_core.workspace.rereading import read_again
from tests.files.reading.tables import BODY, HEAD, TABLE, as_csv, as_xlsx, read, said

SHARES = [0.5, 0.3, 0.2]
WEIGHTS = ["Weight", 5, 3, 2, ""]
LIST = [["Criterion", "Weight"], ["finish", 5], ["Outlay", 3], ["Weeks", 2]]
WIDE = [
    ["Offer", "Finish", "Fit", "Outlay", "Upkeep", "Weeks", "class"],
    *([name, a, 1 + b * 7 % 5, b, 20 + a * c % 11, c, given] for name, a, b, c, given in BODY),
]
GROUPS = {"Quality": (0, 1), "Money": (2, 3)}


def shares(table, **options):
    weights = read(table, **options).problem.stated_weights
    return None if weights is None else pytest.approx(weights.tolist())


def placed(row, where):
    return {"above": [row, HEAD, *BODY], "first": [HEAD, row, *BODY], "last": [HEAD, *BODY, row]}[where]


@pytest.mark.parametrize("where", ["above", "first", "last"])
@pytest.mark.parametrize(
    "row",
    [
        WEIGHTS,
        ["Weighting (1-5)", 5, 3, 2, ""],
        ["Weights", "50%", "30%", 0.2, "100%"],
        ["Weight", 5, 3, 2, 10],
        ["Gewicht", "0,5", "0,3", "0,2", ""],
        ["", 50, 30, 20, ""],
        ["", 0.5, 0.3, 0.2, 1],
        ["lambda", 0.5, -0.3, -0.2, ""],
    ],
)
def test_a_row_of_weights(row, where):
    reading = read(placed(row, where))
    assert (reading.problem.stated_weights.tolist(), len(reading.problem)) == (pytest.approx(SHARES), 12)
    assert "Finish 50%, Outlay 30% and Weeks 20%" in said(reading) and "Finish from 2 to 8" in said(reading)
    assert not reading.warnings and "Left out" not in said(reading)


@pytest.mark.parametrize("where", ["above", "first", "last"])
@pytest.mark.parametrize(
    "row",
    [["", 1, -1, -1, ""], ["Sign", 1, 1, 1, ""], ["Threshold", 0.5, 0.3, 0.2, ""], ["Unit", "pts", "EUR", "days", ""]],
)
def test_signs_thresholds_and_units_are_no_weights(row, where):
    assert shares(placed(row, where)) is None


def test_a_nameless_row_gives_weights_to_levels_too():
    assert shares([*TABLE, ["", 0.5, 0.3, 0.2, ""]]) == SHARES


@pytest.mark.parametrize("label", ["", "Weight"])
def test_weights_above_a_table_of_words(label):
    levels = np.random.default_rng(0).choice(["low", "medium", "high"], (12, 3))
    rows = ([row[0], *its] for row, its in zip(BODY, levels, strict=True))
    assert shares([[label, *SHARES], HEAD[:4], *rows]) == SHARES


def test_a_weight_that_happens_to_be_the_sum_of_the_others():
    body = [row[:4] for row in BODY]
    assert shares([["Name", "Score", "Fit", "Look"], ["Weight", 50, 30, 20], *body]) == SHARES
    assert shares([["Name", "Homework", "Midterm", "Final"], ["Weight", 2, 3, 5], *body]) == SHARES[::-1]
    assert shares([HEAD[:4], ["Weight", 40, 60, 100], *body]) == [0.2, 0.3, 0.5]


def test_weights_where_criteria_are_in_rows():
    rows = [["Evaluation criteria", "Weight", "A", "B", "C"], ["Finish", "50%", 3, 4, 5], ["Fit", "30%", 5, 2, 1]]
    rows += [["Look", "20%", 1, 2, 4], ["Total", "100%", 3.2, 3.0, 3.6]]
    problem = read(rows).problem
    assert (problem.names, problem.stated_weights.tolist()) == (("A", "B", "C"), pytest.approx(SHARES))
    grouped = [[group, *row] for group, row in zip(["Group", "Make", "", "Style"], rows, strict=False)]
    assert read(grouped).problem.groups == {"Make": (0, 1), "Style": (2,)}


def test_of_several_rows_the_first_is_used_and_one_that_differs_is_named():
    assert not read([HEAD, WEIGHTS, ["Normalised weight", *SHARES, ""], *BODY]).warnings
    reading = read([HEAD, WEIGHTS, ["Importance", 1, 1, 1, ""], *BODY])
    assert reading.warnings == ("The weights in row 3 differ from those in row 2, and were not used.",)


def test_a_negative_weight_means_that_less_is_better():
    reading = read([HEAD, ["Weight", 5, -3, 2, ""], *BODY])
    outlay = reading.problem.criteria[1]
    assert (outlay.direction, outlay.suggested, outlay.weight) == ("min", False, 3)
    assert '"Outlay" has a negative weight' in said(reading)


@pytest.mark.parametrize(
    ("row", "options", "warning"),
    [
        (WEIGHTS, {"ignore": ("Weeks",)}, 'weight on "Weeks" was not used'),
        (["Weight", 5, "high", 2, ""], {}, 'weight of "Outlay" in row 2 is no number'),
        (["Weight", 0, 0, 0, ""], {}, "No criterion has a weight above 0"),
    ],
)
def test_a_weight_that_cannot_be_used_stops_nothing(row, options, warning):
    assert warning in " ".join(read([HEAD, row, *BODY], **options).warnings)


@pytest.mark.parametrize(
    "data",
    [
        as_xlsx(Data=[HEAD, *BODY], Criteria=[*LIST, ["Total", 10]]),
        as_xlsx(
            Data=[HEAD, *BODY],
            Criteria=[[*row, each] for row, each in zip(LIST, ["direction", "max", "min", ""], strict=True)],
        ),
        as_xlsx(Data=[HEAD, *BODY], Setup=[["Our weights"], [], *([at, *row] for at, row in enumerate(LIST))]),
        as_xlsx(Data=[HEAD, *BODY], Other=list(zip(*LIST, strict=True))),
        as_xlsx(Data=[HEAD, *BODY], Weights=LIST[1:]),
        as_csv([*LIST, [], HEAD, *BODY]),
        as_csv([HEAD, *BODY, [], *LIST]),
        as_csv([[*row, "", *(LIST[at] if at < 4 else ["", ""])] for at, row in enumerate([HEAD, *BODY])]),
    ],
    ids=["criteria", "with directions", "another sheet", "across", "bare", "above", "below", "beside"],
)
def test_a_list_of_weights(data):
    assert shares(data) == SHARES
    assert "no such column" not in said(read(data))
    assert shares(data, file_weights=False) is None


def test_a_list_as_long_as_the_table_beside_it_gives_no_criterion():
    assert shares([[*row[:4], *line] for row, line in zip([HEAD, *BODY], LIST, strict=False)]) == SHARES


def test_the_label_may_stand_in_any_column():
    rows = [HEAD, WEIGHTS, *BODY[:3], [*BODY[3][:4], "Fair or better"]]
    assert shares([row[::-1] for row in rows]) == SHARES[::-1]


def test_levels_and_directions_head_no_list():
    criteria = [["criterion", "direction", "levels"], ["Risk", "max", "high", "medium", "low"], ["Quality", "max"]]
    reading = read(as_xlsx(Data=TABLE, Criteria=[*criteria, ["Price", "min"]]))
    assert not reading.warnings and not any(each.scale for each in reading.problem.criteria)


def test_a_table_that_mentions_its_headings_beside_a_weight_is_no_list():
    rows = ([*row[:4], HEAD[1 + at % 2]] for at, row in enumerate(BODY))
    assert shares([[*HEAD[:3], "Weight", "Best at"], *rows]) is None


@pytest.mark.parametrize("form", ["{} ({}%)", "{} {}%", "{} [weight: {}]", "{} - {} %"])
def test_weights_in_headings_keep_the_names(form):
    names = [form.format(*pair) for pair in zip(HEAD[1:], (50, 30, 20), strict=False)]
    problem = read([["Offer", *names, "class"], *BODY]).problem
    assert (list(problem.criterion_names), problem.stated_weights.tolist()) == (names, pytest.approx(SHARES))


def test_percentages_that_make_no_whole_are_no_weights():
    reading = read([["Offer", "VaR (95%)", "VaR (99%)", "Weeks", "class"], *BODY])
    assert reading.problem.stated_weights is None and "add up to 194%" in said(reading)


@pytest.mark.parametrize(
    ("heading", "ends"),
    [
        ("Finish (1-9)", (1, 9)),
        ("Finish (0 to 100)", (0, 100)),
        ("Finish [1..10]", (1, 10)),
        ("Finish (out of 10)", (0, 10)),
        ("Finish /10", (0, 10)),
        ("Finish (scale -10 to 10)", (-10, 10)),
        ("Finish (1 = poor, 9 = superb)", (1, 9)),
        ("Sales (2020-2024)", None),
        ("Finish (1-3)", None),
        ("Finish (2023/24)", None),
    ],
)
def test_a_scale_in_a_heading(heading, ends):
    reading = read([["Offer", heading, *HEAD[2:]], *BODY])
    criterion = reading.problem.criteria[0]
    assert (criterion.name, criterion.scale, reading.warnings) == (heading, ends and Scale(*ends), ())


def test_a_stray_score_outside_the_scale_is_warned_of():
    reading = read([["Offer", "Finish (2-7)", *HEAD[2:]], *BODY])
    assert reading.problem.criteria[0].scale == Scale(2, 7) and "1 score outside" in reading.warnings[0]


def test_options_outrank_the_file():
    table = [["Offer", "Finish (1-9)", *HEAD[2:]], WEIGHTS, *BODY]
    problem = read(table, weights={"finish": 15}, scales={"Finish": (0, 10)}, groups={"Cost": ("C", "Weeks")}).problem
    assert problem.stated_weights.tolist() == pytest.approx([0.75, 0.15, 0.1])
    assert (problem.criteria[0].scale, problem.groups) == (Scale(0, 10), {"Cost": (1, 2)})
    assert shares(table, weights={"rest": 15}, groups={"Rest": ("Outlay", "Weeks")}) == [0.25, 0.45, 0.3]
    assert shares([["Name", "Size", "Staff no."], ["A", 1, 7], ["B", 2, 9]], weights={"Staff no.": 1}) == [0, 1]
    with pytest.raises(InputError, match='no column "Colour"'):
        read(table, weights={"Colour": 1})
    with pytest.raises(InputError, match="has levels"):
        read(TABLE, scales={"Risk": (0, 1)})


def test_groups_from_headings():
    first_cells = ["Firm", "Quality", "", "Money", "", "Time", "Panel"]
    assert read([first_cells, *WIDE]).problem.groups == {**GROUPS, "Time": (4,)}
    merged = as_xlsx([["", "Quality", "", "Money"], *WIDE], lambda sheet: [*map(sheet.merge_cells, ["B1:C1", "D1:E1"])])
    problem = read(merged).problem
    assert (problem.groups, problem.criterion_names) == (GROUPS, tuple(WIDE[0][1:-1]))
    assert list(read([["", "Finish", "", "Money", "", "", ""], *WIDE]).problem.groups) == ["Finish (group)", "Money"]


@pytest.mark.parametrize(
    "row",
    [
        ["Offers of the year", "", "", "", "", "", ""],
        ["", "Scores", "", "", "", "", "Panel"],
        ["", "", "Tender 2026", "", "", "", ""],
        ["Firm", "", "", "", "", "", "Panel"],
        ["", "C1", "C2", "C3", "C4", "C5", ""],
    ],
)
def test_a_title_is_no_group(row):
    assert read([row, *WIDE]).problem.groups == {}


@pytest.mark.parametrize(
    "top",
    [
        [["", "Quality (40%)", "", "Money (60%)", "", "", ""]],
        [["Group weight", 4, "", 6, "", "", ""], ["", "Quality", "", "Money", "", "", ""]],
        [["", "Quality", "", "Money", "", "", ""], ["", "40%", "", "60%", "", "", ""]],
    ],
)
def test_weights_of_groups_and_within_them(top):
    assert shares([*top, *WIDE]) == [0.2] * 5
    assert shares([*top, WIDE[0], ["Weight", 3, 1, 1, 1, 4, ""], *WIDE[1:]]) == [0.3, 0.1, 0.1, 0.1, 0.4]
    assert shares([*top, *WIDE, ["", 0.75, 0.25, 0.5, 0.25, 0.25, ""]]) == [0.3, 0.1, 0.3, 0.15, 0.15]


def test_a_sheet_of_criteria_with_groups_scales_and_cut_offs():
    criteria = [
        ["Group", "Group weight", "Criterion", "Weight", "Lowest", "Highest"],
        ["Quality", 60, "Finish", 2, 0, 10],
        ["", "", "Fit", 1, 1, 5],
        ["Money", 40, "Outlay", 1, "", ""],
        ["", "", "Upkeep", 1, 9, 1],
        ["", "", "Colour", 1, "", ""],
    ]
    classes = [["class (worst to best)", "begins at"], ["Poor", 0], ["Fair", 40], ["Good", "72.5%"]]
    reading = read(as_xlsx(Data=WIDE, Criteria=criteria, Classes=classes))
    problem = reading.problem
    assert (problem.groups, problem.stated_weights.tolist()) == (GROUPS, pytest.approx([0.4, 0.2, 0.2, 0.2, 0]))
    assert [each.scale for each in problem.criteria[:3]] == [Scale(0, 10), Scale(1, 5), Scale(200, 607, assumed=True)]
    assert [(each.on, each.value) for each in problem.cut_offs] == [(1, 0.4), (2, 0.725)]
    assert 'scale of "Upkeep"' in said(reading) and 'for "Colour", but' in said(reading)
    classes[2][1] = 90
    reading = read(as_xlsx(Data=WIDE, Criteria=criteria, Classes=classes))
    assert not reading.problem.cut_offs and "were not used" in reading.warnings[-1]


def test_a_few_examples_do_not_turn_a_weighted_criterion():
    rng = np.random.default_rng(0)
    scores = rng.integers(1, 10, (14, 2))
    merit = -scores[:, 0] + 3 * scores[:, 1] + rng.normal(0, 3, 14)
    rows = [
        ["Finish", "Fit", "class"],
        *([*row, ("Poor", "Good")[int(m > 10)]] for row, m in zip(scores, merit, strict=True)),
    ]
    assert read(rows, weights={"Finish": 1, "Fit": 1}).problem.criteria[0].direction == "max"


def test_a_later_file_moves_neither_weights_nor_scales():
    old = read([["Offer", "Finish (50%)", "Outlay (30%)", "Weeks (20%)", "class"], *BODY]).problem
    data = as_csv([["Offer", "Finish (10%)", "Outlay (30%)", "Weeks (60%)", "class"], *BODY, ["Late", 99, 300, 5, ""]])
    for reading in (read_correction(data, old), read_new_alternatives(data, old)):
        assert reading.problem.criteria == old.criteria and "The project's own stand" in said(reading)
    assert not read_correction(as_csv([HEAD, WEIGHTS, *BODY]), old).warnings


def test_reading_again_follows_the_file_only_where_the_project_did():
    data = as_csv([HEAD, WEIGHTS, *BODY])
    base, fresh = read_table(data, options=ReadOptions(ignore=("Weeks",))), read_table(data)
    assert read_again(base.problem, base, fresh)[0].stated_weights.tolist() == pytest.approx(SHARES)
    edited = with_weights(base.problem, {"Finish": 10, "Outlay": 90})
    assert read_again(edited, base, fresh)[0].stated_weights.tolist() == pytest.approx([0.1, 0.9, 0])
    assert read_again(without_scorecard(base.problem), base, fresh)[0].stated_weights is None
    plain = read_table(data, options=replace(ReadOptions(), file_weights=False))
    assert read_again(fresh.problem, fresh, plain)[0].stated_weights is None


def under_groups(first, second):
    head = [["", first, "", second, "", ""], ["Name", "Finish", "Fit", "Outlay", "Weeks", "class"]]
    return [*head, *([f"N{at}", at % 5, at % 3, at % 7, at % 4, ("Poor", "Good")[at % 2]] for at in range(10))]


def test_the_share_of_one_group_alone_is_not_dropped_in_silence():
    reading = read(under_groups("Quality (40%)", "Terms"))
    assert (list(reading.problem.groups), reading.problem.stated_weights) == (["Quality", "Terms"], None)
    assert 'The shares in the headings of groups ("Quality" 40%)' in " ".join(reading.warnings)


def test_a_corrected_file_says_if_it_has_other_groups():
    old = read(under_groups("Quality", "Terms")).problem
    same, other = (read_correction(as_csv(under_groups("Quality", name)), old) for name in ("Terms", "Money"))
    assert "another way" not in said(same) and 'another way, under "Money"' in said(other)


@pytest.mark.parametrize("gap_at", [2, 3])
def test_an_empty_row_may_stand_on_either_side_of_the_weights(gap_at):
    rows = under_groups("Quality", "Terms")
    rows.insert(2, ["Weight", "40%", "30%", "20%", "10%", ""])
    rows.insert(gap_at, [""] * 6)
    problem = read(rows).problem
    assert (problem.criterion_names, len(problem)) == (("Finish", "Fit", "Outlay", "Weeks"), 10)
    assert problem.stated_weights == pytest.approx([0.4, 0.3, 0.2, 0.1])
    assert problem.groups == {"Quality": (0, 1), "Terms": (2, 3)}
