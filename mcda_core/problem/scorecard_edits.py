"""Stating weights, scales, cut-offs and groups. Each function returns a new problem."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from mcda_core.errors import InputError
from mcda_core.problem.criterion import Scale
from mcda_core.problem.problem import Problem
from mcda_core.problem.scorecard import CutOff, with_assumed_scales
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.texts import text_key


def with_weights(problem: Problem, weights: Mapping[str, float | None]) -> Problem:
    """State how much going from the worst end of each scale to its best is worth.

    Parameters
    ----------
    problem : the table. A criterion with no scale gets the range that its scores have now
    weights : by criterion or group, in any unit; None takes one back. Those that are not named stay

    Returns
    -------
    A new problem.
    """
    criteria, of_groups = list(problem.criteria), dict(problem.group_weights)
    for typed, weight in weights.items():
        name = criterion_or_group(problem, typed)
        if name in problem.criterion_names:
            index = problem.criterion_names.index(name)
            criteria[index] = replace(criteria[index], weight=weight)
        elif weight is None:
            of_groups.pop(name, None)
        else:
            of_groups[name] = weight
    return _reweighed(replace(problem, criteria=tuple(criteria), group_weights=of_groups))


def without_scorecard(problem: Problem) -> Problem:
    """The table with no stated weight and no cut-off. Scales and groups stay."""
    criteria = tuple(replace(each, weight=None) for each in problem.criteria)
    return replace(problem, criteria=criteria, group_weights={}, cut_offs=())


def with_scale(problem: Problem, criterion: str, low: float, high: float) -> Problem:
    """State the ends of a numeric criterion's scale.

    Parameters
    ----------
    problem : the table
    criterion : its name
    low, high : the lowest and the highest score, whichever of them is the best

    Returns
    -------
    A new problem.
    """
    index = criterion_called(problem, criterion)
    if problem.criteria[index].levels:
        raise InputError(f"{quoted(problem.criteria[index].name)} has levels, and those are its scale.")
    return _reweighed(problem.with_criterion(index, scale=Scale(low, high)))


def with_scale_from_table(problem: Problem, index: int) -> Problem:
    """The criterion's scale becomes the range that its scores have now, as an assumption."""
    (criterion,) = with_assumed_scales([replace(problem.criteria[index], scale=None)], problem.scores[:, [index]])
    return _reweighed(problem.with_criterion(index, scale=criterion.scale))


def with_cut_offs(problem: Problem, cut_offs: Mapping[str, float | None]) -> Problem:
    """State where classes begin.

    Parameters
    ----------
    problem : the table, with its classes named
    cut_offs : by class, the least value that earns it, from 0 to 1; None takes one back. Other stated ones stay

    Returns
    -------
    A new problem.
    """
    stated = {each.on: each for each in problem.cut_offs if not each.assumed}
    places = {text_key(name): place for place, name in enumerate(problem.classes)}
    for name, value in cut_offs.items():
        place = problem.classes.index(name) if name in problem.classes else places.get(text_key(name))
        if place is None:
            raise InputError(
                f"There is no class {quoted(name)}. Choose among {listed(map(quoted, problem.classes), 12)}."
            )
        if value is None:
            stated.pop(place, None)
        elif place or value:  # That the worst class begins at 0 goes without saying.
            stated[place] = CutOff(place, float(value))
    return replace(problem, cut_offs=tuple(stated[place] for place in sorted(stated)))


def with_group(problem: Problem, name: str, criteria: Iterable[str]) -> Problem:
    """Say that criteria belong together.

    Parameters
    ----------
    problem : the table
    name : the group's, which no criterion may have
    criteria : all its members, which leave any other group. With none, the group is dissolved

    Returns
    -------
    A new problem.
    """
    members = {criterion_called(problem, each) for each in criteria}
    name = _checked_group_name(problem, name) if members else name
    changed = tuple(
        replace(each, group=name if index in members else "" if each.group == name else each.group)
        for index, each in enumerate(problem.criteria)
    )
    regrouped = replace(problem, criteria=changed)
    if problem.stated_weights is None or not problem.group_weights or changed == problem.criteria:
        return regrouped
    # A weight within a group means something else in another, so each criterion keeps the share that it had.
    shares = zip(changed, problem.stated_weights.tolist(), strict=True)
    return replace(
        regrouped, criteria=tuple(replace(each, weight=100 * share) for each, share in shares), group_weights={}
    )


def with_group_renamed(problem: Problem, old: str, new: str) -> Problem:
    new = _checked_group_name(problem, new)
    if new != old and new in problem.groups:
        raise InputError(f"There is a group {quoted(new)} already. Choose another name.")
    return replace(
        problem,
        criteria=tuple(replace(each, group=new) if each.group == old else each for each in problem.criteria),
        group_weights={new if name == old else name: weight for name, weight in problem.group_weights.items()},
    )


def criterion_called(problem: Problem, typed: str) -> int:
    """The position of the criterion that somebody means."""
    name = problem.find_column(typed)
    if name not in problem.criterion_names:
        raise InputError(f"{quoted(name)} is no criterion. Make it one first, or choose another column.")
    return problem.criterion_names.index(name)


def criterion_or_group(problem: Problem, typed: str) -> str:
    """The exact name of the criterion or the group that somebody means."""
    groups = [name for name in problem.groups if text_key(name) == text_key(typed)]
    if groups and typed.strip() not in problem.criterion_names:
        return typed if typed in groups else groups[0]
    return problem.criteria[criterion_called(problem, typed)].name


def _checked_group_name(problem: Problem, name: str) -> str:
    if not name.strip():
        raise InputError("A group needs a name. Type one.")
    if name.strip() in problem.criterion_names:
        raise InputError(f"A criterion is called {quoted(name.strip())}. Give the group a name of its own.")
    return name.strip()


def _reweighed(problem: Problem) -> Problem:
    """Cut-offs that made equal classes under the old weights and scales no longer do, so they are found afresh."""
    return replace(problem, cut_offs=tuple(each for each in problem.cut_offs if not each.assumed))
