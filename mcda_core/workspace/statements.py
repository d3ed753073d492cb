"""Making and taking back statements, and keeping the stated weights. Nothing here learns a model."""

from dataclasses import replace

from mcda_core.engine.constraints import check_each
from mcda_core.engine.procedure import check_learnable
from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.subject import applied_to, still_fitting
from mcda_core.project import Project
from mcda_core.statements import Statement, WeightBound


def with_statement(project: Project, statement: Statement) -> Project:
    """The project under one more statement. Raises an `InputError` if that cannot hold, beside the others or alone."""
    problem = project.problem
    *earlier, statement = applied_to(problem, [*project.settings.statements, statement])
    if statement in earlier:
        raise InputError(f'You have already stated that "{statement}".')
    if isinstance(statement, WeightBound) and (statement.at_least, statement.at_most) == (0, 1):
        raise InputError("Every share lies between 0% and 100%. Narrow that first.")
    settings = replace(project.settings, statements=(*earlier, statement))
    try:
        if problem.can_have_a_model:
            check_learnable(problem.examples, problem.classes, settings)
        elif statement.alternatives:
            check_each(problem.examples, [statement])
    except InputError as error:
        raise InputError(f"The statement was not added. {error}") from None
    return replace(project, settings=settings)


def without_statement(project: Project, statement: Statement) -> Project:
    gone = {statement, *still_fitting(project.problem, [statement])}
    kept = tuple(other for other in project.settings.statements if other not in gone)
    return replace(project, settings=replace(project.settings, statements=kept))


def with_directions_as_named(problem: Problem) -> Problem:
    """Kept weights are a scorecard that examples do not change, so no unconfirmed direction is taken from them."""
    for index, criterion in enumerate(problem.criteria):
        if criterion.suggested and criterion.guessed and criterion.hunch != "category":
            problem = problem.with_direction(index, criterion.hunch, guessed=False)
    return problem


def with_weights_kept(project: Project, keep: bool) -> Project:
    problem, settings = project.problem, replace(project.settings, keep_weights=keep)
    if keep:
        problem = with_directions_as_named(problem)
        if len(problem.classes) >= 2:
            applied = replace(settings, statements=applied_to(problem, settings.statements))
            check_learnable(problem.examples, problem.classes, applied)
    return replace(project, settings=settings).with_problem(problem)
