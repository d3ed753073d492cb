"""A corrected file, another way of reading the same one, and the next round."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from mcda_core import InputError, Results, learn
from mcda_core.cli import main
from mcda_core.decision import Decisions, with_knock_out, with_limit, with_override
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import AmbiguityError, ReadOptions, read_correction, read_new_alternatives, read_table
from mcda_core.files.workbook import results_workbook
from mcda_core.insight.batches import batch_differences, round_sentences
from mcda_core.insight.changes import changes_between
from mcda_core.insight.moves import latest_outcome, moves_in
from mcda_core.problem import Ballot
from mcda_core.problem.pooling import with_votes
from mcda_core.project import Project
from mcda_core.statements import WeightBound
from mcda_core.workspace import edits
from mcda_core.workspace.another_file import suggest_use
from mcda_core.workspace.rereading import read_again
from mcda_core.workspace.rounds import with_next_round
from tests.decision.panels import DAY, SETTINGS, examples, fit
from tests.files.reading.tables import CASES, as_csv, read, said
from tests.panel_year import outputs

GRANTS, CORRECTED, NEXT = (CASES / f"grants{name}.xlsx" for name in ("2026", "2026_corrected", "2027"))
CLASSES = ("Decline", "Reserve", "Fund")


def with_the_panels_work(problem):
    """Sixteen examples, of which the first and the fifth were voted on; a budget, a rule and two overrides."""
    problem = replace(problem.with_classes(CLASSES), ballots=(Ballot("Chair", np.zeros((len(problem), 3))),))
    given = np.eye(3)[np.searchsorted([60, 70], problem.scores[:16, 0], "right")]
    problem = problem.with_assignment(np.arange(16), given)
    for row in (0, 4):
        problem = with_votes(problem, row, {"Chair": given[row]})
    problem = edits.without_criterion(problem, problem.criterion_names.index("Amount requested"))
    problem = with_knock_out(with_limit(problem, "Fund", "£400,000", "Amount requested"), "Feasibility < 3", "Decline")
    settings = replace(SETTINGS, statements=(WeightBound("Track record", 0.1),))
    learned = learn(problem, settings).prioritize(["Fund"])
    for row in (30, 44):
        problem = with_override(Decisions(Results(learned, problem)), row, "Decline", "Accounts missing", DAY)
    return Project("grants2026", problem, settings, learned)


@cache
def grants():
    return with_the_panels_work(read_table(GRANTS).problem)


def by_ref(project):
    return dict(
        zip(project.problem.column("Ref").texts, (CLASSES[at] for at in project.decisions.decided), strict=True)
    )


def test_the_corrected_grants_change_what_the_file_says_and_keep_the_rest():
    old = grants()
    new = old.with_problem(read_correction(CORRECTED, old.problem).problem)
    changes, names = changes_between(old, new), old.problem.names
    assert {(each.alternative, each.before, each.after) for each in changes.cells} == {
        (names[0], "58", "73"),
        (names[30], "63", "91"),
        (names[18], "", "7"),
        (names[25], "", "£88"),
        (names[22], "£13,250", "£12,000"),
    }
    assert (len(changes.added), changes.removed, changes.new_columns) == (
        5,
        (names[4], names[44]),
        ("Match funding (%)",),
    )
    assert changes.losses == (
        f"The override of {names[44]} will go with the row.",
        f"The votes on {names[4]} will go with the row.",
    )
    assert changes.rescored == (names[0], names[30])
    was, now = by_ref(old), by_ref(new)
    assert changes.n_decisions == sum(now.get(ref, its) != its for ref, its in was.items())
    assert (now["G26-031"], new.problem.is_example.sum(), new.problem.ballots[0].credibilities.sum()) == (
        "Decline",
        15,
        1,
    )
    assert (new.problem.knock_outs, new.problem.limits, new.settings, new.fit) == (
        old.problem.knock_outs,
        old.problem.limits,
        old.settings,
        old.fit,
    )
    assert "its scores have changed since the override" in new.decisions.reasons[29]
    saved = read_project(project_bytes(new))
    assert saved.decisions.rescored_warning == new.decisions.rescored_warning != ""
    assert not saved.with_problem(edits.with_opinions_confirmed(saved.problem)).decisions.rescored_warning


def test_the_same_file_again_changes_nothing():
    new = grants().with_problem(read_correction(GRANTS, grants().problem).problem)
    assert (results_csv(new.results), new.is_outdated) == (results_csv(grants().results), False)


def small(rows, headings=("Name", "A (max)", "B (max)", "C (max)", "class")):
    return as_csv([list(headings), *rows])


ROWS = [
    ["Harbour lights", 1, 2, 3, "Poor"],
    ["Old mill", 4, 5, 6, "Good"],
    ["Unit 1", 7, 8, 2, ""],
    ["Elm", 3, 3, 9, ""],
    ["Elm", 5, 1, 1, ""],
]


def ids_after(rows, **options):
    ids = read_correction(small(rows), read_table(small(ROWS)).problem, options=ReadOptions(**options)).problem
    return {
        (name, scores[0]): identity if identity < 5 else None
        for name, scores, identity in zip(ids.names, ids.scores.tolist(), ids.ids.tolist(), strict=True)
    }


def test_rows_are_matched_by_name_in_any_order_and_spelling_and_namesakes_by_their_scores():
    found = ids_after([ROWS[4], ROWS[3], ["OLD  MILL", 9, 9, 9, ""], ["Unit 2", 1, 1, 5, ""]])
    assert found == {("Elm", 5): 4, ("Elm", 3): 3, ("OLD  MILL", 9): 1, ("Unit 2", 1): None}


@pytest.mark.parametrize(
    ("row", "was"),
    [(["Harbor lights", 9, 9, 9, ""], 0), (["Quite another", 4, 5, 6, ""], 1), (["Elm", 3, 3, 8, ""], 3)],
)
def test_a_doubtful_row_is_a_question_and_both_answers_work(row, was):
    rows = [row if at == was else each for at, each in enumerate(ROWS)]
    with pytest.raises(AmbiguityError, match="in the corrected file the") as question:
        ids_after(rows)
    assert [ids_after(rows, same_rows=choice.value)[row[0], row[1]] for choice in question.value.choices] == [was, None]


def test_an_id_outranks_the_name_unless_the_rows_were_numbered_afresh():
    headings = ("No", "Name", "A (max)")
    old = read_table(small([[1, "Ash", 5], [2, "Elm", 6], [3, "Oak", 8]], headings)).problem
    renamed = read_correction(small([[3, "Oak", 8], [1, "Rowan", 1], [2, "Elm", 6]], headings), old)
    assert (renamed.problem.names, 'matched by "No"' in said(renamed)) == (("Rowan", "Elm", "Oak"), True)
    renumbered = read_correction(small([[1, "Elm", 6], [2, "Oak", 8]], headings), old).problem
    assert renumbered.ids.tolist() == [1, 2]
    with pytest.raises(InputError, match='two rows have the "No" "1"'):
        read_correction(small([[1, "Ash", 5], [1, "Elm", 6]], headings), old, options=ReadOptions(key="No"))


def test_rows_with_no_names_are_matched_by_their_scores_and_not_by_their_place():
    headings, rows = ("A (max)", "B (max)", "class"), [[1.5, 2, "Poor"], [4.5, 5, "Good"], [7.5, 8, ""]]
    new = read_correction(small([[9.5, 9, ""], *rows], headings), read_table(small(rows, headings)).problem).problem
    assert (new.ids[:3].tolist(), new.scores[:, 0].tolist()) == ([0, 1, 2], [1.5, 4.5, 7.5, 9.5])
    assert new.names == ("1", "2", "3", "4")


def test_a_class_in_the_file_counts_unless_the_panel_has_set_its_own():
    old = read_table(small(ROWS)).problem.with_assignment(1, [1, 0])
    reading = read_correction(
        small([["Harbour lights", 1, 2, 4, "Good"], ["Old mill", 4, 5, 7, "Good"], *ROWS[2:]]), old
    )
    assert reading.problem.credibilities[:2].tolist() == [[0, 1], [1, 0]]
    assert reading.problem.rescored.tolist() == [False, True, False, False, False]
    assert "another class or none for Old mill" in said(reading)


def test_a_criterion_that_the_corrected_file_lacks_keeps_its_scores_and_one_with_a_new_heading_is_a_question():
    old = read_table(small(ROWS)).problem
    reading = read_correction(
        small([[*row[:3], row[4]] for row in ROWS], ("Name", "A", "B", "class")),
        old,
        options=ReadOptions(doubtful_rows="same"),
    )
    assert (reading.problem.scores.tolist(), 'no column "C"' in said(reading)) == (old.scores.tolist(), True)
    with pytest.raises(AmbiguityError, match="Has it a new heading"):
        read_correction(small(ROWS, ("Name", "A", "B", "Sea", "class")), old)


def test_another_last_row_keeps_every_edit_and_can_be_taken_back_by_reading_again():
    base = read_table(GRANTS)
    old = with_the_panels_work(base.problem).problem
    old = edits.with_level_names(old.with_criterion(0, name="Impact"), 3, ["D", "C", "B", "A"])
    old = edits.with_cells(edits.without_rows(old, [20]), {1: "Renamed"}, {(2, 1): 9.5})
    old = edits.with_class_names(old.with_rows(["By hand"], np.ones((1, 6))), ["No", "Maybe", "Yes", ""])
    shorter, base = read_again(old, base, read_table(GRANTS, options=ReadOptions(last_row=60)))
    kept = old.take(np.r_[0:56, 59])
    for part in ("names", "criteria", "classes", "overrides", "knock_outs", "limits", "evidence_key"):
        assert getattr(shorter, part) == getattr(kept, part)
    np.testing.assert_array_equal(shorter.scores, kept.scores)
    whole, _ = read_again(shorter, base, read_table(GRANTS))
    np.testing.assert_array_equal(whole.scores[57:], old.scores[56:59])
    assert whole.numbers("Amount requested (£)")[57:].tolist() == old.numbers("Amount requested (£)")[56:59].tolist()


def test_another_role_for_a_column_keeps_the_examples_and_the_rules_on_it():
    base = read_table(GRANTS)
    old = with_the_panels_work(base.problem).problem
    new, _ = read_again(old, base, read_table(GRANTS, options=ReadOptions(ignore=("Feasibility (1-10)", "Duration"))))
    assert {"Duration (months)", "Feasibility (1-10)", "Amount requested (£)"} <= {each.name for each in new.others}
    np.testing.assert_array_equal(new.credibilities, old.credibilities)
    np.testing.assert_array_equal(new.knocked_out, old.knocked_out)


def test_another_decimal_mark_changes_the_cells_that_it_reads_differently():
    data = as_csv([["Name", "A (max)", "B (max)"], ["Ash", "1.250", 3], ["Elm", "2.500", 4]])
    base = read_table(data)
    new, _ = read_again(
        edits.with_cells(base.problem, {}, {(0, 1): 7}), base, read_table(data, options=ReadOptions(decimal=","))
    )
    assert new.scores.tolist() == [[1250, 7], [2500, 4]]


def test_reading_again_can_combine_the_rows_and_can_take_another_column_for_the_classes():
    path = CASES / "judges.csv"
    apart = read_table(path, options=ReadOptions(raters="", class_column=""))
    combined, _ = read_again(apart.problem, apart, direct := read_table(path))
    assert (combined.names, combined.classes, len(combined.ballots)) == (
        direct.problem.names,
        direct.problem.classes,
        4,
    )
    np.testing.assert_allclose(combined.credibilities, direct.problem.credibilities)
    np.testing.assert_allclose(combined.numbers("Impact"), direct.problem.numbers("Impact"))


@cache
def next_round():
    return with_next_round(grants(), read_new_alternatives(NEXT, grants().problem).problem, name="2027")


def test_the_next_round_has_its_own_budget_and_the_earlier_one_never_changes():
    project = next_round()
    rows = outputs.rows_of_csv(results_csv(project.results))
    assert (len(rows), project.is_outdated, project.problem.overrides) == (40, False, ())
    assert 340_000 < sum(int(row["Amount requested (£)"]) for row in rows if row["decision"] == "Fund") <= 400_000
    problem = with_limit(
        project.problem.with_assignment(np.arange(14, 30), [1, 0, 0]), "Fund", 5000, "Amount requested"
    )
    project = project.with_problem(
        edits.with_class_names(problem.with_criterion(0, name="Impact"), ["No", "Maybe", "Yes", ""])
    )
    project = read_project(project_bytes(replace(project, fit=learn(project.problem, project.settings))))
    assert results_csv(project.rounds[0].project.results) == results_csv(grants().results)
    hits = int((np.minimum(next_round().results.assigned, next_round().problem.ceilings)[16:30] == 0).sum())
    assert f"This batch has 14 examples. The earlier model put {hits} in" in round_sentences(project)[-1]


def test_a_later_rounds_workbook_still_tells_its_rows_from_the_earlier_examples():
    again = read_table(results_workbook(next_round())).problem
    assert (again.earlier.sum(), len(again)) == (16, 56)
    assert Decisions(Results(grants().fit, again)).decided.tolist() == next_round().decisions.decided.tolist()


def test_a_batch_is_said_to_differ_only_where_it_does():
    def batch(seed, lift=0):
        scores = np.random.default_rng(seed).uniform(0, 100, (40, 2))
        return (
            examples().take(np.arange(0)).with_rows([f"New {row}" for row in range(40)], scores + np.array([0, lift]))
        )

    claims = sum(
        "differs clearly on no" not in batch_differences(learn(examples(seed), SETTINGS), batch(100 + seed))[0]
        for seed in range(40)
    )
    assert claims <= 4
    said = batch_differences(fit(), batch(0, lift=40))
    assert "has higher scores on Safety (typically" in said[0] and "Merit" not in said[0]
    assert "most often on Safety" in said[1]


@pytest.mark.parametrize(("path", "use"), [(CORRECTED, "correction"), (NEXT, "round"), (CASES / "judges.csv", "new")])
def test_another_file_is_known_for_what_it_is(path, use):
    assert suggest_use(grants(), path.read_bytes(), "file.xlsx").use == use


def test_new_rows_are_more_rows_until_there_is_a_model_and_old_names_with_new_scores_are_a_round():
    assert suggest_use(replace(grants(), fit=None), NEXT.read_bytes(), NEXT.name).use == "more"
    again = as_csv([["Name", "Merit", "Safety"], *([name, 0.5, 1.5] for name in examples().names)])
    assert suggest_use(Project("Bids", examples(), SETTINGS, fit()), again, "bids.csv").use == "round"


def test_the_command_updates_a_project_and_sorts_the_next_round(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("a.json").write_bytes(project_bytes(grants()))
    update = [
        "sort",
        "a.json",
        "--update",
        str(CORRECTED),
        "--key",
        "Ref",
        "--out",
        "b.csv",
        "--save-project",
        "b.json",
    ]
    assert main(update) == 0
    rows = {row["Ref"]: row for row in outputs.rows_of_csv(Path("b.csv").read_bytes())}
    assert (len(rows), rows["G26-031"]["decided by"], rows["G26-031"]["Impact score (0-100)"]) == (63, "override", "91")
    assert f"Warning: The override of {grants().problem.names[44]} will go" in capsys.readouterr().err
    assert read_project(Path("b.json").read_bytes()).fit.adjustment is not None

    assert main(["sort", str(NEXT), "--model", "b.json", "--out", "c.csv", "--save-project", "c.json"]) == 0
    assert main(["sort", "c.json", "--out", "d.csv"]) == 0
    assert Path("d.csv").read_bytes() == Path("c.csv").read_bytes()
    assert (
        results_csv(read_project(Path("c.json").read_bytes()).rounds[0].project.results) == Path("b.csv").read_bytes()
    )
    assert main(["sort", str(GRANTS), "--update", str(CORRECTED), "--out", "e.csv"]) == 2
    assert main(["sort", "a.json", "--key", "Ref", "--out", "e.csv"]) == 2


def test_with_periods_the_latest_lead_and_the_moves_are_listed():
    rows = [
        ["Ash", 2026, 95],
        ["Ash", 2024, 5],
        ["Ash", 2025, 5],
        ["Elm", 2024, 95],
        ["Elm", 2025, 50],
        ["Elm", 2026, 50],
    ]
    table = read([["Firm", "Year", "Merit (max)", "Safety (max)"], *([*row, row[2]] for row in rows)]).problem
    problem = replace(table.with_classes(examples().classes), criteria=examples().criteria)
    project = Project("Firms", problem, SETTINGS, fit())
    assert [tuple(vars(each).values()) for each in moves_in(project.decisions)] == [
        ("Ash", "2025", "2026", 0, 2, True),
        ("Elm", "2024", "2025", 2, 1, False),
    ]
    assert (
        latest_outcome(project.decisions)
        == 'As of 2026, 2 alternatives: 1 "Fund" and 1 "Wait". Since the period before, 1 moved up and 0 down.'
    )
    workbook = results_workbook(project)
    assert [row["Year"] for row in outputs.rows_of_workbook(workbook)] == [2026, 2026, 2025, 2025, 2024, 2024]
    assert len(outputs.rows_of_workbook(workbook, "Moves")) == 2
    assert read_table(workbook).problem.period_column.name == "Year"
    assert "Who moved between classes" in outputs.report_without_charts(project)
    corrected = as_csv(
        [["Firm", "Year", "Merit", "Safety"], *([*row, row[2]] for row in [*rows[::-1], ["Ash", 2027, 5]])]
    )
    assert read_correction(corrected, problem).problem.ids[:6].tolist() == list(range(6))


def test_earlier_examples_take_no_place_and_bring_no_override():
    old = grants().with_problem(with_override(grants().decisions, 2, "Fund", "Promised", DAY))
    project = with_next_round(old, read_new_alternatives(NEXT, old.problem).problem)
    assert project.problem.overrides == ()
    assert project.decisions.decided[16:].tolist() == project.decisions.of_this_round.decided.tolist()
    assert project.problem.labels[0].endswith("(earlier round)")


def test_a_later_rounds_workbook_as_a_correction_adds_no_earlier_row_to_it():
    new = next_round().with_problem(read_correction(results_workbook(next_round()), next_round().problem).problem)
    assert results_csv(new.results) == results_csv(next_round().results)


def test_one_name_under_two_ids_is_a_question():
    headings = ("Ref", "Name", "A (max)")
    old = read_table(small([["a1", "Ash", 5], ["a2", "Elm", 6], ["a3", "Oak", 8]], headings)).problem
    with pytest.raises(AmbiguityError, match='Is "Oak" in the corrected file'):
        read_correction(small([["a1", "Ash", 5], ["a2", "Elm", 6], ["b9", "Oak", 1]], headings), old)


def test_dates_that_read_two_ways_are_a_question_once_they_order_periods_and_a_second_file_follows():
    rows = [[firm, f"01/{month:02}/2025", month] for firm in ("Ash", "Elm") for month in (10, 2, 6)]
    data = small(rows, ("Firm", "Date", "A (max)"))
    with pytest.raises(AmbiguityError, match="could be 01 February 2025 or 02 January 2025") as question:
        read_table(data)
    problem = read_table(data, options=ReadOptions().choose(question.value.choices[0])).problem
    more = read_new_alternatives(small([["Ash", "01/11/2025", 4]], ("Firm", "Date", "A")), problem).problem
    assert more.period_column.show_number(more.period_column.numbers[0]) == "2025-11-01"
