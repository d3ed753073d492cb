"""A model together with the problem that it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from mcda_core.engine.model import ValueModel
from mcda_core.engine.priorities import DEFAULT_BUDGET, Adjustment, Goal, Priorities, adjust
from mcda_core.engine.priorities.loop import check_adjustable
from mcda_core.engine.priorities.outcome import class_positions
from mcda_core.engine.procedure import learn_checked, notes_on, one_thread
from mcda_core.engine.scorecard import stands_as_stated
from mcda_core.engine.validation import Quality, measure_quality, validation_rounds
from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.renaming import Renaming
from mcda_core.problem.subject import applied_to, still_fitting
from mcda_core.settings import Settings
from mcda_core.support.progress import Progress, part, silent


@dataclass(frozen=True, eq=False)
class Fit:
    """Immutable. Made by `learn`."""

    problem: Problem
    """The rows that were learned from or tested on, with the criteria and classes of that moment."""
    settings: Settings
    """As they were asked for; `learned.settings` has the choices made."""
    learned: ValueModel
    """The model before any priorities."""
    quality: Quality | None
    """The cross-validated quality of `learned`. None with too few examples."""
    adjustment: Adjustment | None = None

    @property
    def model(self) -> ValueModel:
        """The model in force."""
        return self.adjustment.model if self.adjustment else self.learned

    @property
    def is_scorecard(self) -> bool:
        """The model is the stated scorecard itself, because there is no example or the weights are kept."""
        return stands_as_stated(self.problem.examples, self.settings)

    @property
    def has_examples(self) -> bool:
        return len(self.problem.examples) > 0

    @property
    def choices(self) -> Settings:
        """The settings as they were chosen, with the default solver: it reaches the same optimum far sooner."""
        return replace(self.learned.settings, solver="auto")

    @property
    def mark(self) -> tuple[object, ...]:
        """Equal for a fit and its renamed copies, and for no others: the key for whatever is computed from it."""
        return self.learned.basis, self.model.rule

    def is_current(self, problem: Problem, settings: Settings) -> bool:
        """Whether learning from this problem with these settings would give this very model."""
        same_evidence = self.applies_to(problem) and problem.evidence_key == self.problem.evidence_key
        applied = still_fitting(problem, settings.statements)
        is_whole = len(applied) == len(settings.statements)
        return same_evidence and is_whole and replace(settings, statements=applied) == self.settings

    def applies_to(self, problem: Problem) -> bool:
        """The problem has the same criteria, levels and classes, so even an outdated model can sort it."""
        now, then = problem.criteria, self.problem.criteria
        same_scales = len(now) == len(then) and all(new.continues(old) for new, old in zip(now, then, strict=True))
        return same_scales and problem.classes == self.problem.classes

    def check_applies_to(self, problem: Problem) -> None:
        """Raise an `InputError` unless the model can sort this problem."""
        if not self.applies_to(problem):
            raise InputError("The model was learned on other criteria, levels or classes. Learn it again.")

    def prioritize(self, order: Sequence[str], goal: Goal = "misses", budget: float = DEFAULT_BUDGET) -> Self:
        """Adjust the learned model in favour of some classes, in place of any earlier priorities.

        Parameters
        ----------
        order : names of classes, the most important first; those left out share the last rank
        goal : "misses", "credibility" or "consistency"
        budget : the accuracy that may be given up on examples that are held back, as a share

        Returns
        -------
        A new fit, whose `adjustment` says what changed.
        """
        check_adjustable(self.learned, self.problem.examples)
        priorities = Priorities(class_positions(order, self.problem.classes), goal, budget)
        deal = self.quality.typical_deal if self.quality else 0
        with one_thread():
            rounds = validation_rounds(self.problem.examples, self.settings, deal=deal)
            return replace(self, adjustment=adjust(self.learned, self.problem.examples, priorities, rounds))

    def with_priorities_of(self, earlier: "Fit | None") -> Self:
        """Carry kept priorities over to this new fit, as far as their classes still exist."""
        if earlier is None or earlier.adjustment is None or self.is_scorecard or not self.problem.has_enough_examples:
            return self
        wish = earlier.adjustment.priorities
        order = [name for index in wish.order if (name := earlier.problem.classes[index]) in self.problem.classes]
        return self.prioritize(order, wish.goal, wish.budget) if order else self

    def renamed(self, renaming: Renaming) -> Self:
        """The same fit under new names for classes, criteria and levels."""
        if not renaming:
            return self
        problem = renaming.of_problem(self.problem)
        old_notes, new_notes = (notes_on(each.examples, each.classes, self.learned) for each in (self.problem, problem))
        reworded = dict(zip(old_notes, new_notes, strict=True))

        def settings(old: Settings) -> Settings:
            return replace(old, statements=renaming.of_statements(old.statements, self.problem))

        def model(old: ValueModel) -> ValueModel:
            notes = tuple(reworded.get(note, note) for note in old.notes)
            return replace(old, settings=settings(old.settings), notes=notes)

        adjustment = replace(self.adjustment, model=model(self.adjustment.model)) if self.adjustment else None
        return replace(
            self, problem=problem, settings=settings(self.settings), learned=model(self.learned), adjustment=adjustment
        )


def learn(problem: Problem, settings: Settings | None = None, progress: Progress = silent) -> Fit:
    """Learn a model from the problem's examples, and measure it by cross-validation.

    Parameters
    ----------
    problem : the table; its rows that have a class, and are not excluded, are the examples. With stated weights it
        needs none
    settings : by default, every choice is left to the examples
    progress : called with the share done and a few words on the present stage

    Returns
    -------
    The fit. Raises `InputError` if the examples cannot teach a model.
    """
    settings = settings or Settings()
    if len(problem.classes) < 2:
        raise InputError("The table has fewer than two classes. Name the classes, and assign some examples to them.")
    settings = replace(settings, statements=applied_to(problem, settings.statements))
    if problem.is_explained.any() and not problem.can_have_a_model:
        raise InputError(
            "The knock-outs explain so many examples that the rest are not in two classes, and leave the model nothing "
            "to learn. Assign more examples that pass them."
        )
    model = learn_checked(problem.examples, problem.classes, settings, part(progress, 0, 0.2))
    with one_thread():
        quality = measure_quality(problem.examples, settings, part(progress, 0.2, 1))
    return Fit(problem.evidence(), settings, model, quality)
