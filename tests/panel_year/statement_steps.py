"""Steps that make each kind of statement, and take one back."""

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from mcda_core import InputError
from mcda_core.workspace.statements import with_statement, without_statement
from tests.panel_year.machine import PICK, Machine
from tests.panel_year.remarks import Remark

SCORES = {"merit": [80, 55.5, 30], "amount": [20_000, 13_000, 2_000], "safety": [3, 2, 1]}
PLACE = st.integers(0, 2)


class StatementSteps(Machine):
    @rule(pick=PICK, bounds=st.sampled_from([(0.3, 1), (0, 0.6), (0.4, 0.4), (0.1, 0.9), (0.7, 1)]))
    def bound_a_weight(self, pick, bounds):
        self.say(Remark("WeightBound", (self.criterion_or_group(pick),), bounds))

    @rule(pick=PICK, further=st.integers(1, 2))
    def rank_two_weights(self, pick, further):
        names = self.criterion_or_group(pick), self.criterion_or_group(pick + further)
        if names[0] != names[1]:
            self.say(Remark("AtLeastAsImportant", names))

    @rule(pick=PICK, shape=st.sampled_from(["concave", "convex"]))
    def shape_a_curve(self, pick, shape):
        self.say(Remark("Shape", (self.criterion(pick),), (shape,)))

    @rule(pick=PICK, place=PLACE, side=st.sampled_from(["better", "worse"]))
    def flatten_a_curve(self, pick, place, side):
        column = self.criterion(pick)
        self.say(Remark("Flat", (column,), (SCORES[column][place], side)))

    @rule(pick=PICK, place=PLACE, share=st.sampled_from([0.8, 0.5, 0.25, 1]))
    def say_what_a_score_earns(self, pick, place, share):
        column = self.criterion(pick)
        self.say(Remark("Earns", (column,), (SCORES[column][place], share)))

    @rule(pick=PICK, other=PICK, is_better=st.booleans())
    def compare_two_applicants(self, pick, other, is_better):
        applicants = self.panel.applicants
        keys = applicants[self.free_row(pick)].key, applicants[other % len(applicants)].key
        if keys[0] != keys[1]:
            self.say(Remark("Better", applicants=keys if is_better else keys[::-1]))

    @precondition(lambda self: self.panel.remarks)
    @rule(pick=PICK)
    def take_a_statement_back(self, pick):
        remark = self.panel.remarks.pop(pick % len(self.panel.remarks))
        self.become(without_statement(self.project, self.statement(remark)))

    def say(self, remark):
        statement = self.statement(remark)
        if remark in self.panel.remarks:
            with pytest.raises(InputError, match="already stated"):
                with_statement(self.project, statement)
            return
        try:
            project = with_statement(self.project, statement)
        except InputError as error:
            assert "The statement was not added" in str(error)
            # What the model already meets with room to spare cannot be in conflict.
            assert self.probe().slack(remark) < 0.02, error
            return
        self.panel.remarks.append(remark)
        self.become(project)
        assert remark in self.panel.remarks
