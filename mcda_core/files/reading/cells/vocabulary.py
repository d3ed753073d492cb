"""The order that words and numbers give to labels. The alphabet gives none."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

from mcda_core.files.reading.cells.cells import key_of, words_of
from mcda_core.files.reading.cells.numerals import numbers_among, parse_numeral
from mcda_core.support.marks import sign_rank
from mcda_core.support.words import any_of, languages, spellings, without_accents, words

OrderedBy = Literal["merit", "amount", "number", "grade"]
"""Merit says which end is best (poor, good). An amount (low, high) or a number does not; a grade (C, B, A) hints."""

_GRADE = re.compile(rf"(?:{any_of('before_grade')} )?(a{{1,3}}|b{{1,3}}|c{{1,3}}|[d-g])(\+*|-)")
_RANKED = re.compile(rf"{any_of('before_rank')} ?\d+|\d+{any_of('ordinal')}\b.*")
_ROMAN = re.compile(r"\b(?=[ivx])(x{0,2})(ix|iv|v?i{0,3})\b(?<=[ivx])")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_CODE = re.compile(rf"\b(?:\d+|[a-f])\b|%|{_ROMAN.pattern}")
_NUMBER = re.compile(r"(?:(?<![\w])-)?\d+(?:,\d{3})*(?:[.,]\d+)?")
_BRACKETED = re.compile(r"'?[(\[\]] ?(-?(?:inf|[\d.]+)) ?(?:[,;]|-|\.\.) ?(-?(?:inf|[\d.]+)) ?[)\]\[]'?")
_VARIABLE = re.compile(r"(?:\b[a-z]|\.\.\.?) ?(?=[<>≤≥])|(?<=[<>≤≥=]) ?(?:[a-z]\b|\.\.\.?)")
_STEPS = {"extremely": 0.4, "very": 0.3, "quite": -0.1, "fairly": -0.2, "somewhat": -0.3, "slightly": -0.4}
_DEGREES = {word: step for degree, step in _STEPS.items() for word in words(degree)}
"""How far such a word moves the next one away from the middle of its scale, in steps."""
_BELOW = re.compile(rf"<|≤|\b{any_of('below')}\b")
_ABOVE = re.compile(rf">|≥|\+|(?<![^\W\d]){any_of('above')}(?![^\W\d])")

_Ranks = dict[str, int]
_Places = tuple[OrderedBy, Sequence[float | None]]


@dataclass(frozen=True)
class Scale:
    """Labels in rising order of merit, amount or number."""

    labels: tuple[str, ...]
    kind: OrderedBy


@cache
def _large_scales(name: str) -> list[_Ranks]:
    """One for each language, with the English words that it may borrow."""
    steps = list(languages()["en"][name])
    own = [
        {word: steps.index(step) for step, entries in language[name].items() for word in spellings(entries)}
        for language in (languages()["en"], *(its for code, its in languages().items() if code != "en"))
        if name in language
    ]
    return [own[0] | ranks for ranks in own]


def _small_scales(name: str) -> list[_Ranks]:
    return [
        {word: rank for rank, step in enumerate(scale.split(" < ")) for word in spellings(step)}
        for language in languages().values()
        for scale in language.get(name, ())
    ]


@cache
def _scales() -> list[tuple[OrderedBy, _Ranks]]:
    """Amounts come first, since "faible" and "moyen" alone do not say that more is better."""
    amounts = _large_scales("amount") + _large_scales("answer") + _small_scales("amount_scales")
    merits = _large_scales("merit") + _small_scales("merit_scales")
    return [*(("amount", ranks) for ranks in amounts), *(("merit", ranks) for ranks in merits)]


def _as_listed(label: str) -> str:
    return without_accents(words_of(label)) or key_of(label)


def merit_of(label: str) -> int | None:
    word = _as_listed(label)
    return next((ranks[word] for ranks in _large_scales("merit") if word in ranks), None)


def is_known_word(label: str) -> bool:
    word = _as_listed(label)
    return any(word in ranks for _, ranks in _scales())


def find_scale(labels: Sequence[str]) -> Scale | None:
    """The order that the labels themselves give, if they give every one of them a place of its own."""
    for kind, places in _readings(labels) if len(labels) > 1 else ():
        known = [place for place in places if place is not None]
        if len(set(known)) == len(labels):
            return Scale(tuple(label for _, label in sorted(zip(known, labels, strict=True))), kind)
    return None


def are_roman_numerals(labels: Sequence[str]) -> bool:
    keys = [*map(key_of, labels)]
    return _with_roman_numerals_read(keys) != keys


def _readings(labels: Sequence[str]) -> Iterator[_Places]:
    """Each way to place the labels, the surest first."""
    yield "number", [_number(label) for label in labels]
    yield from _by_words([*map(_as_listed, labels)])
    keys = _with_roman_numerals_read([key_of(label).replace("−", "-") for label in labels])
    if any((sign_rank(label) or 0) < 0 or key == "o" for label, key in zip(labels, keys, strict=True)):
        yield "merit", [*map(sign_rank, labels)]
    if any(intervals := [_middle_of_interval(key) for key in keys]):
        yield "number", [_number(key) if place is None else place for key, place in zip(keys, intervals, strict=True)]
    yield "grade", [_grade(key) for key in keys]
    if all(map(_RANKED.fullmatch, keys)):
        yield "grade", [-(_number_within(key) or 0) for key in keys]
    if _share_a_pattern(keys):
        yield "number", [_number_within(key) for key in keys]


def _by_words(labels: list[str]) -> Iterator[_Places]:
    # "S1" and "S2" are degrees beside "SMA", but alone they are mere numbering.
    forms = [] if all(re.search(r"\d", label) for label in labels) else [labels, _without_shared_words(labels)]
    # "Low risk", "Moderate" and "High risk" do not all share their noun.
    forms += [
        [" ".join(word for word in label.split() if word not in words("judged")) for label in each]
        for each in forms[:1]
    ]
    if all(map(_CODE.search, labels)):
        # In "1 - Good" and "2 - Poor", the words say more than the numbers.
        bare = [" ".join(_CODE.sub("", label).split()) for label in labels]
        forms += [bare, _without_shared_words(bare)]
    for kind, ranks in _scales():
        for form in forms:
            if _rank(form[0], ranks) is not None:
                yield kind, [_rank(label, ranks) for label in form]
    # Degrees of any one word, such as "not urgent", "urgent" and "very urgent".
    degrees = _DEGREES | dict.fromkeys(words("not"), -1) | {"": 0}
    if len(labels) > 2:
        yield "amount", [degrees.get(label) for label in _without_shared_words(labels)]


def _rank(label: str, ranks: _Ranks) -> float | None:
    degree, _, rest = label.partition(" ")
    if label in ranks or degree not in _DEGREES or rest not in ranks:
        return ranks.get(label)
    middle = ranks.get("medium", max(ranks.values()) / 2)
    # "Extremely low" lies beyond a "very low" that has a step of its own.
    beyond = [ranks[text] for very in sorted(words("very")) if (text := f"{very} {rest}") in ranks]
    base = beyond[0] if beyond and _DEGREES[degree] > 0 else ranks[rest]
    return base + math.copysign(1, ranks[rest] - middle) * _DEGREES[degree]


def _with_roman_numerals_read(keys: list[str]) -> list[str]:
    """One of them must be longer than a letter, since "V" and "X" alone are a tick and a cross."""
    numerals = [found[0] for key in keys if (found := _ROMAN.search(key))]
    if len(numerals) < len(keys) - keys.count("0") or not any(len(numeral) > 1 for numeral in numerals):
        return keys
    return [_ROMAN.sub(lambda found: str(10 * len(found[1]) + _ROMAN_UNITS.index(found[2])), key) for key in keys]


def _middle_of_interval(key: str) -> float | None:
    """The place of "0<=x<200", "[0, 200)" or "x<0"; an open end is far out."""
    if found := _BRACKETED.fullmatch(key):
        ends = [_number(end) if "inf" not in end else math.copysign(1e300, float(end)) for end in found.groups()]
        return None if None in ends else sum(end or 0 for end in ends) / 2
    plain = _VARIABLE.sub("", key).strip()
    numbers = numbers_among(_NUMBER.findall(plain))
    if not re.match(r"[<>≤≥]|-?[\d.,]+ ?[<>≤≥]", plain) or len(numbers) not in (1, 2):
        return None
    if len(numbers) == 2:
        return sum(numbers) / 2
    is_below = bool(re.search("[<≤]", plain)) == (plain[0] in "<>≤≥")
    return numbers[0] + (-1 if is_below else 1) * 1e-6 * max(1, abs(numbers[0]))


def _without_shared_words(labels: list[str]) -> list[str]:
    """ "Low risk" and "High risk" are ordered as "Low" and "High" are."""
    shared = set.intersection(*(set(label.split()) for label in labels))
    return [" ".join(word for word in label.split() if word not in shared) for label in labels]


def _number(label: str) -> float | None:
    numeral = parse_numeral(label)
    return numeral.value if numeral and not numeral.unit else None


def _grade(key: str) -> float | None:
    grade = _GRADE.fullmatch(key)
    if not grade:
        return None
    return -100 * ord(grade[1][0]) + 10 * len(grade[1]) + grade[2].count("+") - grade[2].count("-")


def _share_a_pattern(keys: list[str]) -> bool:
    """ "Level 1" and "Level 2" do, as do "2 - fair" and "10+"; "Audi A4" and "Peugeot 208" do not."""
    stems = {re.split(r"\d", _BELOW.sub("", _ABOVE.sub("", key)))[0].strip(" =-$€£") for key in keys}
    # A bare number has no place among "H1" and "H2".
    worded = stems - words("than") - words("fewest") - {""}
    return len(worded) <= 1 and not (worded - {"or", "to", "and"} and any(_number(key) is not None for key in keys))


def _number_within(key: str) -> float | None:
    """The place of "3", "5more", "<10", "10-20", "Level 2" or "***"."""
    if stars := re.fullmatch(r"([*★⭐$€+]+)☆*", key):
        return len(stars[1])
    if key in words("fewest", "most"):
        return 1e300 if key in words("most") else -1e300
    numeral = parse_numeral(found[0]) if (found := _NUMBER.search(key)) else None
    if numeral is None:
        return None
    nudge = 1e-6 * max(1, abs(numeral.value))
    return numeral.value + (-nudge if _BELOW.search(key) else nudge if _ABOVE.search(key) else 0)
