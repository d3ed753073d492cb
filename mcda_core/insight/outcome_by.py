"""Who does well, by region, gender or any other column: among the examples, by the model, and in the decisions."""

from dataclasses import dataclass

import numpy as np

from mcda_core.decision import Decisions
from mcda_core.engine.validation.quality import likely_range
from mcda_core.errors import InputError
from mcda_core.problem import Problem, TableColumn
from mcda_core.problem.periods import Periods
from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.texts import label_among, label_key

FEWEST = 5
NOT_GIVEN = "(not given)"
_MOST_LABELS, _MOST_NUMBERS, _N_BANDS = 20, 8, 4


@dataclass(frozen=True)
class Share:
    """How many of some alternatives reach the class."""

    size: int
    count: float | None
    """None for fewer than five. An example that is split between classes counts in part."""

    @property
    def share(self) -> float | None:
        return None if self.count is None else self.count / self.size

    @property
    def interval(self) -> tuple[float, float] | None:
        """Wilson's, at 95%."""
        return None if self.share is None else likely_range(self.share, self.size)


@dataclass(frozen=True)
class Outcome:
    """Of the alternatives that have one value, or one band of values, in the column."""

    label: str
    examples: Share
    model: Share
    decisions: Share


@dataclass(frozen=True)
class OutcomeBy:
    column: str
    on: int
    """The shares are of this class and all better ones."""
    outcomes: tuple[Outcome, ...]
    overall: Outcome


def outcome_by(decisions: Decisions, column: str, at_least: str | None = None) -> OutcomeBy:
    """The share that reaches a class, for each value of a column. It sets no pass mark.

    Parameters
    ----------
    decisions : the examples of earlier rounds count among the examples, and nowhere else
    column : a criterion or any other column. Many different numbers or dates are cut into four bands
    at_least : the class; by default the best

    Returns
    -------
    The shares. With periods, each alternative counts once, by its latest row, unless the column is the period.
    """
    problem, name = decisions.problem, decisions.problem.find_column(column)
    on = len(problem.classes) - 1 if at_least is None else _class_above_the_worst(problem, at_least)
    # A range that runs across the line says nothing about which side its example is on.
    reaches = problem.credibilities[:, on:].sum(axis=1)
    is_across = problem.is_range & (reaches > 0) & problem.credibilities[:, :on].any(axis=1)
    examples = _counted_once(problem, name, problem.is_example & ~problem.excluded & ~is_across)
    decided = _counted_once(problem, name, ~problem.earlier)
    labels, places = _sorted_into(problem.column(name), examples | decided)

    def outcome(label: str, rows: Mask) -> Outcome:
        return Outcome(
            label,
            _share(reaches[rows & examples]),
            _share(decisions.results.assigned[rows & decided] >= on),
            _share(decisions.decided[rows & decided] >= on),
        )

    members = ((label, (places == place) & (examples | decided)) for place, label in enumerate(labels))
    outcomes = tuple(outcome(label, rows) for label, rows in members if rows.any())
    return OutcomeBy(name, on, outcomes, outcome("All", examples | decided))


def _class_above_the_worst(problem: Problem, typed: str) -> int:
    if (name := label_among(typed, problem.classes[1:])) is None:
        choices = listed(map(quoted, problem.classes[1:]), 30)
        raise InputError(f"{quoted(typed)} is no class above the worst. Choose among {choices}.")
    return problem.classes.index(name)


def _share(reached: Floats | Mask) -> Share:
    return Share(len(reached), round(float(reached.sum()), 9) if len(reached) >= FEWEST else None)


def _counted_once(problem: Problem, column: str, rows: Mask) -> Mask:
    """Several periods of one alternative are not several pieces of evidence."""
    if problem.period_column is None or problem.period_column.name == column or not rows.any():
        return rows
    periods, latest = Periods.of(problem.take(rows)), rows.copy()
    assert periods is not None
    latest[rows] = periods.is_latest
    return latest


def _sorted_into(column: TableColumn, counted: Mask) -> tuple[list[str], Integers]:
    """Labels, and each row's place among them. The last is for the rows that have no value."""
    labels, places = _bands(column, counted) if column.holds in ("numbers", "dates") else _labels(column, counted)
    return [*labels, NOT_GIVEN], np.where(column.gaps, len(labels), places)


def _labels(column: TableColumn, counted: Mask) -> tuple[list[str], Integers]:
    """The commonest ones in the column's own order, and then the rest together."""
    labels = column.labels
    # A spelling that is no label of its own belongs to the first label that reads the same.
    known = {label_key(label): place for place, label in reversed(list(enumerate(labels)))}
    exact = {label: place for place, label in enumerate(labels)}
    meant = {text: column.label_of(text) for text in set(column.texts)}
    place_of = {
        text: exact.get(label, known.get(label_key(label), -1)) if label else -1 for text, label in meant.items()
    }
    places = np.fromiter(map(place_of.__getitem__, column.texts), dtype=int, count=len(column.texts))
    sizes = np.bincount(places[counted & (places >= 0)], minlength=len(labels))
    if np.count_nonzero(sizes) <= _MOST_LABELS:
        return list(labels), places
    kept = np.sort(np.argsort(-sizes, kind="stable")[: _MOST_LABELS - 1])
    kept = kept[sizes[kept] >= FEWEST]
    moved = np.full(len(labels), len(kept))
    moved[kept] = np.arange(len(kept))
    rest = f"({np.count_nonzero(sizes) - len(kept):,} {'other ' if len(kept) else ''}values, together)"
    return [*(labels[place] for place in kept), rest], moved[places]


def _bands(column: TableColumn, counted: Mask) -> tuple[list[str], Integers]:
    """Each number by itself if there are few, and else bands that hold about as many rows each."""
    known = np.sort(column.numbers[counted & ~column.gaps])
    starts = np.unique(known)
    if len(starts) > _MOST_NUMBERS and not column.marks_periods:
        cuts = known[len(known) * np.arange(_N_BANDS) // _N_BANDS]
        # Where most rows share the lowest number, the others still get a band of their own.
        starts = np.unique(cuts) if np.ptp(cuts) else starts[:2]
    ends = np.append(known[np.searchsorted(known, starts[1:]) - 1], known[-1:])
    spans = (dict.fromkeys(map(column.show_number, pair)) for pair in zip(starts.tolist(), ends.tolist(), strict=True))
    return [" to ".join(span) for span in spans], np.searchsorted(starts, column.numbers, side="right") - 1
