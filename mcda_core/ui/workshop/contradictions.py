"""Did we contradict ourselves? Each finding comes with a correction and an exclusion, a click each."""

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcda_core.insight import find_contradictions, find_surprises
from mcda_core.insight.contradictions import Contradiction
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import crisp, describe
from mcda_core.project import Project
from mcda_core.support.phrases import counted
from mcda_core.ui import learning, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.text import listed, plain, strong
from mcda_core.ui.workshop import discussion, parts

_MOST_SHOWN = 6
_MOST_RIVALS_NAMED = 3
_MOST_RIVALS_LISTED = 50


def show(project: Project) -> None:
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
    cells = {"criterion": ["Your assignment", *problem.criterion_names]}
    settings = {"criterion": st.column_config.TextColumn("", pinned=True, width=150)}
    for row in rows:
        scores = (criterion.show(score) for criterion, score in zip(problem.criteria, problem.scores[row], strict=True))
        cells[str(row)] = [problem.classes[problem.credibilities[row].argmax()], *scores]
        settings[str(row)] = st.column_config.TextColumn(problem.labels[row])
    st.dataframe(pd.DataFrame(cells), column_config=settings, hide_index=True)


def _surprises(project: Project) -> None:
    problem = project.problem
    if not learning.has_examples(project):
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
        _finding(problem, each.row, remark, each.proposed, "surprise")
    if len(surprises) > _MOST_SHOWN:
        st.caption(f"These are the least plausible of {len(surprises):,}.")


def _finding(problem: Problem, row: int, remark: str, proposed: int | None, kind: str) -> DeltaGenerator:
    """Show one doubtful example with its buttons. Returns its box, so that the caller can add to it."""
    given = plain(describe(problem.credibilities[row], problem.classes))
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
