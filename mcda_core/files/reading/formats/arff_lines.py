"""One line of an ARFF file: its words and quoted texts, and the values that they make."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mcda_core.errors import InputError

Value = str | None
"""None is the bare question mark, which stands for a gap. A quoted one is a text like any other."""

_TOKEN = re.compile(
    r"""([ \t,]*)(?:('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|([{}])|([^ \t,{}%'"][^ \t,{}%]*)|(['"])|%.*|$)"""
)
_ESCAPE = re.compile(r"\\([0-3][0-7]{2}|[0-7]{1,2}|.)")
_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_NOT_PLAIN = re.compile(r"""['"%\t{}]""")
_QUOTE_IT = "Quote any value that holds a space, a comma, a brace or a % sign."


class Token(NamedTuple):
    before: str
    """The spaces, tabs and commas in front of it."""
    kind: Literal["word", "quoted", "{", "}"]
    text: str

    @property
    def value(self) -> Value:
        return None if self.kind == "word" and self.text == "?" else self.text


@dataclass(frozen=True)
class Row:
    values: list[Value] | dict[int, Value]
    """All of them, or in a sparse row those that it lists."""
    weight: str | None = None
    has_empty_value: bool = False
    """Nothing stands between two of its commas."""


def tokens_of(line: str) -> list[Token]:
    """Up to any comment."""
    return _scan(line)[0]


def _scan(line: str) -> tuple[list[Token], str]:
    """The tokens, and the separators after the last one."""
    tokens = []
    for before, quoted, brace, word, unclosed in _TOKEN.findall(line):
        if word:
            tokens.append(Token(before, "word", word))
        elif quoted:
            tokens.append(Token(before, "quoted", _ESCAPE.sub(_unescaped, quoted[1:-1])))
        elif brace:
            tokens.append(Token(before, brace, brace))
        elif unclosed:
            raise InputError(f"opens a quotation with {unclosed} and does not close it. Add the closing mark.")
        else:
            break
    return tokens, before


def _unescaped(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 8)) if escape[1][0] in "01234567" else _CONTROLS.get(escape[1], escape[1])


def without_weight(tokens: list[Token]) -> tuple[list[Token], str | None]:
    """A row or a declaration may end with a weight in braces."""
    if len(tokens) > 3 and tokens[-1].kind == "}" and tokens[-3].kind == "{":
        return tokens[:-3], tokens[-2].text
    return tokens, None


def values_of(tokens: list[Token], end: str = "") -> list[Value]:
    """Commas and tabs part them, or spaces if there are neither. Two commas in a row have an empty text between them.

    `end` is what follows the last token.
    """
    if any(token.kind in "{}" for token in tokens):
        raise InputError(f"has a brace out of place. A weight ends its line, as in {{2}}. {_QUOTE_IT}")
    if not any(token.before.strip(" ") for token in tokens) and "," not in end:
        return [token.value for token in tokens]
    values: list[Value] = []
    for at, token in enumerate(tokens):
        if not at or token.before.strip(" "):
            values += [*[""] * (token.before.count(",") - bool(at)), token.value]
        elif token.kind == tokens[at - 1].kind == "word":
            values[-1] = f"{values[-1] or '?'}{token.before}{token.text}"
        else:
            raise InputError(f"has no comma before {token.text[:30]!r}. Add one, or put the whole value in quotes.")
    return values + [""] * end.count(",")


def row_of(line: str, width: int) -> Row:
    """`width` is the number of attributes. Errors lack their subject, which is the line."""
    weight = None
    if "," in line and not _NOT_PLAIN.search(line):
        values: list[Value] = [None if (value := part.strip()) == "?" else value for part in line.split(",")]
        has_empty_value = "" in values[:width]
    else:
        whole, end = _scan(line)
        tokens, weight = without_weight(whole)
        if tokens and tokens[0].kind == "{":
            return Row(_sparse_values(tokens, width), weight)
        values = values_of(tokens, end if weight is None else "")
        has_empty_value = values[:width].count("") > sum(token.text == "" for token in tokens)
    if len(values) == width + 1 and values[-1] == "":  # Weka overlooks a comma at the end.
        values.pop()
    if len(values) != width:
        raise InputError(
            f"has {len(values)} values, and the file declares {width} attributes. Give it one for each, with ? for a "
            f"gap. {_QUOTE_IT}"
        )
    return Row(values, weight, has_empty_value)


def _sparse_values(tokens: list[Token], width: int) -> dict[int, Value]:
    if not any(token.kind == "}" for token in tokens):
        raise InputError("begins a sparse row with { and has no closing }. The file may be cut short: complete the row.")
    inner = tokens[1:-1]
    if tokens[-1].kind != "}" or any(token.kind in "{}" for token in inner):
        raise InputError(f"goes on after its sparse row, where only a weight such as {{2}} may follow. {_QUOTE_IT}")
    indexes, entries = inner[::2], inner[1::2]
    if (
        len(indexes) != len(entries)
        or not all(index.text.isdecimal() and len(index.text) < 10 for index in indexes)
        or any("," in entry.before for entry in entries)
    ):
        raise InputError(f"must list pairs of an attribute's number and a value, as in {{0 5, 2 low}}. {_QUOTE_IT}")
    values = {int(index.text): entry.value for index, entry in zip(indexes, entries, strict=True)}
    if len(values) < len(entries):
        raise InputError("gives one attribute two values. Keep one of them.")
    if max(values, default=0) >= width:
        raise InputError(f"names attribute {max(values)}, but the file declares {width}, counted from 0. Correct it.")
    return values
