"""The order that words and numbers give to labels. The alphabet gives none."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from mcda_core.files.reading.cells.cells import key_of, words_of
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.support.marks import sign_rank

OrderedBy = Literal["merit", "amount", "number", "grade"]
"""Merit says which end is best (poor, good). An amount (low, high) or a number does not; a grade (C, B, A) hints."""

# Each scale rises from left to right; words that are separated by commas stand level.
_MERIT = (
    "worst, terrible, awful, very bad, vbad, very poor, vpoor, very weak, sehr schlecht, très mauvais, muy malo"
    " < unacceptable, unacc, unsatisfactory, inadequate, insufficient, fail, failed, failing, reject, rejected,"
    " decline, declined, deny, denied, not approved, not recommended, non compliant, unsuitable, mangelhaft,"
    " abgelehnt, 不合格"
    " < bad, poor, weak, worse, schlecht, mauvais, malo, mala, ruim, scarso, slecht, плохо, 差"
    " < below average, marginal, mediocre, needs improvement, below expectations, probation, passable, ausreichend"
    " < borderline, maybe, review, watch, watchlist, waitlist, hold, conditional"
    " < fair, average, avg, medium, med, moderate, middle, neutral, mittel, moyen, regular, medio, matig, средне, 中"
    " < ok, okay, acceptable, acc, adequate, satisfactory, sufficient, pass, passed, meets expectations, befriedigend,"
    " accept, accepted, approve, approved, admit, hire, compliant, suitable, recommended, 合格"
    " < above average, better < good, strong, gut, bon, bien, bueno, buena, bom, buono, goed, хорошо, 良, merit"
    " < very good, vgood, v good, very strong, great, preferred, exceeds expectations, highly recommended, sehr gut,"
    " très bon, très bien, muy bueno, muito bom"
    " < excellent, distinction, strategic, ausgezeichnet, excelente, ottimo, uitstekend, отлично, 优"
    " < outstanding, exceptional, superb < best, perfect",
    "red < orange < amber < yellow < green",
    "bronze < silver < gold < platinum < diamond",
    "bottom < lower, lower middle < middle, mid < upper, upper middle < top",
    "strong sell < sell < hold < buy < strong buy",
    "very dissatisfied < dissatisfied, unsatisfied < neutral < satisfied < very satisfied",
    "negative < neutral < positive",
    "basic, economy < standard < advanced, plus < premium < luxury, elite",
    "novice < beginner < basic < intermediate < advanced < fluent < expert, native",
)
_AMOUNT = (
    "none, no, zero, nil, never, absent < negligible, insignificant, trivial, trace, minimal, lowest, micro"
    " < very low, vlow, v low, very small, extra small, tiny, mini, xs, slight,"
    " sehr niedrig, très faible, muy bajo"
    " < low, lo, small, little, few, short, slow, light, cheap, minor, mild, limited, niedrig, gering, klein, faible,"
    " bas, bajo, baja, baixo, basso, laag, низкий, 低 < medium low, lower medium, low medium, some"
    " < medium, med, mid, middle, moderate, average, avg, normal, mittel, moyen, moyenne, medio, media, médio,"
    " средний, 中 < medium high, upper medium, elevated, significant < considerable, substantial"
    " < high, hi, big, large, many, much, long, fast, heavy, expensive, major, extensive, hoch, groß, élevé, élevée,"
    " haut, alto, alta, hoog, высокий, 高 < serious"
    " < very high, vhigh, v high, very large, very big, extra large, huge, xl, severe, grave,"
    " sehr hoch, très élevé, muy alto"
    " < highest, extreme, critical, enormous, massive, giant < catastrophic, fatal",
    "none < minor < moderate < serious < severe < critical < fatal",
    "cold < cool < mild < warm < hot",
    "young < middle aged, adult < old, elderly",
    "no, n, false, nein, non, absent, none, нет, 否 < partial, partly, partially, maybe"
    " < yes, y, true, ja, oui, sí, si, sim, present, full, да, 是",
    "never < rarely, seldom < occasionally < sometimes < often, frequently < usually < always",
    "strongly disagree < disagree < somewhat disagree < neutral, undecided < somewhat agree < agree < strongly agree",
    "xs < s < m < l < xl < xxl",
    "vl < l < m < h < vh",
    "zero < one < two < three < four < five < six < seven < eight < nine < ten < eleven < twelve",
    "none < primary < secondary, high school < bachelor, bsc, ba < master, msc, ma < phd, doctorate",
    "junior < mid < senior < lead < principal",
)
_GRADE = re.compile(r"(?:(?:class|grade|category|group|tier|band) )?(a{1,3}|b{1,3}|c{1,3}|[d-g])(\+*|-)")
_RANKED = re.compile(r"(?:tier|rank|priority|band|grade|division) ?\d+|\d+(?:st|nd|rd|th)\b.*")
_NUMBER = re.compile(r"(?:(?<![\w])-)?\d+(?:,\d{3})*(?:[.,]\d+)?")
_BRACKETED = re.compile(r"'?[(\[\]] ?(-?(?:inf|[\d.]+)) ?(?:[,;]|-|\.\.) ?(-?(?:inf|[\d.]+)) ?[)\]\[]'?")
_VARIABLE = re.compile(r"(?:\b[a-z]|\.\.\.?) ?(?=[<>≤≥])|(?<=[<>≤≥=]) ?(?:[a-z]\b|\.\.\.?)")
_DEGREES = {
    "extremely": 0.4,
    "very": 0.3,
    "highly": 0.3,
    "quite": -0.1,
    "fairly": -0.2,
    "rather": -0.2,
    "somewhat": -0.3,
    "slightly": -0.4,
}
"""How far such a word moves the next one away from the middle of its scale, in steps."""
_BELOW = re.compile(r"<|≤|\b(?:under|below|less|fewer|up to)\b")
_ABOVE = re.compile(r">|≥|\+|more|over|above|plus")


def _ranks(scale: str) -> dict[str, int]:
    return {words_of(word): rank for rank, step in enumerate(scale.split(" < ")) for word in step.split(", ")}


_SCALES: list[tuple[OrderedBy, dict[str, int]]] = [
    *(("amount", _ranks(scale)) for scale in _AMOUNT),
    *(("merit", _ranks(scale)) for scale in _MERIT),
]


@dataclass(frozen=True)
class Scale:
    """Labels in rising order of merit, amount or number."""

    labels: tuple[str, ...]
    kind: OrderedBy


def merit_of(label: str) -> int | None:
    return _SCALES[len(_AMOUNT)][1].get(words_of(label))


def is_known_word(label: str) -> bool:
    return any(words_of(label) in ranks for _, ranks in _SCALES)


def find_scale(labels: Sequence[str]) -> Scale | None:
    """The order that the labels themselves give, if they give every one of them a place of its own."""
    if len(labels) < 2:
        return None
    words = _without_shared_words([words_of(label) for label in labels])
    keys = [key_of(label).replace("−", "-") for label in labels]
    places: list[tuple[OrderedBy, Sequence[float | None]]] = [("number", [_number(label) for label in labels])]
    for kind, ranks in _SCALES:
        places += [
            (kind, [_rank(words_of(label), ranks) for label in labels]),
            (kind, [_rank(each, ranks) for each in words]),
        ]
    if any((sign_rank(label) or 0) < 0 or key == "o" for label, key in zip(labels, keys, strict=True)):
        places.append(("merit", [*map(sign_rank, labels)]))
    if any(intervals := [_middle_of_interval(key) for key in keys]):
        places.append(
            ("number", [_number(key) if place is None else place for key, place in zip(keys, intervals, strict=True)])
        )
    places.append(("grade", [_grade(key) for key in keys]))
    if all(map(_RANKED.fullmatch, keys)):
        places.append(("grade", [-(_number_within(key) or 0) for key in keys]))
    places.append(("number", [_number_within(key) for key in keys] if _share_a_pattern(keys) else [None]))
    for kind, ranks_found in places:
        known = [rank for rank in ranks_found if rank is not None]
        if len(set(known)) == len(labels):
            return Scale(tuple(label for _, label in sorted(zip(known, labels, strict=True))), kind)
    return None


def _rank(words: str, ranks: dict[str, int]) -> float | None:
    degree, _, rest = words.partition(" ")
    if words in ranks or degree not in _DEGREES or rest not in ranks:
        return ranks.get(words)
    middle = ranks.get("medium", max(ranks.values()) / 2)
    # "Extremely low" lies beyond a "very low" that has a step of its own.
    base = ranks.get(f"very {rest}", ranks[rest]) if _DEGREES[degree] > 0 else ranks[rest]
    return base + math.copysign(1, ranks[rest] - middle) * _DEGREES[degree]


def _middle_of_interval(key: str) -> float | None:
    """The place of "0<=x<200", "[0, 200)" or "x<0"; an open end is far out."""
    if found := _BRACKETED.fullmatch(key):
        ends = [_number(end) if "inf" not in end else math.copysign(1e300, float(end)) for end in found.groups()]
        return None if None in ends else sum(end or 0 for end in ends) / 2
    plain = _VARIABLE.sub("", key).strip()
    numbers = [numeral.value for numeral in map(parse_numeral, _NUMBER.findall(plain)) if numeral]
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
    worded = stems - {"", "than", "none", "no"}
    return len(worded) <= 1 and not (worded - {"or", "to", "and"} and any(_number(key) is not None for key in keys))


def _number_within(key: str) -> float | None:
    """The place of "3", "5more", "<10", "10-20", "Level 2" or "***"."""
    if stars := re.fullmatch(r"([*★⭐$€+]+)☆*", key):
        return len(stars[1])
    if key in ("more", "less", "none", "no"):
        return 1e300 if key == "more" else -1e300
    numeral = parse_numeral(found[0]) if (found := _NUMBER.search(key)) else None
    if numeral is None:
        return None
    nudge = 1e-6 * max(1, abs(numeral.value))
    return numeral.value + (-nudge if _BELOW.search(key) else nudge if _ABOVE.search(key) else 0)
