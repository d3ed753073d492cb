from mcda_core.ui import cautions, frame, guards, shell, workshop
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples.draft import warn_if_unfinished
from mcda_core.ui.results import deciding, moves, points, rounds, summary, table

shell.ensure()
project, with_earlier_rounds = guards.need_decisions()
decisions = with_earlier_rounds.of_this_round
summary.lead(project, decisions)
guards.warn_if_outdated(project)
warn_if_unfinished()
second_thoughts.offer(project.problem)
cautions.show(project)
summary.open_points(decisions)
rounds.show(project)

views = {
    "Assignments": lambda: table.show(decisions),
    **({"Who moved": lambda: moves.show(decisions)} if decisions.periods else {}),
    "Decide": lambda: deciding.show(decisions),
    "Overview": lambda: summary.overview(decisions),
    **workshop.results_views(with_earlier_rounds),
    "Points table": lambda: points.show(decisions.results),
}
frame.tabs(views, key="results-tab")
