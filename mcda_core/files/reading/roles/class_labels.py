"""Which classes a column of typed assignments speaks of."""

from mcda_core.files.reading.cells.cells import label_key
from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.cells.vocabulary import find_scale
from mcda_core.files.reading.roles.assignment_text import split_amounts, split_labels
from mcda_core.files.reading.roles.open_ranges import named_in_range, ranges_in


def class_labels(column: Column) -> list[str]:
    """ "Fair-Good" names two classes and "Non-compliant" one: the parts must be classes in their own right."""
    open_ended = dict.fromkeys(text for text in column.labels if any(ranges_in(text)))
    plain = _labels_in([text for text in column.labels if text not in open_ended]) if open_ended else []
    named = {text: label for text in open_ended if (label := named_in_range(text, plain))}
    found = _labels_in([text for text in column.labels if text not in named])
    keys = set(map(label_key, found))
    return found + list({label_key(each): each for each in named.values() if label_key(each) not in keys}.values())


def _labels_in(texts: list[str]) -> list[str]:
    shared = {text: labels for text in texts if (labels := _labels_with_amounts(text))}
    found = {label_key(text): text for text in texts if text not in shared}
    for labels in shared.values():
        for label in labels:
            found.setdefault(label_key(label), label)
    for text in [text for text in found.values() if any(split_labels(text))]:
        for parts, _ in split_labels(text):
            present = [label_key(part) in found for part in parts]
            scale = find_scale(parts)
            if all(present) or (any(present) and scale and not (scale.kind == "number" and _are_bands(found))):
                del found[label_key(text)]
                found |= {label_key(part): part for part in parts if label_key(part) not in found}
                break
    return list(found.values())


def _are_bands(labels: dict[str, str]) -> bool:
    """Classes such as "0", "1-5" and "6-10", of which most are ranges."""
    return sum(any(split_labels(label)) for label in labels.values()) >= len(labels) / 2


def _labels_with_amounts(text: str) -> list[str]:
    """ "Good 70%, Fair 30%" has them; "Tier 1" and "Top 10%" are plain labels."""
    for amounts, in_percent in split_amounts(text):
        total = sum(amount for _, amount in amounts)
        several = len(amounts) > 1 and len({label for label, _ in amounts}) > 1
        if several or (in_percent and total == 100) or (":" in text and total == 1):
            return [label for label, _ in amounts]
    return []
