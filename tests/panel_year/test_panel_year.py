"""Whatever a panel does to its project, the decisions are a clerk's, and are the same wherever they are shown.

Each new way to change a project gets a rule here. CREDISORT_PANEL_RUNS=200 makes a long search of it.
"""

import copy
import html
import os
import tempfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from mcda_core import InputError, Settings, learn
from mcda_core.decision import with_knock_out, with_limit, with_override
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.reading import ReadOptions, read_correction, read_new_alternatives, read_table
from mcda_core.files.workbook import results_workbook
from mcda_core.problem import Ballot
from mcda_core.problem.pooling import with_votes
from mcda_core.project import Project
from mcda_core.workspace import edits
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.roles import with_criterion_from
from mcda_core.workspace.rounds import with_next_round
from mcda_core.workspace.store import ProjectStore, new_token
from tests.panel_year import outputs, reference
from tests.panel_year.forms import AMOUNTS, FORMS, GAPS, SCALES, SPELLINGS, TYPED
from tests.panel_year.reference import Applicant, Panel

SETTINGS = Settings(marginal="linear", c1=0.01, c2=0.01, sharpen=False)
CLASSES = ("Decline", "Reserve", "Fund")
FIRST_EXAMPLES = [(10.5, 0), (22.5, 0), (35.5, 0), (48.5, 1), (55.5, 1), (61.5, 1), (78.5, 2), (85.5, 2), (97.5, 2)]
"""Merit and class. No step touches them, so that there is always something to learn from."""
NAMES = st.sampled_from(["Total", "007", "Elm", "Elm", "=1+1", "R&D <b>", "Weight", "Fund"])
AMOUNT = st.sampled_from([*AMOUNTS, None])
LEVEL = st.sampled_from([0, 1, 2, 3, 4, None])
MERIT = st.sampled_from([5.5, 52.5, 80.5, 90.5, 90.5, 99.5])
PICK = st.integers(0, 30)


class PanelYear(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.home = tempfile.TemporaryDirectory()
        self.store = ProjectStore(new_token(), Path(self.home.name))
        self.checked = None

    def teardown(self):
        self.home.cleanup()

    @initialize(
        form=st.sampled_from(FORMS),
        levels=st.sampled_from(SCALES),
        new=st.lists(st.tuples(MERIT, AMOUNT, LEVEL), min_size=3, max_size=5),
        gap=st.sampled_from(GAPS),
        plain=st.sets(st.sampled_from(["amount", "safety"])),
        budget=st.sampled_from([30_000, 100_000]),
    )
    def arrive_with_a_file(self, form, levels, new, gap, plain, budget):
        rows = [(merit, AMOUNTS[at], at % 5, given) for at, (merit, given) in enumerate(FIRST_EXAMPLES)]
        rows += [(*each, None) for each in new]
        self.panel = Panel([Applicant(f"Applicant {at}", *row[1:]) for at, row in enumerate(rows)], list(levels))
        self.columns = {"amount": form.heading, "safety": "Safety"}
        table = [["Name", "Merit (max)", form.heading, "Safety", "class"]]
        for each, (merit, *_) in zip(self.panel.applicants, rows, strict=True):
            given = "" if each.given is None else CLASSES[each.given]
            table.append([each.name, merit, *self.cells_of(each, gap), given])
        options = ReadOptions(classes=CLASSES, ignore=tuple(self.columns[each] for each in sorted(plain)))
        problem = read_table(form.file(table), options=options).problem
        problem = replace(problem, ballots=tuple(Ballot(name, np.zeros((len(rows), 3))) for name in ("Chair", "Notes")))
        self.panel.limits[2, "sum"] = budget
        self.open(Project("Grants", with_limit(problem, "Fund", f"{budget:,}", "amount"), SETTINGS))

    def cells_of(self, applicant, gap, spelling=str):
        return (
            gap if applicant.amount is None else applicant.amount,
            gap if applicant.safety is None else spelling(self.panel.levels[applicant.safety]),
        )

    def open(self, project):
        self.workspace = Workspace(self.store, replace(project, fit=learn(project.problem, project.settings)))
        self.workspace.save()
        self.past, self.future, self.before = [], [], self.remembered()

    def remembered(self):
        return copy.deepcopy((self.panel, self.columns))

    @property
    def project(self):
        return self.workspace.project

    @property
    def problem(self):
        return self.project.problem

    def name_of(self, column):
        return self.problem.find_column("amount" if column == "amount" else self.columns[column])

    def free_row(self, pick):
        """Any row but the first examples."""
        rows = [
            at
            for at, each in enumerate(self.panel.applicants)
            if each.name not in self.first_names() and not each.is_earlier
        ]
        return rows[pick % len(rows)]

    def first_names(self):
        return {f"Applicant {at}" for at in range(len(FIRST_EXAMPLES))}

    def change(self, problem):
        self.become(self.project.with_problem(problem))

    def become(self, project):
        if project.is_outdated:
            project = replace(project, fit=learn(project.problem, project.settings))
        self.workspace.change(project, "A step")
        self.past.append(self.before)
        self.future, self.before = [], self.remembered()

    def edit(self, column, row, score, text):
        name = self.name_of(column)
        if name in self.problem.criterion_names:
            self.change(edits.with_cells(self.problem, {}, {(row, self.problem.criterion_names.index(name)): score}))
        else:
            index = [each.name for each in self.problem.others].index(name)
            self.change(edits.with_other_cells(self.problem, {(row, index): text}))

    @rule(pick=PICK, amount=AMOUNT, typed=st.sampled_from(TYPED), gap=st.sampled_from(GAPS))
    def edit_an_amount(self, pick, amount, typed, gap):
        row = self.free_row(pick)
        self.panel.applicants[row].amount = amount
        self.edit("amount", row, *((None, gap) if amount is None else (float(amount), typed(amount))))

    @rule(pick=PICK, level=LEVEL, spelling=st.sampled_from(SPELLINGS), gap=st.sampled_from(GAPS))
    def edit_a_level(self, pick, level, spelling, gap):
        row = self.free_row(pick)
        self.panel.applicants[row].safety = level
        label = None if level is None else self.panel.levels[level]
        self.edit("safety", row, label, gap if label is None else spelling(label))

    @rule(pick=PICK, name=NAMES)
    def rename_an_applicant(self, pick, name):
        self.panel.applicants[row := self.free_row(pick)].name = name
        self.change(edits.with_cells(self.problem, {row: name}, {}))

    @rule(names=st.permutations(["Decline", "Reserve", "Fund", "1", "Yes, now"]))
    def rename_the_classes(self, names):
        self.change(edits.with_class_names(self.problem, [*names[:3], ""]))

    @precondition(lambda self: self.name_of("safety") in self.problem.criterion_names)
    @rule(name=st.sampled_from(["Care", "class", "Reason"]), levels=st.sampled_from(SCALES))
    def rename_a_criterion_and_its_levels(self, name, levels):
        index = self.problem.criterion_names.index(self.name_of("safety"))
        labels = [levels[self.panel.levels.index(each)] for each in self.problem.criteria[index].levels]
        self.columns["safety"], self.panel.levels = name, list(levels)
        self.change(edits.with_level_names(self.problem, index, labels).with_criterion(index, name=name))

    @rule(column=st.sampled_from(["amount", "safety"]))
    def change_a_role(self, column):
        name = self.name_of(column)
        if name in self.problem.criterion_names:
            self.change(edits.without_criterion(self.problem, self.problem.criterion_names.index(name)))
        else:
            self.change(with_criterion_from(self.problem, name))

    @rule(test=st.sampled_from(["=", "!="]), level=st.integers(0, 4), at_best=st.integers(0, 1))
    def add_a_rule_on_a_level(self, test, level, at_best):
        self.add_rule("safety", test, level, self.panel.levels[level].upper(), at_best)

    @rule(test=st.sampled_from([">", "<="]), amount=st.sampled_from(AMOUNTS), typed=st.sampled_from(TYPED))
    def add_a_rule_on_the_amount(self, test, amount, typed):
        self.add_rule("amount", test, amount, typed(amount), 1)

    def add_rule(self, column, test, value, typed, at_best):
        stated = (column, test, value, at_best)
        first = [each for each in self.panel.applicants if each.name in self.first_names()]
        unexplained = {
            each.given
            for each in first
            if not any(
                reference.is_hit(each, *its) and best == each.given for *its, best in (*self.panel.rules, stated)
            )
        }
        if stated not in self.panel.rules and 2 in unexplained and 0 in unexplained:
            self.panel.rules.append(stated)
            condition = f"{self.name_of(column)} {test} {typed}"
            self.change(with_knock_out(self.problem, condition, self.problem.classes[at_best]))

    @rule()
    def name_a_level_that_does_not_exist(self):
        with pytest.raises(InputError, match="is no level"):
            with_knock_out(self.problem, f"{self.name_of('safety')} = nno", self.problem.classes[0])

    @rule(on=st.integers(1, 2), most=st.sampled_from([0, 26_000, 60_000, 100_000]), typed=st.sampled_from(TYPED))
    def set_a_budget(self, on, most, typed):
        self.panel.limits[on, "sum"] = most
        self.change(with_limit(self.problem, self.problem.classes[on], typed(most), self.name_of("amount")))

    @rule(on=st.integers(1, 2), count=st.integers(0, 7), as_share=st.booleans())
    def limit_the_places(self, on, count, as_share):
        self.panel.limits[on, "share" if as_share else "count"] = Fraction(count, 10) if as_share else count
        self.change(with_limit(self.problem, self.problem.classes[on], f"{10 * count}%" if as_share else count))

    @rule(pick=PICK, decision=st.integers(0, 2))
    def override(self, pick, decision):
        self.panel.applicants[row := self.panel.current[pick % len(self.panel.current)]].override = decision
        self.change(with_override(self.project.decisions, row, self.problem.classes[decision], "-A site visit"))

    @rule(pick=PICK, vote=st.integers(0, 2))
    def vote(self, pick, vote):
        applicant = self.panel.applicants[row := self.free_row(pick)]
        applicant.given, applicant.votes = vote, {"Chair": vote, "Notes": vote}
        self.change(with_votes(self.problem, row, dict.fromkeys(applicant.votes, np.eye(3)[vote])))

    @precondition(lambda self: len({self.free_row(pick) for pick in (0, 1)}) > 1)
    @rule(pick=PICK)
    def delete_a_row(self, pick):
        del self.panel.applicants[row := self.free_row(pick)]
        self.change(edits.without_rows(self.problem, [row]))

    @rule()
    def reverse_the_rows(self):
        self.panel.applicants.reverse()
        self.change(self.problem.take(np.arange(len(self.problem))[::-1]))

    @rule()
    def add_a_blank_row(self):
        self.panel.applicants.append(Applicant("New alternative", None, None))
        self.change(self.problem.with_rows(["New alternative"], np.full((1, len(self.problem.criteria)), np.nan)))

    @rule(
        form=st.sampled_from(FORMS),
        rows=st.lists(st.tuples(MERIT, AMOUNT, LEVEL), min_size=1, max_size=3),
        spelling=st.sampled_from(SPELLINGS),
    )
    def add_a_second_file(self, form, rows, spelling):
        self.change(self.problem.with_alternatives(self.second_file(form, rows, spelling)))

    @rule(form=st.sampled_from(FORMS), rows=st.lists(st.tuples(MERIT, AMOUNT, LEVEL), min_size=1, max_size=3))
    def start_the_next_round(self, form, rows):
        self.panel.closed.append(results_csv(self.project.results))
        examples = [each for each in self.panel.applicants if each.given is not None]
        self.panel.applicants = [replace(each, is_earlier=True, override=None) for each in examples]
        self.become(with_next_round(self.project, self.second_file(form, rows, str)))

    @rule(form=st.sampled_from(FORMS), pick=PICK, amount=AMOUNT, level=LEVEL, drops=st.booleans(), data=st.data())
    def correct_the_file(self, form, pick, amount, level, drops, data):
        """It changes one row or leaves it out, adds one, and has them all in another order."""
        applicants, merits = self.panel.applicants, self.problem.numbers("Merit").tolist()
        names = [applicants[row].name for row in self.panel.current]
        if len(set(names)) < len(names) or {"Total", "Weight"} & set(names) or np.isnan(merits).any():
            return
        changed, late = (
            applicants[self.free_row(pick)],
            Applicant(f"Overlooked {len(self.past)}{len(names)}", AMOUNTS[2], 3),
        )
        changed.amount, changed.safety = amount, level
        rows = [
            (applicants[row], merits[row]) for row in self.panel.current if not (drops and applicants[row] is changed)
        ]
        table = [
            [each.name, merit, *self.cells_of(each, "")]
            for each, merit in data.draw(st.permutations([*rows, (late, 66.5)]))
        ]
        file = form.file([["Name", "Merit", form.heading, self.columns["safety"]], *table])
        self.panel.applicants = [*(each for each in applicants if not (drops and each is changed)), late]
        self.change(read_correction(file, self.problem, options=ReadOptions(doubtful_rows="different")).problem)

    def second_file(self, form, rows, spelling):
        # The last row settles what the decimal mark is, and that dashes are levels.
        rows = [*rows, (70.5, AMOUNTS[2], 3)]
        more = [Applicant(f"Late {len(self.problem) + at}", *row[1:]) for at, row in enumerate(rows)]
        table = [["Name", "MERIT", form.heading, self.columns["safety"].upper()]]
        table += [[each.name, row[0], *self.cells_of(each, "", spelling)] for each, row in zip(more, rows, strict=True)]
        self.panel.applicants += more
        return read_new_alternatives(form.file(table), self.problem).problem

    @precondition(lambda self: self.past)
    @rule()
    def undo(self):
        assert self.workspace.undo()
        self.future.append(self.before)
        self.go_back_to(self.past.pop())

    @precondition(lambda self: self.future)
    @rule()
    def redo(self):
        assert self.workspace.redo()
        self.past.append(self.before)
        self.go_back_to(self.future.pop())

    def go_back_to(self, remembered):
        self.before = remembered
        self.panel, self.columns = copy.deepcopy(remembered)

    @rule()
    def save_and_open(self):
        before = self.project
        self.workspace, self.past, self.future = Workspace.load(self.store, self.workspace.id), [], []
        assert self.problem.ids.tolist() == before.problem.ids.tolist()
        assert results_csv(self.project.results) == results_csv(before.results)

    @rule()
    def upload_the_workbook(self):
        before, reading = self.project.decisions, read_table(results_workbook(self.project))
        self.panel.closed = []
        self.open(Project("Grants", reading.problem, reading.settings))
        assert self.project.decisions.decided.tolist() == before.decided.tolist()
        np.testing.assert_allclose(self.project.results.values, before.results.values, atol=1e-6)

    @precondition(lambda self: not self.panel.closed and not self.problem.earlier.any())
    @rule()
    def upload_the_csv(self):
        """It carries no rules, so it is checked but not carried on from."""
        reading = read_table(results_csv(self.project.results), options=ReadOptions(classes=self.problem.classes))
        again, was = reading.problem, self.problem.of_this_round
        assert (again.names, set(again.overrides)) == (
            was.names,
            {replace(each, rescored=False) for each in was.overrides},
        )
        np.testing.assert_array_equal(again.numbers(again.find_column("amount")), was.numbers(self.name_of("amount")))
        np.testing.assert_array_equal(again.credibilities, was.credibilities)
        was_ruled = bool({"rule", "limit"} & set(self.project.decisions.of_this_round.sources))
        assert any("a CSV does not carry them" in warning for warning in reading.warnings) == was_ruled

    @invariant()
    def the_decisions_are_right_and_the_same_everywhere(self):
        if self.project is not self.checked:
            self.checked = self.project
            self.check_the_table()
            self.check_the_outputs(self.check_the_decisions())

    def check_the_table(self):
        applicants, problem = self.panel.applicants, self.problem
        assert problem.names == tuple(each.name for each in applicants)
        amounts = [np.nan if each.amount is None else float(each.amount) for each in applicants]
        np.testing.assert_array_equal(problem.numbers(self.name_of("amount")), amounts)
        votes = [
            {
                each.participant: each.credibilities[row].argmax()
                for each in problem.ballots
                if each.credibilities[row].any()
            }
            for row in range(len(problem))
        ]
        assert votes == [each.votes for each in applicants]
        assert [results_csv(each.project.results) for each in self.project.rounds] == self.panel.closed

    def check_the_decisions(self):
        decisions, results = self.project.decisions, self.project.results
        expected = reference.decide(self.panel, results.assigned.tolist(), results.values.tolist())
        assert decisions.decided.tolist() == expected
        for use in (each for each in decisions.limits if each.limit.of == "sum"):
            inside = [row for row in self.panel.current if expected[row] >= use.limit.on]
            assert use.used == reference.spent(self.panel, inside)
            chosen = [self.panel.applicants[row] for row in inside if self.panel.applicants[row].override is None]
            assert not chosen or (use.used <= use.room and all(each.amount is not None for each in chosen))
            assert all("its amount is unknown" in decisions.reasons[row] for row in use.unknown)
        return [expected[row] for row in self.panel.current]

    def check_the_outputs(self, expected):
        project, problem = self.project, self.problem.of_this_round
        page = outputs.on_the_page(project.decisions.of_this_round)
        assert [entry[:2] for entry in page] == sorted(
            zip(problem.names, (problem.classes[at] for at in expected), strict=True)
        )
        workbook = results_workbook(project)
        report = outputs.report_without_charts(project)
        assert outputs.in_rows(outputs.rows_of_csv(results_csv(project.results))) == page
        assert outputs.in_rows(outputs.rows_of_workbook(workbook)) == page
        assert outputs.in_the_report(report, problem) == page
        assert all(use.summary(problem) in html.unescape(report) for use in project.decisions.of_this_round.limits)
        data = outputs.rows_of_workbook(workbook, "Data")
        heading = next(each for each in data[0] if "amount" in each.lower())
        total = sum(row[heading] for row in data if not isinstance(row[heading], str))
        assert total == reference.spent(self.panel, range(len(self.problem)))


TestPanelYear = PanelYear.TestCase
TestPanelYear.settings = settings(
    max_examples=int(os.environ.get("CREDISORT_PANEL_RUNS", "14")),
    stateful_step_count=14,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],  # Shrinking a run would take minutes.
)
