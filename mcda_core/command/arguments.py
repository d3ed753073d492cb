"""The command's options. Nothing slow is imported here, so that --help answers at once."""

import argparse
import csv
import re
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from mcda_core.errors import InputError

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " ", "bar": "|"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f'{message[:1].upper()}{message[1:]}. See "{self.prog} --help".')


def app_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="credisort",
        description="Open the Credisort app in a browser.",
        epilog='To sort a table without the app: credisort sort FILE --out RESULT.csv (see "credisort sort --help").',
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help="a table or a saved project to open")
    add("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1, this machine alone)")
    add("--port", type=_port, help="default: 8501, or the next that is free")
    add("--no-browser", action="store_true", help="only print the address")
    add("--version", action="version", version=f"Credisort {version('credisort')}")
    return parser


def sort_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="credisort sort",
        usage="credisort sort FILE --out RESULT.csv|.xlsx [--report REPORT.html] [options]",
        description="Sort every row, by a scorecard or by the rows with a class. Assumptions go to standard error.",
        epilog="A COLUMN is a heading or a letter. A LIST is separated by commas; quote an item that has one.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a table (xlsx, xls, ods, CSV or TSV), or a saved project")
    add("--out", type=Path, required=True, metavar="RESULT", help="the results, as .csv or .xlsx")
    add("--report", type=Path, metavar="REPORT", help="also write a report, as .html")
    add("--save-project", type=Path, metavar="PROJECT", help="also save the project, as .json")
    add("--new", type=Path, metavar="FILE", help="a second table, of more alternatives to sort")
    add("--model", type=Path, metavar="PROJECT", help="sort FILE with this project's model, learning nothing")
    add("--round", metavar="NAME", help="with --model: the rows of FILE are the next round, under this name")
    add("--update", type=Path, metavar="TABLE", help="FILE is a saved project, and this is its corrected table")
    add(
        "--key",
        metavar="COLUMN",
        help='with --update: the column of ids that says which row is which; "" for the names',
    )
    add(
        "--same",
        dest="same_rows",
        action="append",
        type=_pair,
        metavar="NEW=OLD",
        help='with --update: this row is that alternative; "NEW=" if it is a new one (repeatable)',
    )
    add("--doubtful-rows", choices=["same", "different"], help="with --update: the answer for all other doubtful pairs")
    add(
        "--match",
        dest="matches",
        action="append",
        type=_pair,
        metavar="COLUMN=HEADING",
        help='the heading that a column has in a second file; "COLUMN=" if it has none (repeatable)',
    )
    add("--anonymous", action="store_true", help="leave the participants' names out of the workbook and the report")
    add("--by", action="append", metavar="COLUMN", help="show the outcome for each value of this column (repeatable)")
    add("--profile-voters", action="store_true", help="the report says how strict each voter is, and what they favour")
    add("--quiet", action="store_true", help="print only warnings and errors")
    _add_layout(parser)
    _add_meaning(parser)
    _add_scorecard(parser)
    _add_statements(parser)
    _add_model(parser)
    _add_decisions(parser)
    return parser


def _add_scorecard(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("a scorecard to start from (each may be repeated)").add_argument
    add("--weight", action="append", nargs=2, metavar=("COLUMN", "NUMBER"), help="in any unit; also for a group")
    add("--scale", action="append", nargs=3, metavar=("COLUMN", "LOW", "HIGH"), help="by default the table's range")
    add("--cut-off", action="append", nargs=2, metavar=("CLASS", "PERCENT"), help="where it begins on the value scale")
    add("--group", action="append", nargs=2, metavar=("NAME", "LIST"), help="these criteria belong together")
    add("--file-weights", action=argparse.BooleanOptionalAction, help="use any weights in FILE (default: yes)")
    add("--keep-weights", action=argparse.BooleanOptionalAction, help="examples do not change the scorecard")


def _add_statements(parser: argparse.ArgumentParser) -> None:
    add = partial(
        parser.add_argument_group("what the model must obey (each may be repeated)").add_argument, action="append"
    )
    add("--better", nargs=2, metavar=("NAME", "NAME"), help="the first alternative gets the higher value")
    add("--share", nargs=3, metavar=("NAME", "LOW", "HIGH"), help="a criterion or a group counts for so many percent")
    add("--as-important", nargs=2, metavar=("NAME", "NAME"), help="the first counts at least as much as the second")
    add("--flat", nargs=2, metavar=("COLUMN", "SCORE"), help="nothing more is gained beyond this score")
    add("--floor", nargs=2, metavar=("COLUMN", "SCORE"), help="nothing more is lost beyond this score")
    add("--earns", nargs=3, metavar=("COLUMN", "SCORE", "PERCENT"), help="its share of all that the criterion can add")
    add("--shape", nargs=2, metavar=("COLUMN", "SHAPE"), help="concave or convex")


def _add_decisions(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("decisions (each may be repeated)").add_argument
    add("--knock-out", action="append", nargs=2, metavar=("CONDITION", "CLASS"), help='as in "Safety < 15" Reject')
    add("--at-most", action="append", nargs=2, metavar=("CLASS", "N"), help="or 20%%; counts all better classes too")
    add("--spend", action="append", nargs=3, metavar=("CLASS", "COLUMN", "SUM"), help="a limit on the sum of a column")


def _add_layout(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the layout of FILE (by default worked out from the file)").add_argument
    add("--sheet", metavar="NAME")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    add("--delimiter", type=_delimiter, metavar="CHARACTER", help="or: tab, comma, semicolon, space, bar")
    add("--decimal", type=_decimal, metavar="point|comma", help="settles numbers such as 1,234")
    add("--dates", choices=["day-first", "month-first"], help="settles dates such as 01/02/2026")
    add("--criteria-in-rows", action=argparse.BooleanOptionalAction, help="each alternative is a column")
    add("--header-row", type=_row, metavar="N", help="the row of headings; 0 if there is none")
    add("--last-row", type=_row, metavar="N", help="the last row of alternatives")
    add_row = partial(add, action="append", type=_row, metavar="N")
    add_row("--ignore-row", dest="ignore_rows", help="this row of the sheet is no alternative (repeatable)")
    add_row("--use-row", dest="use_rows", help="this row is an alternative, whatever it looks like (repeatable)")
    add_row("--new-ignore-row", dest="new_ignore_rows", help="the same for the file of --new")
    add_row("--new-use-row", dest="new_use_rows", help="the same for the file of --new")
    add("--weights-row", type=_row, metavar="N", help="the row of weights; 0 if there is none")
    add("--names-column", metavar="COLUMN", help='"" if there is none')
    add("--raters", metavar="COLUMN", help='rows with one name are one alternative, scored by these people; "" if not')
    add("--periods", metavar="COLUMN", help='rows with one name are one alternative at these times; "" if not')
    add("--ignore", action="append", metavar="COLUMN", help="keep a column, but not as a criterion (repeatable)")
    add(
        "--replace",
        dest="replacements",
        action="append",
        type=_replacement,
        metavar="OLD=NEW",
        help='"OLD=" makes a gap; "[COLUMN]OLD=NEW" changes one column alone (repeatable)',
    )


def _add_meaning(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("criteria and classes").add_argument
    add("--keep-rules", action="store_true", default=None, help="a workbook's rule may name a level that no row has")
    add("--use", action="append", metavar="COLUMN", help="make a column a criterion (repeatable)")
    add("--min", action="append", metavar="COLUMN", help="less is better (repeatable)")
    add("--max", action="append", metavar="COLUMN", help="more is better (repeatable)")
    add("--peak", action="append", metavar="COLUMN", help="best in the middle, at a score to be found (repeatable)")
    add("--best", action="append", nargs=2, metavar=("COLUMN", "VALUE"), help='such as 7, or "6.5 to 7.5" (repeatable)')
    add("--category", action="append", metavar="COLUMN", help="levels or codes with no order (repeatable)")
    add("--levels", action="append", type=_pair, metavar="COLUMN=LIST", help="from worst to best (repeatable)")
    add("--class-column", metavar="COLUMN")
    add("--classes", type=_list, metavar="LIST", help="from worst to best")
    add("--credibilities", choices=["votes", "shares"], help="votes weigh a row by their total; shares do not")
    add("--missing", choices=["auto", "median", "worst", "own", "skip"], help="what a gap counts as (default: auto)")


def _add_model(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the model (by default chosen from the examples)").add_argument
    add("--marginal", choices=["auto", "linear", "piecewise", "spline", "general"])
    add("--objective", choices=["likelihood", "consistency"], help="default: likelihood")
    add("--assignment", choices=["auto", "calibrated", "gamma"])
    add("--solver", choices=["auto", "admm", "cvxpy"], help="admm and cvxpy are for --objective consistency")
    add("--segments", type=int, metavar="N")
    add("--knots", choices=["auto", "equal", "quantile"])
    add("--c1", type=float, metavar="NUMBER", help="the penalty on uneven weights")
    add("--c2", type=float, metavar="NUMBER", help="the penalty on roughness")
    add("--prior", choices=["auto", "stated", "equal", "none"], help="the weights to start from")
    add("--seed", dest="random_state", type=int, metavar="N", help="for the folds (default: 0)")
    add = parser.add_argument_group("priorities").add_argument
    add("--priorities", type=_list, metavar="LIST", help="the classes that matter most, the most important first")
    add("--goal", choices=["misses", "credibility", "consistency"], help="what to improve for them (default: misses)")
    add("--budget", type=float, metavar="SHARE", help="the accuracy that may be given up, such as 0.05")


def split_list(text: str) -> tuple[str, ...]:
    items = tuple(item.strip() for item in next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), []))
    if not items or not all(items):
        raise InputError(f'"{text}" has an empty item. Separate the items by single commas, as in Poor,Fair,Good.')
    return items


def _list(text: str) -> tuple[str, ...]:
    try:
        return split_list(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).rstrip(".")) from None


def _pair(text: str) -> tuple[str, str]:
    # What stands on the left is copied from a file, so it is the side that may hold an equals sign of its own.
    left, equals, right = text.rpartition("=") if text.startswith(("<=", ">=", "=")) else text.partition("=")
    if not equals or not left:
        raise argparse.ArgumentTypeError(f'"{text}" needs an equals sign between its two parts')
    return left, right


def _replacement(text: str) -> tuple[str, str]:
    # A heading or a cell may hold an equals sign, and so may a level such as "<=5" that takes the cell's place.
    scoped = re.fullmatch(r"(\[.*\].*?)=([<>]=[^=]*|[^=]*)", text, re.DOTALL)
    return (scoped[1], scoped[2]) if scoped else _pair(text)


def _delimiter(text: str) -> str:
    return _DELIMITER_NAMES.get(text.lower(), text)


def _decimal(text: str) -> str:
    mark = {"point": ".", "comma": ","}.get(text.lower(), text)
    if mark not in (".", ","):
        raise argparse.ArgumentTypeError(f'expected point or comma, found "{text}"')
    return mark


def _row(text: str) -> int:
    if re.fullmatch("[A-Z]{1,3}", text):
        # With criteria in rows, messages and spreadsheets alike name an alternative's column by its letter.
        from mcda_core.files.reading.cells.cells import column_index  # The reader is too slow to import for --help.

        return column_index(text) + 1
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'expected the number of a row, found "{text}"')
    return int(text)


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError(f'expected a number from 1 to 65535, found "{text}"')
    return int(text)
