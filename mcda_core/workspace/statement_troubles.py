"""Statements that keep the model from being learned, since the table has changed under them."""

from dataclasses import dataclass, replace

from mcda_core.engine.procedure import check_learnable
from mcda_core.errors import InputError
from mcda_core.problem.subject import still_fitting
from mcda_core.project import Project
from mcda_core.statements import ConflictingStatements, Statement
from mcda_core.workspace.statements import with_statement


@dataclass(frozen=True)
class Troubles:
    misfits: tuple[Statement, ...] = ()
    """Those that name something which the table does not have."""
    conflicts: tuple[tuple[Statement, ...], ...] = ()
    """Each is a few statements that cannot hold together."""
    reasons: tuple[str, ...] = ()
    """For each conflict, what more is known of its cause."""

    def __contains__(self, statement: Statement) -> bool:
        return any(statement in some for some in (self.misfits, *self.conflicts))


def troubles_of(project: Project) -> Troubles:
    if project.fit and not project.is_outdated:
        return Troubles()
    problem, stated = project.problem, project.settings.statements
    originals = {applied: each for each in stated for applied in still_fitting(problem, [each])}
    misfits, conflicts, reasons = tuple(each for each in stated if each not in originals.values()), [], []
    while originals and problem.can_have_a_model:
        try:
            check_learnable(problem.examples, problem.classes, replace(project.settings, statements=tuple(originals)))
            break
        except ConflictingStatements as conflict:
            conflicts.append(tuple(originals.pop(each) for each in conflict.statements))
            reasons.append(conflict.aside)
        except InputError:
            break  # Whatever else stops a fit is no fault of a statement, and the Model page says it.
    return Troubles(misfits, tuple(conflicts), tuple(reasons))


def with_one_more(project: Project, statement: Statement) -> Project:
    """As `with_statement`, but trouble among the earlier statements is not held against the new one."""
    troubles, stated = troubles_of(project), project.settings.statements
    sound = tuple(each for each in stated if each not in troubles)
    checked = with_statement(replace(project, settings=replace(project.settings, statements=sound)), statement)
    if (applied := checked.settings.statements[-1]) in stated:
        raise InputError(f'You have already stated that "{applied}".')
    return replace(project, settings=replace(project.settings, statements=(*stated, applied)))
