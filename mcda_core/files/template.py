"""A workbook to fill in with one's own table. Its synthetic rows show every way of writing a cell."""

import numpy as np

from mcda_core.files.sheets.book import NOTE, Book, SheetWriter
from mcda_core.files.sheets.input_sheets import write_input_sheets
from mcda_core.problem import Criterion, Problem

_CLASSES = ("Poor", "Fair", "Good")
_CRITERIA = (
    Criterion("Price", "min", "EUR"),
    Criterion("Warranty", "max", "months"),
    Criterion("Service", levels=("low", "medium", "high")),
)
_ROWS = (
    ((420, 36, 2), "Good"),
    ((380, 24, 2), "Good"),
    ((450, 36, 1), "Good 70%, Fair 30%"),
    ((510, 24, 2), "Fair-Good"),
    ((480, 24, 1), "Fair"),
    ((400, 12, 1), "Fair"),
    ((560, 30, 1), "Fair"),
    ((530, 18, 0), "Poor 80%, Fair 20%"),
    ((620, 12, 1), "Poor"),
    ((590, 6, 0), "Poor"),
    ((440, 30, 2), ""),
    ((570, 12, 0), ""),
)
_GUIDE = {
    "1. Classes": ["List your classes, one a row, from the worst to the best."],
    "2. Criteria": [
        "List your criteria, one a row. The direction is max if more is better, min if less is. A unit is optional.",
        'If the best score lies in the middle, type "best 7" or "best 6.5 to 7.5"; type "peak" to let the examples '
        'show where. For words or codes that have no order, such as regions, type "category".',
        "If a criterion's scores are words with an order, list them from the worst to the best, one a cell, and "
        "leave its direction at max.",
    ],
    "3. Data": [
        "Give each alternative a row, and each criterion a column that is headed by its name on the Criteria sheet. "
        "Add or delete columns as you need. Leave a score empty if you do not know it.",
        "Fill in the class wherever you are willing to judge: those rows are the examples that Credisort learns from. "
        "Leave it empty for the rows that Credisort is to sort. Aim for five examples or more in each class.",
        'In doubt, name two classes ("Fair-Good"), give shares ("Good 70%, Fair 30%"), or type "Fair or better".',
        'Two more columns are optional: "example weight" says how many votes an example stands for, and a "yes" under '
        '"excluded" keeps an example out of the learning.',
    ],
    "4. If you have a scorecard": [
        "On the Criteria sheet, give each criterion a weight, in any unit, and the lowest and the highest score of its "
        "scale. Criteria that belong together may share a group. With weights, you need no examples.",
        'On the Classes sheet, "begins at" is the share of all possible points that earns a class, such as 60%.',
    ],
    "5. Upload": ["Save the workbook, and upload it on Credisort's Data page. This sheet can stay."],
}


def template_workbook() -> bytes:
    """An xlsx file that can be uploaded as it is."""
    book = Book()
    guide = SheetWriter(book, "Read me", [45, 45])
    guide.title("Your table for Credisort")
    guide.paragraph("The next three sheets hold a small synthetic example. Type over it with your own.", NOTE)
    for heading, paragraphs in _GUIDE.items():
        guide.heading(heading)
        for paragraph in paragraphs:
            guide.paragraph(paragraph)
    names = tuple(f"Offer {number}" for number in range(1, len(_ROWS) + 1))
    problem = Problem(names, _CRITERIA, np.array([scores for scores, _ in _ROWS]), _CLASSES)
    write_input_sheets(book, problem, [assignment for _, assignment in _ROWS])
    return book.finish()
