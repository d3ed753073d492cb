"""The project's own file, read in another way. Only what that changes is changed; every other edit stays.

Three tables take part: `base`, as the file was read last time; `old`, which came from it by edits; and `fresh`.
"""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.files.reading import Reading
from mcda_core.problem import Criterion, Problem, TableColumn
from mcda_core.problem.carrying import aligned, flagged, overlaid, with_opinions_of
from mcda_core.problem.columns import empty_column
from mcda_core.problem.combining import with_reviews
from mcda_core.problem.keys import keys_by_name
from mcda_core.problem.renaming import Renaming
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.headings import Spellings, pair_up
from mcda_core.workspace.scorecard_merging import with_scorecard_merged
from mcda_core.workspace.suggestions import suggest_again


@dataclass(frozen=True, eq=False)
class _Column:
    cells: TableColumn
    criterion: Criterion | None

    @classmethod
    def all_of(cls, problem: Problem) -> list["_Column"]:
        criteria = [cls(problem.column(each.name), each) for each in problem.criteria]
        return criteria + [cls(each, None) for each in problem.others]

    @property
    def name(self) -> str:
        return self.criterion.name if self.criterion else self.cells.name

    @property
    def spellings(self) -> Spellings:
        return (self.criterion or self.cells).spellings

    @property
    def as_criterion(self) -> Criterion | None:
        """The one that it is, or was."""
        return self.criterion or (self.cells.former_role.criterion if self.cells.former_role else None)

    def is_read_like(self, other: "_Column") -> bool:
        first, second = ((each.criterion is None, each.cells.holds, each.cells.marks_periods) for each in (self, other))
        return first == second


def read_again(old: Problem, base: Reading, fresh: Reading) -> tuple[Problem, Reading]:
    """The project's table, and the reading that is the next one's `base`."""
    base_rows, known = _rows_in_base(base, fresh), base.problem
    old_rows = np.where(base_rows >= 0, old.rows_with_ids(known.ids)[base_rows], -1)
    ids = np.where(base_rows >= 0, known.ids[base_rows], 0)
    # A row that was deleted in the app stays deleted, and one that was added there stays too.
    wanted = np.flatnonzero((base_rows < 0) | (old_rows >= 0))
    new, base_rows = fresh.problem.take(wanted), base_rows[wanted]
    old, new = _with_the_same_classes(old, known, new)
    before, rows = aligned(old, new, old_rows[wanted], ~np.isin(old.ids, known.ids))

    names = np.array(before.names, dtype=object)
    for row, name, was in zip(rows.tolist(), new.names, base_rows.tolist(), strict=True):
        if was < 0 or name != known.names[was]:
            names[row] = name
    after, renamed, changed = _with_columns(replace(before, names=tuple(names)), known, new, rows, base_rows)
    after = with_scorecard_merged(after, old, known, fresh.problem, renamed)
    if known.reviews and not new.reviews:
        after = with_reviews(after, None)
    if new.reviews:
        new = replace(new, reviews=new.reviews.renamed(renamed, Renaming.between(known, old).levels))
    # An override that the file had last time too is in the project, or was removed from it on purpose.
    new = replace(new, overrides=tuple(each for each in new.overrides if base_rows[each.row] < 0))
    after = flagged(with_opinions_of(after, new, rows), new, rows, changed, old)
    ids[wanted] = after.ids[rows]
    return after, replace(fresh, problem=_with_keys_of(replace(fresh.problem, ids=ids), known))


def _rows_in_base(base: Reading, fresh: Reading) -> Integers:
    """By their place in the sheet while that is read the same way round, and otherwise by their names."""
    places = [(each.layout.sheet, each.layout.criteria_in_rows, each.problem.reviews is None) for each in (base, fresh)]
    by_place = places[0] == places[1] and base.problem.reviews is None
    before, after = (each.rows if by_place else each.problem.labels for each in (base, fresh))
    known: dict[object, int] = {key: row for row, key in enumerate(before)}
    return np.array([known.get(key, -1) for key in after], dtype=int)


def _with_keys_of(fresh: Problem, base: Problem) -> Problem:
    known = {criterion.name: criterion for criterion in base.criteria}
    criteria = tuple(
        replace(each, key=was.key, level_keys=keys_by_name(each.levels, was.levels, was.level_keys))
        if (was := known.get(each.name))
        else each
        for each in fresh.criteria
    )
    return replace(fresh, criteria=criteria, class_keys=keys_by_name(fresh.classes, base.classes, base.class_keys))


def _with_the_same_classes(old: Problem, base: Problem, new: Problem) -> tuple[Problem, Problem]:
    """The project's classes stand unless the file now has others. What was said in a class that has gone goes too."""
    renamed = Renaming.between(base, old).classes
    if not set(new.classes) <= set(base.classes) or (base.classes and not new.classes):
        # The examples that came from the column which used to hold the classes go with it.
        rows = np.flatnonzero(np.isin(old.ids, base.ids[base.is_example]) & ~old.assigned_here)
        old = replace(old.with_assignment(rows, 0), assigned_here=old.assigned_here)
        if not (new.classes or old.is_example.any() or old.ballots or old.has_rules):
            return _in_classes(old, old.classes, ()), new
    names = [renamed.get(name, name) for name in new.classes]
    if set(new.classes) <= set(base.classes) or set(names) <= set(old.classes):
        return old, _in_classes(new, names, old.classes)
    classes = tuple(dict.fromkeys(names))
    old = _in_classes(old, old.classes, classes)
    return suggest_again(replace(old, order_guessed=new.order_guessed)), _in_classes(new, names, classes)


def _in_classes(problem: Problem, names: list[str] | tuple[str, ...], classes: tuple[str, ...]) -> Problem:
    """`names` are the problem's own classes as they are called now. A vote for one that is not listed is dropped."""
    moves = np.array([[name == each for each in classes] for name in names], dtype=float).reshape(
        len(names), len(classes)
    )

    def moved(votes: Floats) -> Floats:
        kept = votes @ moves
        return np.where(np.isclose(kept.sum(axis=1, keepdims=True), 1), kept, 0)

    return replace(
        problem,
        classes=classes,
        class_keys=keys_by_name(classes, names, problem.class_keys),
        **problem.votes_mapped(moved),
        **problem.rules_moved([classes.index(name) if name in classes else None for name in names]),
    )


def _with_columns(
    before: Problem, base: Problem, new: Problem, rows: Integers, base_rows: Integers
) -> tuple[Problem, dict[str, str], np.ndarray]:
    """The problem with the fresh columns; the name in it of each of them; and the rows whose scores have changed."""
    own, last, fresh = (_Column.all_of(each) for each in (before, base, new))
    sources = _sources(own, last)
    successors = pair_up([each.spellings for each in last], [each.spellings for each in fresh])
    columns, names_now, fresh_names = [], {}, {}
    changed = np.zeros(len(before), dtype=bool)
    for at, column in enumerate(own):
        if at in sources and sources[at] not in successors:
            continue
        result = column
        if at in sources:
            was, now = last[sources[at]], fresh[successors[sources[at]]]
            result = _merged(column, was, now, rows, base_rows) if now.is_read_like(was) else _recast(column, now, rows)
            fresh_names[now.name] = result.name
            if column.criterion and result.criterion:
                changed |= column.cells.differs_from(result.cells)
        columns.append(result)
        names_now[column.name] = result.name
    blank = _Column(empty_column("", len(before)), None)
    columns += [
        _recast(blank, each, rows)
        for each in fresh
        if each.name not in fresh_names and each.name not in names_now.values()
    ]
    changed[rows[base_rows < 0]] = False
    return _assembled(before, columns, names_now), fresh_names, changed


def _sources(own: list[_Column], last: list[_Column]) -> dict[int, int]:
    """From each of the project's columns to the one of the file that it came from."""
    keys = {each.criterion.key: at for at, each in enumerate(last) if each.criterion}
    by_key = {at: keys[was.key] for at, each in enumerate(own) if (was := each.as_criterion) and was.key in keys}
    nothing = Spellings(())
    wanted = [nothing if at in by_key else each.spellings for at, each in enumerate(own)]
    return by_key | pair_up(
        wanted, [nothing if at in by_key.values() else each.spellings for at, each in enumerate(last)]
    )


def _merged(own: _Column, was: _Column, now: _Column, rows: Integers, base_rows: Integers) -> _Column:
    """The project's column, with the fresh cells of new rows and of those that read differently now."""
    differs = np.flatnonzero((base_rows < 0) | was.cells.take(base_rows.clip(0)).differs_from(now.cells))
    cells, criterion = now.cells.take(differs), own.as_criterion
    if was.criterion and criterion and was.criterion.levels:
        names = dict(zip(criterion.level_keys, criterion.levels, strict=True))
        labels = {
            level: names.get(key, level)
            for level, key in zip(was.criterion.levels, was.criterion.level_keys, strict=True)
        }
        cells = replace(cells, texts=tuple(labels.get(text, text) for text in cells.texts))
    merged = overlaid(own.cells, replace(cells, levels=()), rows[differs])
    if own.criterion is None or not own.criterion.levels or merged.labels == own.criterion.levels:
        return _Column(merged, own.criterion)
    if own.criterion.kind.is_ordered and now.criterion:
        # Nobody has said where a new level belongs, so the reader's order stands.
        return _recast(own, now, rows)
    keys = keys_by_name(merged.labels, own.criterion.levels, own.criterion.level_keys)
    return _Column(merged, replace(own.criterion, levels=merged.labels, level_keys=keys))


def _recast(own: _Column, now: _Column, rows: Integers) -> _Column:
    """The fresh column. Rows that the file does not have keep their cells if those are of the same kind."""
    rest = own.cells if own.cells.holds == now.cells.holds else empty_column("", len(own.cells.texts))
    cells = overlaid(rest, now.cells, rows)
    return _Column(replace(now.cells, texts=cells.texts, numbers=cells.numbers), now.criterion)


def _assembled(before: Problem, columns: list[_Column], names: dict[str, str]) -> Problem:
    """`names` lead from the columns of `before` to these. A rule on a column that has gone goes too."""
    criteria = [(each.criterion, each.cells) for each in columns if each.criterion]
    scores = [cells.positions_in(its.levels) if its.levels else cells.numbers for its, cells in criteria]
    return replace(
        before,
        criteria=tuple(criterion for criterion, _ in criteria),
        scores=np.column_stack(scores) if scores else np.empty((len(before), 0)),
        others=tuple(each.cells for each in columns if not each.criterion),
        knock_outs=tuple(
            replace(each, column=names[each.column]) for each in before.knock_outs if each.column in names
        ),
        limits=tuple(
            replace(each, column=names.get(each.column, "")) for each in before.limits if each.column in ("", *names)
        ),
        card_columns=tuple(names[name] for name in before.card_columns if name in names),
        reviews=before.reviews.renamed(names, {}) if before.reviews else None,
    )
