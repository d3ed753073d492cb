"""How strongly a heading says that its column was worked out from others."""

from mcda_core.support.words import words, words_in

NO_SIGN, HINTED, PLAIN = 0, 1, 2


def total_sign(heading: str) -> int:
    """`PLAIN` for "Total" or "Weighted score", which name nothing else. `HINTED` for "Total cost"."""
    found = _words(heading)
    if found <= words("total", "score", "beside_total") and found - words("beside_total"):
        return PLAIN
    return HINTED if found & (words("total") | {"index"}) else NO_SIGN


def is_rank_heading(heading: str) -> bool:
    found = _words(heading)
    return bool(found & words("rank")) and found <= words("rank", "total", "score", "beside_total")


def _words(heading: str) -> set[str]:
    return set(words_in(heading.split("(")[0]))
