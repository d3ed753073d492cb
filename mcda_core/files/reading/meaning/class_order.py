"""Suggest the order of the classes, from their names and from the examples."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.engine.selection import associations
from mcda_core.engine.selection.orders import contradict_order, order_classes
from mcda_core.files.reading.cells import headings
from mcda_core.files.reading.cells.vocabulary import are_roman_numerals, find_scale, merit_of
from mcda_core.files.reading.meaning.scores import Draft
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem.groups import Alternatives
from mcda_core.support.arrays import Floats
from mcda_core.support.words import words

_TELLING_CRITERIA = 2
"""One criterion that runs the wrong way may be mislabelled itself; two point at the classes."""


@dataclass(frozen=True)
class ClassOrder:
    classes: tuple[str, ...]
    """From worst to best."""
    guessed: bool = False
    """The names give no order, so it came from the examples."""


def suggest_class_order(
    labels: Sequence[str],
    memberships: Floats,
    drafts: Sequence[Draft],
    heading: str,
    notes: Notes,
    names: Sequence[str],
) -> ClassOrder:
    """`memberships` has a row for each row of the table, and a column for each of `labels`.

    Rows with the same one of `names` count as one alternative.
    """
    if len(labels) < 2:
        return ClassOrder(tuple(labels))
    rows = associations.thinned(np.flatnonzero(memberships.any(axis=1)))
    scores, memberships = np.column_stack([draft.scores[rows] for draft in drafts]), memberships[rows]
    alternatives = Alternatives.named(names[row] for row in rows)
    level_counts = [draft.unordered_levels for draft in drafts]
    risks = headings.risk_factors([draft.name for draft in drafts])
    scale = find_scale(labels)
    # A, B and C are usually grades, but may be mere tags.
    may_be_tags = scale and scale.kind == "grade" and len(labels) > 2
    if scale is None or (
        may_be_tags
        and contradict_order(scores, level_counts, memberships, alternatives, [*map(labels.index, scale.labels)])
    ):
        expected_signs = [[draft.stated_sign for draft in drafts], [_usual_sign(each, risks) for each in drafts]]
        places = order_classes(
            scores, level_counts, memberships, alternatives, expected_signs, [*map(merit_of, labels)]
        )
        order = tuple(labels[index] for index in places)
        notes.warn(
            f"The names of the classes give no order. From worst to best, the examples suggest {' < '.join(order)}. "
            "Check this, above all which end is best."
        )
        return ClassOrder(order, guessed=True)
    order, ground = scale.labels, "their labels"
    if scale.kind != "merit":
        in_order = memberships[:, [labels.index(label) for label in order]]
        links = associations.class_links(scores, in_order, alternatives)
        agreement = [draft.stated_sign * links.sign(index) for index, draft in enumerate(drafts)]
        if sum(agreement) <= -min(_TELLING_CRITERIA, np.count_nonzero([draft.stated_sign for draft in drafts]) or 1):
            notes.warn(
                f"From worst to best the classes were read as {' < '.join(order[::-1])}, because the other way round "
                "the examples contradict the stated directions."
            )
            return ClassOrder(order[::-1])
        risky = any(headings.has_word(text, words("cost")) for text in (heading, *labels))
        risky |= headings.sounds_like_a_cost("", labels)
        if risky and scale.kind != "grade" and sum(agreement) <= 0:
            order = order[::-1]  # The words say which end is best, and a direction that nobody stated is no evidence.
        elif sum(agreement) <= 0:
            if _are_graver_risks(drafts, risks, links):
                order, ground = order[::-1], "the likelihood and the impact, as in a register of risks"
            elif are_roman_numerals(labels) and _all_run_backwards(drafts, risks, links):
                order, ground = order[::-1], "the examples"
            notes.warn(
                f"Neither the labels nor a stated direction say which class is best. From worst to best they were read "
                f"as {' < '.join(order)}. Check this: if they run the other way, so does every suggested direction."
            )
    notes.assume(f"From worst to best, the classes are {' < '.join(order)} (suggested by {ground}).", "classes")
    return ClassOrder(order)


def _are_graver_risks(drafts: Sequence[Draft], risks: set[str], links: associations.Associations) -> bool:
    """The likelihood and the impact rise with the classes. If a merit rises too, they are those of an opportunity."""
    amounts = {at: each for at, each in enumerate(drafts) if _is_an_open_amount(each)}
    has_harm = any(each.sounds_like_a_cost for each in drafts)
    has_merit = any(each.name not in risks and links.sign(at) > 0 for at, each in amounts.items())
    rise = sum(links.alone[at] for at, each in amounts.items() if each.name in risks)
    return bool(rise > 0) and (has_harm or not has_merit)


def _all_run_backwards(drafts: Sequence[Draft], risks: set[str], links: associations.Associations) -> bool:
    """Every criterion that the examples speak of runs against its usual direction, as where class I is the best."""
    return {np.sign(_usual_sign(each, risks) * links.sign(at)) for at, each in enumerate(drafts)} - {0} == {-1}


def _is_an_open_amount(draft: Draft) -> bool:
    """Nobody has said which end is best."""
    return not draft.is_unordered and not draft.stated_sign and draft.order_from != "grade"


def _usual_sign(draft: Draft, risks: set[str]) -> int:
    """More is mostly better. A name such as "price" is a stronger sign of the opposite, so it counts twice."""
    return 0 if draft.is_unordered else -2 if draft.sounds_like_a_cost or draft.name in risks else 1
