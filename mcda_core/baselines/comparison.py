"""Every method on the same examples and the same folds."""

import logging
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from mcda_core import metrics
from mcda_core.baselines.methods import (
    Method,
    Model,
    OwnScorecard,
    RivalMethod,
    Variant,
    Yardstick,
    comparable,
    variants,
)
from mcda_core.baselines.recoding import how_rivals_got
from mcda_core.baselines.rivals import RIVALS
from mcda_core.engine.folds import FEWEST_EXAMPLES, Fold, sample_rows
from mcda_core.engine.procedure import check_learnable, one_thread
from mcda_core.engine.selection.directions import guessed_afresh
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.engine.validation import Quality, hold_back, measure_quality
from mcda_core.engine.validation.rounds import count_deals, sampled, tested_groups, validation_folds
from mcda_core.errors import InputError
from mcda_core.problem import Examples, Problem
from mcda_core.problem.groups import Alternatives
from mcda_core.problem.renaming import Renaming
from mcda_core.problem.subject import applied_to
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.phrases import counted
from mcda_core.support.progress import Progress, part, silent

MOST_EXAMPLES = 1000
"""A larger table is compared on a sample of about this many."""
METHOD_SECONDS = 60.0
"""The limit for one method. It is on processor time, so that a busy computer loses no method."""
INTEGER_SECONDS = 1.0
CLEAR_LEAD = 2.5
"""In standard errors. More than the usual 2, since the leader is picked from over a dozen methods."""


@dataclass(frozen=True, eq=False)
class Entry:
    """How one method did on examples that it had not seen."""

    method: Method
    quality: Quality
    fold_accuracies: tuple[float, ...]
    hits: Mask
    """For each tested example, whether it got its class."""
    model: Model
    """Learned from all the compared examples."""
    seconds: float
    """The processor time of one fit, with the choice of its settings."""
    notes: tuple[str, ...]
    groups: Integers | None = None
    """For each of `hits`, its alternative. None if each has one row."""


@dataclass(frozen=True)
class Failure:
    method: Method
    reason: str


@dataclass(frozen=True, eq=False)
class Comparison:
    problem: Problem
    """The rows that were compared on."""
    evidence_key: str
    """The `Problem.evidence_key` of the whole table, of which `problem` may be a sample."""
    entries: tuple[Entry, ...]
    """The most accurate first."""
    failures: tuple[Failure, ...]
    weights: Floats
    """The weights of the tested examples, round by round, without any that a knock-out explains."""
    notes: tuple[str, ...]

    @cached_property
    def variants(self) -> tuple[Variant, ...]:
        methods = [entry.method for entry in self.entries] + [failure.method for failure in self.failures]
        return tuple(method for method in methods if isinstance(method, Variant))

    @property
    def yardstick(self) -> Entry | None:
        return next((entry for entry in self.entries if isinstance(entry.method, Yardstick)), None)

    @property
    def scorecard(self) -> Entry | None:
        return next((entry for entry in self.entries if isinstance(entry.method, OwnScorecard)), None)

    @property
    def readable(self) -> tuple[Entry, ...]:
        """The entries whose models have curves."""
        return tuple(entry for entry in self.entries if entry is not self.yardstick)

    def variant_for(self, settings: Settings) -> Variant | None:
        return next((variant for variant in self.variants if variant.settings == comparable(settings)), None)

    def entry_for(self, method: Method | None) -> Entry | None:
        return next((entry for entry in self.entries if entry.method == method), None)

    def is_current(self, problem: Problem, settings: Settings) -> bool:
        """Whether the examples are unchanged and these settings were compared, as after adopting a variant."""
        return problem.evidence_key == self.evidence_key and self.variant_for(settings) is not None

    def named_as(self, problem: Problem) -> Self:
        """The same comparison under the names of a later state of its table."""
        said = [statement for variant in self.variants for statement in variant.settings.statements]
        if not (renaming := Renaming.between(self.problem, problem, said)):
            return self

        def renamed(method: Method) -> Method:
            if not isinstance(method, Variant):
                return method
            statements = renaming.of_statements(method.settings.statements, self.problem)
            return replace(method, settings=replace(method.settings, statements=statements))

        return replace(
            self,
            problem=renaming.of_problem(self.problem),
            entries=tuple(replace(entry, method=renamed(entry.method)) for entry in self.entries),
            failures=tuple(replace(failure, method=renamed(failure.method)) for failure in self.failures),
        )

    def clearly_beats(self, first: Entry, second: Entry) -> bool:
        """McNemar's test, on the examples that only one of the two got right. An alternative's rows count as one."""
        gains = Alternatives.of(first.groups, len(first.hits)).means(first.hits.astype(float) - second.hits)
        return bool(gains.sum() > CLEAR_LEAD * np.linalg.norm(gains))


def all_methods(settings: Settings) -> list[Method]:
    return [
        *variants(settings),
        *(RivalMethod(rival, settings.random_state, INTEGER_SECONDS) for rival in RIVALS),
        Yardstick(settings.random_state),
    ]


def compare(
    problem: Problem,
    settings: Settings | None = None,
    progress: Progress = silent,
    methods: Sequence[Method] | None = None,
    method_seconds: float = METHOD_SECONDS,
) -> Comparison:
    """Cross-validate each method. In each fold, guesses and settings are made anew from its training rows alone.

    A method that fails, or has not finished after `method_seconds`, is listed among the failures.

    Parameters
    ----------
    problem : the table
    settings : the present ones, whose statements and seed all variants keep
    progress : called with the share done and the method being tested
    methods : by default, every variant and every rival
    method_seconds : the processor time that one method may take

    Returns
    -------
    The methods from the most accurate down, and the failures.
    """
    settings = comparable(settings or Settings())
    settings = replace(settings, statements=applied_to(problem, settings.statements))
    if methods is None:
        methods = all_methods(settings) + ([] if problem.stated_weights is None else [OwnScorecard()])
    check_learnable(problem.examples, problem.classes, settings)
    rows = sample_rows(problem.examples, MOST_EXAMPLES, settings.random_state)
    examples = sampled(problem.examples, rows)
    # So many methods can afford only one deal. It is the one whose result is nearest to what the Model page states.
    with one_thread():
        stated = measure_quality(examples, settings) if count_deals(examples, settings) > 1 else None
    folds = validation_folds(examples, settings, stated.typical_deal if stated else 0)
    if not folds:
        found = examples.alternatives.words if examples.alternatives.repeat else len(examples)
        needed = "alternatives" if examples.alternatives.repeat else "examples"
        raise InputError(
            f"Comparing methods takes at least {FEWEST_EXAMPLES} {needed}; found {found}. Assign more examples."
        )

    outcomes = []
    with one_thread():
        for index, method in enumerate(methods):
            stretch = part(progress, index / len(methods), (index + 1) / len(methods))
            outcomes.append(_attempt(method, examples, folds, stretch, method_seconds))
    entries = [outcome for outcome in outcomes if isinstance(outcome, Entry)]
    entries.sort(key=lambda entry: (-round(entry.quality.accuracy, 9), round(entry.quality.class_error, 9)))
    tested = np.concatenate([fold.test for fold in folds])
    return Comparison(
        problem=replace(problem, ballots=(), overrides=()).take(np.flatnonzero(problem.is_learned_from)[rows]),
        evidence_key=problem.evidence_key,
        entries=tuple(entries),
        failures=tuple(outcome for outcome in outcomes if isinstance(outcome, Failure)),
        weights=examples.weights[tested],
        notes=(*_notes(len(problem.examples), examples, len(tested), settings), *_note_on_deals(stated)),
    )


def _attempt(
    method: Method, examples: Examples, folds: list[Fold], progress: Progress, seconds: float
) -> Entry | Failure:
    deadline = time.thread_time() + seconds

    def watched(share: float, stage: str) -> None:
        progress(share, method.name)
        if time.thread_time() >= deadline:
            raise TimeoutError

    try:
        return _cross_validate(method, examples, folds, watched)
    except TimeoutError:
        return Failure(method, f"Too slow for this table: it was stopped after {seconds:g} s of computing.")
    except InputError as error:
        return Failure(method, str(error))
    except Exception:
        # One broken method must not cost the user all the others.
        logging.getLogger("credisort").exception("%s failed", method.name)
        return Failure(method, "It failed unexpectedly on this table. The details are in the log.")


def _cross_validate(method: Method, examples: Examples, folds: list[Fold], progress: Progress) -> Entry:
    started = time.thread_time()
    share = len(folds) / (len(folds) + 1)
    rounds = hold_back(
        examples, folds, lambda rows, watch: method.learn(guessed_afresh(rows), watch), part(progress, 0, share)
    )
    if len(rounds) < len(folds):
        raise Unsolvable  # Methods are compared example by example, so each must sort them all.
    models = [*(each.model for each in rounds), method.learn(examples, part(progress, share, 1))]
    seconds = (time.thread_time() - started) / len(models)

    predicted = [each.predictions() for each in rounds]
    hits = [metrics.hits(each.tested.credibilities, own) for each, own in zip(rounds, predicted, strict=True)]
    notes = [note for model in models for note in model.notes]
    return Entry(
        method=method,
        quality=Quality.of(
            np.vstack([each.tested.credibilities for each in rounds]),
            np.vstack(predicted),
            np.concatenate([each.tested.weights for each in rounds]),
            tested_groups(rounds),
        ),
        fold_accuracies=tuple(
            float(each.tested.alternatives.means(own).mean()) for each, own in zip(rounds, hits, strict=True)
        ),
        hits=np.concatenate(hits),
        model=models[-1],
        seconds=seconds,
        notes=tuple(f"{note} ({notes.count(note)} of {len(models)} fits)" for note in dict.fromkeys(notes)),
        groups=tested_groups(rounds),
    )


def _note_on_deals(stated: Quality | None) -> list[str]:
    if stated is None or stated.n_deals < 2:
        return []
    return [
        f"With your settings, the model's own test states {stated.accuracy:.0%}: the mean over {stated.n_deals} ways "
        "of holding examples back. All methods here were tested on the most typical one of those."
    ]


def _notes(n_examples: int, compared: Examples, n_tested: int, settings: Settings) -> list[str]:
    notes = []
    if len(compared) < n_examples:
        notes.append(
            f"To bound the time, all methods used the same sample of {len(compared):,} of the {n_examples:,} examples."
        )
    if n_ranges := int(compared.is_range.sum()):
        notes.append(
            f'No method was tested on the {counted(n_ranges, "example")} with "or better" or "or worse". The rival '
            'methods and the objective "consistency" counted such an example equally in each of its classes.'
        )
    if n_tested < len(compared) - n_ranges:
        notes.append(
            f"Only {n_tested:,} of {len(compared):,} examples could be tested: "
            "holding back the others would leave nothing to learn from."
        )
    if compared.alternatives.repeat:
        notes.append(
            f"The methods were compared on {compared.alternatives.words}. The rows of one alternative were held back "
            "together, and count as one example between them."
        )
    if not compared.are_crisp:
        notes.append(
            "The rival methods cannot take doubt, so they learned from each example's most credible class. "
            "Where classes tie, the example counted equally in each."
        )
    notes += how_rivals_got(compared)
    if settings.statements:
        notes.append("Your statements bind Credisort's variants, but not the rival methods.")
    return notes
