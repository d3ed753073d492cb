"""What every page has: its conclusion on top, with the main action and the way on beside it."""

from collections.abc import Callable, Mapping

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcda_core.ui import notices
from mcda_core.ui.steps import STEPS

View = Callable[[], object]
Parts = Mapping[str, View]
"""A tab's parts by name, from top to bottom. The tab's label stands for the name of the first."""


def lead(conclusion: str, detail: str = "") -> DeltaGenerator:
    """Open a page. Both texts are Markdown, so users' words go through `plain`. Returns the place for its buttons."""
    with st.container(key="lead", horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(key="conclusion", gap=None):
            st.markdown(conclusion)
            if detail:
                st.caption(detail)
        return st.container(key="actions", horizontal=True, width="content", vertical_alignment="center")


def next_step(step: str, label: str = "", primary: bool = False) -> None:
    """A button that leads to another page."""
    label = label or f"Next: {STEPS[step].title}"
    if st.button(
        label,
        key=f"go-{step}-{label}",
        type="primary" if primary else "secondary",
        icon=":material/arrow_forward:",
        icon_position="right",
    ):
        st.switch_page(STEPS[step].path)


def tabs(views: Mapping[str, View | Parts], key: str) -> None:
    """Tabs of which only the open one is drawn. `st.session_state[key]` is its label; a callback may set it.

    The address holds it too, so that a refresh comes back to it. The name of a part opens the tab that holds it.
    """
    parts = {label: view if isinstance(view, Mapping) else {label: view} for label, view in views.items()}
    if (wanted := asked_for(key)) not in parts:
        for label in (label for label in parts if wanted in parts[label]):
            st.session_state[key] = label
    for tab, its_parts in zip(
        st.tabs(list(parts), key=key, on_change="rerun", bind="query-params"), parts.values(), strict=True
    ):
        if tab.open:
            with tab:
                _stack(its_parts)


def asked_for(key: str) -> str | None:
    """The tab or part that the session, or else the address, names for the tabs with this key."""
    return st.session_state.get(key) or st.query_params.get(key)


def _stack(parts: Parts) -> None:
    anchors = {name: name.lower().replace(" ", "-") for name in list(parts)[1:]}
    if anchors:
        # The first part may fill the window, and nobody would look below it.
        with st.container(key="further-down"):
            st.caption("Further down: " + " · ".join(f"[{name}](#{anchor})" for name, anchor in anchors.items()))
    for name, view in parts.items():
        if name in anchors:
            st.subheader(name, anchor=anchors[name])
        with notices.caught():
            view()


def menu(label: str, view: View, key: str, icon: str | None = None) -> None:
    """A popover that is drawn only while it is open.

    In a closed one, a widget misses the values that Python gives it, and later reports its old value as an edit.
    """
    popover = st.popover(label, key=key, icon=icon, type="tertiary", on_change="rerun")
    if popover.open:
        with popover, notices.caught():
            view()


def chart(figure: object, key: str) -> None:
    """Show a Plotly figure in the app's theme."""
    st.plotly_chart(figure, key=key, config={"displayModeBar": False})
