"""Second thoughts on the directions that nobody has confirmed, once there are more examples."""

from mcda_core.engine.selection.directions import overtaken
from mcda_core.problem import Problem


def suggest_again(problem: Problem) -> Problem:
    """Change the unconfirmed guesses that the examples now clearly run against. The same object if there is none."""
    if any(criterion.suggested for criterion in problem.criteria):
        for index, direction in overtaken(problem.examples).items():
            if problem.criteria[index].suggested:
                problem = problem.with_direction(index, direction)
    return problem
