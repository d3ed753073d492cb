"""A room's file: its whole state on the first line, and then a line for each later arrival or vote."""

import os
import threading
from contextlib import suppress
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from mcda_core.support.durable import contents, patiently, replace_durably
from mcda_core.voting.state import Member, State, Vote

_EVENT: TypeAdapter[Member | Vote] = TypeAdapter(Member | Vote)


class Journal:
    """The room calls `rewrite` and `append` under its own lock. Any thread may call `flush`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.n_lines = 0
        self._appended = self._flushed = 0
        self._flushing = threading.Lock()

    def read(self) -> State | None:
        if (data := contents(self.path)) is None:
            return None
        first, *lines = data.split(b"\n")
        state = State.model_validate_json(first)
        for line in lines:
            # A crash may have cut a line short. No phone was told that it had arrived.
            with suppress(ValidationError):
                state.take(_EVENT.validate_json(line))
        return state

    def rewrite(self, state: State) -> None:
        with self._flushing:
            replace_durably(self.path, state.model_dump_json().encode())
            self.n_lines, self._flushed = 0, self._appended

    def append(self, event: Member | Vote) -> None:
        # The break comes first, so that a line which was cut short cannot spoil the next.
        with patiently(lambda: self.path.open("r+b")) as file:
            file.seek(0, os.SEEK_END)
            file.write(b"\n" + event.model_dump_json().encode())
        self.n_lines += 1
        self._appended += 1

    @property
    def is_flushed(self) -> bool:
        return self._flushed == self._appended

    def flush(self) -> None:
        """Wait until all appended lines are on the disk. One wait serves all the votes that came meanwhile."""
        wanted = self._appended
        with self._flushing:
            if self._flushed < wanted:
                reached = self._appended
                with patiently(lambda: self.path.open("r+b")) as file:
                    os.fsync(file.fileno())
                self._flushed = reached

    def delete(self) -> None:
        with self._flushing:
            patiently(lambda: self.path.unlink(missing_ok=True))
            self._flushed = self._appended
