"""Steps that edit the table, correct it, or add to it."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from mcda_core.files.csv_writer import results_csv
from mcda_core.files.reading import ReadOptions, read_correction, read_new_alternatives
from mcda_core.workspace import edits
from mcda_core.workspace.roles import with_criterion_from
from mcda_core.workspace.rounds import with_next_round
from tests.panel_year.forms import AMOUNTS, FORMS, GAPS, SCALES, SPELLINGS, TYPED
from tests.panel_year.machine import AMOUNT, LEVEL, MERIT, PICK, Machine, regulars
from tests.panel_year.reference import Applicant

NAMES = st.sampled_from(["Total", "007", "Elm", "Elm", "=1+1", "R&D <b>", "Weight", "Fund"])


class TableSteps(Machine):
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
        self.panel.criteria ^= {column}
        if name in self.problem.criterion_names:
            self.change(edits.without_criterion(self.problem, self.problem.criterion_names.index(name)))
        else:
            self.change(with_criterion_from(self.problem, name))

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
        self.panel.applicants.append(Applicant("New alternative", None, None, None))
        longer = self.problem.with_rows(["New alternative"], np.full((1, len(self.problem.criteria)), np.nan))
        self.grow(self.project.with_problem(longer))

    @rule(
        form=st.sampled_from(FORMS),
        rows=st.lists(st.tuples(MERIT, AMOUNT, LEVEL), min_size=1, max_size=3),
        spelling=st.sampled_from(SPELLINGS),
    )
    def add_a_second_file(self, form, rows, spelling):
        self.grow(self.project.with_problem(self.problem.with_alternatives(self.second_file(form, rows, spelling))))

    @rule(form=st.sampled_from(FORMS), rows=st.lists(st.tuples(MERIT, AMOUNT, LEVEL), min_size=1, max_size=3))
    def start_the_next_round(self, form, rows):
        self.panel.closed.append(results_csv(self.project.results))
        named = {key for remark in self.panel.remarks for key in remark.applicants}
        staying = [each for each in self.panel.applicants if each.given is not None or each.key in named]
        self.panel.applicants = [replace(each, is_earlier=True, override=None) for each in staying]
        have_left = not any(each.deserves is not None and each.given is not None for each in staying)
        again = regulars(f"Regular {len(self.panel.closed)}{len(self.problem)}") if have_left else []
        self.grow(with_next_round(self.project, self.second_file(form, rows, str, again)))

    @rule(form=st.sampled_from(FORMS), pick=PICK, amount=AMOUNT, level=LEVEL, drops=st.booleans(), data=st.data())
    def correct_the_file(self, form, pick, amount, level, drops, data):
        """It changes one row or leaves it out, adds one, and has them all in another order."""
        applicants = self.panel.applicants
        names = [applicants[row].name for row in self.panel.current]
        if (
            len(set(names)) < len(names)
            or {"Total", "Weight"} & set(names)
            or any(each.merit is None for each in applicants)
        ):
            return
        changed, late = (
            applicants[self.free_row(pick)],
            Applicant(f"Overlooked {len(self.past)}{len(names)}", 66.5, AMOUNTS[2], 3),
        )
        changed.amount, changed.safety = amount, level
        rows = [applicants[row] for row in self.panel.current if not (drops and applicants[row] is changed)]
        table = [self.cells_of(each, "") for each in data.draw(st.permutations([*rows, late]))]
        file = form.file([["Name", "Merit", form.heading, self.columns["safety"]], *table])
        self.panel.applicants = [*(each for each in applicants if not (drops and each is changed)), late]
        self.change(read_correction(file, self.problem, options=ReadOptions(doubtful_rows="different")).problem)

    def second_file(self, form, rows, spelling, others=()):
        # The last row settles what the decimal mark is, and that dashes are levels.
        rows = [*rows, (70.5, AMOUNTS[2], 3)]
        more = [*others, *(Applicant(f"Late {len(self.problem) + at}", *row) for at, row in enumerate(rows))]
        table = [["Name", "MERIT", form.heading, self.columns["safety"].upper()]]
        table += [self.cells_of(each, "", spelling) for each in more]
        self.panel.applicants += more
        return read_new_alternatives(form.file(table), self.problem).problem

    def grow(self, project):
        """More rows change no class that a scorecard gave. That no scale moves is checked after every step."""
        before = self.project
        self.become(project)
        if before.fit.is_scorecard:
            assert self.project.fit.model.assign(before.problem.scores).tolist() == before.results.assigned.tolist()
