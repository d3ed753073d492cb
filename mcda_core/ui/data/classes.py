"""The classes: their order and their names."""

import streamlit as st

from mcda_core.charts.palette import class_colours
from mcda_core.project import Project
from mcda_core.ui import notices, state
from mcda_core.ui.data import intake
from mcda_core.ui.data.second_thoughts import turned_between
from mcda_core.ui.rank import rank_list
from mcda_core.workspace import edits
from mcda_core.workspace.suggestions import suggest_again


def show(project: Project) -> None:
    classes = project.problem.classes
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.subheader("Classes", anchor=False)
        if len(classes) > 1:
            st.button("Reverse", type="tertiary", icon=":material/swap_vert:", on_click=_order, args=(classes[::-1],))
        if classes:
            with st.popover("Edit", type="tertiary", key=state.fresh_key("edit-classes")):
                _names_form(classes)
        if len(classes) > 2:
            with st.popover("Merge", type="tertiary", key=state.fresh_key("merge-classes")):
                _merge_form(classes)
    if not classes:
        advice = "None yet. You name them in the next step."
        if intake.behind(project):
            advice += " If a column already holds them, say so under **How it was read**."
        st.markdown(advice)
        return
    reading = source.reading if (source := intake.behind(project)) else None
    if project.problem.order_guessed or (reading and reading.classes_suggested and reading.problem.classes == classes):
        st.markdown(":orange-badge[suggested] :small[Drag to change the order.]")
    rank_list(
        classes[::-1],
        key="class-order",
        on_change=lambda order: _order(tuple(order[::-1])),
        first="Best",
        last="Worst",
        colours=class_colours(len(classes))[::-1],
        label="Classes, best first",
    )


def _names_form(classes: tuple[str, ...]) -> None:
    keys = [state.fresh_key(f"class-name-{index}") for index in range(len(classes) + 1)]
    with st.form("edit-classes", border=False, width=320):
        st.caption("Type over a name to change it, or empty it to remove the class.")
        for key, name in reversed(list(zip(keys, classes, strict=False))):
            st.text_input("Name of a class", name, key=key, label_visibility="collapsed")
        st.text_input("One more class", key=keys[-1], help="It goes on top. Drag it to its place afterwards.")
        st.form_submit_button("Save classes", type="primary", on_click=_rename, args=(keys,))


def _merge_form(classes: tuple[str, ...]) -> None:
    pair, name = state.fresh_key("merged-pair"), state.fresh_key("merged-name")
    with st.form("merge-classes", border=False, width=320):
        st.selectbox(
            "Two neighbouring classes",
            range(len(classes) - 2, -1, -1),
            format_func=lambda worse: f"{classes[worse + 1]} and {classes[worse]}",
            key=pair,
        )
        st.text_input("Name of the merged class", key=name, placeholder="Both names")
        st.caption("It gets the examples and the votes of both.")
        st.form_submit_button("Merge classes", type="primary", on_click=_merge, args=(pair, name))


@notices.callback
def _merge(pair_key: str, text_key: str) -> None:
    project, worse, name = state.current(), st.session_state[pair_key], st.session_state[text_key]
    state.change_problem(edits.with_classes_merged(project, worse, name), "Merge two classes")


@notices.callback
def _order(classes: tuple[str, ...]) -> None:
    problem = state.current().problem.with_classes(classes)
    # Suggested directions were read off the old order.
    turned = suggest_again(problem)
    if names := turned_between(problem, turned):
        notices.toast(f"The suggested best end was turned round to match, for: {', '.join(names)}")
    state.change_problem(turned, "Order the classes")


@notices.callback
def _rename(keys: list[str]) -> None:
    names = [st.session_state[key] for key in keys]
    state.change_problem(edits.with_class_names(state.current().problem, names), "Edit the classes")
