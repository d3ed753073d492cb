"""How strongly a heading says that its column was worked out from others."""

from mcda_core.support.texts import words_key

NO_SIGN, HINTED, PLAIN = 0, 1, 2

_TOTALS = frozenset(
    {"total", "totals", "subtotal", "sum", "average", "avg", "mean", "overall", "weighted", "composite", "aggregate"}
    | {"summe", "gesamt", "totale", "totaal", "moyenne", "promedio"}
)
_SCORES = frozenset({"score", "scores", "points", "pts", "index", "result", "final", "grand", "mark", "rating", "%"})
_RANKS = frozenset({"rank", "ranking", "position", "place", "rang", "platz"})


def total_sign(heading: str) -> int:
    """`PLAIN` for "Total" or "Weighted score", which name nothing else. `HINTED` for "Total cost"."""
    words = _words(heading)
    if words and words <= _TOTALS | _SCORES and words - {"rating", "mark", "final", "%"}:
        return PLAIN
    return HINTED if words & (_TOTALS | {"index"}) else NO_SIGN


def is_rank_heading(heading: str) -> bool:
    words = _words(heading)
    return bool(words & _RANKS) and words <= _RANKS | _TOTALS | _SCORES


def _words(heading: str) -> set[str]:
    return set(words_key(heading.split("(")[0]).split())
