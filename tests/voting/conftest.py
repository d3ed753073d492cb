import pytest

from mcda_core.voting import hall
from mcda_core.voting.recording import cards_for
from tests.voting.rooms import ABLE, TABLE


@pytest.fixture
def opened(tmp_path):
    paths = []

    def open_room(rows=(ABLE,), anonymous=False, self_paced=False, known=("Treasurer",)):
        paths.append(tmp_path / f"{len(paths)}.voting.jsonl")
        return hall.open_room(paths[-1], "127.0.0.1", cards_for(TABLE, rows), known, anonymous, self_paced)

    yield open_room
    for path in paths:
        hall.end(path)
