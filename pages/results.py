from mcda_core.ui import cautions, frame, guards, shell, workshop
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples.draft import warn_if_unfinished
from mcda_core.ui.results import summary, table

shell.ensure()
project, results = guards.need_results()
summary.lead(project, results)
guards.warn_if_outdated(project)
warn_if_unfinished()
second_thoughts.offer(project.problem)
cautions.show(project)

views = {
    "Assignments": lambda: table.show(results),
    "Overview": lambda: summary.overview(results),
}
frame.tabs(views | workshop.results_views(results), key="results-tab")
