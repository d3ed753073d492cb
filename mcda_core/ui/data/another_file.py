"""Another file for the open project: what it is for, and what it would change, before anything does."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from mcda_core.insight import decision_sentences
from mcda_core.insight.batches import round_sentences
from mcda_core.insight.changes import MOST_LISTED, Changes, changes_between
from mcda_core.project import Project
from mcda_core.support.phrases import counted, listed, quoted
from mcda_core.ui import frame, state, tables
from mcda_core.ui.data import how_read, intake, sheet
from mcda_core.ui.data.intake import Intake
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain, strong
from mcda_core.workspace import edits

_USES = {"correction": "A correction", "more": "More rows", "round": "The next round", "new": "A new project"}
_MEANINGS = {
    "correction": "It replaces this table's cells and rows. Votes, examples, overrides and rules are kept.",
    "more": "Its rows join this table, and share its limits.",
    "round": "It is sorted with this model and these rules, under limits of its own. This round is kept as it is.",
    "new": "It starts afresh. This project stays under **Projects**.",
    "again": "Votes, examples, overrides, rules and the model are kept, but for what is named here.",
}


def choose_use(arrival: Intake) -> None:
    assert arrival.suggestion is not None
    key = f"another-file-use-{id(arrival)}"
    st.segmented_control(
        "This file is",
        list(_USES),
        default=arrival.purpose,
        format_func=_USES.__getitem__,
        required=True,
        key=key,
        on_change=lambda: intake.read_as(arrival, st.session_state[key]),
    )
    if arrival.suggestion.reason:
        st.caption(f"Suggested: {_USES[arrival.suggestion.use].lower()}. {plain(arrival.suggestion.reason)}")


def preview(project: Project, arrival: Intake) -> None:
    if arrival.before is not project:
        # The project has changed since the file was read, perhaps by Undo.
        intake.read(arrival, waits=True)
        st.rerun()
    assert arrival.reading is not None and arrival.after is not None
    after, count = arrival.after, arrival.reading.size
    actions = {"correction": "Apply the correction", "more": f"Add {count}", "round": "Start the next round"}
    actions |= {"new": "Start a new project", "again": "Read it this way"}
    with frame.lead(f"{strong(arrival.filename)} has been read. Nothing has changed yet.", _MEANINGS[arrival.purpose]):
        st.button(actions[arrival.purpose], type="primary", on_click=intake.accept_waiting)
        st.button("Cancel", on_click=intake.dismiss)
    if arrival.suggestion:
        choose_use(arrival)
    if arrival.purpose == "round":
        _next_round(after)
    elif arrival.purpose == "new":
        st.markdown(f"It has {count}, on {counted(len(after.problem.criteria), 'criterion', 'criteria')}.")
    else:
        _changes(project, arrival, memo("changes", arrival, lambda: changes_between(project, after)))
    for warning in arrival.reading.warnings:
        st.warning(plain(warning), icon=":material/warning:")
    how_read.show_sheet(arrival, "**How it was read.** If a row is misread, choose what it holds.")
    with st.expander("What was assumed"):
        how_read.bullets(arrival.notes)


def _changes(project: Project, arrival: Intake, changes: Changes) -> None:
    assert arrival.reading is not None and arrival.after is not None
    said = changes.sentences()
    if decisions := arrival.after.decisions:
        said += [use.summary(decisions.problem) for use in decisions.limits]
    how_read.bullets(tuple(said))
    warnings = [*changes.warnings(), *edits.losses(project, arrival.after, with_overrides=False)]
    if arrival.purpose == "more":
        present = set(project.problem.of_this_round.labels)
        if again := [quoted(label) for label in arrival.reading.problem.labels if label in present]:
            warnings.append(f"Already in the table, and so will be there twice: {listed(again, 3)}.")
    elif arrival.suggestion and (again := memo("left-out", arrival, lambda: _left_out_before(project, changes.added))):
        warnings.append(f"You had left out {listed(again, 3)}. To do so again, choose Left out on the sheet below.")
    for warning in warnings:
        st.warning(plain(warning), icon=":material/warning:")
    rows = [(each.alternative, each.what, each.before, each.after) for each in (*changes.decisions, *changes.cells)]
    now, afterwards = _decided(project), _decided(arrival.after)
    rows += [(label, "row", now.get(label, "in the table"), "leaves") for label in changes.removed[:MOST_LISTED]]
    if arrival.purpose != "more":
        rows += [(label, "new row", "", afterwards.get(label, "in the table")) for label in changes.added[:MOST_LISTED]]
    if rows:
        shown = pd.DataFrame(rows, columns=["Alternative", "What", "Now", "Afterwards"])
        st.dataframe(shown, hide_index=True, height=tables.height(len(rows), 8))


def _left_out_before(project: Project, labels: Sequence[str]) -> list[str]:
    """Those of these new rows that the user took out of the file that the project came from."""
    source = intake.behind(project)
    if not labels or source is None or not source.options.ignore_rows or not (excerpt := sheet.opened(source)[1]):
        return []
    cells = {cell for row in excerpt.rows if row.number in source.options.ignore_rows for cell in row.cells}
    return [quoted(label) for label in labels if label in cells]


def _decided(project: Project) -> dict[str, str]:
    """Each alternative's decision by its label, since a row that comes or goes may carry an award."""
    if (decisions := project.decisions) is None:
        return {}
    classes = project.problem.classes
    return dict(zip(project.problem.labels, (classes[at] for at in decisions.decided.tolist()), strict=True))


def _next_round(after: Project) -> None:
    st.text_input("Name of the new round", after.name, key=state.key(intake.ROUND_NAME), width=420)
    said = memo("next-round", after, lambda: round_sentences(after))
    if after.decisions:
        decisions = after.decisions.of_this_round
        said = [*said, decision_sentences.outcome(decisions), *decision_sentences.rules_and_limits(decisions)]
    how_read.bullets(tuple(said))
    if after.problem.limits:
        st.caption("The limits begin as this round's figures. Change them afterwards, on the **Results** page.")
