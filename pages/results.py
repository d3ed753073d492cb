from mcda_core.ui import cautions, frame, guards, shell, workshop
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples.draft import warn_if_unfinished
from mcda_core.ui.results import deciding, points, summary, table

shell.ensure()
project, decisions = guards.need_decisions()
summary.lead(project, decisions)
guards.warn_if_outdated(project)
warn_if_unfinished()
second_thoughts.offer(project.problem)
cautions.show(project)
summary.open_points(decisions)

views = {
    "Assignments": lambda: table.show(decisions),
    "Decide": lambda: deciding.show(decisions),
    "Overview": lambda: summary.overview(decisions),
    **workshop.results_views(decisions),
    "Points table": lambda: points.show(decisions.results),
}
frame.tabs(views, key="results-tab")
