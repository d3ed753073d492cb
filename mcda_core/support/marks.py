"""The marks that people put in a cell for "no answer", and the signs that they use as levels."""

import re
from collections.abc import Iterable

from mcda_core.support.texts import text_key
from mcda_core.support.words import words

_SIGNS_OF_A_GAP = {"", "?", "??", "-", "--", "---", "–", "—", "−"}
GAP_MARKS = words("gap") | _SIGNS_OF_A_GAP | {"n/a", "na", "n.a", "n/d", "n.d", "k.a", "nan", "null", "<na>", "(blank)"}
_SPREADSHEET_ERROR = re.compile(r"#[^\W\d][\w/. ]*[!?]|#n/?[av]|#{3,}|err:\d{3}")
_LONGEST_GAP_MARK = 20
_LONGEST_SIGN = 7
_DASHES = str.maketrans("−–—", "---")


def is_gap_mark(text: str) -> bool:
    # Most cells can be dismissed at a glance, which matters in a column of a million names.
    if len(text) > _LONGEST_GAP_MARK or (text[-1:].isdigit() and ":" not in text):
        return False
    key = text_key(text)
    return key in GAP_MARKS or _SPREADSHEET_ERROR.fullmatch(key) is not None


def sign_rank(text: str) -> int | None:
    """From -2 for "--" over 0 for "o" to 2 for "++". None for any other text."""
    key = text_key(text).replace(" ", "").translate(_DASHES) if len(text) <= _LONGEST_SIGN else ""
    if key in ("o", "0", "±", "+-", "+/-", "=", "~", "○", "ø"):
        return 0
    return key.count("+") - key.count("-") if len(set(key)) == 1 and key[0] in "+-" else None


def are_signs(texts: Iterable[str]) -> bool:
    """The texts are a scale of signs with a plus among them, so a dash is a level and not a gap."""
    ranks = [sign_rank(text) for text in texts if sign_rank(text) is not None or not is_gap_mark(text)]
    return None not in ranks and any(rank and rank > 0 for rank in ranks)
