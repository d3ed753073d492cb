"""Who takes part, and how much each person's vote weighs."""

import csv
from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.insight import pool_ballots
from mcda_core.problem import Ballot, Problem
from mcda_core.support.phrases import listed
from mcda_core.ui import notices, state, tables
from mcda_core.ui.phones import rooms
from mcda_core.workspace import edits


def ask_for_name() -> None:
    form = st.form("add-participant", clear_on_submit=True, border=False, width=380)
    with form, st.container(horizontal=True, wrap=False, gap="xsmall"):
        st.text_input(
            "New participant", key="new-participant", placeholder="Names, with commas", label_visibility="collapsed"
        )
        st.form_submit_button("Add participant", icon=":material/person_add:", on_click=_add)


def show(problem: Problem) -> None:
    column, key = st.column_config, f"participants-{state.revision()}"
    people = [(ballot.participant, float(ballot.weight), False) for ballot in problem.ballots]
    meaning = "How many times this person's vote counts. 1 is usual, and at 0 the person only observes."
    st.data_editor(
        pd.DataFrame(people, columns=["participant", "weight", "remove"]),
        key=key,
        column_config={
            "participant": column.TextColumn("Participant", required=True, width=160),
            "weight": column.NumberColumn("Weight", min_value=0, max_value=1e6, required=True, width=90, help=meaning),
            "remove": column.CheckboxColumn("Remove", width=90, help="Takes their votes out too"),
        },
        hide_index=True,
        height=tables.height(len(people), 11),
        on_change=_apply,
        args=(key,),
    )


@notices.callback
def _add() -> None:
    problem, typed = state.current().problem, st.session_state["new-participant"]
    # A name with a comma of its own goes in quotes.
    cells = next(csv.reader([typed], delimiter=";" if ";" in typed else ",", skipinitialspace=True), [])
    if not (names := list(filter(None, map(str.strip, cells)))):
        raise InputError("Type the participant's name first.")
    newcomers = [Ballot(name, np.zeros(problem.credibilities.shape)) for name in names]
    state.change_problem(pool_ballots(problem, [*problem.ballots, *newcomers]), f"Add {listed(names, 3)}")


@notices.callback
def _apply(key: str) -> None:
    problem = state.current().problem
    edited = {int(place): cells for place, cells in st.session_state[key]["edited_rows"].items()}
    names = [edited.get(at, {}).get("participant", each.participant) or "" for at, each in enumerate(problem.ballots)]
    renaming = dict(zip((each.participant for each in problem.ballots), map(str.strip, names), strict=True))
    problem, ballots = edits.with_participant_names(problem, names), []
    for place, ballot in enumerate(problem.ballots):
        cells = edited.get(place, {})
        if (weight := cells.get("weight", ballot.weight)) is None:
            raise InputError(f'Give "{ballot.participant}" a weight: 1 is usual, and 0 only observes.')
        if not cells.get("remove"):
            ballots.append(ballot if weight == ballot.weight else replace(ballot, weight=weight))
    renamed_only = tuple(ballots) == problem.ballots
    state.change_problem(problem if renamed_only else pool_ballots(problem, ballots), "Edit participants")
    if room := rooms.current():
        room.rename(renaming)
