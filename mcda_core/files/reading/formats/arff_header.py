"""The declarations of an ARFF file."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from mcda_core.errors import InputError
from mcda_core.files.reading.formats.arff_dates import DateFormat
from mcda_core.files.reading.formats.arff_lines import Token, tokens_of, values_of, without_weight
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import listed, quoted

_NUMERIC = ("numeric", "real", "integer")
_ROLES_OF_KEEL = ("@input", "@inputs", "@output", "@outputs")
"""KEEL's files are ARFF but for these lines."""


@dataclass(frozen=True)
class Attribute:
    name: str
    kind: Literal["numeric", "nominal", "string", "date"]
    levels: Mapping[str, str] = field(default_factory=dict)
    """Each declared value, with its text as a cell."""
    dates: DateFormat | None = None


def read_header(lines: Sequence[str], notes: Notes) -> tuple[list[Attribute], int]:
    """The attributes, and the place of the line "@data", counted from 0."""
    attributes: list[Attribute] = []
    for place, line in enumerate(lines):
        keyword = line.split(None, 1)[0].partition("%")[0].lower() if line.strip() else ""
        try:
            if keyword == "@attribute":
                attributes.append(_attribute(tokens_of(line)[1:], notes))
            elif keyword == "@data" and len(tokens_of(line)) > 1:
                raise InputError('goes on after "@data". Begin the rows on the next line.')
            elif keyword == "@data" and attributes:
                return attributes, place
            elif keyword in _ROLES_OF_KEEL:
                notes.assume(f"Line {place + 1} ({quoted(keyword)}) is no part of ARFF, and was not read.")
            elif keyword not in ("", "@relation"):
                raise InputError(
                    'is out of place. An ARFF file has "@attribute" lines, then a line "@data", and then its rows. '
                    "Correct it, or begin it with % to make it a comment."
                )
        except InputError as error:
            raise InputError(f"Line {place + 1} {error}") from None
    raise InputError('This ARFF file needs "@attribute" lines, then a line "@data", and then its rows.')


def _attribute(tokens: list[Token], notes: Notes) -> Attribute:
    # In "@attribute kind {one}", the braces hold a level.
    tokens, weight = without_weight(tokens) if len(tokens) > 4 else (tokens, None)
    if len(tokens) < 2 or tokens[0].kind in "{}":
        raise _no_type()
    name, kind, rest = tokens[0].text.strip(), tokens[1].text.lower(), tokens[2:]
    if weight is not None:
        notes.warn(f"The attribute weight {weight} of {quoted(name)} is not used. State a scorecard's weights instead.")
    if tokens[1].kind == "{":
        if not rest or rest[-1].kind != "}":
            raise InputError(f"must end the levels of {quoted(name)} with }}. Add it, and quote any level with a % sign.")
        return Attribute(name, "nominal", _levels(rest[:-1], name, notes))
    if kind == "relational":
        raise InputError(
            f"declares {quoted(name)} as relational, which gives an alternative a table in place of a score. Flatten "
            "the file first, to one value for each attribute."
        )
    if kind == "date":
        pattern = "".join(token.before + token.text for token in rest).strip()
        return Attribute(name, "date", dates=DateFormat(pattern))
    if kind not in (*_NUMERIC, "string"):
        raise _no_type()
    return Attribute(name, "string" if kind == "string" else "numeric")


def _no_type() -> InputError:
    return InputError(
        "must name an attribute and its type: numeric, string, date, or levels in braces. Quote a name that has spaces."
    )


def _levels(tokens: list[Token], name: str, notes: Notes) -> dict[str, str]:
    """A cell has no outer spaces, so a level that needs them to be seen, or told apart, keeps its quotation marks."""
    has_empty_level = any(token.text == "" for token in tokens)
    values = ("?" if value is None else value for value in values_of(tokens))
    declared = list(dict.fromkeys(value for value in values if value or has_empty_level))
    alike = Counter(map(str.strip, declared))
    unseen = [each for each in declared if not each.strip() or (each != each.strip() and alike[each.strip()] > 1)]
    if unseen:
        notes.assume(f"In {quoted(name)}, these levels are shown with their quotes: {listed(map(repr, unseen))}.")
    return {each: repr(each) if each in unseen else each.strip() for each in declared}
