"""From Weka's ARFF to a sheet of cells, in which each row keeps the number of its line."""

import re

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Sheet, tidy
from mcda_core.files.reading.formats.file_size import check_extent

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.*)", re.IGNORECASE)
_VALUE = re.compile(rf"\s*({_QUOTED}|[^,\t%]*)[ ]*([,\t]|%.*|$)")
_SPARSE_VALUE = re.compile(rf"\s*(\d+)\s+({_QUOTED}|[^,]*)\s*,?")
_START = re.compile(r"^[\ufeff \t]*@(relation|attribute)\s", re.IGNORECASE | re.MULTILINE)


def is_arff(text: str) -> bool:
    """Only comments come before its first declaration."""
    start = _START.search(text, 0, 1_000_000)
    return start is not None and all(
        line.strip("\ufeff \t")[:1] in ("", "%") for line in text[: start.start()].splitlines()
    )


def read_arff(text: str, encoding: str) -> Sheet:
    lines = [line.strip("\ufeff \t") for line in re.split(r"\r\n?|\n", tidy(text))]
    start = next((at for at, line in enumerate(lines) if line[:5].lower() == "@data"), None)
    attributes = [
        _attribute(line, at + 1) for at, line in enumerate(lines[:start]) if line[:10].lower() == "@attribute"
    ]
    if start is None or not attributes:
        raise InputError('This ARFF file needs "@attribute" lines, then a line "@data", and then its rows.')
    check_extent("The file", len(lines), len(attributes))
    names, levels = zip(*attributes, strict=True)
    blank: list[Cell] = [""] * len(names)
    rows = [*[blank] * start, list(names)]
    for number, line in enumerate(lines[start + 1 :], start + 2):
        rows.append(
            blank if line[:1] in ("", "%") else _sparse(line, levels, number) if line[0] == "{" else _values(line)
        )
        if len(rows[-1]) != len(names):
            raise InputError(
                f"Line {number} has {len(rows[-1])} values, and the file declares {len(names)} attributes. "
                "Give it one for each, with ? for a gap, and quote any that holds a comma."
            )
    return Sheet("", rows, encoding=encoding, declared_levels=levels)


def _attribute(line: str, number: int) -> tuple[str, tuple[str, ...]]:
    found = _ATTRIBUTE.fullmatch(line)
    if not found or found[2].lower().startswith("relational") or (found[2][:1] == "{" and "}" not in found[2]):
        raise InputError(
            f"Line {number} must name an attribute and its type: numeric, string, date, or levels in braces."
        )
    levels = _values(found[2][1 : found[2].rindex("}")]) if found[2][:1] == "{" else []
    return _unquoted(found[1]), tuple(dict.fromkeys(str(level) for level in levels if level != ""))


def _values(line: str) -> list[Cell]:
    if not re.search("['\"%\t]", line):
        return ["" if (value := part.strip()) == "?" else value for part in line.split(",")]
    values: list[Cell] = []
    for found in _VALUE.finditer(line):
        values.append("" if found[1].strip() == "?" else _unquoted(found[1]))
        if found[2] not in (",", "\t"):
            break
    return values


def _sparse(line: str, levels: tuple[tuple[str, ...], ...], number: int) -> list[Cell]:
    """What such a row leaves out is 0, or the first level."""
    row: list[Cell] = [own[0] if own else "0" for own in levels]
    inner, _, rest = line[1:].partition("}")
    for index, value in _SPARSE_VALUE.findall(inner):
        if int(index) >= len(row) or rest.strip()[:1] not in ("", "%"):
            raise InputError(
                f"Line {number} has more than the {len(row)} attributes that the file declares. Correct it."
            )
        row[int(index)] = "" if value.strip() == "?" else _unquoted(value)
    return row


def _unquoted(text: str) -> str:
    text = text.strip()
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    return re.sub(r"\\(.)", r"\1", text[1:-1]).strip() if is_quoted else text
