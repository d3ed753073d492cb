"""A staged search for whatever the user left open: peaks, gaps and settings.

It starts from the usual settings and changes one thing at a time. A change must win by a clear margin: with the few
dozen examples of a workshop, chasing every small gain only fits noise.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from mcda_core.engine.constraints import can_be_met
from mcda_core.engine.folds import FEWEST_EXAMPLES, N_FOLDS, can_be_fitted, make_folds, sample_rows
from mcda_core.engine.prior import centre_in_force, has_cut_offs, neutral_centre
from mcda_core.engine.selection.by_folds import FoldJudge
from mcda_core.engine.selection.candidates import Candidate, ramps_of_general
from mcda_core.engine.selection.one_fit import OneFitJudge
from mcda_core.engine.selection.stated_weights import contradict_weights
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.progress import Progress, silent

MOST_ROWS = 5000
"""The search uses a sample of a larger table."""
MARGIN = 2.0
"""The lead that a change needs under P1, in standard errors. Of some twenty tried, one will lead by 1 through luck."""
SCORE_MARGIN, FEW_EXAMPLES = 5.0, 40
"""Under the likelihood, a change of shape or constant must lower the score by SCORE_MARGIN · (1 + FEW_EXAMPLES / m).

The score trusts a curve that happens to separate a few examples. On real tables, smaller gains predicted worse.
"""
GAP_MARGIN = 2.5
"""The lead that earns a gap its own value. A gap that means nothing gains this much about once in a hundred tables."""

_MOST_SEGMENTS = 10
_FURTHEST_STEP = 7
_QUICK_RAMPS = 120
_PEAK_QUANTILES = np.linspace(0.1, 0.9, 5)
_PEAK_REFINEMENTS = 3
_FEWEST_GAPS = 3
_LEAST_STEP_GAIN = 0.1
"""Tuning c1 or c2 ends at a step that gains less than this share of the noise."""

Stage = tuple[bool, str, Callable[[], None]]
"""A stage of the search: whether it is wanted, its title for the progress bar, and its work."""


def choose(examples: Examples, asked: Settings, progress: Progress = silent) -> tuple[Examples, Settings]:
    """The examples with every peak found and every gap settled, and `asked` with every open choice made."""
    sample = (
        examples.take(sample_rows(examples, MOST_ROWS, asked.random_state)) if len(examples) > MOST_ROWS else examples
    )
    centre = centre_in_force(examples, asked)
    is_on_trial = centre == "stated" and asked.prior == "auto" and can_be_fitted(sample)
    if is_on_trial and contradict_weights(settle_kinds(sample)):
        centre = neutral_centre(asked)
    asked = replace(asked, prior=centre)
    best = Candidate.usual(asked)
    if asked.marginal == "general" and asked.c2 is None and ramps_of_general(sample) > _QUICK_RAMPS:
        # At the same smoothness, ten ramps draw nearly the same curves for a small part of the cost.
        best = replace(best, marginal="piecewise", segments=_MOST_SEGMENTS)
    if sample.n_alternatives < FEWEST_EXAMPLES and asked.marginal == "auto":
        lines = replace(best, marginal="linear")
        may_need_bends = any(each.alternatives for each in asked.statements)
        best = best if may_need_bends and not can_be_met(sample, lines.settings(asked, sample)) else lines
    if can_be_fitted(sample):
        search = _by_likelihood if asked.objective == "likelihood" else _by_consistency
        best = search(sample, asked, best, progress)
    chosen = best if asked.marginal == "auto" else replace(best, marginal=asked.marginal)
    return chosen.settled(examples), chosen.settings(asked, examples)


def settle_kinds(examples: Examples) -> Examples:
    """The examples with every peak found and every gap settled, as the likelihood has them under straight lines."""
    sample = examples.take(sample_rows(examples, MOST_ROWS, 0))
    return _with_peaks_and_gaps(sample, Candidate("linear")).settled(examples)


def _with_peaks_and_gaps(examples: Examples, start: Candidate) -> Candidate:
    judge = OneFitJudge(examples, Settings(prior="none"))
    pilot = _Search(examples, Settings(prior="none"), judge, Candidate("linear"))
    found = pilot.run(pilot.kind_stages(judge), silent)
    return replace(start, peaks=found.peaks, own_gaps=found.own_gaps)


def _by_likelihood(examples: Examples, asked: Settings, start: Candidate, progress: Progress) -> Candidate:
    judge = OneFitJudge(examples, asked)
    search = _Search(examples, asked, judge, start)
    kinds = search.kind_stages(judge)
    settings = search.setting_stages() if examples.n_alternatives >= FEWEST_EXAMPLES else []
    # The top of a curve is seen best once its sides have their shape.
    again = (bool(settings), "Finding the best scores", search.refine_peaks)
    return search.run([*kinds, *settings, again], progress)


def _by_consistency(examples: Examples, asked: Settings, start: Candidate, progress: Progress) -> Candidate:
    """P1 hardly cares where a curve has its top, so the likelihood finds the peaks and the gaps for it."""
    start, m = _with_peaks_and_gaps(examples, start), examples.n_alternatives
    folds = make_folds(examples, asked.random_state, N_FOLDS if m < 2000 else 3, repeats=2 if m < 150 else 1)
    if not folds:
        return start
    search = _Search(examples, asked, FoldJudge(start.settled(examples), asked, folds), start)
    return search.run(search.setting_stages(), progress)


class _Search:
    """Holds the best candidate so far. Each stage puts challengers against it, and the judge compares them."""

    def __init__(self, examples: Examples, asked: Settings, judge: OneFitJudge | FoldJudge, start: Candidate) -> None:
        self._examples, self._asked, self._judge, self._best = examples, asked, judge, start
        self._by_score = isinstance(judge, OneFitJudge)
        self._margin = SCORE_MARGIN * (1 + FEW_EXAMPLES / examples.n_alternatives) if self._by_score else MARGIN
        self._open_peaks = [index for index, direction in enumerate(examples.directions) if direction == "peak"]

    def run(self, stages: list[Stage], progress: Progress) -> Candidate:
        wanted = [(title, work) for is_wanted, title, work in stages if is_wanted]
        for index, (title, work) in enumerate(wanted):
            progress(index / len(wanted), title)
            work()
        return self._best

    def kind_stages(self, judge: OneFitJudge) -> list[Stage]:
        examples = self._examples
        gapped = [examples.alternatives.count_among(gaps) >= _FEWEST_GAPS for gaps in examples.gaps.T]
        open_gaps = [index for index, policy in enumerate(examples.gap_policies) if policy == "auto" and gapped[index]]
        return [
            (bool(self._open_peaks), "Finding the best scores", self._find_peaks),
            (bool(open_gaps), "Checking whether gaps mean something", lambda: self._try_gaps(judge, open_gaps)),
        ]

    def setting_stages(self) -> list[Stage]:
        asked, curves = self._asked, any(kind.is_ordered for kind in self._examples.kinds)
        constants = asked.c1 is None or (asked.c2 is None and asked.marginal != "linear")
        segments = asked.segments is None and asked.marginal in ("auto", "piecewise", "spline")
        # A given number of segments means equal ones, and a given c2 was chosen for those.
        knots = asked.knots == "auto" and asked.segments is None and asked.c2 is None and asked.marginal != "linear"
        return [
            (self._may_sharpen(), "Checking whether doubt follows a habit", self._try_sharpening),
            (constants, "Finding how far to trust the examples", self._tune_constants),
            (knots and curves, "Checking for squeezed scales", self._try_quantiles),
            (segments and curves, "Trying more and fewer bends", self._try_segments),
            (asked.marginal == "auto", "Trying other kinds of curve", self._try_types),
            (constants, "Fine-tuning", self._tune_constants),
        ]

    def refine_peaks(self) -> None:
        for index in self._open_peaks:
            self._narrow_peak(index)

    def _find_peaks(self) -> None:
        """Place each peak using straight sides, which show a misplaced top more plainly than curves that can bend."""
        shape, self._best = self._best.marginal, replace(self._best, marginal="linear")
        for index in self._open_peaks:
            self._best = self._best.with_peak(index, self._score_at(index, 0.5))
        for index in self._open_peaks:
            self._challenge((self._best.with_peak(index, self._score_at(index, at)) for at in _PEAK_QUANTILES), 0)
            self._narrow_peak(index)
        self._best = replace(self._best, marginal=shape)

    def _narrow_peak(self, index: int) -> None:
        """Try the scores on either side, ever nearer."""
        step = float(_PEAK_QUANTILES[1] - _PEAK_QUANTILES[0])
        for _ in range(_PEAK_REFINEMENTS):
            known, top = self._known(index), dict(self._best.peaks)[index]
            step, share = step / 2, ((known < top).mean() + (known <= top).mean()) / 2
            self._challenge((self._best.with_peak(index, self._score_at(index, share + by)) for by in (-step, step)), 0)

    def _known(self, index: int) -> np.ndarray:
        gaps = self._examples.gaps[:, index]
        column = self._examples.scores[:, index]
        return column if gaps.all() else column[~gaps]

    def _score_at(self, index: int, share: float) -> float:
        """A score that occurs, so that it is a level, or a number as round as the data."""
        known = np.sort(self._known(index))
        return float(known[round(min(max(share, 0), 1) * (len(known) - 1))])

    def _try_gaps(self, judge: OneFitJudge, criteria: list[int]) -> None:
        for index in criteria:
            # One Newton step says about what a fit would gain, and so spares most of them.
            if residuals := judge.residuals(self._best):
                slope, curvature = (float(each[self._examples.gaps[:, index]].sum()) for each in residuals)
                if slope**2 > GAP_MARGIN * curvature:
                    self._challenge([replace(self._best, own_gaps=self._best.own_gaps | {index})], GAP_MARGIN)

    def _may_sharpen(self) -> bool:
        used = self._asked.objective == "likelihood" or self._asked.rule == "calibrated"
        is_possible = not (self._examples.is_range.any() or has_cut_offs(self._examples, self._asked))
        return self._asked.sharpen is None and used and is_possible and not self._examples.are_crisp

    def _try_sharpening(self) -> None:
        self._challenge([replace(self._best, sharpen=True)], MARGIN)

    def _try_quantiles(self) -> None:
        # Other knots add no parameter, so the score need not lead by as much.
        margin = self._margin - (SCORE_MARGIN - MARGIN) if self._by_score else self._margin
        if self._challenge([replace(self._best, knots="quantile")], margin):
            self._tune_constants()

    def _shows_bends(self) -> bool:
        """Whether other curves are worth trying: only if the present ones clearly beat straight lines."""
        if not self._by_score or self._asked.marginal != "auto":
            return True
        return self._judge.advantage(replace(self._best, marginal="linear"), self._best)[0] < -MARGIN

    def _try_segments(self) -> None:
        counts = (3, _MOST_SEGMENTS) if self._by_score else (2, 4, 8, _MOST_SEGMENTS)
        if self._shows_bends() and self._challenge(replace(self._best, segments=count) for count in counts):
            near = (self._best.segments - 1, min(self._best.segments + 1, _MOST_SEGMENTS))
            self._challenge(replace(self._best, segments=count) for count in near)

    def _try_types(self) -> None:
        # Needless bends cost little accuracy but do blur credibilities, so with valued examples they must win.
        # Under P1, straight lines need only half the lead, as the easiest to explain.
        lead = self._margin if self._by_score else self._margin / 2
        if self._challenge(
            [replace(self._best, marginal="linear")], lead if self._examples.are_crisp else -self._margin / 2
        ):
            return
        challengers = []
        # A spline differs from straight pieces only at sharp bends, which the usual smoothing does not allow.
        if self._best.c2_step < 0 or not self._by_score:
            challengers.append(replace(self._best, marginal="spline"))
        if self._shows_bends() and ramps_of_general(self._examples) <= _QUICK_RAMPS:
            challengers.append(replace(self._best, marginal="general"))
        self._challenge(challengers)

    def _tune_constants(self) -> None:
        for _ in range(2):
            start = self._best
            if self._asked.c1 is None:
                self._walk(lambda point, by: replace(point, c1_step=point.c1_step + by))
            if self._asked.c2 is None and self._best.marginal != "linear":
                self._walk(lambda point, by: replace(point, c2_step=point.c2_step + by))
            if self._best == start:
                return

    def _walk(self, moved: Callable[[Candidate, int], Candidate]) -> None:
        """Lower one constant step by step while the loss falls, or else raise it. `moved` takes one such step."""
        visited: list[Candidate] = []
        for direction in (-1, 1):
            here = self._best
            while self._within_reach(there := moved(here, direction)):
                gain, noise = self._judge.advantage(there, here)
                if gain <= _LEAST_STEP_GAIN * noise + 1e-9:
                    break
                visited.append(here := there)
            if visited:
                break
        self._challenge(visited)

    def _within_reach(self, point: Candidate) -> bool:
        # A few dozen examples cannot show a wiggle, however well one happens to dodge an odd example.
        m = self._examples.n_alternatives
        roughest = -1 if m < 40 else -2 if m < 80 else -_FURTHEST_STEP
        return abs(point.c1_step) <= _FURTHEST_STEP and roughest <= point.c2_step <= _FURTHEST_STEP

    def _challenge(self, challengers: Iterable[Candidate], margin: float | None = None) -> bool:
        """Adopt whichever challenger most clearly beats the best so far, if any does."""
        leads, margin = {}, self._margin if margin is None else margin
        for challenger in challengers:
            gain, noise = self._judge.advantage(challenger, self._best)
            leads[challenger] = gain - margin * noise
        winner = max(leads, key=leads.__getitem__, default=None)
        if winner is None or leads[winner] <= 1e-9:
            return False
        self._best = winner
        return True
