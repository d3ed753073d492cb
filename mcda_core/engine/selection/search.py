"""A staged search for whatever settings the user left open.

It starts from the usual settings and changes one thing at a time. A change must win by a clear margin: with the few
dozen examples of a workshop, chasing every small gain in validation only fits its noise.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from mcda_core.engine.folds import N_FOLDS, make_folds, sample_rows
from mcda_core.engine.selection.candidates import Candidate, ramps_of_general
from mcda_core.engine.selection.trials import Trials
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.progress import Progress, silent

MOST_ROWS = 5000
"""The search uses a sample of a larger table."""
MARGIN = 2.0
"""In standard errors. Some twenty challengers get their chance, so one of them will win by a single one."""

_MOST_SEGMENTS = 10
_FURTHEST_STEP = 7
_QUICK_RAMPS = 120
_AFFORDABLE_RAMPS = 400


def choose_settings(examples: Examples, asked: Settings, progress: Progress = silent) -> Settings:
    """`asked`, with every open choice made."""
    search = _Search(examples, asked)
    stages = search.stages()
    if stages and not search.prepare():
        cautious = replace(search.best, marginal="linear") if asked.marginal == "auto" else search.best
        return cautious.settings(asked, examples)
    for index, (title, stage) in enumerate(stages):
        progress(index / len(stages), title)
        stage()
    chosen = search.best if asked.marginal == "auto" else replace(search.best, marginal=asked.marginal)
    return chosen.settings(asked, examples)


class _Search:
    def __init__(self, examples: Examples, asked: Settings) -> None:
        self._examples, self._asked = examples, asked
        self.best = Candidate.usual(asked)

    def stages(self) -> list[tuple[str, Callable[[], None]]]:
        asked = self._asked
        constants = asked.c1 is None or (asked.c2 is None and asked.marginal != "linear")
        segments = asked.segments is None and asked.marginal in ("auto", "piecewise", "spline")
        # A given number of segments means equal ones, and a given c2 was chosen for those.
        knots = asked.knots == "auto" and asked.segments is None and asked.c2 is None and asked.marginal != "linear"
        plan = [
            (self._may_sharpen(), "Checking whether doubt follows a habit", self._try_sharpening),
            (constants, "Finding how far to trust the examples", self._tune_constants),
            (knots, "Checking for squeezed scales", self._try_quantiles),
            (segments, "Trying more and fewer bends", self._try_segments),
            (asked.marginal == "auto", "Trying other kinds of curve", self._try_types),
            (constants, "Fine-tuning", self._tune_constants),
        ]
        return [(title, stage) for wanted, title, stage in plan if wanted]

    def prepare(self) -> bool:
        """Make the folds. False if there are too few examples."""
        seed = self._asked.random_state
        sample = self._examples.take(sample_rows(self._examples, MOST_ROWS, seed))
        folds = make_folds(sample, seed, N_FOLDS if len(sample) < 2000 else 3, repeats=2 if len(sample) < 150 else 1)
        self._trials = Trials(sample, self._asked, folds)
        if self._asked.marginal == "general" and self._asked.c2 is None and ramps_of_general(sample) > _QUICK_RAMPS:
            # At the same smoothness, ten ramps draw nearly the same curves for a small part of the cost.
            self.best = replace(self.best, marginal="piecewise", segments=_MOST_SEGMENTS)
        return bool(folds)

    def _may_sharpen(self) -> bool:
        used = self._asked.objective == "likelihood" or self._asked.rule == "calibrated"
        return self._asked.sharpen is None and used and not self._examples.are_crisp

    def _try_sharpening(self) -> None:
        self._challenge([replace(self.best, sharpen=True)])

    def _try_quantiles(self) -> None:
        if self._challenge([replace(self.best, knots="quantile")]):
            self._tune_constants()

    def _try_segments(self) -> None:
        if self._challenge(replace(self.best, segments=count) for count in (2, 4, 8, _MOST_SEGMENTS)):
            near = (self.best.segments - 1, min(self.best.segments + 1, _MOST_SEGMENTS))
            self._challenge(replace(self.best, segments=count) for count in near)

    def _try_types(self) -> None:
        # Straight lines are the easiest to explain, so they need less. Needless bends cost little accuracy but do
        # blur credibilities, so with valued examples it is the bends that must win by one standard error.
        if self._challenge([replace(self.best, marginal="linear")], 1 if self._examples.are_crisp else -1):
            return
        most_ramps = _AFFORDABLE_RAMPS if self._asked.objective == "likelihood" else _QUICK_RAMPS
        challengers = [replace(self.best, marginal="spline")]
        if ramps_of_general(self._examples) <= most_ramps:
            challengers.append(replace(self.best, marginal="general"))
        self._challenge(challengers)

    def _tune_constants(self) -> None:
        for _ in range(2):
            start = self.best
            self._walk(lambda point, by: replace(point, c1_step=point.c1_step + by))
            self._walk(lambda point, by: replace(point, c2_step=point.c2_step + by))
            if self.best == start:
                return

    def _walk(self, moved: Callable[[Candidate, int], Candidate]) -> None:
        """Go down and up one constant's ladder for as long as the loss falls."""
        visited = []
        for direction in (-1, 1):
            here = self.best
            while True:
                there = moved(here, direction)
                if not self._within_reach(there) or self._trials.advantage(there, here)[0] <= 1e-5:
                    break
                visited.append(here := there)
        self._challenge(visited)

    def _within_reach(self, point: Candidate) -> bool:
        # A few dozen examples cannot show a wiggle, however well one happens to dodge an odd example in validation.
        m = len(self._examples)
        roughest = -1 if m < 40 else -2 if m < 80 else -_FURTHEST_STEP
        return abs(point.c1_step) <= _FURTHEST_STEP and roughest <= point.c2_step <= _FURTHEST_STEP

    def _challenge(self, challengers: Iterable[Candidate], margin: float = MARGIN) -> bool:
        """Adopt whichever challenger most clearly beats the best so far, if any does."""
        leads = {}
        for challenger in challengers:
            gain, error = self._trials.advantage(challenger, self.best)
            leads[challenger] = gain - margin * error
        winner = max(leads, key=leads.__getitem__, default=None)
        if winner is None or leads[winner] <= 1e-9:
            return False
        self.best = winner
        return True
