"""Second thoughts on the directions that nobody has confirmed, once there are more examples."""

from mcda_core.engine.selection.associations import class_links
from mcda_core.files.reading.vocabulary import find_scale
from mcda_core.problem import Problem


def suggest_again(problem: Problem) -> Problem:
    """Turn the unconfirmed criteria that the present examples clearly run against. The same object if there is none."""
    if not any(criterion.suggested for criterion in problem.criteria):
        return problem
    links = class_links(problem.scores, problem.credibilities * ~problem.excluded[:, None])
    for index, criterion in enumerate(problem.criteria):
        scale = find_scale(criterion.levels)
        if not criterion.suggested or links.sign(index) != -criterion.kind.sign or (scale and scale.kind == "merit"):
            continue
        if criterion.levels:
            problem = problem.with_levels(index, criterion.levels[::-1])
        else:
            problem = problem.with_criterion(index, direction="max" if links.sign(index) > 0 else "min")
    return problem
