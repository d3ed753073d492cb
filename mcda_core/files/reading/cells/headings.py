"""What a heading says: a name, and maybe a direction, a unit or a special role."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from mcda_core.files.reading.cells.cells import Cell, key_of, text_of, words_of
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.problem import Best, Direction


def _phrases(text: str) -> frozenset[str]:
    return frozenset(words_of(phrase) for phrase in text.split(","))


CLASS_HEADINGS = _phrases(
    "class, classes, class label, assigned class, assignment, klasse, classe, clase, klasa, класс, 类别, クラス"
)
CLASS_HINTS = _phrases(
    "class, category, classification, assignment, decision, verdict, outcome, result, label, target, tier, rating,"
    "grade, group, band, status, assessment, evaluation, judgment, judgement, recommendation, overall, y, kategorie,"
    "bewertung, urteil, catégorie, categoria, categoría"
)
NAME_HEADINGS = _phrases(
    "name, names, alternative, alternatives, option, item, candidate, applicant, supplier, vendor, company, firm,"
    "product, project, university, student, employee, customer, client, patient, site, nom, nombre, nome, lieferant"
)
REVIEWED_WORDS = NAME_HEADINGS | _phrases(
    "proposal, application, submission, entry, paper, bid, bidder, team, nominee, bank"
)
"""In the heading of the column that says what a review is about."""
_REVIEWER_WORDS = _phrases(
    "reviewer, judge, rater, assessor, evaluator, juror, referee, marker, examiner, panelist, panellist, scorer, voter,"
    "respondent, interviewer, expert, gutachter, bewerter, évaluateur, evaluador, avaliador, revisor, jurado"
)
_REVIEWER_HEADINGS = _phrases(
    "your name, your full name, your email, email, email address, e mail, username, submitted by, reviewed by,"
    "rated by, scored by, panel member, what is your name, who are you"
)
_PERIOD_WORDS = _phrases(
    "year, quarter, period, month, week, fy, semester, season, wave, jahr, quartal, année, trimestre, año, ano, periodo"
)
_BESIDE_A_PERIOD = _phrases("fiscal, financial, reporting, calendar, academic, end, ending, no, number")
ID_WORDS = _phrases(
    "id, #, no, nr, code, ref, reference, key, sku, ean, upc, gtin, isbn, barcode, serial, zip, postcode, uid"
)
ID_HEADINGS = _phrases("index, row, number, num, unnamed 0, s n, phone")
NOTE_WORDS = _phrases("note, notes, comment, comments, remark, remarks, description, flags, url, email, bemerkung")
COST_WORDS = _phrases(
    "price, prices, cost, costs, fee, fees, expense, expenses, rent, risk, defect, defects, delay, delays, error,"
    "incident, incidents, damage, hazard,"
    "errors, complaints, emissions, debt, downtime, latency, waste, accidents, failures, severity, preis, kosten, prix"
)
HARM_WORDS = _phrases("severe, serious, grave, critical, catastrophic, fatal")
"""Among a scale's labels, these say that less of it is better."""
WEIGHT_HEADING = "example weight"
EXCLUDED_HEADING = "excluded"
EARLIER_HEADING = "earlier round"
OVERRIDE_HEADINGS = ("override", "override reason", "override date", "override replaced")
DECISION_HEADINGS = ("decision", "decided by", "reason")

_DIRECTIONS: dict[str, Direction] = {
    **dict.fromkeys(_phrases("min, minimise, minimize, lower is better, less is better, smaller is better"), "min"),
    **dict.fromkeys(_phrases("max, maximise, maximize, higher is better, more is better, larger is better"), "max"),
}
_LOOSE_DIRECTIONS: dict[str, Direction] = {"cost": "min", "benefit": "max", "gain": "max", "-": "min", "+": "max"}
_OTHER_KINDS: dict[str, Direction] = {
    **dict.fromkeys(_phrases("peak, best in the middle"), "peak"),
    **dict.fromkeys(_phrases("category, categories, categorical, nominal"), "category"),
}
_BEST = re.compile(r"best:? (?:at |from )?(-?[\d.,]*\d)(?: ?(?:to|\.\.|[-–]) ?(-?[\d.,]*\d))?")
_ARROWS: dict[str, Direction] = {"↓": "min", "↑": "max"}
_UNITS = _phrases(
    "%, pct, percent, eur, usd, gbp, chf, jpy, cny, keur, meur, kg, g, mg, t, lb, lbs, oz, km, m, cm, mm, mi, ft, in,"
    "m2, m3, l, ml, s, sec, ms, min, mins, minutes, h, hr, hrs, hours, d, day, days, week, weeks, month, months, year,"
    "years, yr, yrs, kw, kwh, w, hp, mph, km h, mpg, ppm, pts, points, score, count, units, unit, pcs, db, gb, tb, mb,"
    "c, k, cc, cu in"
)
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
    numerals = [parse_numeral(end) for end in found.groups() if end]
    ends = sorted(numeral.value for numeral in numerals if numeral)
    return Best(*ends) if len(ends) == len(numerals) else None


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
    return words_of(first) in _UNITS or has_sign


def has_word(name: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", name)).split())


def sounds_like_a_cost(name: str, levels: Sequence[str] = ()) -> bool:
    """ "Unit price" does; "Risk score" and "Cost savings" may run either way."""
    spoilers = frozenset({"score", "rating", "saving", "savings", "management", "control", "free", "value"})
    is_harm = any(has_word(level, HARM_WORDS) for level in levels)
    return is_harm or (has_word(name, COST_WORDS) and not has_word(name, spoilers))


def is_id_heading(name: str) -> bool:
    """ "Supplier no." is one; "No. of staff" and "Code quality" are not."""
    words = words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", name)).split()
    return bool(words) and (words[-1] in ID_WORDS or " ".join(words) in ID_HEADINGS)


def is_name_heading(name: str) -> bool:
    return words_of(name) in REVIEWED_WORDS


def is_comment_heading(name: str) -> bool:
    """An e-mail address is no comment, since it may say who the reviewer is."""
    return has_word(name, NOTE_WORDS - {"email"})


def is_reviewer_heading(name: str, alone: bool = False) -> bool:
    """With `alone`, only such as "Judge" or "Judge no.", since the numbers under "Judge's score" are no people."""
    if alone:
        return has_word(name, _REVIEWER_WORDS) and (len(words_of(name).split()) == 1 or is_id_heading(name))
    is_about_something_else = has_word(name, CLASS_HINTS) or is_comment_heading(name)
    return words_of(name) in _REVIEWER_HEADINGS or (has_word(name, _REVIEWER_WORDS) and not is_about_something_else)


def is_period_heading(name: str) -> bool:
    """ "Fiscal year" is one; "Sales this year" and "Year founded" are not."""
    words = set(words_of(name).split())
    return bool(words & _PERIOD_WORDS) and words <= _PERIOD_WORDS | _BESIDE_A_PERIOD


def is_unmistakable(cell: Cell) -> bool:
    """Text that can only be a heading."""
    if not isinstance(cell, str) or not cell:
        return False
    heading = parse_heading(cell)
    return bool(heading.credibility_of or heading.direction) or words_of(cell) in CLASS_HEADINGS
