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
            "Ranking": lambda: ranking.show(comparison, in_use),
            "All figures": lambda: details.figures(comparison),
        },
        "Mistakes": lambda: details.mistakes(comparison, in_use),
        "Weights and curves": {
            "Weights": lambda: details.weights(comparison, in_use),
            "Curves": lambda: details.curves(comparison),
        },
    }
    if comparison.entries:
        frame.tabs(views, key="compare-tab")
else:
    summary.invitation(project)
