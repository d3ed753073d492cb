"""What did it look like before? Named models, compared side by side."""

from dataclasses import replace
from functools import partial
from itertools import count as numbers

import pandas as pd
import streamlit as st

from mcda_core.charts.weights import weights_chart
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.insight import compare_fits
from mcda_core.insight.differences import Move
from mcda_core.problem import Problem
from mcda_core.project import Project, Snapshot
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, notices, state, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.model.curves import curve_cards
from mcda_core.ui.text import plain
from mcda_core.ui.workshop import parts

_NOW = "Now"


def show(project: Project, fit: Fit) -> None:
    saved = {snapshot.name: snapshot.fit for snapshot in reversed(project.snapshots)}
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        with (
            st.form("snapshot", clear_on_submit=True, border=False, width=400),
            st.container(horizontal=True, wrap=False),
        ):
            st.text_input(
                "Snapshot name", key="snapshot-name", placeholder=_free_name(project), label_visibility="collapsed"
            )
            st.form_submit_button("Take a snapshot", icon=":material/photo_camera:", on_click=_take)
        pair = _choose_pair(saved) if saved else None
    if pair is None:
        advice = "Take a snapshot before you change something, and compare the weights, curves and classes afterwards."
        st.info(advice, icon=":material/history:")
    else:
        _compare(project.problem, {name: saved.get(name, fit) for name in pair})


def _choose_pair(saved: dict[str, Fit]) -> tuple[str, str]:
    key = f"compared-{hash(tuple(saved))}"
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.markdown("Compare", width="content")
        first = st.selectbox("Earlier model", list(saved), key=key, label_visibility="collapsed", width=200)
        hint = "Delete this snapshot"
        st.button("", icon=":material/delete:", help=hint, type="tertiary", on_click=_delete, args=(first,))
        st.markdown("with", width="content")
        others = [_NOW, *(name for name in saved if name != first)]
        return first, st.selectbox("Later model", others, key=f"{key}-with", label_visibility="collapsed", width=200)


def _compare(problem: Problem, fits: dict[str, Fit]) -> None:
    (first, before), (second, after) = fits.items()
    comparison = memo("comparison-of-snapshots", (before, after, problem), lambda: compare_fits(before, after, problem))
    for note in comparison.notes:
        st.warning(plain(note), icon=":material/info:")
    groups = {
        group: places
        for group, members in problem.groups.items()
        if (places := [at for at, name in enumerate(comparison.criteria) if name in _names(problem, members)])
    }
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), parts.card("How much each criterion counts", " · ".join(map(_origin_words, fits.items()))):
        weights = {second: comparison.weights_after, first: comparison.weights_before}
        draw = partial(weights_chart, comparison.criteria, weights, groups)
        frame.chart(memo("snapshot-weights", (comparison, first, second), draw), "snapshot-weights")
    if comparison.moves is not None:
        moved = f"{len(comparison.moves):,} of {counted(len(problem), 'alternative')}, with their present scores."
        with grid.cell(), parts.card("Who changed class", moved if comparison.moves else "Nobody."):
            if comparison.moves:
                _moves(problem, comparison.moves, first, second)
    scales = [[(each.name, each.levels) for each in fit.problem.criteria] for fit in (before, after)]
    if scales[0] == scales[1]:
        curve_cards(after.problem, {second: after.model, first: before.model}, "snapshot-curves")
    else:
        st.caption("The two models have different criteria, so their curves are not overlaid.")


def _names(problem: Problem, members: tuple[int, ...]) -> list[str]:
    return [problem.criteria[index].name for index in members]


def _origin_words(named: tuple[str, Fit]) -> str:
    name, fit = named
    learned_from = [counted(len(fit.problem.examples), "example")] if fit.has_examples else []
    if fit.problem.stated_weights is not None:
        learned_from.insert(0, "your weights, kept" if fit.is_scorecard and fit.has_examples else "your weights")
    if fit.settings.statements:
        learned_from.append(counted(len(fit.settings.statements), "statement"))
    if fit.adjustment:
        learned_from.append("priorities")
    return f"{plain(name)}: {', '.join(learned_from)}"


def _moves(problem: Problem, moves: tuple[Move, ...], first: str, second: str) -> None:
    names = [problem.labels[move.row] for move in moves]
    cells = {"name": names, "before": [[move.before] for move in moves], "after": [[move.after] for move in moves]}
    settings = {
        "name": tables.name_column(names),
        "before": tables.class_column(first, problem.classes),
        "after": tables.class_column(second, problem.classes),
    }
    # However long the names, all three columns must show in half a page.
    settings = {key: column | {"width": min(column["width"], 190)} for key, column in settings.items()}
    st.dataframe(pd.DataFrame(cells), column_config=settings, hide_index=True, height=tables.height(len(moves), 8))


def _free_name(project: Project) -> str:
    taken = {snapshot.name for snapshot in project.snapshots}
    return next(name for number in numbers(len(taken) + 1) if (name := f"Snapshot {number}") not in taken)


@notices.callback
def _take() -> None:
    project = state.current()
    name = st.session_state["snapshot-name"].strip() or _free_name(project)
    if name in (_NOW, *(snapshot.name for snapshot in project.snapshots)):
        raise InputError(f'The name "{name}" is taken. Choose another for this snapshot.')
    if project.fit:
        state.change(replace(project, snapshots=(*project.snapshots, Snapshot(name, project.fit))), "Take a snapshot")


@notices.callback
def _delete(name: str) -> None:
    project = state.current()
    kept = tuple(snapshot for snapshot in project.snapshots if snapshot.name != name)
    state.change(replace(project, snapshots=kept), f"Delete the snapshot {name}")
