"""Each participant's assignments, typed into a grid or read from files."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.problem import Problem
from mcda_core.problem.ballot import Answer, Ballot, abstention_words
from mcda_core.problem.credibilities import descriptions
from mcda_core.problem.pooling import follows_votes, merge_ballots, pool_ballots, tally
from mcda_core.problem.worksheet import ballot_choices
from mcda_core.project import Project
from mcda_core.support.phrases import counted
from mcda_core.ui import downloading, notices, state, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.text import file_stem, listed, plain
from mcda_core.ui.workshop import participants, parts, replacing

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LAST_UPLOAD = "_ballots_read"


def show(project: Project) -> None:
    parts.use_styles()
    problem = project.problem
    with st.container(horizontal=True, vertical_alignment="center"):
        participants.ask_for_name()
        weighing = st.toggle("Edit names and weights", key="ballots-weighing") if problem.ballots else False
        st.space("stretch")
        _files(project)
    read_into, notes = st.session_state.get(_LAST_UPLOAD, (None, ()))
    with st.container():
        if read_into is problem:
            st.success("  \n".join(map(plain, notes)), icon=":material/how_to_vote:")
        if not problem.ballots:
            st.info(
                "**Deciding as a group?** Add the participants and type in their votes, or hand out ballots and "
                "upload them. The votes on each alternative are averaged into its class.",
                icon=":material/groups:",
            )
            return
        with st.container(horizontal=True, gap="medium"):
            with st.container(key="ballots-grid", gap="xsmall"):
                _grid(problem)
                _offer_to_follow_votes(problem)
            if weighing:
                with st.container(key="ballots-side"):
                    participants.show(problem)


def _grid(problem: Problem) -> None:
    shown = memo("ballot-cells", problem, lambda: _cells(problem))
    settings: dict[str, Any] = {
        "name": tables.name_column(problem.labels),
        "assignment": st.column_config.TextColumn("Assignment", disabled=True, width=240),
    }
    for place, ballot in enumerate(problem.ballots):
        width = tables.text_width([ballot.participant], 110, 200)
        options = list(ballot_choices(problem.classes))
        settings[f"vote-{place}"] = st.column_config.SelectboxColumn(ballot.participant, options=options, width=width)
    key = state.key(f"ballots-editor-{hash(tuple(ballot.participant for ballot in problem.ballots))}")
    st.data_editor(
        shown,
        key=key,
        column_config=settings,
        hide_index=True,
        placeholder="",
        height=tables.height(len(problem), 11),
        on_change=_apply,
        args=(key, shown),
    )


def _cells(problem: Problem) -> pd.DataFrame:
    votes = {
        f"vote-{place}": pd.array(_in_words(each, problem.classes), "string")
        for place, each in enumerate(problem.ballots)
    }
    return pd.DataFrame({"name": problem.labels, **votes, "assignment": problem.given()})


def _in_words(ballot: Ballot, classes: tuple[str, ...]) -> list[str | None]:
    words = np.array(descriptions(ballot.credibilities, classes), dtype=object)
    reasons = abstention_words(classes)
    words[ballot.abstained], words[ballot.conflicts] = reasons["abstained"], reasons["conflict"]
    return [each or None for each in words]


@notices.callback
def _apply(key: str, shown: pd.DataFrame) -> None:
    problem = state.current().problem
    ballots, choices = list(problem.ballots), ballot_choices(problem.classes)
    for row, edits in st.session_state[key]["edited_rows"].items():
        for column, words in edits.items():
            # The browser repeats an edit until it has seen it come back in the data.
            if (words or "") != shown[column].fillna("").iloc[int(row)]:
                place = int(column.removeprefix("vote-"))
                answer: Answer = choices[words] if words else np.zeros(len(problem.classes))
                ballots[place] = ballots[place].with_answers({int(row): answer})
    if tuple(ballots) != problem.ballots:
        replacing.change_votes(pool_ballots(problem, ballots), "Edit votes")


def _offer_to_follow_votes(problem: Problem) -> None:
    rows = np.flatnonzero((tally(problem)[1] > 0) & ~follows_votes(problem))
    if len(rows):
        with st.container(horizontal=True, vertical_alignment="center"):
            names = listed([problem.labels[row] for row in rows])
            st.caption(f"Assigned otherwise than these votes say: {names}.", width="stretch")
            st.button("Follow the votes again", on_click=_pool_afresh)


@notices.callback
def _pool_afresh() -> None:
    replacing.change_votes(pool_ballots(state.current().problem), "Follow the votes again")


def _files(project: Project) -> None:
    def blank() -> bytes:
        from mcda_core.files.ballots import blank_ballot

        return blank_ballot(project.problem, project.name)

    name = f"{file_stem(project.name)} ballot.xlsx"
    downloading.button("Blank ballot", blank, name, _XLSX, icon=":material/download:")
    key = f"ballot-files-{state.revision()}"
    with st.popover("Upload ballots", icon=":material/upload:", key=f"{key}-box"):
        label = "A file, a sheet or a column for each person"
        st.file_uploader(label, accept_multiple_files=True, key=key, on_change=_read, args=(key,))


@notices.callback
def _read(key: str) -> None:
    from mcda_core.files.ballots import read_ballots

    if not (files := [(file.name, file.getvalue()) for file in st.session_state[key]]):
        return
    problem = state.current().problem
    reading = read_ballots(files, problem)
    pooled = pool_ballots(problem, merge_ballots(problem.ballots, reading.ballots))
    n_votes = sum(int(ballot.credibilities.any(axis=1).sum()) for ballot in reading.ballots)
    summary = f"Read {counted(n_votes, 'vote')} from {counted(len(reading.ballots), 'participant')}."
    if n_aside := sum(int((ballot.abstained | ballot.conflicts).sum()) for ballot in reading.ballots):
        summary += f" Also read {counted(n_aside, 'abstention or conflict', 'abstentions or conflicts')}."
    altered = problem.is_example & ~problem.has_assignments_of(pooled)
    if altered.any():
        summary += f" That changed {counted(int(altered.sum()), 'earlier assignment')}; Undo takes it back."
    replacing.change_votes(pooled, "Upload ballots")
    st.session_state[_LAST_UPLOAD] = (pooled, (summary, *reading.notes))
