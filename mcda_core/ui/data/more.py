"""More alternatives to sort, from a second file or from pasted cells."""

import streamlit as st

from mcda_core.problem import Problem
from mcda_core.support.phrases import counted
from mcda_core.ui.data import guesses, intake, sources, table
from mcda_core.ui.text import listed, plain, strong


def show(problem: Problem) -> None:
    arrival = intake.waiting()
    if arrival is None or arrival.reading is None:
        st.markdown(
            f"Send a table with a column for each criterion, in any order: {listed(problem.criterion_names, 8)}."
        )
        sources.uploader("more")
        return
    new = arrival.reading.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"{strong(arrival.filename)} has {counted(len(new), 'alternative')} to sort.", width="stretch")
        st.button(f"Add {counted(len(new), 'alternative')}", type="primary", on_click=intake.add_waiting_rows)
        st.button("Cancel", on_click=intake.dismiss)
    for warning in arrival.reading.warnings:
        st.warning(plain(warning), icon=":material/warning:")
    present = set(problem.names)
    if again := [name for name in dict.fromkeys(new.names) if name in present]:
        st.info(f"Already in the table, and so will be there twice: {listed(again)}.", icon=":material/info:")
    table.preview(new)
    with st.expander("How it was read"):
        guesses.layout_controls(arrival)
        guesses.bullets(arrival.notes)
