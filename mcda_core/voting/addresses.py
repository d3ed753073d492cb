"""Where phones can reach this computer. The addresses come from its interfaces; nothing outside is asked."""

import os
import re
from dataclasses import dataclass
from enum import IntEnum, auto
from ipaddress import IPv4Address

import ifaddr

from mcda_core.errors import InputError
from mcda_core.voting.state import Address

HOST_VARIABLE, PORT_VARIABLE, URL_VARIABLE = (f"CREDISORT_VOTING_{part}" for part in ("HOST", "PORT", "URL"))
LOOPBACK = "127.0.0.1"

_USUAL_PORTS = range(8600, 8620)
_VIRTUAL = re.compile(
    r"^(docker|podman|cni|flannel|cali|cilium|kube|br[-\d]|lx[cd]|incus|virbr|mpqemu|veth|vmnet|vmenet|vnic|dummy"
    r"|u?tun|tap|wg|zt|ppp|ipsec|awdl|llw|nordlynx)"
    r"|bridge|virtual|vmware|vbox|hyper-v|wsl|vpn|tailscale|wireguard|zerotier|bluetooth",
    re.IGNORECASE,
)
_WIRELESS = re.compile(r"^(wl|en0$)|wi-?fi|wireless|wlan|802\.11", re.IGNORECASE)
"""No list of virtual networks is complete, so Wi-Fi is also known by name, and goes first. On a Mac it is en0."""


class _Reach(IntEnum):
    """The kinds of network, in the order in which they are offered."""

    WIRELESS = auto()
    OTHER = auto()
    VIRTUAL = auto()
    THIS_COMPUTER = auto()
    INTERNET = auto()


_REMARKS = {_Reach.VIRTUAL: ", a virtual network", _Reach.INTERNET: ", open to the internet"}


@dataclass(frozen=True)
class Network:
    host: str
    title: str


def networks(on_shared_server: str | None = None) -> list[Network]:
    """The addresses on which a vote may be opened, with the likeliest to reach the phones first.

    An address that the whole internet can reach comes after the loopback address, so it is never the default.
    `on_shared_server` is the address that a shared app listens on. Its visitors may open no other.
    """
    chosen = os.environ.get(HOST_VARIABLE) or (LOOPBACK if public_url() else on_shared_server)
    if chosen and chosen not in ("0.0.0.0", "::"):
        return [Network(LOOPBACK if chosen == "localhost" else chosen, "as this server was set up")]
    ranked = [((_Reach.THIS_COMPUTER, False), Network(LOOPBACK, "this computer only, to rehearse"))]
    for adapter in ifaddr.get_adapters():
        for address in (IPv4Address(each.ip) for each in adapter.ips if each.is_IPv4):
            if not (address.is_loopback or address.is_link_local):
                reach = _reach(adapter.nice_name, address)
                network = Network(str(address), adapter.nice_name + _REMARKS.get(reach, ""))
                ranked.append(((reach, not network.host.startswith("192.168.")), network))
    return [network for _, network in sorted(ranked, key=lambda each: each[0])]


def _reach(adapter: str, address: IPv4Address) -> _Reach:
    if address.is_global:
        return _Reach.INTERNET
    if _VIRTUAL.search(adapter):
        return _Reach.VIRTUAL
    return _Reach.WIRELESS if _WIRELESS.search(adapter) else _Reach.OTHER


def ports() -> range:
    """The ports to try, in order. Port 0 leaves the choice to the system."""
    if not (chosen := os.environ.get(PORT_VARIABLE)):
        return _USUAL_PORTS
    if not chosen.isdecimal() or int(chosen) > 65535:
        raise InputError(f"{PORT_VARIABLE} must be a port's number, such as 8600; found {chosen!r}.")
    return range(int(chosen), int(chosen) + 1)


def public_url() -> str:
    """Where a proxy offers the voting server, if one does."""
    return os.environ.get(URL_VARIABLE, "").rstrip("/")


def base_url(address: Address) -> str:
    host = f"[{address.host}]" if ":" in address.host else address.host
    return public_url() or f"http://{host}:{address.port}"
