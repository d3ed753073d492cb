from mcda_core.ui import cautions, frame, guards, shell, workshop
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples.draft import warn_if_unfinished
from mcda_core.ui.model import curves, overview, quality, settings, summary
from mcda_core.ui.scorecard import total
from mcda_core.ui.statements import before_learning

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
    views = {
        "Weights and classes": lambda: overview.show(project, fit),
        "Curves": lambda: curves.show(fit),
        "Quality": lambda: quality.show(fit),
    }
    frame.tabs(views | workshop.model_views(project, fit), key="model-tab")
else:
    overview.show_before_learning(project)
    before_learning.offer(project)
