"""Statements from their records. Each kind declares its own fields, and is checked against them."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from mcda_core.errors import InputError
from mcda_core.files.project_file import schema
from mcda_core.files.project_file.checks import require
from mcda_core.statements import KINDS, Statement

_BY_NAME = {kind.kind: kind for kind in KINDS}


def decode_statement(record: schema.StatementRecord, place: str) -> Statement:
    require(record.kind in _BY_NAME, f"{place}.kind", f"one of {', '.join(_BY_NAME)}")
    try:
        fields = record.model_dump_json(exclude={"kind"})
        statement: Statement = _adapter(record.kind).validate_json(fields, strict=True, extra="forbid")
    except ValidationError as error:
        first = error.errors(include_input=False)[0]
        raise InputError(f"{'.'.join(map(str, (place, *first['loc'])))[:200]}: {first['msg'][:200]}.") from None
    return statement


@cache
def _adapter(kind: str) -> TypeAdapter[Any]:
    return TypeAdapter(_BY_NAME[kind])
