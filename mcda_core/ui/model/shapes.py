"""The four shapes of curve, sketched for someone who has yet to choose."""

import streamlit as st

from mcda_core.charts.palette import ACCENT, MUTED

SHAPES = {
    "auto": "Choose for me",
    "linear": "Straight",
    "piecewise": "Piecewise",
    "spline": "Smooth spline",
    "general": "Free-form",
}
_MEANINGS = {
    "linear": "Every unit is worth the same. The safest with few examples.",
    "piecewise": "A few straight stretches, for scores that matter more in one range.",
    "spline": "The same idea, without corners.",
    "general": "May bend at every score that occurs. It needs many examples.",
}
_PATHS = {
    "linear": "M10 90 L230 10",
    "piecewise": "M10 90 L80 78 L150 22 L230 10",
    "spline": "M10 90 C120 90 100 14 230 10",
    "general": "M10 90 L36 88 L50 74 L84 72 L98 52 L120 48 L150 47 L164 24 L200 21 L212 12 L230 10",
}

HELP = "How a score turns into value. A better score never adds less.\n\n" + "\n".join(
    f"- **{SHAPES[shape]}.** {meaning}" for shape, meaning in _MEANINGS.items()
)


def gallery() -> None:
    st.markdown("Each criterion gets a curve that turns its score into value. The values add up to decide the class.")
    grid = st.grid(4, min_column_width=170, border=True)
    for shape, meaning in _MEANINGS.items():
        with grid.cell(), st.container(gap="xsmall"):
            st.markdown(f"**{SHAPES[shape]}**")
            st.image(_sketch(_PATHS[shape]), width="stretch")
            st.caption(meaning)


def _sketch(path: str) -> str:
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 240 100" fill="none" stroke-linejoin="round">'
        f'<path d="M4 2 V96 H238" stroke="{MUTED}"/><path d="{path}" stroke="{ACCENT}" stroke-width="3"/></svg>'
    )
