"""What a heading says: a name, and maybe a direction, a unit or a special role."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from mcda_core.files.reading.cells.cells import Cell, key_of, text_of, words_of
from mcda_core.files.reading.cells.numerals import numbers_among
from mcda_core.problem import Best, Direction
from mcda_core.support.words import words, words_in

CLASS_HEADINGS = words("class")
CLASS_HINTS = words("verdict", "kind")
NAME_HEADINGS = words("name")
REVIEWED_WORDS = words("name", "reviewed")
"""In the heading of the column that says what a review is about."""
NOTE_WORDS = words("comment", "address")
WEIGHT_HEADING = "example weight"
EXCLUDED_HEADING = "excluded"
EARLIER_HEADING = "earlier round"
OVERRIDE_HEADINGS = ("override", "override reason", "override date", "override replaced")
DECISION_HEADINGS = ("decision", "decided by", "reason")

_DIRECTIONS: dict[str, Direction] = {**dict.fromkeys(words("min"), "min"), **dict.fromkeys(words("max"), "max")}
_LOOSE_DIRECTIONS: dict[str, Direction] = {
    **dict.fromkeys(words("min_in_a_row") | {"-"}, "min"),
    **dict.fromkeys(words("max_in_a_row") | {"+"}, "max"),
}
_OTHER_KINDS: dict[str, Direction] = {
    **dict.fromkeys(words("peak"), "peak"),
    **dict.fromkeys(words("category"), "category"),
}
_BEST = re.compile(r"best:? (?:at |from )?(-?[\d.,]*\d)(?: ?(?:to|\.\.|[-–]) ?(-?[\d.,]*\d))?")
_ARROWS: dict[str, Direction] = {"↓": "min", "↑": "max"}
_BRACKETS = re.compile(r"\s*[(\[（【]([^()\[\]（）【】]*)[)\]）】]")
_CREDIBILITY = re.compile(r"(?:credibility|credibilities|cred|votes)\s*(?:[:：]\s*(.+)|[(\[](.+)[)\]])", re.IGNORECASE)
_INFO = re.compile(r"(.+?) ?[(\[（【]info[)\]）】]", re.IGNORECASE)
_LOOSE_CREDIBILITY = re.compile(r"credibility[\s_-]+(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    name: str
    direction: Direction | None = None
    unit: str = ""
    credibility_of: str = ""
    """The class, for a `credibility: <class>` column."""
    text: str = ""
    """As typed."""
    is_info: bool = False
    """It ends in "(info)": the column is to be kept, but is no criterion."""
    group: str = ""
    """The heading above it, as typed."""


def parse_heading(cell: Cell) -> Heading:
    text = " ".join(text_of(cell).split())
    if found := _CREDIBILITY.fullmatch(text):
        return Heading(text, credibility_of=(found[1] or found[2]).strip(), text=text)
    if found := _INFO.fullmatch(text):
        return Heading(found[1], unit=parse_heading(found[1]).unit, text=found[1], is_info=True)
    name, unit = text, ""
    direction = next((meaning for arrow, meaning in _ARROWS.items() if arrow in text), None)
    # From the right, so that in "Wait (min) (max)" the first bracket is left to mean minutes.
    for bracket in reversed(list(_BRACKETS.finditer(text))):
        parts = [part.strip() for part in re.split("[,;] ", bracket[1])]
        stated = [part for part in parts if words_of(part) in _DIRECTIONS or part in _ARROWS or _other_kind(part)]
        if stated and (direction is None or stated[-1] in _ARROWS):
            direction = direction or parse_direction(stated[-1])
            parts.remove(stated[-1])
        elif unit or not is_unit(bracket[1]):
            continue
        unit = unit or ", ".join(parts)
        name = name[: bracket.start()] + name[bracket.end() :]
    return Heading(name.strip(" ↑↓") or text, direction, unit, text=text)


def loose_credibility(text: str) -> str:
    """The class in "Credibility Good", which is believed only beside others like it."""
    found = _LOOSE_CREDIBILITY.fullmatch(text)
    return found[1] if found else ""


def parse_direction(cell: Cell) -> Direction | None:
    """A cell that holds nothing but a direction."""
    return _DIRECTIONS.get(words_of(cell)) or (_LOOSE_DIRECTIONS | _ARROWS).get(key_of(cell)) or _other_kind(cell)


def _other_kind(cell: Cell) -> Direction | None:
    """ "peak", "best 7", "best 6.5 to 7.5" or "category"."""
    if not (found := _BEST.fullmatch(key_of(cell).replace("−", "-"))):
        return _OTHER_KINDS.get(words_of(cell))
    typed = [end for end in found.groups() if end]
    ends = sorted(numbers_among(typed))
    return Best(*ends) if len(ends) == len(typed) else None


def directions_in(row: Sequence[Cell]) -> list[Direction | None]:
    """For a row of directions. A dash means "less is better" only beside a plus; alone, it means nothing."""
    return [None if cell == "-" and "+" not in row else parse_direction(cell) for cell in row]


def is_direction_row(cells: Sequence[Cell]) -> bool:
    """The cells after a row's label."""
    # A heading may well be "Category" or "Peak", so only the plain directions mark such a row.
    return any(each in ("max", "min") for each in directions_in(cells)) and all(
        cell == "" or parse_direction(cell) for cell in cells
    )


def is_unit(text: str) -> bool:
    """A known unit, a currency, or a ratio that starts with one."""
    first = re.split(r"/| per ", text.strip("()[] "))[0]
    has_sign = len(first) < 6 and any(unicodedata.category(char) == "Sc" for char in first)
    return words_of(first) in words("unit") or has_sign


def has_word(name: str, wanted: frozenset[str]) -> bool:
    """A single letter counts only as a whole heading: "y" is a target, but joins two words in Spanish."""
    found = words_in(name)
    return any(word in wanted and (len(found) == 1 or len(word) > 1 or not word.isascii()) for word in found)


def sounds_like_a_cost(name: str, levels: Sequence[str] = ()) -> bool:
    """ "Unit price" does; "Risk score" and "Cost savings" may run either way."""
    is_harm = any(has_word(level, words("harm")) for level in levels)
    return is_harm or (has_word(name, words("cost")) and not has_word(name, words("not_cost")))


def risk_factors(names: Sequence[str]) -> set[str]:
    """Together, "Likelihood" and "Impact" make a risk. Either alone may be a merit, as may "Social impact"."""
    made_of = {
        name: found
        for name in names
        if (found := {word for word in words_in(re.split(r"[(\[\d]", name)[0]) if len(word) > 1 and word.isalpha()})
        and found <= words("likelihood", "impact", "beside_risk")
    }
    likely, harmful = (
        {name for name, its in made_of.items() if its & words(kind)} for kind in ("likelihood", "impact")
    )
    return likely | harmful if likely and harmful else set()


def names_a_product_of_marks(product: str, factors: Sequence[str]) -> bool:
    """ "Score" is one, as is any product of a likelihood or of symbols such as "P" and "I". "Area" is an amount."""
    own, *others = (words_in(name.partition("(")[0]) or [""] for name in (product, *factors))
    is_a_score = set(own) <= words("total", "score", "beside_total", "beside_risk")
    are_symbols = all(len(each[0]) == 1 or len(each[-1]) == 1 or len("".join(each)) == 2 for each in others)
    return is_a_score or are_symbols or any(words("likelihood", "impact") & set(each) for each in others)


def is_id_heading(name: str) -> bool:
    """ "Supplier no." and "Código de cliente" are; "No. of staff" and "Code quality" are not."""
    found = words_in(name.replace("°", "o"))
    return bool(found) and (
        found[-1] in words("id_last") or found[0] in words("id_first") or " ".join(found) in words("id")
    )


def is_comment_heading(name: str) -> bool:
    """An e-mail address is no comment, since it may say who the reviewer is."""
    return has_word(name, words("comment"))


def is_reviewer_heading(name: str, alone: bool = False) -> bool:
    """With `alone`, only such as "Judge" or "Judge no.", since the numbers under "Judge's score" are no people."""
    if alone:
        return has_word(name, words("reviewer")) and (len(words_of(name).split()) == 1 or is_id_heading(name))
    is_about_something_else = has_word(name, CLASS_HINTS) or is_comment_heading(name)
    return words_of(name) in words("respondent") or (has_word(name, words("reviewer")) and not is_about_something_else)


def is_period_heading(name: str) -> bool:
    """ "Fiscal year" is one; "Sales this year" and "Year founded" are not."""
    found = set(words_of(name).split())
    return bool(found & words("period")) and found <= words("period", "beside_period")


def is_unmistakable(cell: Cell) -> bool:
    """Text that can only be a heading."""
    if not isinstance(cell, str) or not cell:
        return False
    heading = parse_heading(cell)
    return bool(heading.credibility_of or heading.direction) or words_of(cell) in CLASS_HEADINGS
