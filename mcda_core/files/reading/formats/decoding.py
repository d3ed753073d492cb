"""From a text file's bytes to its text."""

import codecs
import re
import unicodedata
from contextlib import suppress

from mcda_core.errors import InputError
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import quoted

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each Windows code page's letters, and for the Asian ones the older standard that holds their common characters.
_EVERYDAY_TEXT = {
    "cp1250": ("\u00c0-\u017f", ""),
    "cp1251": ("\u0400-\u0491", ""),
    "cp1253": ("\u0386-\u03ce", ""),
    "cp1255": ("\u05d0-\u05ea", ""),
    "cp949": ("\uac00-\ud7a3", "euc_kr"),
    "gbk": ("\u4e00-\u9fff", "gb2312"),
    "cp932": ("\u3005-\u30ff\u4e00-\u9fff", "shift_jis"),
    "cp950": ("\u4e00-\u9fff", "big5"),
    "cp1256": ("\u0600-\u06ff", ""),
    "cp1254": ("\u00c0-\u017f", ""),
}
_WESTERN_SIGNS = "€£°²µ§©®™±×·–—‘’“”„«»…\u00a0"
_SAMPLE_BYTES = 200_000
_FEWEST_BYTES_TO_DETECT = 200
"""On less text, the detector's verdict is no better than the order of `_EVERYDAY_TEXT`."""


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

    # The detector needs sentences, and a table may have a single name to go by, so it only picks among the plausible.
    plausible = _plausible_code_pages(sample)
    best = (
        from_bytes(sample, cp_isolation=plausible, threshold=0.5).best()
        if len(sample) > _FEWEST_BYTES_TO_DETECT
        else None
    )
    return best.encoding if best else plausible[0]


def _plausible_code_pages(sample: bytes) -> list[str]:
    """Likeliest first: those that decode the sample, and to nothing but the everyday letters of their scripts."""
    texts = {}
    for code_page in _EVERYDAY_TEXT:
        with suppress(UnicodeError):
            texts[code_page] = sample.decode(code_page)
    plausible = [code_page for code_page, text in texts.items() if _is_everyday(text, code_page)]
    if "cp949" in plausible and "gbk" in plausible and not re.search("[\uac00-\ud7a3] ", texts["cp949"]):
        # A few Chinese characters can pass for Korean, which however has spaces between its words.
        plausible.remove("cp949")
    return plausible or list(texts) or ["latin-1"]


def _is_everyday(text: str, code_page: str) -> bool:
    letters, common_part = _EVERYDAY_TEXT[code_page]
    signs = f"[\u3000-\u3002\uff01-\uff5e№{_WESTERN_SIGNS}]"
    # A sign in the middle of foreign letters is what a wrong code page looks like.
    foreign = re.sub(f"[\x00-\x7f]|(?<![^\x00-\x7f]){signs}|{signs}(?![^\x00-\x7f])", "", text)
    words = re.findall(r"[^\W\d_]+", text)
    if code_page == "cp1250":
        well_formed = not re.search("[^\x00-\x7f]{4}", text) and bool(re.search("[a-zA-Z]", text))
    else:
        cased = (word for word in words if not word.isascii() and word.lower() != word.upper())
        well_formed = bool(common_part) or all(_is_one_word(word) for word in cased)
    in_common_part = not common_part or len(foreign.encode(common_part, errors="ignore")) == 2 * len(foreign)
    return well_formed and in_common_part and re.fullmatch(f"[{letters}]*", foreign) is not None


def _is_one_word(word: str) -> bool:
    return not re.search("[a-zA-Z]", word) and (word.islower() or word.istitle() or word.isupper())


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
