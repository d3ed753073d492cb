"""The ways in which people write amounts and levels, each with what it truly says."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import openpyxl


def continental(text):
    return text.translate(str.maketrans(",.", ".,"))


def grouped(amount):
    return f"{float(amount):,.2f}".removesuffix(".00")


@dataclass(frozen=True)
class Form:
    """How one file writes its amounts."""

    heading: str
    cell: Callable
    delimiter: str = ","
    """Empty for a workbook."""
    number_format: str = ""
    has_currency: bool = True

    def file(self, rows):
        """`rows` begin with the headings. Their `Fraction`s are the amounts, and their floats the other scores."""
        if not self.delimiter:
            return self._workbook(rows)
        text = io.StringIO()
        csv.writer(text, delimiter=self.delimiter).writerows([map(self._text, row) for row in rows])
        return text.getvalue().encode()

    def _text(self, cell):
        if isinstance(cell, Fraction):
            return self.cell(cell)
        return continental(str(cell)) if isinstance(cell, float) and self.delimiter == ";" else cell

    def _workbook(self, rows):
        book, data = openpyxl.Workbook(), io.BytesIO()
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells, 1):
                written = book.active.cell(row, column, self.cell(cell) if isinstance(cell, Fraction) else cell)
                if isinstance(cell, Fraction):
                    written.number_format = self.number_format
                elif isinstance(cell, str):
                    written.data_type = "s"
        book.save(data)
        return data.getvalue()


FORMS = [
    Form("Amount (€)", lambda amount: continental(grouped(amount)), ";"),
    Form("Amount", lambda amount: continental(grouped(amount)) + " €", ";"),
    Form("Amount (EUR)", grouped),
    Form("amount", lambda amount: f"{float(amount):.2f}", has_currency=False),
    Form("AMOUNT", lambda amount: f"€{grouped(amount)}" if amount >= 0 else f"(€{grouped(-amount)})"),
    Form("Amount", lambda amount: f"€{float(amount / 1000):.5f}k"),
    Form("Amount [€]", lambda amount: grouped(amount).replace(",", "\u00a0"), "\t"),
    Form("Amount", float, "", "#,##0.00 [$€-407]"),
    Form("Amount (€)", float, "", "General"),
]
TYPED = [
    lambda amount: f"{float(amount):.2f}",
    grouped,
    lambda amount: f"€{grouped(amount)}",
    lambda amount: f"{grouped(amount)} EUR",
]
AMOUNTS = [Fraction(each) for each in ("13000", "13000", "1372.50", "950", "40000", "27125", "0", "-5000", "16100")]
SCALES = [("--", "-", "o", "+", "++"), ("very low", "low", "medium", "high", "very high"), ("D", "C", "B", "A", "AA")]
GAPS = ["", "tbc", "n/a", "?"]
SPELLINGS = [str, str.upper, lambda level: f" {level} "]
