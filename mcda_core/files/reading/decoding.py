"""From a text file's bytes to its text."""

import codecs
import re
import unicodedata

from mcda_core.errors import InputError
from mcda_core.files.reading.outcome import Notes, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_WESTERN_SIGNS = "€£°²µ§©®™±×·–—‘’“”„«»…\u00a0"
_SAMPLE_BYTES = 200_000


def decode(data: bytes, encoding: str | None, notes: Notes) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = encoding or _marked_encoding(data)
    if encoding:
        return _decode_as(data, encoding), encoding
    text = data.decode("utf-8", errors="surrogateescape")
    if text.isascii() or not (stray := re.search("[\udc80-\udcff]", text)):
        return text, "utf-8"
    near = text[max(0, stray.start() - _SAMPLE_BYTES) : stray.start() + _SAMPLE_BYTES]
    if _is_mostly_utf8(near):
        line = text.count("\n", 0, stray.start()) + 1
        notes.warn(f"The file is UTF-8 except for stray bytes, first on line {line}; they were read as Windows-1252.")
        return re.sub("[\udc80-\udcff]", _as_western, text), "utf-8"
    encoding = _guess_code_page(data)
    text = _decode_as(data, encoding)
    example = re.search(r"[^\x00-\x7f][^,;\t\r\n]{0,20}", text)
    shown = _field_around(text, example.start()) if example else ""
    notes.warn(
        f"The file does not say how its text is encoded; it was read as {encoding}, which gives {quoted(shown)}. "
        "If that is garbled, choose another encoding or save the file as UTF-8."
    )
    return text, encoding


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows itself: digits and separators leave every other byte zero.
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f'There is no text encoding called "{encoding}". Try utf-8, utf-16 or cp1252.') from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line} is not {encoding} text. Choose another encoding, or save the file as CSV UTF-8."
        ) from None


def _is_mostly_utf8(text: str) -> bool:
    """Asian code pages form valid UTF-8 here and there by chance, but leave runs of bytes that do not."""
    sound = re.search("[\x80-\udc7f\udd00-\U0010ffff]", text)
    touching = re.search("[^\x00-\x7f][\udc80-\udcff]|[\udc80-\udcff][^\x00-\x7f]", text)
    strays = len(re.findall("[\udc80-\udcff]", text))
    return bool(sound) and (not touching or len(re.findall("[^\x00-\x7f]", text)) >= 4 * strays)


def _as_western(match: re.Match[str]) -> str:
    return bytes([ord(match[0]) - 0xDC00]).decode("cp1252", errors="replace")


def _guess_code_page(data: bytes) -> str:
    fields = re.findall(rb"[^,;\t\r\n]{0,40}[\x80-\xff][^,;\t\r\n]*", _lines_beyond_ascii(data))
    sample = b" ".join(dict.fromkeys(fields))
    if _looks_western(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=0.5).best()
    return best.encoding if best else "latin-1"


def _lines_beyond_ascii(data: bytes) -> bytes:
    start = re.search(rb"[\x80-\xff]", data)
    begin = data.rfind(b"\n", 0, start.start()) + 1 if start else 0
    end = data.find(b"\n", begin + _SAMPLE_BYTES, begin + 2 * _SAMPLE_BYTES)
    return data[begin : end if end > 0 else begin + _SAMPLE_BYTES]


def _looks_western(text: str) -> bool:
    """Detectors misjudge a few accented names, the commonest case; but such letters never come in long runs."""
    foreign = {char for char in text if not char.isascii()}
    usual = all(char in _WESTERN_SIGNS or unicodedata.category(char) in ("Ll", "Lu") for char in foreign)
    return usual and not re.search("[^\x00-\x7f\u00a0]{4}", text)


def _field_around(text: str, position: int) -> str:
    before = re.split(r"[,;\t\r\n]", text[max(0, position - 20) : position])[-1]
    return before + re.split(r"[,;\t\r\n]", text[position : position + 30])[0]
