from functools import partial

from mcda_core.ui import frame, guards, shell
from mcda_core.ui.compare import actions, details, ranking, summary

shell.ensure()
project = guards.need_examples_or_weights()

if comparison := actions.latest():
    summary.conclusion(project, comparison)
    summary.failures(comparison)
    in_use = comparison.variant_for(project.settings)
    views: dict[str, frame.View | frame.Parts] = {
        "Which does best": {
            "Ranking": partial(ranking.show, comparison, in_use),
            "All figures": partial(details.figures, comparison),
        },
        "Mistakes": partial(details.mistakes, comparison, in_use),
        "Weights and curves": {
            "Weights": partial(details.weights, comparison, in_use),
            "Curves": partial(details.curves, comparison),
        },
    }
    if comparison.entries:
        frame.tabs(views, key="compare-tab")
else:
    summary.invitation(project)
