"""One self-contained HTML report: a resolution to sign, every decision, and an appendix. It makes no request."""

from collections.abc import Sequence
from datetime import date
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from mcda_core.charts.palette import class_colours, text_colour
from mcda_core.decision import Decisions, points_table
from mcda_core.files import outcome_tables, panel_tables, scorecard_tables, summaries
from mcda_core.files.report import background, votes
from mcda_core.files.report.figures import Figures, model_figures
from mcda_core.files.report.listing import decision_list, subtotal_table
from mcda_core.files.report.resolution import resolution_of
from mcda_core.insight import decision_sentences, scorecard_sentences, sentences
from mcda_core.insight.notes import present_notes
from mcda_core.insight.panel_sentences import panel_sentences
from mcda_core.insight.reviewers import set_aside_sentences
from mcda_core.insight.statement_sentences import statements_with_costs
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.advice import without_advice

__all__ = ["html_report"]

_MOST_MOVES = 200


def html_report(
    project: Project,
    results: Results | None = None,
    anonymous: bool = False,
    *,
    by: str | Sequence[str] = (),
    profile_voters: bool = False,
) -> str:
    """Write the report.

    Parameters
    ----------
    project : with a model that can sort its table
    results : only some rows to list; the examples, the group and the data are still the project's
    anonymous : number the participants instead of naming them
    by : the columns, such as region or gender, for each of whose values the outcome is shown
    profile_voters : say how strict each voter or reviewer is, and what their votes imply about the criteria

    Returns
    -------
    The page, to be saved as UTF-8.
    """
    results = (results or sentences.results_of(project)).of_this_round
    project, decisions = sentences.anonymised(project) if anonymous else project, Decisions(results)
    fit, problem, figures = results.fit, results.problem, Figures()
    colours = class_colours(len(problem.classes))
    environment = Environment(
        loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"cell": summaries.shown, "without_advice": without_advice}
    # Macros cannot see a page's own variables.
    environment.globals["class_numbers"] = {name: index for index, name in enumerate(problem.classes)}
    whole, points = Results(fit, project.problem), points_table(results) if len(problem) else None
    statements, cost_of_all = statements_with_costs(results)
    present = project.problem.of_this_round
    assets = files(__name__) / "templates"
    return environment.get_template("report.html").render(
        project=project,
        results=results,
        fit=fit,
        notes=present_notes(project),
        today=date.today().isoformat(),
        say=sentences,
        stated=scorecard_sentences,
        statements=statements,
        cost_of_all=cost_of_all,
        second_opinion=scorecard_tables.weights_against_examples(whole),
        summaries=summaries,
        colours=[(colour, text_colour(colour)) for colour in colours],
        data=background.describe_data(problem),
        examples=background.describe_examples(project.problem),
        votes=votes.describe_votes(fit, project.problem, figures, profile_voters),
        declarations=[*votes.conflicts_declared(present), *set_aside_sentences(present).values()],
        charts=model_figures(results, figures),
        decisions=decisions,
        decided=decision_sentences,
        resolution=resolution_of(decisions),
        outcomes=outcome_tables.outcome_tables(project.problem, results, by),
        outcome_meaning=outcome_tables.MEANING,
        panel_sentences=panel_sentences(project, with_set_aside=False),
        moves=panel_tables.moves_table(decisions, _MOST_MOVES),
        reviews=panel_tables.review_tables(Decisions(whole).of_this_round, profile_voters),
        listing=decision_list(decisions),
        subtotals=subtotal_table(decisions),
        points=points,
        points_grid=points and scorecard_tables.points_grid(points, problem),
        figures=figures.specifications,
        style=(assets / "report.css").read_text(encoding="utf-8"),
        scripts=[get_plotlyjs(), (assets / "report.js").read_text(encoding="utf-8")],
    )
