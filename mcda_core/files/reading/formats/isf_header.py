"""The sections **ATTRIBUTES and **PREFERENCES of an ISF file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from mcda_core.errors import InputError
from mcda_core.files.reading.formats.declaring import at_line
from mcda_core.support.phrases import listed, quoted

_ATTRIBUTE = re.compile(r"([-+])([^:]+):\s*(?:\[([^\]]+)\]|\((continuous|integer|nominal|numbercoded)\))(.*)", re.I)
_PREFERENCES = ("gain", "cost", "none")


@dataclass
class Attribute:
    name: str
    is_active: bool
    kind: str
    """Its type, such as "integer", or empty if it has a domain."""
    domain: tuple[str, ...] = ()
    preference: str = "none"
    roles: set[str] = field(default_factory=set)
    """Any of "decision" and "description"."""


def read_header(declarations: Mapping[int, str], preferences: Mapping[int, str]) -> list[Attribute]:
    """Each section's lines are given by their places in the file."""
    attributes: dict[str, Attribute] = {}
    # The decision may be named before its attribute.
    ordered = sorted(declarations.items(), key=lambda item: item[1][0] not in "+-")
    for place, line in [*ordered, *preferences.items()]:
        left, _, right = map(str.strip, line.partition(":"))
        try:
            if place in preferences:
                if right.lower() not in _PREFERENCES:
                    raise InputError('must name an attribute and then gain, cost or none, as in "rent: cost".')
                _named(left, attributes).preference = right.lower()
            elif left.lower() == "decision":
                _named(right, attributes).roles.add("decision")
            elif attributes.setdefault((new := _attribute(line)).name.casefold(), new) is not new:
                raise InputError(f"declares {quoted(new.name)} a second time. Rename one of them.")
        except InputError as error:
            raise at_line(place, error) from None
    if len(decisions := [quoted(each.name) for each in attributes.values() if "decision" in each.roles]) > 1:
        raise InputError(f"The file has more than one decision: {listed(decisions)}. Keep the one with the classes.")
    return list(attributes.values())


def _named(name: str, attributes: Mapping[str, Attribute]) -> Attribute:
    if name.casefold() not in attributes:
        raise InputError(f"names {quoted(name)}, which **ATTRIBUTES does not declare. Spell it as it is there.")
    return attributes[name.casefold()]


def _attribute(line: str) -> Attribute:
    found = _ATTRIBUTE.fullmatch(line)
    marks = set(re.findall(r"[^\s,]+", found[5].lower())) if found else set()
    if "(pair)" in marks:
        raise InputError("declares pairs, so this table compares alternatives. Give the file with a row for each one.")
    if not found or not marks <= {*_PREFERENCES, "decision", "description"}:
        raise InputError(
            'must declare an attribute, as in "+ rent: (continuous)" or "+ size: [small, large]", or name the '
            'classes, as in "decision: tier". Correct it, or begin it with # to make it a comment.'
        )
    domain = tuple(dict.fromkeys(filter(None, (each.strip().strip('"') for each in (found[3] or "").split(",")))))
    preference = next((each for each in _PREFERENCES if each in marks), "none")
    roles = marks.difference(_PREFERENCES)
    return Attribute(found[2].strip(), found[1] == "+", (found[4] or "").lower(), domain, preference, roles)
