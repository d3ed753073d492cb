"""The edit behind each caution's cure."""

from dataclasses import replace

import numpy as np

from mcda_core.insight.cautions import Cure
from mcda_core.insight.missing_codes import codes_in
from mcda_core.problem import Problem
from mcda_core.problem.scorecard_edits import with_scale_from_table
from mcda_core.project import Project
from mcda_core.workspace import edits


def cured(project: Project, cure: Cure) -> Problem:
    problem, index = project.problem, cure.index
    match cure.action:
        case "read as gap":
            scores = problem.scores.copy()
            scores[np.isin(scores[:, index], [cure.score, *codes_in(scores[:, index])]), index] = np.nan
            cleared, scale = replace(problem, scores=scores), problem.criteria[index].scale
            # The code had stretched the range that was taken for the scale.
            return with_scale_from_table(cleared, index) if scale and scale.assumed else cleared
        case "rescale":
            return with_scale_from_table(problem, index)
        case "turn":
            # The examples asked for it, so a test must find it again without them.
            criterion = problem.criteria[index]
            was = "max" if criterion.kind.sign > 0 else "min"
            marked = problem.with_criterion(index, guessed=True, hunch=was)
            return marked.with_direction(index, "min" if was == "max" else "max")
        case "peak":
            hunch = "max" if problem.criteria[index].kind.sign > 0 else "min"
            return problem.with_direction(index, "peak", guessed=True, hunch=hunch)
        case "exclude":
            return problem.with_exclusion(index)
        case "leave out":
            return edits.without_criterion(problem, index)
        case "merge":
            return edits.with_classes_merged(project, index)
        case "confirm":
            return edits.confirmed(problem)
