"""A short code by which a signed page is matched with a project.

Signed pages outlive releases, so what goes into it, and how, must never change. It holds no wording of ours.
"""

import hashlib
import json
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from mcda_core.engine.model import ValueModel
from mcda_core.errors import InputError
from mcda_core.problem import Problem, TableColumn
from mcda_core.results import Results
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import quoted

PARTS = ("table", "model", "rules", "decisions")
_DIGITS = 5
_POINTS = 21
_OFF_CENTRE = 1 / np.pi
"""Where a number is rounded up. At one half, round numbers would lie on the edge, and their last bit would decide."""


def fingerprint_of(results: Results, decided: Integers) -> str:
    """Five hexadecimal digits for each of the `PARTS`."""
    problem = results.problem
    parts = (_table(problem), _model(results.fit.model), _rules(problem), _decisions(problem, decided))
    return "-".join(map(_digest, parts))


def parts_that_differ(fingerprint: str, typed: str) -> list[str]:
    """The `PARTS` in which a fingerprint copied from a page differs from this one."""
    digits = re.sub(r"[\W_]", "", typed.upper()).replace("O", "0")
    if not re.fullmatch(f"[0-9A-F]{{{_DIGITS * len(PARTS)}}}", digits):
        raise InputError(
            f"{quoted(typed)} is no fingerprint. Copy all four blocks of five signs, from 0 to 9 and A to F."
        )
    blocks = re.findall(f".{{{_DIGITS}}}", digits)
    return [part for part, ours, theirs in zip(PARTS, fingerprint.split("-"), blocks, strict=True) if ours != theirs]


def _digest(pieces: Iterator[bytes]) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(len(piece).to_bytes(8, "little"))
        digest.update(piece)
    return digest.hexdigest()[:_DIGITS].upper()


def _table(problem: Problem) -> Iterator[bytes]:
    yield _texts(problem.names)
    for criterion, scores in zip(problem.criteria, problem.scores.T, strict=True):
        yield _texts([criterion.name, *criterion.levels])
        yield _numbers(scores)
    for column in sorted(problem.others, key=lambda column: column.name):
        yield from _column(column)
    yield _shares(problem.credibilities)
    for marks in (problem.excluded, problem.or_better, problem.or_worse):
        yield (marks & problem.is_example).tobytes()


def _column(column: TableColumn) -> Iterator[bytes]:
    """By what its cells say, since a workbook brings £13k back as 13000."""
    has_numbers = column.holds in ("numbers", "dates")
    yield _texts([column.name])
    if has_numbers:
        yield _numbers(column.numbers)
    rows = np.flatnonzero(column.gaps).tolist() if has_numbers else range(len(column.texts))
    yield _texts([column.texts[row] for row in rows])


def _model(model: ValueModel) -> Iterator[bytes]:
    """By what it does, and not by its coefficients or the settings that led to it."""
    for index, marginal in enumerate(model.basis.marginals):
        scores = np.append(marginal.outline(_POINTS), np.nan)
        yield _shares(model.marginal_value(index, scores))
        yield _numbers(scores[[0, -2]], bits=20)
    yield _shares(model.thresholds.clip(max=2))
    yield _shares(model.rule.credibilities(np.linspace(0, 1, _POINTS)))


def _rules(problem: Problem) -> Iterator[bytes]:
    """The order in which they were laid down decides nothing."""

    def value(stated: object) -> str:
        return f"{stated:.12g}" if isinstance(stated, float | int) else str(stated)

    yield _texts(sorted([each.column, each.test, value(each.value), each.at_best] for each in problem.knock_outs))
    yield _texts(sorted([each.on, each.of, each.column, value(each.most)] for each in problem.limits))
    yield _texts(
        sorted([each.row, each.decision, each.reason.split(), each.date.isoformat()] for each in problem.overrides)
    )


def _decisions(problem: Problem, decided: Integers) -> Iterator[bytes]:
    yield _texts(problem.classes)
    yield _texts(problem.names)
    yield decided.astype("<u2").tobytes()


def _texts(texts: object) -> bytes:
    return json.dumps(texts, default=int).encode()


def _shares(shares: ArrayLike) -> bytes:
    """To five decimals, which is coarser than the difference between two machines."""
    return np.floor(1e5 * np.asarray(shares) + _OFF_CENTRE).astype("<i4").tobytes()


def _numbers(numbers: np.ndarray, bits: int = 43) -> bytes:
    """By default to about 13 digits, since a workbook does not keep the last ones."""
    known = ~np.isnan(numbers)
    fractions, exponents = np.frexp(numbers[known])
    rounded = np.ldexp(np.floor(np.ldexp(fractions, bits) + _OFF_CENTRE), exponents - bits) + 0.0
    return known.tobytes() + rounded.astype("<f8").tobytes()
