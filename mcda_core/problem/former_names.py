"""The names that things had in the file, before they were renamed here. A later file may well have those still."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

Named = Literal["alternatives", "people", "criteria"]


@dataclass(frozen=True)
class FormerNames:
    """Each leads from a former name to the present one."""

    alternatives: Mapping[str, str] = field(default_factory=dict)
    people: Mapping[str, str] = field(default_factory=dict)
    criteria: Mapping[str, str] = field(default_factory=dict)

    def after(self, what: Named, renamed: Mapping[str, str]) -> Self:
        """`renamed` leads from old names to new. Only the first name of each thing is remembered."""
        known: Mapping[str, str] = getattr(self, what)
        firsts = {old: new for old, new in renamed.items() if old not in known.values()}
        present = firsts | {former: renamed.get(now, now) for former, now in known.items()}
        return replace(self, **{what: {former: now for former, now in present.items() if former != now}})
