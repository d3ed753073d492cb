"""Steps that state, change and take back weights, scales, cut-offs and groups."""

from dataclasses import replace

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from mcda_core import InputError
from mcda_core.problem import scorecard_edits
from mcda_core.statements import ConflictingStatements
from mcda_core.workspace.statements import with_weights_kept
from tests.panel_year.machine import COLUMNS, PICK, Machine

WEIGHT = st.sampled_from([40, 25, 3, 0, None])
GROUP = st.sampled_from(["Quality", "Fund", "=R&D <b>"])
ENDS = {"merit": [(0, 100), (20, 90), (50, 200)], "amount": [(0, 50_000), (-10_000, 20_000), (1_000, 40_000)]}


class ScorecardSteps(Machine):
    @rule(weights=st.lists(st.tuples(PICK, WEIGHT), min_size=1, max_size=3))
    def state_weights(self, weights):
        card, stated = self.panel.card, {self.criterion_or_group(pick): weight for pick, weight in weights}
        for name, weight in stated.items():
            entries = card.weights if name in COLUMNS else card.group_weights
            entries.pop(name, None)
            if weight is not None:
                entries[name] = weight
        self.change(scorecard_edits.with_weights(self.problem, {self.name_of(each): stated[each] for each in stated}))

    @precondition(lambda self: self.panel.has_weights)
    @rule()
    def remove_the_scorecard(self):
        card = self.panel.card
        card.weights = {column: weight for column, weight in card.weights.items() if column not in self.panel.criteria}
        card.group_weights, card.cut_offs = {}, {}
        self.change(scorecard_edits.without_scorecard(self.problem))

    @precondition(lambda self: self.panel.has_weights)
    @rule()
    def keep_the_weights_or_free_them(self):
        try:
            project = with_weights_kept(self.project, not self.panel.card.is_kept)
        except ConflictingStatements as conflict:
            assert set(conflict.statements) <= set(self.project.settings.statements)
            return
        self.panel.card.is_kept = not self.panel.card.is_kept
        self.become(project)

    @rule(pick=PICK, choice=st.sampled_from([0, 1, 2, None]))
    def state_a_scale_or_take_the_tables(self, pick, choice):
        column = self.criterion(pick, among=ENDS)
        if choice is None:
            self.panel.card.assume_scale(column, self.panel.applicants)
            self.change(scorecard_edits.with_scale_from_table(self.problem, self.index_of(column)))
        else:
            self.panel.card.scales[column] = (*ENDS[column][choice], False)
            self.change(scorecard_edits.with_scale(self.problem, self.name_of(column), *ENDS[column][choice]))

    @precondition(lambda self: self.panel.has_weights)
    @rule(on=st.integers(1, 2), value=st.sampled_from([0.5, 0.3, 0.7, 0, 1, None, "a row's"]), pick=PICK)
    def state_a_cut_off(self, on, value, pick):
        if value == "a row's":
            value = round(float(self.project.results.values[pick % len(self.problem)]), 12)
        cut_offs = {at: each for at, each in (self.panel.card.cut_offs | {on: value}).items() if each is not None}
        if cut_offs.get(1, 0) > cut_offs.get(2, 1):
            with pytest.raises(InputError, match="needs a higher cut-off"):
                scorecard_edits.with_cut_offs(self.problem, {self.problem.classes[on]: value})
            return
        self.panel.card.cut_offs = cut_offs
        self.change(scorecard_edits.with_cut_offs(self.problem, {self.problem.classes[on]: value}))

    @rule(name=GROUP, picks=st.lists(PICK, max_size=3))
    def make_or_dissolve_a_group(self, name, picks):
        """Each criterion keeps its share. A whole group that moves to a new name has been renamed."""
        panel, card, members = self.panel, self.panel.card, set(map(self.criterion, picks))
        was = panel.members(name)
        if members != was and panel.has_weights and card.group_weights:
            card.weights |= {column: 100 * share for column, share in card.shares(panel.criteria).items()}
            card.group_weights = {}
        for old in self.group_names():
            if not was and panel.members(old) == members:
                self.rename_in_remarks(old, name)
        card.groups = {column: group for column, group in card.groups.items() if column not in was}
        card.groups |= dict.fromkeys(members, name)
        self.change(scorecard_edits.with_group(self.problem, name, [self.name_of(each) for each in sorted(members)]))

    @precondition(lambda self: self.group_names())
    @rule(new=GROUP)
    def rename_a_group(self, new):
        card, old = self.panel.card, self.group_names()[0]
        if new not in self.group_names():
            card.groups |= dict.fromkeys(self.panel.members(old), new)
            card.group_weights = {new if name == old else name: each for name, each in card.group_weights.items()}
            self.rename_in_remarks(old, new)
            self.change(scorecard_edits.with_group_renamed(self.problem, old, new))

    def rename_in_remarks(self, old, new):
        self.panel.remarks = [
            replace(remark, subjects=tuple(new if each == old else each for each in remark.subjects))
            for remark in self.panel.remarks
        ]
