"""What another file would change in a project: cells, rows, columns, opinions and decisions."""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.engine.procedure import check_learnable
from mcda_core.errors import InputError
from mcda_core.insight.notes import shares_in_words
from mcda_core.problem import Problem, TableColumn
from mcda_core.problem.combining import has_own_votes
from mcda_core.problem.participation import without_a_vote
from mcda_core.problem.pooling import tally
from mcda_core.problem.subject import still_fitting
from mcda_core.project import Project
from mcda_core.statements import ConflictingStatements
from mcda_core.support.arrays import Integers, agree
from mcda_core.support.headings import pair_up
from mcda_core.support.phrases import counted, listed, quoted

MOST_LISTED = 1000
_MOST_NAMED = 8


@dataclass(frozen=True)
class Change:
    alternative: str
    what: str
    """A column's heading, "name", "class given" or "decision"."""
    before: str
    after: str


@dataclass(frozen=True)
class Changes:
    """Alternatives go by their labels. Each list of changes stops at `MOST_LISTED`; the counts do not."""

    cells: tuple[Change, ...]
    n_cells: int
    added: tuple[str, ...]
    removed: tuple[str, ...]
    new_columns: tuple[str, ...]
    lost_columns: tuple[str, ...]
    new_roles: tuple[str, ...]
    decisions: tuple[Change, ...]
    """Of the alternatives that stay, by the model that each state has."""
    n_decisions: int | None
    """None if there is no model that can sort both tables."""
    losses: tuple[str, ...]
    """A sentence for each kind of vote, example or override that would be lost."""
    rescored: tuple[str, ...]
    """The alternatives whose vote or override is now older than their scores."""
    reviews: tuple[int, int]
    """How many there are, before and after."""
    has_new_model: bool
    is_outdated: bool
    """The examples change, and the model has yet to be learned from them."""

    loses_work: bool
    """Some of what is lost was the panel's own, and not in a file."""
    new_weights: str = ""
    """The stated weights in words, if they change."""

    @property
    def costs_something(self) -> bool:
        return bool(self.loses_work or self.n_decisions or self.rescored or self.is_outdated)

    def sentences(self) -> list[str]:
        parts = [f"{counted(self.n_cells, 'cell changes', 'cells change')}"] if self.n_cells else []
        if self.added:
            parts.append(f"{counted(len(self.added), 'row is', 'rows are')} new")
        if self.removed:
            parts.append(
                f"{counted(len(self.removed), 'row leaves', 'rows leave')} ({listed(self.removed, _MOST_NAMED)})"
            )
        said = [f"{listed(parts)}." if parts else "No cell and no row changes."]
        for opening, names in (
            ("New columns", self.new_columns),
            ("Columns that leave", self.lost_columns),
            ("Columns with another role", self.new_roles),
        ):
            if names:
                said.append(f"{opening}: {listed(map(quoted, names))}.")
        if self.reviews[0] != self.reviews[1]:
            said.append(f"There are {counted(self.reviews[1], 'review')} in place of {self.reviews[0]:,}.")
        if self.new_weights:
            said.append(f"The stated weights become: {self.new_weights}.")
        if self.has_new_model:
            said.append("The model is learned again, since its examples or criteria change.")
        if self.n_decisions is not None:
            moves = [f"{each.alternative} from {each.before} to {each.after}" for each in self.decisions]
            count = counted(self.n_decisions, "decision changes", "decisions change")
            more = f", and {self.n_decisions - _MOST_NAMED:,} more" if self.n_decisions > _MOST_NAMED else ""
            said.append(
                f"{count}: {'; '.join(moves[:_MOST_NAMED])}{more}."
                if moves
                else "No decision on the present rows changes."
            )
        if self.is_outdated:
            said.append("The model must then be learned again, which may change more decisions.")
        return said

    def warnings(self) -> list[str]:
        names = listed(self.rescored, _MOST_NAMED)
        stale = f"The scores of {names} change after a vote or an override, which is kept and flagged."
        return [*self.losses, stale] if self.rescored else list(self.losses)


def changes_between(before: Project, after: Project) -> Changes:
    """Compare two states of one project, whose alternatives go by their ids.

    Parameters
    ----------
    before : the project as it stands
    after : the project with a corrected or a longer table

    Returns
    -------
    The changes, with `sentences()` and `warnings()` that say them.
    """
    old, new = before.problem, after.problem
    old_rows = old.rows_with_ids(new.ids)
    now, was = np.flatnonzero(old_rows >= 0), old_rows[old_rows >= 0]
    gone = np.setdiff1d(np.arange(len(old)), was, assume_unique=True)
    pairs = pair_up(old.column_spellings, new.column_spellings)
    names = {old.column_names[first]: new.column_names[second] for first, second in sorted(pairs.items())}
    cells, n_cells = _cells(old, new, was, now, names)
    decisions, n_decisions = _decisions(before, after, was, now)
    losses = _lost_opinions(old, new) + _lost_statements(before, after) + _conflict(after)
    is_flagged = [_flagged(table) for table in (old, new)]
    return Changes(
        cells=tuple(cells[:MOST_LISTED]),
        n_cells=n_cells,
        added=_labels(new, np.flatnonzero(old_rows < 0)),
        removed=_labels(old, gone),
        new_columns=tuple(name for name in new.column_names if name not in names.values()),
        lost_columns=tuple(name for name in old.column_names if name not in names),
        new_roles=tuple(b for a, b in names.items() if (a in old.criterion_names) != (b in new.criterion_names)),
        decisions=decisions,
        n_decisions=n_decisions,
        losses=tuple(sentence for sentence, _ in losses),
        loses_work=any(is_work for _, is_work in losses),
        rescored=_labels(new, now[is_flagged[1][now] & ~is_flagged[0][was]]),
        reviews=(len(old.reviews or ()), len(new.reviews or ())),
        has_new_model=bool(before.fit and after.fit and before.fit.mark != after.fit.mark),
        is_outdated=after.is_outdated and not before.is_outdated,
        new_weights="" if shares_in_words(old) == shares_in_words(new) else shares_in_words(new) or "none",
    )


def _lost_opinions(old: Problem, new: Problem) -> list[tuple[str, bool]]:
    """Sentences on the overrides, votes and examples that only `old` has, each with whether the panel made any."""
    rows = new.rows_with_ids(old.ids)
    overridden = [np.isin(np.arange(len(table)), [each.row for each in table.overrides]) for table in (old, new)]
    voted = [tally(table)[1] > 0 for table in (old, new)]
    placed = [old.is_example & ~voted[0], new.is_example]
    is_own, sentences = overridden[0] | old.assigned_here | has_own_votes(old), []
    for (had, has), what in ((overridden, "The override of"), (voted, "The votes on"), (placed, "The class given to")):
        for lost, how in ((had & (rows < 0), "with the row"), (had & (rows >= 0) & ~has[rows], "as well")):
            if lost.any():
                names = listed(_labels(old, np.flatnonzero(lost)), _MOST_NAMED)
                sentences.append((f"{what} {names} will go {how}.", bool((lost & is_own).any())))
    if (lost := without_a_vote(old) & (rows < 0)).any():
        names = listed(_labels(old, np.flatnonzero(lost)), _MOST_NAMED)
        sentences.append((f"The abstentions and conflicts of interest on {names} will go with the row.", True))
    if len(lost_reasons := _set_aside(old) - _set_aside(new)):
        names = listed(sorted(name for _, name in lost_reasons), _MOST_NAMED)
        sentences.append((f"A review by {names} was set aside, and that will no longer be on record.", True))
    return sentences


def _lost_statements(before: Project, after: Project) -> list[tuple[str, bool]]:
    """Those about a row or a column that leaves."""
    count = len(before.settings.statements) - len(after.settings.statements)
    kept = set(map(str, after.settings.statements))
    lost = listed((quoted(str(each)) for each in before.settings.statements if str(each) not in kept), _MOST_NAMED)
    return (
        [(f"{counted(count, 'statement')} will go, since the table no longer fits: {lost}.", True)] if count > 0 else []
    )


def _conflict(project: Project) -> list[tuple[str, bool]]:
    problem = project.problem
    if project.settings.statements and problem.can_have_a_model and (project.fit is None or project.is_outdated):
        settings = replace(project.settings, statements=still_fitting(problem, project.settings.statements))
        try:
            check_learnable(problem.examples, problem.classes, settings)
        except ConflictingStatements as conflict:
            return [(f"No model can be learned from the table as it will be. {conflict}", True)]
        except InputError:
            pass  # Whatever else stops a fit is said when it is tried.
    return []


def _set_aside(problem: Problem) -> set[tuple[int, str]]:
    reviews = problem.reviews
    return {(int(reviews.about[at]), reviews.reviewer_of(at)) for at in reviews.set_aside} if reviews else set()


def _labels(problem: Problem, rows: Integers) -> tuple[str, ...]:
    return tuple(problem.labels[row] for row in rows.tolist())


def _flagged(problem: Problem) -> np.ndarray:
    return problem.rescored | np.isin(np.arange(len(problem)), problem.rescored_overrides)


def _cells(old: Problem, new: Problem, was: Integers, now: Integers, names: dict[str, str]) -> tuple[list[Change], int]:
    renamed = np.flatnonzero(np.array(old.names, dtype=object)[was] != np.array(new.names, dtype=object)[now])
    changes = [
        Change(new.labels[now[at]], "name", old.names[was[at]], new.names[now[at]]) for at in renamed[:MOST_LISTED]
    ]
    count = len(renamed)
    for first, second in names.items():
        places = _differing(old, new, first, second, was, now)
        count, places = count + len(places), places[:MOST_LISTED]
        if len(places):
            before, after = _part(old, first, was[places]), _part(new, second, now[places])
            changes += [
                Change(new.labels[row], after.name, before.show(at), after.show(at))
                for at, row in enumerate(now[places].tolist())
            ]
    if old.classes == new.classes:
        places = np.flatnonzero(~old.has_assignments_of(new, was, now))
        count, places = count + len(places), places[:MOST_LISTED]
        words = [old.given(was[places]), new.given(now[places])] if len(places) else [[], []]
        changes += [
            Change(label, "class given", *pair) for label, *pair in zip(_labels(new, now[places]), *words, strict=True)
        ]
    return changes, count


def _differing(old: Problem, new: Problem, first: str, second: str, was: Integers, now: Integers) -> Integers:
    outlines = old.column_outline(first), new.column_outline(second)
    are_criteria = first in old.criterion_names and second in new.criterion_names
    if (
        are_criteria
        and outlines[0].levels == outlines[1].levels[: len(outlines[0].levels)]
        and outlines[0].holds == outlines[1].holds
    ):
        before, after = (
            old.scores[was, old.criterion_names.index(first)],
            new.scores[now, new.criterion_names.index(second)],
        )
        return np.flatnonzero(~agree(before, after))
    return np.flatnonzero(_part(old, first, was).differs_from(_part(new, second, now)))


def _part(problem: Problem, name: str, rows: Integers) -> TableColumn:
    if name not in problem.criterion_names:
        return problem.column(name).take(rows)
    index = problem.criterion_names.index(name)
    scores = problem.scores[rows, index]
    # A mean of reviews has endless decimals.
    return TableColumn.of_criterion(problem.criteria[index], scores.round(3) if problem.reviews else scores)


def _decisions(before: Project, after: Project, was: Integers, now: Integers) -> tuple[tuple[Change, ...], int | None]:
    if before.decisions is None or after.decisions is None:
        return (), None
    old, new, problem = before.decisions.decided[was], after.decisions.decided[now], after.problem
    places = np.flatnonzero((old != new) & ~problem.earlier[now])
    changes = (
        Change(problem.labels[now[at]], "decision", before.problem.classes[old[at]], problem.classes[new[at]])
        for at in places[:MOST_LISTED]
    )
    return tuple(changes), len(places)
