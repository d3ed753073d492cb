"""What the panel lays down beside the model: knock-outs, limits and overrides."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from mcda_core.decision import Decisions, offer_knock_outs, with_limit, with_override
from mcda_core.decision.laying_down import with_rule
from mcda_core.errors import InputError
from mcda_core.insight import decision_sentences
from mcda_core.problem import KnockOut, Problem
from mcda_core.problem.rules import TESTS, TESTS_OF_DATES, Test
from mcda_core.ui import learning, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.statements import outcome, pairs
from mcda_core.ui.text import plain, strong
from mcda_core.ui.workshop import parts

_COUNT, _SHARE = "alternatives", "% of all alternatives"
_MOST_OFFERS = 2
_MOST_CHOICES = 50
_PLACE = "limits"


def show(decisions: Decisions) -> None:
    parts.use_styles()
    problem, grid = decisions.problem, st.grid(3, min_column_width=330, border=True)
    with grid.cell(), parts.card("Knock-outs", "Whatever its other scores, such an alternative gets no better class."):
        _new_knock_out(problem)
        _stated("knock_outs", map(plain, decision_sentences.knock_outs(decisions)))
        _offers(problem)
    with grid.cell(), parts.card("Limits", "What does not fit moves one class down, the lowest value first."):
        _new_limit(problem)
        _stated("limits", (plain(use.summary(problem)) for use in decisions.limits), partial(_at_the_line, decisions))
        outcome.show(_PLACE)
    with grid.cell(), parts.card("Overrides", "The panel's last word on one alternative, with its reason."):
        _new_override(decisions)
        _stated("overrides", map(plain, decision_sentences.overrides(decisions)))


def _row() -> Any:
    return st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom", wrap=False)


def _new_knock_out(problem: Problem) -> None:
    name = st.selectbox("If", problem.column_names, key="rule-column")
    column = problem.column_outline(name)
    has_labels = column.holds in ("levels", "text")
    choices = column.labels if has_labels and len(column.labels) <= _MOST_CHOICES else ()
    with _row():
        tests, words = ["=", "!="] if has_labels else list(TESTS), TESTS_OF_DATES if column.holds == "dates" else TESTS
        st.selectbox("Test", tests, format_func=words.__getitem__, key="rule-test", label_visibility="collapsed")
        key = state.fresh_key(f"rule-value-{name}")
        if choices:
            st.selectbox("Level", choices, key=key, label_visibility="collapsed")
        else:
            hint = {"numbers": "A number", "dates": "A date"}.get(str(column.holds), "A text")
            st.text_input("Compared with", placeholder=hint, key=key, label_visibility="collapsed")
    with _row():
        st.selectbox("then at best", problem.classes[:-1], key="rule-class")
        st.button("Add rule", icon=":material/add:", on_click=_add_knock_out, args=(name, key))


def _offers(problem: Problem) -> None:
    for place, offer in enumerate(memo("offers", problem, lambda: offer_knock_outs(problem))[:_MOST_OFFERS]):
        with _row():
            st.info(plain(decision_sentences.offer(offer, problem)), icon=":material/lightbulb:")
            st.button("Add it", key=f"offer-{place}", on_click=_accept, args=(offer.rule,))


def _new_limit(problem: Problem) -> None:
    numeric = [each.name for each in problem.others if each.is_numeric]
    numeric += [each.name for each in problem.criteria if not each.levels]
    measures = {f"in total of {name}": name for name in numeric}
    key = state.fresh_key("limit-most")
    st.text_input("At most", placeholder="Such as 12, or £400,000", key=key)
    measure = st.selectbox("Of what", [_COUNT, _SHARE, *measures], key="limit-of", label_visibility="collapsed")
    with _row():
        st.selectbox("in this class or better", problem.classes[:0:-1], key="limit-class")
        arguments = (key, measure == _SHARE, measures.get(measure, ""))
        st.button("Add limit", icon=":material/add:", on_click=_add_limit, args=arguments)


def _at_the_line(decisions: Decisions, place: int) -> None:
    """Offer to say which is better: the first one out or the last one in, or any two of those that tie."""
    use, problem = decisions.limits[place], decisions.problem
    if len(use.tied) > 1:
        is_in = decisions.decided[use.tied] >= use.limit.on
        out_first, in_first = (use.tied[np.argsort(key, kind="stable")].tolist() for key in (is_in, ~is_in))
        pairs.offer("Break the tie", problem, out_first, in_first, _PLACE, f"limit-{place}")
    elif use.first_out is not None and use.last_in is not None:
        pairs.offer("Which is better?", problem, [use.first_out], [use.last_in], _PLACE, f"limit-{place}")


def _new_override(decisions: Decisions) -> None:
    classes = decisions.problem.classes
    row = parts.pick_alternative(decisions.results, "Alternative", "stretch")
    key, now = state.fresh_key(f"override-reason-{row}"), classes[decisions.decided[row]]
    st.text_input("Reason", placeholder="Why? This goes into the report", key=key, label_visibility="collapsed")
    with _row():
        others = [name for name in classes[::-1] if name != now]
        st.selectbox(f"is {strong(now)}, and shall be", [*others, now], key="override-class")
        st.button("Override", icon=":material/gavel:", on_click=_override, args=(int(decisions.problem.ids[row]), key))


def _stated(part: str, lines: Iterable[str], below: Callable[[int], None] | None = None) -> None:
    for place, line in enumerate(lines):
        with st.container(border=True, gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(line, width="stretch")
                st.button("Remove", key=f"remove-{part}-{place}", type="tertiary", on_click=_remove, args=(part, place))
            if below:
                below(place)


@notices.callback
def _add_knock_out(name: str, value_key: str) -> None:
    chosen = st.session_state
    test: Test = chosen["rule-test"]
    if not str(chosen[value_key]).strip():
        raise InputError(f'Type what "{name}" is compared with first.')
    learning.change_and_follow(
        with_rule(state.current().problem, name, test, chosen[value_key], chosen["rule-class"]), "Add a knock-out"
    )


@notices.callback
def _accept(rule: KnockOut) -> None:
    problem = state.current().problem
    learning.change_and_follow(replace(problem, knock_outs=(*problem.knock_outs, rule)), "Add a knock-out")


@notices.callback
def _add_limit(most_key: str, is_share: bool, column: str) -> None:
    most = st.session_state[most_key].strip()
    most = f"{most.removesuffix('%')}%" if is_share else most
    learning.change_and_follow(
        with_limit(state.current().problem, st.session_state["limit-class"], most, column), "Add a limit"
    )


@notices.callback
def _override(identity: int, reason_key: str) -> None:
    decisions = state.current().decisions
    if decisions and (row := decisions.problem.row_with_id(identity)) is not None:
        problem = with_override(decisions, row, st.session_state["override-class"], st.session_state[reason_key])
        learning.change_and_follow(problem, f"Override {problem.labels[row]}")


@notices.callback
def _remove(part: str, place: int) -> None:
    problem = state.current().problem
    stated = getattr(problem, part)
    rest: dict[str, Any] = {part: stated[:place] + stated[place + 1 :]}
    learning.change_and_follow(
        replace(problem, **rest), f"Remove {'an' if part == 'overrides' else 'a'} {part[:-1].replace('_', '-')}"
    )
