"""The roles that a row or a column can be given, and the options that have the file read that way.

With criteria in rows, a "row" here is a column of the sheet and the other way round, as in `ReadOptions`.
"""

from dataclasses import replace

from mcda_core.files.reading import ReadOptions

ROW_ROLES = {
    "alternative": "Alternative",
    "headings": "Headings",
    "weights": "Weights",
    "left out": "Left out",
    "end": "Left out, with all after it",
}
COLUMN_ROLES = {
    "names": "Names",
    "criterion": "Criterion",
    "class": "Classes",
    "raters": "Reviewers",
    "periods": "Periods",
    "ignored": "Other column",
}
FIXED_ROLES = {
    "groups": "Groups",
    "units": "Units",
    "directions": "Best ends",
    "credibility": "Credibilities",
    "weight": "Counts as",
    "excluded": "Excluded",
    "override": "Overrides",
    "earlier": "Earlier round",
}
"""Only what the sheet says can give one of these."""


def without_layout(options: ReadOptions) -> ReadOptions:
    """For another sheet, or the same one turned round: all that was said of rows and columns no longer holds."""
    return replace(
        without_columns(options), header_row=None, last_row=None, weights_row=None, ignore_rows=(), use_rows=()
    )


def without_columns(options: ReadOptions) -> ReadOptions:
    return replace(options, names_column=None, class_column=None, raters=None, periods=None, use=(), ignore=())


def with_row_role(options: ReadOptions, number: int, was: str, role: str) -> ReadOptions:
    """Rows are counted from 1."""
    left_out, used = (
        tuple(each for each in rows if each != number) for rows in (options.ignore_rows, options.use_rows)
    )
    options = replace(options, ignore_rows=left_out, use_rows=used)
    if was == "weights":
        options = replace(options, weights_row=0)
    if was == "headings":
        options = replace(options, header_row=0 if role == "alternative" else None)
    if role == "headings":
        last_row = options.last_row if (options.last_row or 0) > number else None
        return replace(options, header_row=number, last_row=last_row, use_rows=tuple(n for n in used if n > number))
    if role == "weights":
        return replace(options, weights_row=number, file_weights=True)
    if role == "end":
        return replace(options, last_row=number - 1, use_rows=tuple(each for each in used if each < number))
    if role == "left out":
        return replace(options, ignore_rows=(*left_out, number))
    last_row = options.last_row and max(options.last_row, number)
    return replace(options, use_rows=(*used, number), last_row=last_row)


def with_column_role(options: ReadOptions, name: str, was: str, role: str) -> ReadOptions:
    """A column goes by its heading or its letter."""

    def single(own: str, present: str | None) -> str | None:
        return name if role == own else "" if was == own or present == name else present

    def several(own: str, present: tuple[str, ...]) -> tuple[str, ...]:
        rest = tuple(each for each in present if each != name)
        return (*rest, name) if role == own else rest

    return replace(
        options,
        names_column=single("names", options.names_column),
        class_column=single("class", options.class_column),
        raters=single("raters", options.raters),
        periods=single("periods", options.periods),
        use=several("criterion", options.use),
        ignore=several("ignored", options.ignore),
    )
