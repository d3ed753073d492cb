"""The one press that opens a vote by phone, and the choices beside it."""

from collections.abc import Sequence

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.ui import notices, state, visitor
from mcda_core.ui.phones import rooms
from mcda_core.voting import hall
from mcda_core.voting.addresses import Network, networks, public_url
from mcda_core.voting.recording import cards_for

_USUAL_LIST, _LONGEST_LIST = 20, 200


def offer(agenda: Sequence[int]) -> None:
    """`agenda` has the rows still to discuss, beginning with the one on the card."""
    with st.container(key="phone-offer", horizontal=True, vertical_alignment="center", border=True):
        st.button("Vote by phone", icon=":material/qr_code_2:", on_click=_open, args=(agenda,))
        st.toggle("Anonymous", key="phones-anonymous", persist_state="session")
        hint = "Each person works through a list in their own time. Leave Credisort running meanwhile."
        if st.toggle("Self-paced", key="phones-self-paced", help=hint, persist_state="session") and agenda:
            most = min(len(agenda), _LONGEST_LIST)
            with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
                st.number_input(
                    "Length",
                    1,
                    most,
                    min(most, _USUAL_LIST),
                    key="phones-length",
                    label_visibility="collapsed",
                    width=110,
                )
                st.markdown("alternatives", width="content")
        if len(offered()) > 1:
            choose_network("phones-network")
        st.caption(exposure(), width="stretch")


def exposure() -> str:
    """Who can reach the vote, and what they see."""
    if public_url():
        return "Anyone who has the link can join. Phones see only what is put to the vote."
    return (
        "Phones connect over the local network without encryption, so others on it could read the votes. "
        "Phones see only what is put to the vote."
    )


def offered() -> list[Network]:
    """The networks on which this visitor may open a vote."""
    address = st.get_option("server.address") or "0.0.0.0"
    return networks(None if visitor.owner() == visitor.DESK else address)


def choose_network(key: str) -> str:
    titles = {each.host: f"{each.host} ({each.title})" for each in offered()}
    return st.selectbox(
        "Network",
        list(titles),
        format_func=lambda host: titles.get(host, host),
        key=key,
        label_visibility="collapsed",
        width=240,
    )


@notices.callback
def _open(agenda: Sequence[int]) -> None:
    workspace, chosen = state.workspace(), st.session_state
    if workspace is None or workspace.trouble:
        raise InputError("Votes could not be kept while the project cannot be saved. Mend that first.")
    self_paced, problem = chosen["phones-self-paced"], workspace.project.problem
    hosts = [each.host for each in offered()]
    if self_paced and not agenda:
        raise InputError("Nothing is left on the agenda to make a list of. Press Go round again, or call one up.")
    # A list goes out in the table's order, which tells nothing about the model.
    rows = sorted(agenda[: chosen.get("phones-length", _USUAL_LIST)]) if self_paced else agenda[:1]
    hall.open_room(
        rooms.file_of(workspace.id),
        chosen["phones-network"] if chosen.get("phones-network") in hosts else hosts[0],
        cards_for(problem, rows),
        [ballot.participant for ballot in problem.ballots],
        chosen["phones-anonymous"],
        self_paced,
    )
