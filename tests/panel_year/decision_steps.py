"""Steps that speak of classes: examples, votes, rules, limits and overrides."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import strategies as st
from hypothesis.stateful import rule

from mcda_core import InputError
from mcda_core.decision import with_knock_out, with_limit, with_override
from mcda_core.problem.pooling import with_votes
from tests.panel_year.forms import AMOUNTS, TYPED
from tests.panel_year.machine import PICK, Machine, taught_by_regulars


class DecisionSteps(Machine):
    @rule(test=st.sampled_from(["=", "!="]), level=st.integers(0, 4), at_best=st.integers(0, 1))
    def add_a_rule_on_a_level(self, test, level, at_best):
        self.add_rule("safety", test, level, self.panel.levels[level].upper(), at_best)

    @rule(test=st.sampled_from([">", "<="]), amount=st.sampled_from(AMOUNTS), typed=st.sampled_from(TYPED))
    def add_a_rule_on_the_amount(self, test, amount, typed):
        self.add_rule("amount", test, amount, typed(amount), 1)

    def add_rule(self, column, test, value, typed, at_best):
        stated = (column, test, value, at_best)
        ruled = replace(self.panel, rules=[*self.panel.rules, stated])
        if stated not in self.panel.rules and (ruled.has_weights or {0, 2} <= taught_by_regulars(ruled)):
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
        applicant.given, applicant.open_end, applicant.votes = vote, 0, {"Chair": vote, "Notes": vote}
        self.change(with_votes(self.problem, row, dict.fromkeys(applicant.votes, np.eye(3)[vote])))

    @rule(pick=PICK, given=st.sampled_from([(1, 1), (1, 1), (1, -1), (2, 1), (0, -1), (None, 0)]))
    def give_an_open_range(self, pick, given):
        applicant = self.panel.applicants[row := self.free_row(pick)]
        if given[0] is not None or not applicant.votes:
            applicant.given, applicant.open_end = given
            self.change(self.problem.with_assignment(row, crisp(applicant.given), open_end=applicant.open_end))

    @rule()
    def assign_the_regulars_or_take_that_back(self):
        problem = self.problem
        for row in self.panel.current:
            if (each := self.panel.applicants[row]).deserves is not None:
                each.given = each.deserves if each.given is None else None
                problem = problem.with_assignment(row, crisp(each.given))
        self.change(problem)


def crisp(given):
    return [float(given == at) for at in range(3)]
