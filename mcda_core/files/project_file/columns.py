"""Criteria and other columns, to and from their records."""

from dataclasses import asdict
from typing import Any

import numpy as np

from mcda_core.files.project_file import schema
from mcda_core.files.project_file.checks import require
from mcda_core.files.project_file.upgrade import column_from_version_2
from mcda_core.problem import Best, Criterion, Scale, TableColumn
from mcda_core.problem.columns import FormerRole
from mcda_core.support.number_styles import NumberStyle

_OF_A_CRITERION = ("unit", "levels", "suggested", "changeable", "guessed", "hunch", "missing", "weight", "group")


def encode_criterion(criterion: Criterion) -> dict[str, Any]:
    best = criterion.direction if isinstance(criterion.direction, Best) else None
    return {
        "name": criterion.name,
        "direction": "peak" if best else criterion.direction,
        "best": (best.low, best.high) if best else None,
        **{name: getattr(criterion, name) for name in _OF_A_CRITERION},
        "style": asdict(criterion.style),
        "scale": asdict(criterion.scale) if criterion.scale else None,
    }


def decode_criterion(record: schema.CriterionRecord, place: str) -> Criterion:
    require(record.best is None or record.direction == "peak", f"{place}.best", 'null, unless the direction is "peak"')
    return Criterion(
        **record.model_dump(exclude={"direction", "best", "levels", "style", "scale"}),
        scale=Scale(**record.scale.model_dump()) if record.scale else None,
        direction=Best(*record.best) if record.best else record.direction,
        levels=tuple(record.levels),
        style=_style(record.style),
    )


def encode_column(column: TableColumn) -> dict[str, Any]:
    role = column.former_role
    return {
        **{name: getattr(column, name) for name in ("name", "texts", "holds", "unit", "levels", "marks_periods")},
        "numbers": [number if number == number else None for number in column.numbers.tolist()],
        "style": asdict(column.style),
        "former_role": {"criterion": encode_criterion(role.criterion), "place": role.place} if role else None,
    }


def decode_column(record: schema.ColumnRecord, place: str) -> TableColumn:
    texts, numbers, role = tuple(record.texts), np.array(record.numbers, dtype=float), record.former_role
    require(len(texts) == len(numbers), f"{place}.numbers", "one for each text")
    if record.holds is None:
        return column_from_version_2(record.name, texts, numbers)
    return TableColumn(
        record.name,
        texts,
        numbers,
        holds=record.holds,
        unit=record.unit,
        style=_style(record.style),
        levels=tuple(record.levels),
        marks_periods=record.marks_periods,
        former_role=FormerRole(decode_criterion(role.criterion, f"{place}.former_role"), role.place) if role else None,
    )


def _style(record: schema.StyleRecord | None) -> NumberStyle:
    return NumberStyle(**record.model_dump()) if record else NumberStyle()
