"""The declarations of an ARFF file."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from mcda_core.errors import InputError
from mcda_core.files.reading.formats.arff_dates import has_short_years, iso_text, names_a_day
from mcda_core.files.reading.formats.arff_lines import sealed, unsealed, without_weight, words_in
from mcda_core.files.reading.formats.declaring import at_line
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import listed, quoted

_ATTRIBUTE = re.compile(r"@attribute\s+(\0\w*\0|[^\s{}]+)\s*(\{|(?<=[\s\0])[a-z]+\b)(.*)", re.IGNORECASE)
_ROLES_OF_KEEL = ("@input", "@inputs", "@output", "@outputs")
"""KEEL's files are ARFF but for these lines."""
_ORDER = 'An ARFF file has "@attribute" lines, then a line "@data", and then its rows.'


@dataclass(frozen=True)
class Attribute:
    heading: str
    zero: str
    """What a sparse row means by leaving it out. Empty for a text, since the file does not hold that one."""
    levels: dict[str, str] = field(default_factory=dict)
    """Each declared value, with its text as a cell."""
    date_pattern: str | None = None

    def cell(self, word: str) -> str:
        """Only the bare question mark is a gap."""
        if word in ("?", ""):
            return ""
        text = unsealed(word)
        if self.date_pattern is not None:
            return iso_text(text.strip(), self.date_pattern)
        return self.levels.get(text) or text.strip()


def read_header(lines: Sequence[str], notes: Notes) -> tuple[list[Attribute], int]:
    """The attributes, and the place of the line "@data", counted from 0."""
    attributes: list[Attribute] = []
    for place, line in enumerate(lines):
        keyword = re.split(r"[\s%]", line.lower(), maxsplit=1)[0]
        try:
            if keyword == "@attribute":
                attributes.append(_attribute(sealed(line), notes))
            elif keyword == "@data" and attributes and sealed(line).lower() == keyword:
                return attributes, place
            elif keyword in _ROLES_OF_KEEL:
                notes.assume(f"Line {place + 1} ({quoted(keyword)}) is no part of ARFF, and was not read.")
            elif keyword not in ("", "@relation"):
                raise InputError(f"is out of place. {_ORDER} Correct it, or begin it with % to make it a comment.")
        except InputError as error:
            raise at_line(place, error) from None
    raise InputError(f'The file has no line "@data". {_ORDER}')


def _attribute(line: str, notes: Notes) -> Attribute:
    found = _ATTRIBUTE.fullmatch(line)
    name, kind = (unsealed(found[1]).strip(), found[2].lower()) if found else ("", "")
    rest, weight = without_weight(f" {found[3]}" if found else "")
    if weight is not None:
        notes.warn(f"The attribute weight {weight} of {quoted(name)} is not used. State a scorecard's weights instead.")
    if kind in ("numeric", "real", "integer", "string"):
        return Attribute(name, "" if kind == "string" else "0")
    if kind == "date":
        return _dates(name, unsealed(rest.strip()), notes)
    if kind == "{" and rest.endswith("}"):
        levels = _levels(name, rest[:-1], notes)
        return Attribute(name, next(iter(levels.values()), ""), levels)
    if kind == "relational":
        raise InputError(
            f"declares {quoted(name)} as relational, which gives an alternative a table in place of a score. Flatten "
            "the file first, to one value for each attribute."
        )
    raise InputError(
        "must name an attribute and its type: numeric, string, date, or levels between { and }. Quote any name or "
        "level that holds a space or a % sign."
    )


def _dates(name: str, pattern: str, notes: Notes) -> Attribute:
    if not names_a_day(pattern):
        notes.assume(
            f"{quoted(name)} has dates in the format {quoted(pattern)}. They are kept as written, and are no "
            "criterion. For a rule on their days, save them in a format such as yyyy-MM-dd."
        )
        return Attribute(f"{name} (info)", "")
    if has_short_years(pattern):
        notes.assume(f"In {quoted(name)}, years of two digits run from 1969 to 2068.")
    return Attribute(name, "1970-01-01", date_pattern=pattern)


def _levels(name: str, text: str, notes: Notes) -> dict[str, str]:
    """A cell has no outer spaces, so a level that needs them to be seen, or told apart, keeps its quotation marks."""
    declared = dict.fromkeys(unsealed(word) for word in words_in(text.strip()) if word)
    alike = Counter(map(str.strip, declared))
    unseen = [each for each in declared if not each.strip() or (each != each.strip() and alike[each.strip()] > 1)]
    if unseen:
        notes.assume(f"In {quoted(name)}, these levels are shown with their quotes: {listed(map(repr, unseen))}.")
    return {each: each.strip() for each in declared} | {each: repr(each) for each in unseen}
