from functools import partial

from mcda_core.ui import cautions, frame, guards, shell
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples.draft import warn_if_unfinished
from mcda_core.ui.model import curves, overview, points, quality, settings, summary
from mcda_core.ui.scorecard import total
from mcda_core.ui.statements import before_learning
from mcda_core.ui.workshop import robustness, snapshots, statements

shell.ensure()
project = guards.need_examples_or_weights()
summary.lead(project)
settings.show(project)
guards.warn_if_outdated(project, button=False)
warn_if_unfinished()
second_thoughts.offer(project.problem)
total.offer(project.problem)
cautions.show(project, on_model_page=True)

if fit := project.fit:
    frame.tabs(
        {
            "Weights and classes": partial(overview.show, project, fit),
            "Curves and points table": {
                "Curves": partial(curves.show, fit),
                points.PART: partial(points.show, project),
            },
            "How far to trust it": {
                "Quality": partial(quality.show, fit),
                "How sure": partial(robustness.show_model, fit),
            },
            "Statements and snapshots": {
                "Statements": partial(statements.show, project),
                "Snapshots": partial(snapshots.show, project, fit),
            },
        },
        key="model-tab",
    )
else:
    overview.show_before_learning(project)
    before_learning.offer(project)
