"""Where the panel splits, and what each participant's votes say about the criteria."""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.engine.folds import can_be_fitted, sample_rows
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.procedure import one_thread
from mcda_core.fit import Fit
from mcda_core.problem import Problem
from mcda_core.problem.pooling import tally
from mcda_core.support.arrays import Floats, Integers

FEWEST_VOTES = 5
_MOST_VOTES = 5000


@dataclass(frozen=True, eq=False)
class GroupView:
    """Participants of weight 0 are observers: they are compared with the others, but split nothing.

    An anonymous ballot is no one person's, so its leniency and distance are NaN.
    """

    participants: tuple[str, ...]
    pooled: Floats
    """m × q; zeros for a row without votes."""
    voters: Integers
    """m: how many counted participants voted."""
    disagreement: Floats
    """m: how many classes apart two voters are, on weighted average; 0 with fewer than two."""
    leniency: Floats
    """For each participant, how many classes above the others they vote, on average. NaN with no row in common."""
    distance: Floats
    """For each participant, how many classes from the others they vote, on average. NaN with no row in common."""

    @property
    def splits(self) -> Integers:
        """The rows on which votes differ, the widest split first."""
        order = np.argsort(-self.disagreement.round(9), kind="stable")
        return order[self.disagreement[order] > 1e-9]

    @property
    def n_unanimous(self) -> int:
        return int((self.voters > 1).sum()) - len(self.splits)


@dataclass(frozen=True, eq=False)
class ImpliedWeights:
    participants: tuple[str, ...]
    weights: Floats
    """A row for each of `participants`, a column for each criterion."""
    n_votes: tuple[int, ...]
    left_out: tuple[str, ...]
    """Those with too few votes to tell, or with all of them in one class."""


def group_view(problem: Problem) -> GroupView:
    """Measure how far the participants' votes differ.

    Two votes are as far apart as credibility must be moved, in classes, to turn one into the other.

    Parameters
    ----------
    problem : a table with ballots

    Returns
    -------
    The disagreement on each row, and each participant's leniency.
    """
    ballots = problem.ballots
    votes = np.reshape([ballot.credibilities for ballot in ballots], (len(ballots), *problem.credibilities.shape))
    voted, at_most = votes.sum(axis=2) > 0, votes.cumsum(axis=2)[:, :, :-1]
    say = voted * np.array([ballot.weight for ballot in ballots])[:, None]
    apart, pairs = np.zeros((2, len(problem)))
    leniency, distance = np.full((2, len(ballots)), np.nan)
    for own in range(len(ballots)):
        others = say * voted[own]
        others[own] = 0
        differences = at_most - at_most[own]
        gaps = (others * np.abs(differences).sum(axis=2)).sum(axis=0)
        apart += say[own] * gaps
        pairs += say[own] * others.sum(axis=0)
        if (compared := others.sum()) and not ballots[own].is_anonymous:
            leniency[own], distance[own] = (others * differences.sum(axis=2)).sum() / compared, gaps.sum() / compared
    return GroupView(
        participants=tuple(ballot.participant for ballot in ballots),
        pooled=tally(problem)[0],
        voters=np.count_nonzero(say, axis=0),
        disagreement=apart / np.where(pairs > 0, pairs, 1),
        leniency=leniency,
        distance=distance,
    )


def implied_weights(fit: Fit, problem: Problem) -> ImpliedWeights:
    """Fit each participant's votes alone, on the scales and with the settings of the panel's model.

    Statements and priorities are the panel's, so they are left out: they would hide the differences asked about.

    Parameters
    ----------
    fit : the panel's model
    problem : a table with ballots

    Returns
    -------
    Weights for each participant who has voted enough. Anonymous ballots are in neither list.
    """
    fit.check_applies_to(problem)
    settings = replace(fit.choices, statements=())
    weights, n_votes, left_out = {}, [], []
    with one_thread():
        for ballot in (each for each in problem.ballots if not each.is_anonymous):
            own = replace(problem, credibilities=ballot.credibilities, weights=np.ones(len(problem)), ballots=())
            examples = own.examples
            sample = examples.take(sample_rows(examples, _MOST_VOTES, settings.random_state))
            if examples.n_alternatives < FEWEST_VOTES or not can_be_fitted(sample):
                left_out.append(ballot.participant)
            else:
                weights[ballot.participant] = (
                    Fitter(sample, settings, fit.learned.basis, rough=True).fit(settings).weights
                )
                n_votes.append(len(examples))
    table = np.reshape(list(weights.values()), (len(weights), len(problem.criteria)))
    return ImpliedWeights(tuple(weights), table, tuple(n_votes), tuple(left_out))
