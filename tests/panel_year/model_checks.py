"""A scorecard is the weighted sum with its cut-offs, and every statement is still there and holds."""

from fractions import Fraction

import numpy as np
import pytest

from tests.panel_year.machine import Machine
from tests.panel_year.remarks import TOLERANCE, Probe, rising_stretch
from tests.panel_year.scorecard import WeightedSum


class ModelChecks(Machine):
    def check_the_model(self):
        panel, fit = self.panel, self.project.fit
        assert not self.project.is_outdated
        self.check_what_was_stated()
        probe = self.probe()
        assert [each for each in panel.remarks if not probe.holds(each)] == []
        assert fit.is_scorecard == (panel.has_weights and (panel.card.is_kept or not panel.teachers))
        if fit.is_scorecard:
            self.check_the_weighted_sum(probe)
            self.check_the_cut_offs()

    def check_what_was_stated(self):
        panel, card, problem = self.panel, self.panel.card, self.problem
        shares = card.shares(panel.criteria)
        assert len(problem.criteria) == len(panel.criteria)
        assert (problem.stated_weights is not None) == bool(shares)
        for column in panel.criteria:
            criterion = problem.criteria[index := self.index_of(column)]
            scale = criterion.scale and (*criterion.scale.ends, criterion.scale.assumed)
            assert (scale, criterion.group) == (card.scales.get(column), card.groups.get(column, ""))
            assert not shares or problem.stated_weights[index] == pytest.approx(float(shares[column]))
        if shares:
            assert {each.on: each.value for each in problem.cut_offs if not each.assumed} == pytest.approx(
                card.cut_offs
            )
        assert self.project.settings.keep_weights == card.is_kept
        assert [(type(each), each.cells()) for each in self.project.settings.statements] == [
            (type(each), each.cells()) for each in map(self.statement, panel.remarks)
        ]

    def check_the_weighted_sum(self, probe):
        """It stands unless it breaks a statement. Even then, weights that are kept do not give way."""
        panel, shares = self.panel, self.panel.card.shares(self.panel.criteria)
        ends = {each: panel.card.ends(each)[:: -1 if self.is_reversed(each) else 1] for each in panel.criteria}
        lines = {each: stretch for each in ends if (stretch := rising_stretch(panel, each, *ends[each]))}
        stated = WeightedSum(shares, lines, {each: Fraction(sum(ends[each])) / 2 for each in ends})
        on_paper = Probe(panel, stated, ends)
        # To be better takes a lead, of at most a hundredth.
        if all(on_paper.slack(each) > (0.01 if each.applicants else -1e-12) for each in panel.remarks):
            expected = [stated(vars(each)) for each in panel.applicants]
            np.testing.assert_allclose(self.project.results.values, expected, rtol=0, atol=1e-9)
        if panel.card.is_kept:
            weights = {each: probe.weight(each) for each in shares}
            assert weights == pytest.approx({each: float(share) for each, share in shares.items()}, abs=TOLERANCE)

    def check_the_cut_offs(self):
        results = self.project.results
        pairs = sorted(zip(results.values.round(9).tolist(), results.assigned.tolist(), strict=True))
        assert [assigned for _, assigned in pairs] == sorted(results.assigned.tolist())
        for on, start in self.panel.card.cut_offs.items():
            assert (results.assigned >= on).tolist() == (results.values >= start - 1e-9).tolist()
