"""The table that the tests vote on, and the ways into a room and its file."""

from mcda_core.voting import hall
from mcda_core.voting.journal import Journal
from tests.decision.panels import panel
from tests.voting.phones import Phone

TABLE = panel().problem
ABLE = TABLE.names.index("Able")


def joined(where, name=""):
    phone = Phone(hall.url_of(where.state))
    assert phone.join(name)["joined"]
    return phone


def on_disk(where):
    return Journal(where.journal.path).read()
