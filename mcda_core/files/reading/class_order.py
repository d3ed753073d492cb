"""Suggest the order of the classes, from their names and from the examples."""

from collections.abc import Sequence

import numpy as np

from mcda_core.engine.selection import associations
from mcda_core.files.reading import headings
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.scores import Draft
from mcda_core.files.reading.vocabulary import Scale, find_scale, merit_of
from mcda_core.support.arrays import Floats


def suggest_class_order(
    labels: Sequence[str], memberships: Floats, drafts: Sequence[Draft], heading: str, notes: Notes
) -> tuple[str, ...]:
    """From worst to best. `memberships` has a row for each alternative and a column for each of `labels`."""
    if len(labels) < 2:
        return tuple(labels)
    rows = associations.thinned(np.flatnonzero(memberships.any(axis=1)))
    ranks = associations.standard_ranks(np.column_stack([draft.scores[rows] for draft in drafts]))
    scale = find_scale(labels)
    if scale and scale.kind == "grade" and len(labels) > 2:
        scale = _unless_contradicted(scale, labels, memberships[rows], _features(drafts, ranks, rows))
    if scale is None:
        order = _from_examples(labels, memberships[rows], drafts, ranks, rows)
        notes.warn(
            f"The names of the classes give no order. From worst to best, the examples suggest {' < '.join(order)}. "
            "Check this, above all which end is best."
        )
        return order
    order = scale.labels
    if scale.kind != "merit":
        merit = memberships[rows] @ np.array([order.index(label) for label in labels], dtype=float)
        links = associations.measure_associations(ranks, merit)
        agreement = [draft.stated_sign * links.sign(index) for index, draft in enumerate(drafts)]
        if sum(agreement) <= -min(2, np.count_nonzero([draft.stated_sign for draft in drafts]) or 1):
            notes.warn(
                f"From worst to best the classes were read as {' < '.join(order[::-1])}, because the other way round "
                "the examples contradict the stated directions."
            )
            return order[::-1]
        risky = any(headings.has_word(text, headings.COST_WORDS) for text in (heading, *labels))
        if risky and scale.kind != "grade" and sum(agreement) <= 0:
            order, links = order[::-1], associations.measure_associations(ranks, -merit)
        if not any(agreement) and _all_run_backwards(drafts, links):
            notes.warn(
                f"With the classes as {' < '.join(order)} from worst to best, the best end of every criterion is the "
                "unexpected one. Check whether the classes run the other way."
            )
    notes.assume(f"From worst to best, the classes are {' < '.join(order)} (suggested by their labels).", "classes")
    return order


def _all_run_backwards(drafts: Sequence[Draft], links: associations.Associations) -> bool:
    """Two criteria or more speak clearly, and each says that less is better, or more of a cost."""
    signs = [
        links.sign(index) * (-1 if draft.sounds_like_a_cost else 1)
        for index, draft in enumerate(drafts)
        if not draft.is_unordered
    ]
    return max(signs, default=1) <= 0 and sum(signs) <= -2


def _features(drafts: Sequence[Draft], ranks: Floats, rows: np.ndarray) -> Floats:
    """Ranks, with one indicator for each level of a criterion whose levels have no order yet."""
    blocks = [
        associations.standard_ranks((draft.scores[rows, None] == np.arange(len(draft.levels))).astype(float))
        if draft.is_unordered
        else ranks[:, [index]]
        for index, draft in enumerate(drafts)
    ]
    return np.hstack(blocks)


def _unless_contradicted(scale: Scale, labels: Sequence[str], memberships: Floats, features: Floats) -> Scale | None:
    """A, B and C are usually grades, but may be mere tags."""
    positions, explained = associations.class_positions(features, memberships)
    steps = np.diff([positions[labels.index(label)] for label in scale.labels])
    against = min(steps.clip(min=0).sum(), -steps.clip(max=0).sum())
    well_known = explained > 0.3 and memberships.sum(axis=0).min() >= 3
    return None if well_known and against > 0.3 * np.ptp(positions) else scale


def _from_examples(
    labels: Sequence[str], memberships: Floats, drafts: Sequence[Draft], ranks: Floats, rows: np.ndarray
) -> tuple[str, ...]:
    positions, _ = associations.class_positions(_features(drafts, ranks, rows), memberships)
    links = ranks.T @ (memberships @ positions)
    merits = [(merit, place) for label, place in zip(labels, positions, strict=True) if (merit := merit_of(label))]
    # Which end is best: by the words that are known, else by stated directions, else "more is mostly better".
    clues = (
        np.cov(np.array(merits).T)[0, 1] if len(merits) > 1 else 0,
        links @ [draft.stated_sign for draft in drafts],
        links @ [0 if draft.is_unordered else -2 if draft.sounds_like_a_cost else 1 for draft in drafts],
    )
    sign = next((np.sign(clue) for clue in clues if clue), 1)
    return tuple(labels[index] for index in np.argsort(sign * positions, kind="stable"))
