"""Groups of criteria: making, renaming and dissolving them."""

from functools import partial

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.scorecard_edits import with_group, with_group_renamed
from mcda_core.support.phrases import counted, quoted
from mcda_core.support.texts import text_key
from mcda_core.ui import frame, notices, state, tables
from mcda_core.ui.text import strong


def offer(problem: Problem) -> None:
    if len(problem.criteria) > 2:
        frame.menu("Group", partial(_form, problem, ""), state.fresh_key("new-group"), ":material/account_tree:")


def heading(problem: Problem, name: str, members: tuple[int, ...]) -> None:
    """The line above a group's criteria. Those that are in no group go by an empty name."""
    facts = [counted(len(members), "criterion", "criteria")]
    if problem.stated_weights is not None:
        facts.append(f"stated to count {problem.stated_weights[list(members)].sum():.0%}")
    with st.container(key=f"group-heading-{members[0]}", horizontal=True, vertical_alignment="center"):
        st.markdown(f"{strong(name or tables.NO_GROUP)} :gray[· {' · '.join(facts)}]", width="stretch")
        if name:
            frame.menu("Edit group", partial(_form, problem, name), state.fresh_key(f"edit-group-{members[0]}"))


def _form(problem: Problem, name: str) -> None:
    place = problem.groups[name][0] if name else "new"
    keys = state.fresh_key(f"group-{place}-name"), state.fresh_key(f"group-{place}-members")
    titles = {
        each.name: f"{each.name} (now in {each.group})" if each.group not in ("", name) else each.name
        for each in sorted(problem.criteria, key=lambda each: bool(each.group))
    }
    with st.form(f"group-{place}", border=False, width=380):
        st.text_input("Name of the group", name, key=keys[0], placeholder="Such as Quality")
        members = [problem.criteria[index].name for index in problem.groups.get(name, ())]
        st.multiselect("Its criteria", list(titles), members, titles.__getitem__, key=keys[1])
        st.caption("A group gets subtotals, and a statement can say how much it counts.")
        with st.container(horizontal=True):
            label = "Save group" if name else "Make the group"
            st.form_submit_button(label, type="primary", on_click=_save, args=(name, *keys))
            if name:
                st.form_submit_button("Dissolve", help="Its criteria stay", on_click=_dissolve, args=(name,))


@notices.callback
def _save(old: str, name_key: str, members_key: str) -> None:
    problem = state.current().problem
    name, members = st.session_state[name_key].strip(), st.session_state[members_key]
    if not members:
        raise InputError("A group needs criteria. Choose those that belong together.")
    for other in problem.groups:
        if other != old and text_key(other) == text_key(name):
            raise InputError(f"There is a group {quoted(other)} already. Edit that one, or choose another name.")
    # Two steps, since statements know a group under a new name only by its having the same criteria.
    if old and name != old:
        state.change_problem(with_group_renamed(problem, old, name), "Rename a group")
    _regroup(name, members, "Edit a group" if old else "Make a group")


@notices.callback
def _dissolve(name: str) -> None:
    _regroup(name, [], "Dissolve a group")


def _regroup(name: str, members: list[str], label: str) -> None:
    problem = state.current().problem
    regrouped = with_group(problem, name, members)
    if regrouped.criteria != problem.criteria:
        state.change_problem(regrouped, label)
    if problem.group_weights and not regrouped.group_weights:
        notices.warn("The groups' weights are now stated on their criteria. Each criterion counts as much as before.")
