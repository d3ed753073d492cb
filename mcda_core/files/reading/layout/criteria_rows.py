"""Rows at a table's upper or lower edge that speak of the criteria, such as weights and signs, whatever their label."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, key_of, text_of, words_of
from mcda_core.files.reading.cells.grid import Grid, is_number, is_text
from mcda_core.files.reading.cells.heading_marks import scale_in
from mcda_core.files.reading.cells.headings import CLASS_HEADINGS, directions_in, is_direction_row, parse_heading
from mcda_core.files.reading.cells.numerals import numbers_among, parse_numeral
from mcda_core.files.reading.layout.extras import ABOUT_THE_CRITERIA, Extras
from mcda_core.problem import Direction
from mcda_core.support.arrays import Floats
from mcda_core.support.words import words

_SYMBOLS = frozenset({"w", "j", "q", "p", "v"})
_WEIGHT_SYMBOL = re.compile(r"w ?[ijk]")
_PARAMETER_SYMBOL = re.compile(r"[qpv]( ?[ijk])?|b ?\d\d?")
"""ELECTRE's thresholds and the profiles of its boundaries."""
_SURE, _OTHER_SIZE, _PROFILE, _ODD = "sure", "other size", "profile", "odd"
"""How strongly a row is suspected of being no alternative, from the most to the least."""
_DOUBTS = {
    _OTHER_SIZE: "Its numbers are of another size than the other rows', as totals, weights or thresholds would be.",
    _PROFILE: "It is named like a threshold, or like the boundary of a class.",
}
_FEWEST_FOR_A_RANGE = 8
_TIMES_SMALLER = 20
_FEW_MINUS_ONES = 0.02
"""As a share of the scores. With more, -1 is a score like any other."""
_EDGE_ROWS = 16
_ROWS_COMPARED = 1000
_FEWEST_COMPARED = 3
_ROUNDED_WEIGHTS = 0.011
"""Three times 0.33 is a whole."""
_WHOLES = ("1", "100", "100%")


def is_about_criteria(label: Cell) -> bool:
    """ "Criteria weights" and "w(j)" are; "Light weight frame" and "W" may be alternatives."""
    telling = set(words_of(label).split()) - words("filler", "criterion", "attribute") - _SYMBOLS
    is_plain = bool(telling) and telling <= words("weight", "direction", "units", "parameter")
    # One such word alone, as "Profile" or "Veto", may be a name or head the names.
    return is_weight_label(label) or (is_plain and (len(telling) > 1 or not telling <= words("parameter")))


def is_weight_label(label: Cell) -> bool:
    """ "Weight (1-5)" and "Group weights" are; "Weight (kg)" is not."""
    if not _has(label, "weight"):
        return _WEIGHT_SYMBOL.fullmatch(words_of(label)) is not None
    rest = words_of(text_of(label).partition("(")[0] if scale_in(text_of(label)) else label).split()
    return set(rest) - _SYMBOLS <= words("weight", "filler", "criterion", "attribute", "group")


def is_group_label(label: Cell) -> bool:
    return _has(label, "group")


def names_something_else(label: Cell) -> bool:
    """Signs, units and thresholds are no weights, whatever they add up to."""
    return _has(label, "direction", "units", "parameter", "not_weight") or bool({"q", "p"} & {*words_of(label).split()})


def _has(label: Cell, *lists: str) -> bool:
    return not words(*lists).isdisjoint(words_of(label).split())


def is_whole(weights: Sequence[float]) -> bool:
    """They add up to 1 or 100, but for rounding."""
    total, slack = sum(map(abs, weights)), _ROUNDED_WEIGHTS * max(1, len(weights) / 6)
    return abs(total - 1) < slack or abs(total - 100) < 100 * slack


def holds_only_weights(row: list[Cell]) -> bool:
    """Numbers after a label that calls them weights, or with no label, numbers that make a whole."""
    numbers = numbers_among(row)
    labels = [cell for cell in row if is_text(cell)]
    return len(numbers) > 1 and (all(map(is_weight_label, labels)) if labels else is_whole(numbers))


def states_directions(grid: Grid, row: list[Cell]) -> bool:
    """In words. Where "+" and "-" are levels, a row of them is an alternative like any other."""
    return is_direction_row([cell for cell in row if cell != ""][1:]) and not grid.holds_usual_levels(row)


def directions_stated(grid: Grid, row: list[Cell]) -> list[Direction | None]:
    """For each cell of a row that is no alternative: by words, or by 1 and -1."""
    if states_directions(grid, row):
        return directions_in(row)
    signs = [numeral.value if (numeral := parse_numeral(cell)) else None for cell in row]
    is_labelled = _has(row[grid.label_column], "direction")
    covers = 2 * sum(signs[index] is not None for index in grid.numeric) >= len(grid.numeric)
    if set(signs) <= {1, -1, None} and (is_labelled or (-1 in signs and covers)):
        return [None if sign is None else "max" if sign > 0 else "min" for sign in signs]
    return [None] * len(row)


def find_criteria_rows(grid: Grid, body: list[int], headings: list[Cell], extras: Extras) -> None:
    """Among these positions. A row is known by its label, by numbers unlike the others, or by its neighbours."""
    edges = (body[: -_EDGE_ROWS - 1 : -1], body[:_EDGE_ROWS])
    class_columns = [
        at for at, cell in enumerate(headings) if words_of(cell) in CLASS_HEADINGS or parse_heading(cell).credibility_of
    ]
    labels = {at: grid.label(at) for edge in edges for at in edge}
    plain = {at for at in labels if _is_plain_numbers(grid, grid.rows[at], class_columns)}
    spread = body[:: len(body) // _ROWS_COMPARED + 1]
    suspicions = {at: _SURE for at in labels if _is_labelled(grid, at)}
    # Alternatives may be called P and Q too, or B1 and B2, but then the others are called alike.
    symbols = {at for at in plain if _PARAMETER_SYMBOL.fullmatch(words_of(labels[at])) or _has(labels[at], "parameter")}
    stems = Counter(stem_of(grid.label(at)) for at in spread if at not in symbols)
    symbols = {at for at in symbols if not stems[stem_of(labels[at])]}
    inner = [at for at in spread if at not in plain and at not in suspicions]
    usual = inner if len(inner) >= _FEWEST_COMPARED else [at for at in spread if at not in symbols | set(suspicions)]
    numbers = grid.numbers_in(usual)
    suspicions |= {at: _suspicion(grid, at, usual, numbers) for at in plain - set(suspicions)}
    if len({key_of(labels[at]) for at in symbols}) > 1 and len(body) > 2 * len(symbols):
        suspicions |= dict.fromkeys(symbols, _SURE if any(suspicions[at] for at in symbols) else _PROFILE)
    if len(sure := [at for at, suspicion in suspicions.items() if suspicion == _SURE]) == len(body):
        return
    for edge in edges:
        run = list(takewhile(lambda at: at in suspicions, edge))
        ends_at_examples = len(run) < len(edge) and len(inner) >= _FEWEST_COMPARED
        run = run if ends_at_examples else run[: len(body) // 2 + 1]
        unlike = [at for at in run if 2 * stems[stem_of(labels[at])] < stems.total() and suspicions[at] != _SURE]
        _take_neighbours(run, unlike, suspicions, extras)
        if ends_at_examples and _are_settings(grid, run, unlike, suspicions):
            extras.unclear += [at for at in unlike if at not in extras.left_out]
    extras.unclear = sorted(set(extras.unclear))
    extras.left_out |= dict.fromkeys([*sure, *extras.unclear], ABOUT_THE_CRITERIA)
    # Further in, a row of another size is just an outlier.
    kept = [at for at in sorted(labels) if at not in extras.left_out]
    for at in {*kept[:1], *kept[-2:], *symbols.intersection(kept)}:
        if suspicions.get(at) in _DOUBTS:
            extras.doubts[at] = _DOUBTS[suspicions[at]]


def _take_neighbours(run: list[int], unlike: list[int], suspicions: dict[int, str], extras: Extras) -> None:
    """`run` leads inwards from an edge, and `unlike` has those of its rows that are not named like the alternatives.

    A row beyond a sure one goes with it if it is odd, or if an odd one lies further out. Otherwise it is a question.
    """
    if not (sure := [place for place, at in enumerate(run) if suspicions[at] == _SURE]):
        return
    inwards = takewhile(lambda at: suspicions[at] in _DOUBTS, run[sure[-1] + 1 :])
    for place, at in enumerate([*run[: sure[-1]], *inwards]):
        if at in unlike and (suspicions[at] or any(map(suspicions.get, run[:place]))):
            extras.left_out[at] = ABOUT_THE_CRITERIA
            extras.doubts[at] = "It stands with the weights or other settings of the criteria, and has no class."
        elif at in unlike:
            extras.unclear.append(at)


def _are_settings(grid: Grid, run: list[int], unlike: list[int], suspicions: dict[int, str]) -> bool:
    """Whether the rows with no class at one end of the examples may all be a method's settings, and none to sort."""
    sure, other_size = ([at for at in run if suspicions[at] == suspicion] for suspicion in (_SURE, _OTHER_SIZE))
    if len(sure) > 2 or (sure and other_size):
        return True
    if sure and len(unlike) == 1:
        # Weights and signs in numbers seldom come alone, and either may be all ones.
        are_signs = all(-1 in grid.numbers_in([at]) and any(directions_stated(grid, grid.rows[at])) for at in sure)
        return are_signs or bool((grid.numbers_in(unlike) == 1).all())
    # The profiles of the classes' boundaries are numbered, and each lies above the last on every criterion.
    steps = np.sign(np.diff(grid.numbers_in(unlike), axis=0))
    is_series = len({stem_of(grid.label(at)) for at in unlike}) == 1 and steps.size > 2
    return bool(sure) and is_series and abs(steps.sum()) == steps.size


def stem_of(label: Cell) -> str:
    """What "S1" and "S2" share, or "P" and "Q"."""
    return re.sub(r"\d+", "0", "a" if len(key := key_of(label)) == 1 and key.isalpha() else key)


def _is_labelled(grid: Grid, position: int) -> bool:
    row = grid.rows[position]
    is_called_so = is_about_criteria(grid.label(position)) or (any(map(is_text, row)) and holds_only_weights(row))
    return is_called_so or states_directions(grid, row)


def _is_plain_numbers(grid: Grid, row: list[Cell], class_columns: list[int]) -> bool:
    """It has nothing but a label and numbers, and in the columns of assignments at most their check sum."""
    rest = (cell for at, cell in enumerate(row) if at >= grid.dense[0] and at != grid.label_column)
    assigned = [at for at in class_columns if row[at] != ""]
    is_sum = len(assigned) == 1 and assigned[0] not in grid.numeric and text_of(row[assigned[0]]) in _WHOLES
    return not any(map(is_text, rest)) and (not assigned or is_sum)


def _suspicion(grid: Grid, position: int, usual: list[int], numbers: Floats) -> str:
    """Against the `numbers` of the `usual` rows. Empty for an ordinary row."""
    numbers, usual = numbers[np.array(usual) != position], [at for at in usual if at != position]
    own = grid.numbers_in([position])[0]
    known = ~np.isnan(own)
    if known.sum() < 2 or len(usual) < _FEWEST_COMPARED:
        return ""
    own, others = own[known], numbers[:, known]
    lowest, highest = np.fmin.reduce(others), np.fmax.reduce(others)
    is_outside = np.mean((own < lowest) | (own > highest)) > 0.5
    is_tiny = bool(((own != 0) & (abs(own) < lowest / _TIMES_SMALLER) & (highest < lowest * _TIMES_SMALLER)).any())
    beyond = np.maximum(lowest - own, own - highest)
    is_below = bool(((own < lowest / 2) | ((own < lowest) & (own < 1))).all())
    is_far = bool((beyond > highest - lowest).all() and (highest > lowest).all())
    is_flat = len(own) > 2 and bool((own == own[0]).all()) and own[0] > 0
    names = [grid.rows[at][grid.label_column] != "" for at in (position, *usual)]
    is_nameless = grid.label_column not in grid.numeric and not names[0] and all(names[1:])
    are_signs = bool(np.isin(own, (1, -1)).all() and ((own == -1) & (lowest >= 0)).any())
    are_signs &= bool((others == -1).mean() < _FEW_MINUS_ONES)
    # Criteria with levels have weights too, and a check sum may follow them all.
    cells = (cell for at, cell in enumerate(grid.rows[position]) if at != grid.label_column or at in grid.numeric)
    every = np.array(numbers_among(cells))
    own = next((each for each in (own, every, every[:-1]) if len(each) > 1 and _make_a_whole(abs(each)[None])[0]), own)
    are_weights = bool(_make_a_whole(abs(own)[None])[0] and _make_a_whole(abs(others)).mean() < 0.5)
    # A named alternative may well add up to 100, be a 1 among zeros, or have fractions as all the others do.
    in_percent = all("%" in text_of(cell) for cell in grid.rows[position] if is_number(cell))
    are_weights &= is_nameless or in_percent or bool(((own != 0) & (abs(own) < 1)).all() and (highest > 1).any())
    if are_signs or int(are_weights) + int(is_outside) + int(is_nameless) >= 2:
        return _SURE
    if (is_tiny and (is_outside or is_flat)) or (
        len(usual) >= _FEWEST_FOR_A_RANGE and (is_far or (is_below and len(own) > 2 and own.min() > 0))
    ):
        return _OTHER_SIZE
    return _ODD if is_outside or is_tiny or are_weights or is_flat else ""


def _make_a_whole(rows: Floats) -> np.ndarray:
    totals = rows.sum(axis=1)
    return (np.abs(totals - 1) < _ROUNDED_WEIGHTS) | (np.abs(totals - 100) < 1e-6)
