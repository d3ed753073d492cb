"""Users' text, made to show as typed.

Streamlit reads Markdown in st.markdown, captions, alerts, toasts, metrics, st.table, every label and help text, and the
options of radios, pills, segmented controls and tabs: pass users' text through `plain` there. It reads none in st.text,
in the options of select boxes and multiselects, or in the cells and headers of data frames: pass it as it is.
"""

import re
from collections.abc import Sequence

from mcda_core.support import phrases

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Links, arrows, dashes and emoji are found after the escapes have been read, so an empty span has to break them up.
_SEAMS = re.compile(r"(?<=:)(?=\S)|(?<=www)(?=\.)|(?<=@)(?=\S)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)
_EMPTY_SPAN = ":red[]"


def plain(text: object) -> str:
    """Markdown that shows exactly this text, on one line."""
    pieces = _SEAMS.split(" ".join(str(text).split()))
    return _EMPTY_SPAN.join(_PUNCTUATION.sub(r"\\\g<0>", piece) for piece in pieces)


def strong(text: object) -> str:
    """Markdown that shows exactly this text in bold. It needs a space or a punctuation mark on either side."""
    return f"**{plain(text)}**"


def listed(names: Sequence[str], most: int = 3) -> str:
    """A few names as Markdown, and how many more there are."""
    return phrases.listed(map(plain, names), most)


def file_stem(name: str) -> str:
    """A project's name without the characters that some systems refuse in the name of a file."""
    return " ".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", name).split()).strip(". ")[:80] or "Credisort"
