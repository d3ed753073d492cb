"""From the ISF of jMAF and its kin to a sheet of cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Sheet
from mcda_core.files.reading.formats.declaring import at_line, check_count, lines_of, named_lines, rows_by_line
from mcda_core.files.reading.formats.isf_header import Attribute, read_header
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import listed, quoted

_START = re.compile(r"(?<![^\r\n])[\ufeff \t]*\*\*ATTRIBUTES[ \t]*[#\r\n]", re.IGNORECASE)
_SECTION = re.compile(r"\*\*? ?(ATTRIBUTES|PREFERENCES|EXAMPLES|END)", re.IGNORECASE)
_COMMENT = re.compile(r"^[#%].*|\s#\s.*")
_VALUE = re.compile(r'"[^"]*"|[^\s,]+')
_NUMBER = re.compile(r"[-+]?\d+(\.\d*)?")


@dataclass(frozen=True)
class IsfSheet(Sheet):
    attributes: tuple[Attribute, ...] = ()


def is_isf(text: str) -> bool:
    return _START.search(text, 0, 100_000) is not None


def read_isf(text: str, encoding: str, notes: Notes) -> IsfSheet:
    sections, start = _sections(lines_of(text), notes)
    attributes = read_header(sections["ATTRIBUTES"], sections.get("PREFERENCES", {}))
    # A program that writes the domain [1, 2] may write its values as 1.0 and 2.0.
    coded = [{float(level): level for level in each.domain if _NUMBER.fullmatch(level)} for each in attributes]
    rows: dict[int, list[Cell]] = {}
    for place, line in sections["EXAMPLES"].items():
        values = _VALUE.findall(line)
        try:
            check_count(values, len(attributes), "Write numbers with a point, and quote any value that holds a space.")
        except InputError as error:
            raise at_line(place, error) from None
        rows[place] = [*map(_cell, values, attributes, coded)]
    if inactive := [quoted(each.name) for each in attributes if not each.is_active and not each.roles]:
        notes.assume(f"Not used as a criterion, since the file marks it as inactive: {listed(inactive)}.", "use")
    if decision := next((each for each in attributes if "decision" in each.roles), None):
        notes.assume(f"The file names {quoted(decision.name)} as its decision.", "class_column")
    first_description = next((each for each in attributes if "description" in each.roles), None)
    headings: list[Cell] = [each.name if each is first_description else _heading(each) for each in attributes]
    return IsfSheet(
        "",
        rows_by_line(headings, start, rows, notes),
        encoding=encoding,
        declared_levels=tuple(each.domain for each in attributes),
        attributes=tuple(attributes),
    )


def _sections(lines: Sequence[str], notes: Notes) -> tuple[dict[str, dict[int, str]], int]:
    """Each section's lines by their places, and the place of the line **EXAMPLES."""
    sections: dict[str, dict[int, str]] = {"": {}}
    current, start, comments = "", 0, []
    for place, line in enumerate(lines):
        content = _COMMENT.sub("", line).strip()
        if found := _SECTION.fullmatch(content):
            if (current := found[1].upper()) in sections:
                raise InputError(f"Line {place + 1} begins **{current} a second time. Keep one table in a file.")
            sections[current], start = {}, place if current == "EXAMPLES" else start
        elif content:
            sections[current][place] = content
        elif line and current == "EXAMPLES":
            comments.append(place)
    if not sections.get("ATTRIBUTES") or "EXAMPLES" not in sections:
        raise InputError("An ISF file needs **ATTRIBUTES with a line for each, and then **EXAMPLES with the rows.")
    if comments:
        notes.assume(f"Left out as comments among the examples: {named_lines(comments)}.")
    if outside := [*sections[""], *sections.get("END", ())]:
        notes.warn(f"Not read, since it is before **ATTRIBUTES or after **END: {named_lines(outside)}.")
    if "END" not in sections:
        notes.warn("The file has no line **END, so it may be cut short. Check its last row.")
    return sections, start


def _cell(value: str, attribute: Attribute, coded: dict[float, str]) -> str:
    if value == "?":
        return ""
    text = value[1:-1].strip() if len(value) > 1 and value[0] == value[-1] == '"' else value
    if coded and text not in attribute.domain and _NUMBER.fullmatch(text):
        return coded.get(float(text), text)
    return text


def _heading(attribute: Attribute) -> str:
    """With the marks that any table's heading may have."""
    if "decision" in attribute.roles:
        return attribute.name
    if attribute.roles or not attribute.is_active:
        return f"{attribute.name} (info)"
    if attribute.preference != "none":
        return f"{attribute.name} ({'max' if attribute.preference == 'gain' else 'min'})"
    return f"{attribute.name} (category)" if attribute.domain or attribute.kind == "numbercoded" else attribute.name
