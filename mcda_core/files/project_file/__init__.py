"""A whole project as one versioned JSON file. docs/project-file.md describes the format."""

import codecs
from typing import Any

import numpy as np
from pydantic import ValidationError
from pydantic_core import to_json

from mcda_core.errors import InputError
from mcda_core.files.project_file.decode import can_be_held, decode_project
from mcda_core.files.project_file.encode import encode_project
from mcda_core.files.project_file.schema import FORMAT, VERSION, Header, ProjectRecord
from mcda_core.files.project_file.upgrade import from_version_1
from mcda_core.files.reading.formats.file_size import MAX_PROJECT_BYTES
from mcda_core.files.reading.formats.loading import is_project_file
from mcda_core.project import Project

__all__ = ["PROJECT_SUFFIX", "is_project_file", "project_bytes", "read_project"]

PROJECT_SUFFIX = ".credisort.json"

_CURE = "Open an earlier copy, or upload the table again."


def project_bytes(project: Project) -> bytes:
    """Save a project. The same project always gives the same bytes, and every number reads back exactly.

    Parameters
    ----------
    project : with or without a model

    Returns
    -------
    A JSON file, in the latest version of the format. A project too large to open again raises `InputError` instead.
    """
    data = to_json(encode_project(project), inf_nan_mode="strings", fallback=_from_numpy)
    if len(data) > MAX_PROJECT_BYTES or not can_be_held(project.problem):
        raise InputError(
            f"This project would be too large to open again: it takes {len(data) / 1e6:,.0f} MB, and the limit is "
            f"{MAX_PROJECT_BYTES / 1e6:,.0f} MB. Delete snapshots, ballots or rows that are only to be sorted."
        )
    return data


def read_project(data: bytes, source: str = "This file") -> Project:
    """Open a project without refitting.

    Parameters
    ----------
    data : a project file from this release or an earlier one
    source : the file's name in the `InputError` that refuses it

    Returns
    -------
    The project.
    """
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        record = ProjectRecord.model_validate_json(data)
        return from_version_1(decode_project(record)) if record.version == 1 else decode_project(record)
    except ValidationError as error:
        raise InputError(f"{source} {_refusal(data, error)}") from None
    except InputError as error:
        raise InputError(f"{source} is a damaged project. {error} {_CURE}") from None


def _refusal(data: bytes, error: ValidationError) -> str:
    try:
        version = Header.model_validate_json(data).version
    except ValidationError:
        if FORMAT.encode() not in data[:4096]:
            return f'is not a Credisort project. Choose a file that Credisort saved, ending in "{PROJECT_SUFFIX}".'
    else:
        if version > VERSION:
            return (
                f"was saved by a newer Credisort: its format is version {version}, and this one reads up to "
                f"version {VERSION}. Update Credisort to open it."
            )
    first = error.errors(include_input=False)[0]
    if first["type"] == "json_invalid":
        return f"is a damaged project: it is cut short or garbled. {_CURE}"
    return f"is a damaged project. {'.'.join(map(str, first['loc']))[:200]}: {first['msg'][:200]}. {_CURE}"


def _from_numpy(value: np.ndarray | np.generic) -> Any:
    return value.tolist()
