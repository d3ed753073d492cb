"""The weight and the scale that a heading may carry, as in "Quality (40%)" and "Quality (1-5)"."""

import re
from typing import NamedTuple

from mcda_core.files.reading.cells.cells import key_of
from mcda_core.support.words import any_of

_NUMBER = r"\d{1,15}(?:[.,]\d{1,15})?"
_OPENS, _CLOSES = r"(?:[(\[]|[,;] )\s*", r"\s*(?=[)\]]|[,;] )"
_WORD = rf"(?:{any_of('weight', 'short_weight')}\.?)"
_WEIGHTS = (
    re.compile(rf"{_OPENS}(?P<word>{_WORD}) ?[:=]? ?(?P<number>-?{_NUMBER}) ?(?P<percent>%?){_CLOSES}[)\]]?", re.I),
    re.compile(rf"{_OPENS}(?P<number>{_NUMBER}) ?(?P<percent>%)(?P<word> {_WORD})?{_CLOSES}[)\]]?", re.I),
    re.compile(rf"(?<=[^\W\d])(?P<word>):? (?:[-–] )?(?P<number>{_NUMBER}) ?(?P<percent>%)$"),
)
_LEAD, _TAIL = rf"(?:{any_of('before_scale')}:? )*", rf"(?: ?(?:%|{any_of('after_scale')}))?"
_TO = rf"(?:[-–—]|{any_of('to')}|\.\.+)"
_ENDS = re.compile(rf"{_OPENS}{_LEAD}(-?{_NUMBER})%? ?{_TO} ?(\+?{_NUMBER}|(?<= )-{_NUMBER}){_TAIL}{_CLOSES}")
_ANCHORS = re.compile(rf"[(\[]({_NUMBER}) ?= ?[^\d()]+({_NUMBER}) ?= ?[^\d()]+[)\]]")
_OUT_OF = re.compile(rf"(?:\b{any_of('out_of')} |[(\[ ]/ ?)({_NUMBER}){_TAIL}\s*(?:[)\],;]|$)")


class HeadingWeight(NamedTuple):
    number: float
    is_called_one: bool
    """A bare percentage could be anything, so it is believed only beside others with which it makes a whole."""


def weight_in(heading: str) -> HeadingWeight | None:
    found = next(filter(None, (pattern.search(heading) for pattern in _WEIGHTS)), None)
    return HeadingWeight(_number(found["number"]), bool(found["word"])) if found else None


def without_weight(heading: str) -> str:
    found = next(filter(None, (pattern.search(heading) for pattern in _WEIGHTS)), None)
    return " ".join(f"{heading[: found.start()]} {heading[found.end() :]}".split()) or heading if found else heading


def scale_in(heading: str) -> tuple[float, float] | None:
    """What looks like one. Only the scores can tell it from a span of years or ages."""
    text = key_of(heading).replace("−", "-")
    if found := _ENDS.search(text) or _ANCHORS.search(text):
        low, high = sorted(map(_number, found.groups()))
    elif found := _OUT_OF.search(text):
        low, high = 0, _number(found[1])
    else:
        return None
    return (low, high) if low < high else None


def _number(text: str) -> float:
    is_grouped = re.fullmatch(r"[1-9]\d{0,2},000", text)
    return float(text.replace(",", "" if is_grouped else "."))
