"""How much the reader takes. Each limit is checked before the memory that it guards is used."""

import io
import zipfile

from mcda_core.errors import InputError
from mcda_core.problem.size import MAX_ALTERNATIVES

MAX_BYTES = 100_000_000
MAX_PROJECT_BYTES = 500_000_000
"""A project holds its table in full digits, and its examples again for each model."""
MAX_UNPACKED_BYTES = 400_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 12_000_000


def check_bytes(size: int, most: int = MAX_BYTES) -> None:
    if size > most:
        raise InputError(
            f"The file has {size / 1e6:,.0f} MB; the limit is {most / 1e6:,.0f} MB. Save the table alone, or split it."
        )


def check_extent(what: str, rows: int, columns: int, cells_so_far: int = 0) -> None:
    """Refuse a grid that is too large, counting from A1 to its last filled row and column."""
    for count, limit, kind in (
        (rows, MAX_ALTERNATIVES, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells_so_far + rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"{what} goes past the limit of {limit:,} {kind}: it reaches row {rows:,} and column {columns:,}. "
                "Delete stray cells far from the table, or split it."
            )


def is_beyond_limits(data: bytes) -> bool:
    """For a CSV file or a workbook that Credisort has written: the reader would refuse it for its size."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return len(data) > MAX_BYTES or data.count(b"\n") * (data[: data.find(b"\n")].count(b",") + 1) > MAX_CELLS
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return len(data) > MAX_BYTES or sum(each.file_size for each in archive.infolist()) > MAX_UNPACKED_BYTES
