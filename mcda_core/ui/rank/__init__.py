"""A list that the user puts in order with the mouse, a finger or the arrow keys."""

from collections.abc import Callable, Sequence
from pathlib import Path

import streamlit as st

from mcda_core.ui import notices
from mcda_core.ui.components import component


def rank_list(
    items: Sequence[str],
    key: str,
    on_change: Callable[[list[str]], object],
    first: str = "",
    last: str = "",
    colours: Sequence[str] = (),
    label: str = "Ranking",
) -> None:
    """Show distinct `items`, top to bottom, as plain text. `first` and `last` say what the two ends mean.

    The list holds no state: a drop calls `on_change` with the new order, and the next run shows its own `items`.
    """
    # Streamlit reserves a double underscore in the keys of components.
    key = key.replace("__", "_-")
    drops = f"{key}-drops"

    @notices.callback
    def dropped() -> None:
        order = st.session_state[key].get("order")
        st.session_state[drops] = st.session_state.get(drops, 0) + 1
        if order and sorted(order) == sorted(items):
            on_change(list(order))

    mount = component(Path(__file__).with_name("rank.js"))
    data = {"items": list(items), "colours": list(colours), "first": first, "last": last, "label": label}
    # Counting the drops makes a refused one redraw the list too.
    mount(key=key, data={**data, "drops": st.session_state.get(drops, 0)}, on_order_change=dropped)
