"""What the number formats of an xlsx sheet say about its cells. The workbook library passes over them."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from xml.etree import ElementTree

from mcda_core.files.reading.cells.cells import column_index
from mcda_core.support.number_styles import MOST_DECIMALS, NumberStyle
from mcda_core.support.units import money_in

_BUILT_IN = {"2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%", "47": "mm:ss.0"}
_BUILT_IN |= {"20": "h:mm", "21": "h:mm:ss", "45": "mm:ss"}
_BUILT_IN |= dict.fromkeys(("5", "6", "37", "38", "41", "42"), "#,##0")
_BUILT_IN |= dict.fromkeys(("7", "8", "39", "40", "43", "44"), "#,##0.00")
"""The currency of a built-in format is that of whoever opens the file, so it says nothing."""
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_CLOCK = re.compile(r"(h+:)?m+(:ss(\.0+)?)?(;.*)?", re.IGNORECASE)
_BYTES_AT_ONCE = 4_000_000


@dataclass
class CellFormats:
    telling: dict[tuple[int, int], str] = field(default_factory=dict)
    """The cells whose format changes what a number says: "%", "mm:ss", or zeros to pad it with."""
    styles: dict[int, NumberStyle] = field(default_factory=dict)
    """For each column, the commonest style of its numbers."""
    currencies: dict[tuple[int, int], str] = field(default_factory=dict)
    """Each cell's currency, if the sheet has more than one."""
    negative_times: dict[tuple[int, int], float] = field(default_factory=dict)
    """In days. The workbook library would wrap them round midnight."""


def format_codes(styles_xml: bytes) -> dict[bytes, str]:
    """The number format of each style that has one, by the index that cells give."""
    styles = ElementTree.fromstring(styles_xml)
    codes = _BUILT_IN | {
        each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")
    }
    found = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/*"))
    return {b"%d" % index: code for index, code in enumerate(found) if code}


def formats_in(xml: bytes, codes: Mapping[bytes, str]) -> CellFormats:
    telling = {index: meaning for index, code in codes.items() if (meaning := _meaning(code))}
    styles = {index: style for index, code in codes.items() if index not in telling and (style := _style(code))}
    counts = _count_by_column(xml, styles)
    currencies = {index: styles[index].currency for _, index in counts if styles[index].currency}
    return CellFormats(
        _by_cell(xml, telling),
        {column_index(letters.decode()): styles[index] for (letters, index), _ in reversed(counts.most_common())},
        _by_cell(xml, currencies) if len(set(currencies.values())) > 1 else {},
        _negative_times(xml, [index for index, code in codes.items() if _CLOCK.fullmatch(code.replace("\\", ""))]),
    )


def _negative_times(xml: bytes, styles: list[bytes]) -> dict[tuple[int, int], float]:
    if not styles:
        return {}
    styled = rb'<c r="([A-Z]+)(\d+)"[^>]*? s="(?:%s)"[^>/]*>(?:<f[^<]*(?:</f>)?)?<v>(-[\d.Ee+-]+)</v>' % b"|".join(
        styles
    )
    return {_position(cell): float(cell[3]) for cell in re.finditer(styled, xml)}


def _position(cell: re.Match[bytes]) -> tuple[int, int]:
    return int(cell[2]) - 1, column_index(cell[1].decode())


def _meaning(code: str) -> str:
    if "%" in _LITERAL.sub("", code):
        return "%"
    if re.fullmatch(r"\[?m+\]?:ss\.0+", code.replace("\\", "")):
        return "mm:ss"
    return code if re.fullmatch("00+", code) else ""


def _style(code: str) -> NumberStyle | None:
    """From a code such as `"£"#,##0` or `#,##0.00 [$€-407]`. Only the part for positive numbers counts."""
    positive = code.split(";")[0]
    digits = re.search(r"[#0,]*0(?:\.(0*)#*)?", _LITERAL.sub("", positive))
    if not digits or "E" in _LITERAL.sub("", positive).replace("EUR", ""):
        return None
    shown = re.sub(r'\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|["\\]', r"\1", positive)
    unit = re.sub(r"[#0,.?()\s-]", "", shown)
    money = money_in(unit)
    # A comma after the digits shows 13000 as "£13k". Without one, the cell holds 13.
    is_scaled = re.search(r"0,+(?![#0])", _LITERAL.sub("", positive))
    currency = "" if money is None else money.currency if is_scaled or money.factor == 1 else unit
    style = NumberStyle(min(len(digits[1] or ""), MOST_DECIMALS), "," in digits[0], currency)
    return style if style != NumberStyle() else None


def _count_by_column(xml: bytes, styles: Mapping[bytes, NumberStyle]) -> Counter[tuple[bytes, bytes]]:
    counts: Counter[tuple[bytes, bytes]] = Counter()
    if styles:
        styled = re.compile(rb'<c r="([A-Z]+)\d+"[^>]*? s="(%s)"(?: t="n")?>' % b"|".join(styles))
        for start in range(0, len(xml), _BYTES_AT_ONCE):
            # The overlap catches a tag that a step cuts in two.
            counts.update(styled.findall(xml, start, start + _BYTES_AT_ONCE + 100))
    return counts


def _by_cell(xml: bytes, meanings: Mapping[bytes, str]) -> dict[tuple[int, int], str]:
    if not meanings:
        return {}
    styled = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*? s="(%s)"[^>/]*>' % b"|".join(meanings))
    return {_position(cell): meanings[cell[3]] for cell in styled.finditer(xml)}
