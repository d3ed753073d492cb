"""The way in for the group: a QR code, a short address, and help when phones cannot connect."""

import html

import segno
import streamlit as st

from mcda_core.ui import frame, notices
from mcda_core.ui.memo import memo
from mcda_core.ui.phones import opening
from mcda_core.ui.text import plain
from mcda_core.voting import hall
from mcda_core.voting.addresses import LOOPBACK, base_url, public_url
from mcda_core.voting.room import Room

_QUIET_MODULES = 4
"""The white border that the standard for QR codes asks for."""
_HELP = """1. Put the phones on the **same Wi-Fi** as this computer, and turn off any VPN.
2. Let Python accept connections in this computer's **firewall**, on port {port}.
3. Guest and campus networks often keep devices apart. Start a **hotspot** on a phone, and join it with all devices.
4. If this computer is on several networks, or has changed its network, **choose again** below. Everybody then scans the
new code. Remove those who had joined, after recording their votes, to free their names."""


def show(room: Room) -> None:
    address, code, url = room.state.address, room.state.code, hall.url_of(room.state)
    if room.trouble:
        st.error(f"{plain(room.trouble)} No vote is lost.", icon=":material/wifi_off:")
    else:
        picture = memo(
            "qr-code", url, lambda: segno.make_qr(url, error="m").png_data_uri(scale=8, border=_QUIET_MODULES)
        )
        short = html.escape(base_url(address).removeprefix("http://"))
        st.html(
            f'<div class="invitation"><a href="{html.escape(url)}" target="_blank" rel="noreferrer">'
            f'<img src="{picture}" alt="QR code of the voting page"></a>'
            f'<div>or open <b class="address">{short}</b></div>'
            f'<div>and type <b class="code">{code[:3]} {code[3:]}</b></div></div>'
        )
        if address.host == LOOPBACK and not public_url():
            st.caption(":orange[Only this computer can reach this address.]", text_alignment="center")


def offer_help(room: Room) -> None:
    frame.menu("Phones cannot connect?", lambda: _help(room), "phones-help")


def _help(room: Room) -> None:
    st.markdown(_HELP.format(port=room.state.address.port))
    with st.container(horizontal=True):
        host = opening.choose_network("phones-other-network")
        st.button("Use this network", on_click=notices.callback(hall.move), args=(room, host))
    if len(opening.offered()) == 1:
        st.caption("No other network is on offer. On a shared server, ask whoever runs it to set up voting by phone.")
