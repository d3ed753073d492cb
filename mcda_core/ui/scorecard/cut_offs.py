"""Where each class of the scorecard begins, typed or dragged, with the sizes that the classes come to."""

from pathlib import Path

import numpy as np
import streamlit as st

from mcda_core.charts.palette import class_colours, text_colour
from mcda_core.engine.assignment.bands import ROUNDING
from mcda_core.engine.model import ValueModel
from mcda_core.errors import InputError
from mcda_core.insight.value_scale import class_starts
from mcda_core.problem import Problem
from mcda_core.problem.scorecard_edits import with_cut_offs
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import quoted
from mcda_core.ui import notices, state
from mcda_core.ui.components import component
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import editing
from mcda_core.ui.scorecard.ruler import Ruler
from mcda_core.ui.text import plain
from mcda_core.ui.workshop.parts import class_chip

_BAR, _DROPS = "cut-off-bar", "_cut-off-drops"


def show(problem: Problem, model: ValueModel) -> None:
    """`model` is the scorecard of this problem."""
    ruler, stated = Ruler.of(problem), {each.on for each in problem.cut_offs if not each.assumed}
    values = memo("scorecard-values", (problem, model), lambda: np.sort(model.value(problem.of_this_round.scores)))
    starts = class_starts(model).clip(0, 1).tolist()
    sizes = np.bincount(model.class_of(values), minlength=len(problem.classes)).tolist()
    with st.container(gap=None):
        st.markdown("**Where each class begins, and how many it holds**")
        unit = "of the most that can be earned"
        if ruler.is_points:
            unit = f"the weighted mean score, from {ruler.show(ruler.low)} to {ruler.show(ruler.high)}"
        st.caption(f"Drag a cut-off, or type it in {'your points:' if ruler.is_points else 'percent'} {unit}.")
    _bar(problem, ruler, values, starts, sizes)
    with st.container(key="cut-offs", gap=None):
        for place in reversed(range(len(problem.classes))):
            _row(problem, ruler, place, starts[place], place in stated, sizes[place])
    editing.show_refusal("cut-offs")
    remarks = ["A total that equals a cut-off gets the better class."]
    if len(stated) < len(problem.classes) - 1:
        source = "follows the examples" if len(problem.examples) else "makes classes of equal size"
        remarks.append(f"A cut-off in grey is not stated, and {source}.")
    if problem.has_rules:
        remarks.append("The sizes are before your knock-outs, limits and overrides.")
    st.caption(" ".join(remarks))


def _row(problem: Problem, ruler: Ruler, place: int, start: float, is_stated: bool, size: int) -> None:
    name, n_rows = problem.classes[place], len(problem.of_this_round)
    with st.container(key=f"cut-off-row-{place}", horizontal=True, vertical_alignment="center", wrap=False):
        st.html(class_chip(problem.classes, place), width="stretch")
        if place:
            key = editing.field(f"cut-off-{place}", ruler.mark(start) if is_stated else None)
            st.markdown(":gray[from]", width="content")
            st.number_input(
                f"{plain(name)} begins at",
                value=None,
                step=ruler.step,
                format="%.6g",
                placeholder=ruler.show(ruler.mark(start)),
                key=key,
                on_change=lambda: _set(place, st.session_state[key]),
                label_visibility="collapsed",
                width=76,
            )
        else:
            st.markdown(":gray[the rest]", width="content")
        st.html(f'<div class="class-size"><b>{size:,}</b> <small>{size / n_rows:.0%}</small></div>', width=88)


def _bar(problem: Problem, ruler: Ruler, values: Floats, starts: list[float], sizes: list[int]) -> None:
    @notices.callback
    def dropped() -> None:
        st.session_state[_DROPS] = st.session_state.get(_DROPS, 0) + 1
        if moved := st.session_state[_BAR].get("moved"):
            _set(int(moved["place"]), float(moved["mark"]))

    stops, colours = ruler.stops, class_colours(len(problem.classes))
    below = np.searchsorted(values, [ruler.value(stop) - ROUNDING for stop in stops], side="right")
    classes = [
        {"name": name, "colour": colour, "ink": text_colour(colour), "start": ruler.mark(start), "below": n_below}
        for name, colour, start, n_below in zip(
            problem.classes, colours, starts, [0, *np.cumsum(sizes[:-1]).tolist()], strict=True
        )
    ]
    data = {"classes": classes, "stops": stops, "below": below.tolist(), "total": len(values)}
    # Counting the drops makes a refused one redraw the bar too.
    data |= {"unit": ruler.unit, "digits": ruler.digits, "drops": st.session_state.get(_DROPS, 0)}
    component(Path(__file__).with_name("cut_off_bar.js"))(key=_BAR, data=data, on_moved_change=dropped)


@notices.callback
def _set(place: int, mark: float | None) -> None:
    problem = state.current().problem
    ruler, name = Ruler.of(problem), problem.classes[place]
    with editing.refused_at("cut-offs"):
        value = None if mark is None else _checked_value(problem, ruler, place, mark)
        editing.change(with_cut_offs(problem, {name: value}), f"Change the cut-off of {name}")


def _checked_value(problem: Problem, ruler: Ruler, place: int, mark: float) -> float:
    """The problem would refuse the same, but in percent, whatever unit was typed."""
    opening = f"{quoted(problem.classes[place])} cannot begin at {ruler.show(mark)}"
    if not ruler.low <= mark <= ruler.high:
        raise InputError(f"{opening}. Type a number from {ruler.show(ruler.low)} to {ruler.show(ruler.high)}.")
    for other in (each for each in problem.cut_offs if not each.assumed and each.on != place):
        if (other_mark := ruler.mark(other.value)) == mark:
            return other.value
        if (other.on < place) != (other_mark < mark):
            raise InputError(
                f"{opening}, as {quoted(problem.classes[other.on])} begins at {ruler.show(other_mark)}. "
                "A better class needs a higher cut-off, so move that one first."
            )
    return ruler.value(mark)
