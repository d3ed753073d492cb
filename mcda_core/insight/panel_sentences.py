"""What a signed page must say about the reviews behind its scores, and about the round that it belongs to."""

from mcda_core.insight import reviewers
from mcda_core.insight.batches import round_sentences
from mcda_core.project import Project


def panel_sentences(project: Project, with_set_aside: bool = True) -> list[str]:
    """Empty for a plain table that is used once. The reviewers go by the names that `project` has for them."""
    problem, said = project.problem.of_this_round, round_sentences(project)
    if problem.reviews:
        said.append(reviewers.overview(problem))
    if with_set_aside:
        said += reviewers.set_aside_sentences(problem).values()
    return said
