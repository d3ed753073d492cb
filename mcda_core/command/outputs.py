"""Where the command writes: checked before any work is done, and never left half-written."""

import os
import secrets
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from mcda_core.errors import InputError
from mcda_core.support.durable import patiently

_SUFFIXES = {"--out": (".csv", ".xlsx"), "--report": (".html", ".htm"), "--save-project": (".json",)}


def check_outputs(outputs: Mapping[str, Path], inputs: Iterable[Path]) -> None:
    """`outputs` go by their options."""
    inputs = list(inputs)
    for option, path in outputs.items():
        if path.suffix.lower() not in _SUFFIXES[option]:
            raise InputError(f'{option} must end in {" or ".join(_SUFFIXES[option])}; found "{path}".')
        try:
            _check_writable(option, path, inputs)
        except OSError as error:
            raise InputError(f'{option}: "{path}" cannot be written: {error.strerror}. Give another name.') from None


def _check_writable(option: str, path: Path, inputs: list[Path]) -> None:
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f'{option} would overwrite the input "{path}". Give another name.')
    if path.exists() and not path.is_file():
        raise InputError(f'{option} needs the name of a file, and "{path}" is not one.')
    folder = path.resolve().parent
    if not folder.is_dir():
        raise InputError(f'{option}: there is no folder "{path.parent}". Create it, or give another.')
    if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise InputError(f'{option}: you may not write "{path}". Give another name or folder.')


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Write each file beside its place, and move them in only when all are complete."""
    drafts = {path: path.resolve().with_name(f".credisort-{secrets.token_hex(6)}.part") for path in contents}
    try:
        for path, draft in drafts.items():
            draft.write_bytes(contents[path])
            if path.exists():
                with suppress(OSError):
                    draft.chmod(path.stat().st_mode)
        for path, draft in drafts.items():
            patiently(partial(draft.replace, path.resolve()))
    except OSError as error:
        raise InputError(
            f'"{path}" could not be written: {error.strerror}. Close it if it is open, or give another name.'
        ) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
