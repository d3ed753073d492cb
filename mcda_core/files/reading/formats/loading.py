"""From a path or bytes to sheets of cells. A file's content decides its kind, since extensions often lie."""

import codecs
import re
from pathlib import Path

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet
from mcda_core.files.reading.formats.arff import is_arff, read_arff
from mcda_core.files.reading.formats.decoding import decode
from mcda_core.files.reading.formats.delimited import split_text
from mcda_core.files.reading.formats.file_size import MAX_BYTES, check_bytes
from mcda_core.files.reading.formats.isf import is_isf, read_isf
from mcda_core.files.reading.formats.workbook_cells import XLS_MARK, ZIP_MARK, open_workbook
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.durable import patiently

Source = Path | str | bytes
"""A path, or a file's content. Pasted text is content, so encode it first."""

_OTHER_KINDS = (
    (re.compile(r"%PDF"), "a PDF document"),
    (re.compile(r"\s*<(\?xml|!doctype|html|table|head|meta)", re.IGNORECASE), "a web page or an XML file"),
    (re.compile(r'\s*(\[\s*)?\{\s*"'), "a JSON file, such as a saved project"),
)

_BYTES_SNIFFED, _MOST_CONTROL_BYTES = 4000, 40
"""Text has next to no control characters, while one byte in twelve of an image or a program is one."""


def load_sheets(source: Source, filename: str = "") -> list[Sheet]:
    """Every sheet's cells, within the size limits. A text file gives one sheet."""
    return load(source, filename, ReadOptions(), Notes())


def load(source: Source, filename: str, options: ReadOptions, notes: Notes) -> list[Sheet]:
    name = filename or ("" if isinstance(source, bytes) else Path(source).name)
    title = f'"{name}"' if name else "The file"
    data = source if isinstance(source, bytes) else read_bytes(Path(source))
    check_bytes(len(data))
    if not data.strip():
        raise InputError(f"{title} is empty. It needs a row of headings and a row for each alternative.")
    if data.startswith((ZIP_MARK, XLS_MARK)):
        return open_workbook(data)
    cure = "Save the table as xlsx or CSV."
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:_BYTES_SNIFFED])) > _MOST_CONTROL_BYTES and not data.startswith(
        (b"\xff\xfe", b"\xfe\xff")
    ):
        raise InputError(f"{title} is neither a workbook nor text. {cure}")
    text, encoding = decode(data, options.encoding, notes)
    for pattern, kind in _OTHER_KINDS:
        if pattern.match(text[:1000].lstrip("\ufeff")):
            raise InputError(f"{title} is {kind}, not a table. {cure}")
    if is_arff(text):
        return [read_arff(text, encoding, notes)]
    return [read_isf(text, encoding, notes) if is_isf(text) else split_text(text, options.delimiter, encoding)]


def read_bytes(path: Path, most: int = MAX_BYTES) -> bytes:
    def read() -> bytes:
        with path.open("rb") as file:
            # A pipe has no size to check beforehand.
            return file.read(most + 1)

    try:
        check_bytes(path.stat().st_size, most)
        return patiently(read)
    except FileNotFoundError:
        raise InputError(f'There is no file "{path}". Check its name and folder.') from None
    except OSError as error:
        reason = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(f'"{path}" cannot be read: {reason}. Give a file that you may open.') from None


def is_project_file(data: bytes) -> bool:
    """The data are a JSON object, so they are meant as a project and not as a table. They may still be damaged."""
    return re.match(rb'\s*\{\s*"[^"]*"\s*:', data[:4096].removeprefix(codecs.BOM_UTF8)) is not None
