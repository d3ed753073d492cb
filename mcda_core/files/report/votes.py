"""How the group voted. A report is forwarded, so it describes no single voter unless that is asked for."""

from dataclasses import dataclass

import numpy as np

from mcda_core.charts.weights import weights_chart
from mcda_core.files.report.figures import Chart, Figures
from mcda_core.files.score_columns import Content
from mcda_core.files.summaries import Display, Summary
from mcda_core.fit import Fit
from mcda_core.insight.group import GroupView, group_view, implied_weights
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import describe
from mcda_core.problem.participation import abstentions, headcount, names_of
from mcda_core.support.phrases import amount, counted, listed

_MOST_SPLITS, _MOST_NAMED = 5, 40
_MOST_CHARTED_PEOPLE, _MOST_BARS = 8, 40


@dataclass(frozen=True)
class Profiles:
    table: Summary
    chart: Chart | None


@dataclass(frozen=True)
class Votes:
    sentence: str
    splits: Summary
    profiles: Profiles | None


def describe_votes(fit: Fit, problem: Problem, figures: Figures, with_profiles: bool) -> Votes | None:
    if not any(ballot.answered.any() for ballot in problem.ballots):
        return None
    view, heads = group_view(problem), headcount(problem)
    people = str(heads)
    sentence = f"{people[0].upper()}{people[1:]} voted on {counted(int((view.voters > 0).sum()), 'alternative')}."
    if (view.voters > 1).any():
        sentence += f" They all agreed on {view.n_unanimous:,}, and differed on {len(view.splits):,}."
        if n_single := int((view.voters == 1).sum()):
            sentence += f" {counted(n_single, 'alternative has', 'alternatives have')} only one vote that counts."
    named = [each for each in problem.ballots if each.answered.any() and not each.is_anonymous]
    if named:
        names = (each.participant + _weight_words(each.weight) for each in named)
        others = "" if heads.is_exact else " Others voted anonymously."
        sentence += f" Taking part were {listed(names, _MOST_NAMED)}.{others}"
    if n_abstentions := sum(each.reason == "abstained" for each in abstentions(problem)):
        sentence += f" There {'was' if n_abstentions == 1 else 'were'} {counted(n_abstentions, 'abstention')}."
    profiles = _profiles(fit, problem, view, figures) if with_profiles and named else None
    return Votes(sentence, _splits(problem, view), profiles)


def conflicts_declared(problem: Problem) -> list[str]:
    """A line for each alternative on which somebody did not vote for that reason."""
    people: dict[int, list[str | None]] = {}
    for each in abstentions(problem):
        if each.reason == "conflict":
            people.setdefault(each.row, []).append(each.participant)
    lines = []
    for row, names in people.items():
        who = listed(names_of(names), _MOST_NAMED)
        lines.append(f"{problem.labels[row]}: {who} declared a conflict of interest, and did not vote.")
    return lines


def _weight_words(weight: float) -> str:
    return "" if weight == 1 else f" (a vote counts {amount(weight)})" if weight else " (an observer)"


def _profiles(fit: Fit, problem: Problem, view: GroupView, figures: Figures) -> Profiles:
    implied = implied_weights(fit, problem)
    weights = dict(zip(implied.participants, implied.weights, strict=True))
    rows: list[list[Content]] = []
    for ballot, leniency in zip(problem.ballots, view.leniency, strict=True):
        own = weights.get(ballot.participant)
        first = "too few votes to tell" if own is None else f"{problem.criterion_names[own.argmax()]} ({own.max():.0%})"
        if not ballot.is_anonymous:
            rows.append([ballot.participant, int(ballot.voted.sum()), _leniency_words(leniency), first])
    columns: list[tuple[str, Display]] = [("Participant", "text"), ("Votes", "count"), ("Beside the others", "text")]
    chart = None
    if 1 < len(weights) <= _MOST_CHARTED_PEOPLE and implied.weights.size <= _MOST_BARS:
        chart = figures.add(
            weights_chart(problem.criterion_names, weights, problem.groups), "The weights that each one's votes imply"
        )
    return Profiles(Summary([*columns, ("Seems to care most about", "text")], rows), chart)


def _leniency_words(leniency: float) -> str:
    if np.isnan(leniency):
        return "no votes in common"
    if abs(leniency) < 0.2:
        return "about as strict"
    return f"{'more lenient' if leniency > 0 else 'stricter'} by {abs(leniency):.1f} classes"


def _splits(problem: Problem, view: GroupView) -> Summary:
    rows = [[problem.labels[row], describe(view.pooled[row], problem.classes)] for row in view.splits[:_MOST_SPLITS]]
    return Summary([("Where they split most", "text"), ("Votes", "text")], rows)
