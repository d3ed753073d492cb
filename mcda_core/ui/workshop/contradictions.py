"""Did we contradict ourselves? Each finding comes with a correction and an exclusion, a click each."""

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcda_core.insight import find_contradictions, find_surprises
from mcda_core.insight.contradictions import Contradiction, dominates, favourite_range
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import crisp
from mcda_core.problem.kinds import merit_table
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.phrases import counted
from mcda_core.ui import learning, notices, state, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.statements import outcome, pairs
from mcda_core.ui.text import listed, plain, strong
from mcda_core.ui.workshop import discussion, parts

_MOST_SHOWN = 6
_MOST_RIVALS_NAMED = 3
_MOST_RIVALS_LISTED = 50
_PLACE = "contradictions"


def show(project: Project) -> None:
    if not project.problem.is_example.any():
        st.info("This compares your examples with each other, and there is none yet. Place a few under **Assign**.")
        return
    parts.use_styles()
    outcome.show(_PLACE)
    grid = st.grid(2, min_column_width=440, border=True)
    meaning = "Pairs in which one is at least as good on every criterion, yet placed lower. No model can match both."
    with grid.cell(), parts.card("Against the scores", meaning):
        _dominance(project.problem)
    meaning = "A model of all the other examples would place these elsewhere. It may also be missing a criterion."
    with grid.cell(), parts.card("Against the other examples", meaning):
        _surprises(project)


def _dominance(problem: Problem) -> None:
    found = memo("contradictions", problem, lambda: find_contradictions(problem))
    if not found.examples:
        st.success(f"No contradiction among {counted(found.n_compared, 'example')}.", icon=":material/check:")
    suspects = found.suspects[:_MOST_SHOWN]
    for each in suspects:
        with _finding(problem, each.row, _clashes(problem, each), each.proposed, "dominance"):
            _side_by_side(problem, [each.row, *each.rivals[:_MOST_RIVALS_LISTED]])
    if found.n_pairs > sum(len(each.rivals) for each in suspects):
        st.caption(f"{counted(found.n_pairs, 'pair')} in all. The examples that are in the most come first.")
    if skipped := int(problem.is_learned_from.sum()) - found.n_compared:
        st.caption(f"Not compared, for missing scores or for the size of the table: {counted(skipped, 'example')}.")


def _clashes(problem: Problem, found: Contradiction) -> str:
    clauses = []
    for rows, words in (
        (found.placed_below, "below {}, but no worse"),
        (found.placed_above, "above {}, but no better"),
    ):
        if rows:
            clauses.append(words.format(listed([problem.labels[row] for row in rows], _MOST_RIVALS_NAMED)))
    return f"Placed {'; and '.join(clauses)} on any criterion."


def _side_by_side(problem: Problem, rows: list[int]) -> None:
    if not st.toggle("Show the scores", key=f"clashing-scores-{rows[0]}"):
        return
    headings = tables.score_headings(problem)
    cells = {"criterion": ["Your assignment", *headings.values()]}
    settings = {
        "criterion": st.column_config.TextColumn("", pinned=True, width=tables.text_width(cells["criterion"], 150, 260))
    }
    for row, given in zip(rows, problem.given(rows), strict=True):
        cells[str(row)] = [given, *(problem.criteria[index].show(problem.scores[row, index]) for index in headings)]
        settings[str(row)] = st.column_config.TextColumn(problem.labels[row])
    st.dataframe(pd.DataFrame(cells), column_config=settings, hide_index=True)
    st.caption("If these classes are right all the same, a criterion must be missing. Add it on the Data page.")


def _surprises(project: Project) -> None:
    problem = project.problem
    if not problem.has_enough_examples:
        st.info("This needs examples of two classes or more.")
        return
    if project.results is None:
        learning.learn_button(key="learn-for-surprises", primary=False)
        return
    fit = project.results.fit
    with st.spinner("Leaving out each example"):
        surprises = memo("surprises", (fit, problem), lambda: find_surprises(fit, problem))
    if not surprises:
        st.success("No example is implausible, given the others.", icon=":material/check:")
    for each in surprises[:_MOST_SHOWN]:
        expected = f"{plain(problem.classes[each.proposed])} ({each.credibility:.0%})"
        remark = f"The others point to {expected}, and give its class {each.plausibility:.0%}."
        with _finding(problem, each.row, remark, each.proposed, "surprise"):
            if rivals := _ranked_the_other_way(project.results, each.row):
                pairs.offer("Which is better?", problem, [each.row], rivals, _PLACE, f"surprise-{each.row}")
    if len(surprises) > _MOST_SHOWN:
        st.caption(f"These are the least plausible of {len(surprises):,}.")


def _ranked_the_other_way(results: Results, row: int) -> list[int]:
    """The examples that the group and the model put on opposite sides of this one, the nearest in value first.

    Those that the scores alone put there are left out, since no statement could turn them round.
    """
    problem = results.problem
    rows, (lowest, highest) = np.flatnonzero(problem.is_learned_from), favourite_range(problem.credibilities)
    merits, leads = merit_table(problem.examples.kinds, results.scores), results.values[rows] - results.values[row]
    overrated = (highest[rows] < lowest[row]) & (leads >= 0) & ~dominates(merits[rows], merits[[row]])[:, 0]
    underrated = (lowest[rows] > highest[row]) & (leads <= 0) & ~dominates(merits[[row]], merits[rows])[0]
    found = overrated | underrated
    return rows[found][np.argsort(np.abs(leads[found]), kind="stable")[:_MOST_RIVALS_LISTED]].tolist()


def _finding(problem: Problem, row: int, remark: str, proposed: int | None, kind: str) -> DeltaGenerator:
    """Show one doubtful example with its buttons. Returns its box, so that the caller can add to it."""
    given = plain(problem.given([row])[0])
    box = st.container(key=f"{kind}-{row}", border=True, gap="xsmall")
    with box:
        st.markdown(f"{strong(problem.labels[row])} :gray[· {given}]  \n{remark}")
        with st.container(horizontal=True, gap="xsmall"):
            if proposed is not None:
                label = f"Move to {plain(problem.classes[proposed])}"
                st.button(label, key=f"move-{kind}-{row}", on_click=_move, args=(row, proposed))
            st.button("Exclude", key=f"exclude-{kind}-{row}", on_click=_exclude, args=(row,))
            st.button("Discuss", key=f"discuss-{kind}-{row}", type="tertiary", on_click=discussion.call_up, args=(row,))
    return box


@notices.callback
def _move(row: int, proposed: int) -> None:
    problem = state.current().problem
    label = f"Move {problem.labels[row]} to {problem.classes[proposed]}"
    state.change_problem(problem.with_assignment(row, crisp(proposed, len(problem.classes))), label)
    notices.toast(f"{problem.labels[row]} is now {problem.classes[proposed]}.")


@notices.callback
def _exclude(row: int) -> None:
    problem = state.current().problem
    state.change_problem(problem.with_exclusion(row), f"Exclude {problem.labels[row]}")
    notices.toast(f'{problem.labels[row]} is no longer learned from. To bring it back, tick "Learn from" under Assign.')
