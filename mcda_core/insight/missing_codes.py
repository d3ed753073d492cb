"""Numbers such as -9999 that stand for "no answer"."""

import re
from collections.abc import Iterator

import numpy as np

from mcda_core.insight.caution import Caution, Cure
from mcda_core.problem import Problem
from mcda_core.support.advice import advised
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted

_CODE = re.compile(r"-?9{2,}[6-9]|-?([6-8])\1{3,}|-99|-888|-777")
"""What surveys and databases write for "no answer", "refused" and "not asked"."""
_LESSER_CODE = re.compile(r"-?([1-9])\1+|-9[5-8]|-[1-9]")
"""Believed only beside one of the former."""
_MOST_CODES = 6


def codes_in(column: Floats) -> list[float]:
    """The codes are set aside together, since each would make the range look too wide for the others to stand out."""
    known = column[~np.isnan(column)]
    values = np.unique(known)
    ends = sorted({*values[:_MOST_CODES].tolist(), *values[-_MOST_CODES:].tolist()}, key=abs, reverse=True)
    texts = {end: f"{end:.0f}" for end in ends if end == round(end)}
    codes = [end for end, text in texts.items() if _CODE.fullmatch(text) or _LESSER_CODE.fullmatch(text)]
    while any(_CODE.fullmatch(texts[code]) for code in codes):
        others = known[~np.isin(known, codes)]
        near = [code for code in codes if len(others) < 2 * len(codes) or not lies_far_out(code, others)]
        if not near:
            return sorted(codes)
        codes.remove(near[-1])
    return []


def lies_far_out(score: float, others: Floats) -> bool:
    """By more than the width of their range. Only then does a score stretch a criterion's scale enough to matter."""
    low, high = others.min() / 2, others.max() / 2
    return bool(max(low - score / 2, score / 2 - high) > high - low > 0)


def code_cautions(problem: Problem) -> Iterator[Caution]:
    for index, (criterion, column) in enumerate(zip(problem.criteria, problem.scores.T, strict=True)):
        if criterion.levels or not (codes := codes_in(column)):
            continue
        texts, rows = [f"{code:.0f}" for code in codes], int(np.isin(column, codes).sum())
        found = (
            f"{quoted(criterion.name)} is {' or '.join(texts)} in {rows:,} of its rows, far from all its other scores."
        )
        if len(codes) == 1:
            found += " That looks like a code for a missing score, but it was used as a number."
            advice, label = "Read it as a gap.", f"Read {texts[0]} as a gap"
        else:
            found += " Those look like codes for a missing score, but they were used as numbers."
            advice, label = "Read them as gaps.", f"Read {listed(texts)} as gaps"
        yield Caution("code", advised(found, advice), Cure(label, "read as gap", index, codes[0]))
