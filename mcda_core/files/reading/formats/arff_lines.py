"""One line of an ARFF file: its quotations, its comment, its weight and its values."""

import re

from mcda_core.errors import InputError
from mcda_core.files.reading.formats.declaring import check_count

_QUOTATION_OR_COMMENT = re.compile(r"""(?<![^\s,{}])(?:('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|(['"]))|%.*""")
_SEALED = re.compile("\0([0-9a-f]*)\0")
_ESCAPE = re.compile(r"\\([0-3][0-7]{2}|[0-7]{1,2}|.)")
_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_QUOTE_IT = "Quote any value that holds a space, a comma, a brace or a % sign."


def sealed(line: str) -> str:
    """Without its comment, and with each quotation as one word of hexadecimal digits, so that it is safe to split."""

    def unescaped(escape: re.Match[str]) -> str:
        return chr(int(escape[1], 8)) if escape[1][0] in "01234567" else _CONTROLS.get(escape[1], escape[1])

    def seal(found: re.Match[str]) -> str:
        if found[2]:
            raise InputError(f"opens a quotation with {found[2]} and does not close it. Add the closing mark.")
        return f"\0{_ESCAPE.sub(unescaped, found[1][1:-1]).encode().hex()}\0" if found[1] else ""

    return _QUOTATION_OR_COMMENT.sub(seal, line).strip() if "'" in line or '"' in line or "%" in line else line


def unsealed(word: str) -> str:
    if "\0" not in word:
        return word
    if not (found := _SEALED.fullmatch(word)):
        raise InputError("has a quotation with no comma beside it. Add one, or put the whole value in quotes.")
    return bytes.fromhex(found[1]).decode()


def without_weight(line: str) -> tuple[str, str | None]:
    """A row or a declaration may end with a weight in braces."""
    before, _, last = line.rpartition("{")
    if before and last.endswith("}"):
        return before.rstrip().removesuffix(","), last[:-1].strip()
    return line, None


def words_in(text: str) -> list[str]:
    """Commas or tabs part them, or spaces if there are neither."""
    if "{" in text or "}" in text:
        raise InputError(f"has a brace out of place. A weight ends its line, as in {{2}}. {_QUOTE_IT}")
    if "\t" not in text:
        return [*map(str.strip, text.split(","))] if "," in text else text.split()
    return [word.strip() for part in text.split(",") for word in re.split(r"\t\s*", part.strip())]


def dense_words(row: str, width: int) -> list[str]:
    words = words_in(row)
    if len(words) == width + 1 and not words[-1]:  # Weka overlooks a comma at the end.
        words.pop()
    check_count(words, width, _QUOTE_IT)
    return words


def sparse_words(row: str, width: int) -> dict[int, str]:
    """By the number of the attribute."""
    if "}" not in row:
        raise InputError("begins a sparse row with { and has no closing }. The file may be cut short: complete it.")
    inner, _, rest = row[1:].partition("}")
    if rest.strip(", \t") or "{" in inner:
        raise InputError(f"goes on after its sparse row, where only a weight such as {{2}} may follow. {_QUOTE_IT}")
    pairs = [pair for entry in inner.split(",") if (pair := entry.split())]
    if not all(len(pair) == 2 and pair[0].isdecimal() and len(pair[0]) < 10 for pair in pairs):
        raise InputError(f"must list pairs of an attribute's number and a value, as in {{0 5, 2 low}}. {_QUOTE_IT}")
    words = {int(index): word for index, word in pairs}
    if len(words) < len(pairs):
        raise InputError("gives one attribute two values. Keep one of them.")
    if max(words, default=0) >= width:
        raise InputError(f"names attribute {max(words)}, but the file declares {width}, counted from 0. Correct it.")
    return words
