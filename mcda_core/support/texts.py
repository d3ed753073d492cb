"""Whether two texts are the same: they are if their keys are equal. Each key below forgives more than `text_key`."""

import re
import unicodedata
from collections.abc import Sequence

_WHOLE_NUMBER = re.compile(r"(-?\d+)(?:\.0+|,0{1,2}|,0{4,})(?:e[-+]?0+)?")


def text_key(text: str) -> str:
    """For names. Letter case, spacing, width, invisible characters and a final full stop make no difference."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    if not text.isprintable():
        text = "".join(each for each in text if unicodedata.category(each) != "Cf")
    return " ".join(text.casefold().split()).rstrip(".")


def label_key(text: str) -> str:
    """For levels and classes, which a spreadsheet may have saved as numbers: 2.0 is the label 2."""
    key = text_key(text)
    whole = _WHOLE_NUMBER.fullmatch(key)
    return whole[1] if whole else key


def words_key(text: str) -> str:
    """For headings, where punctuation makes no difference: "Lead_time" is "lead time"."""
    return " ".join(re.findall(r"[^\W_]+|[#%]", text_key(text)))


def label_among(text: str, labels: Sequence[str]) -> str | None:
    """The label that a text means: itself if it is listed, or else the only one that differs just in spelling."""
    if text in labels:
        return text
    key = label_key(text)
    alike = [label for label in labels if label_key(label) == key]
    return alike[0] if len(alike) == 1 else None
