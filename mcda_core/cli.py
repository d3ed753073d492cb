"""The `credisort` command."""

import io
import os
import sys
from collections.abc import Sequence

from mcda_core.command.arguments import app_parser, sort_parser
from mcda_core.errors import InputError

DEBUG_VARIABLE = "CREDISORT_DEBUG"


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0 for success, 2 for bad input, 1 for a fault of ours, 130 when interrupted."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the terminal cannot show must not stop the run.
            stream.reconfigure(errors="backslashreplace")
    try:
        _run(arguments)
    except InputError as error:
        from mcda_core.command.messages import explain

        print(f"credisort: {explain(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("credisort: Interrupted.", file=sys.stderr)
        return 130
    except Exception as failure:
        if os.environ.get(DEBUG_VARIABLE):
            raise
        print(
            f"credisort: Something went wrong in Credisort ({type(failure).__name__}: {failure}). "
            f"Run it again with {DEBUG_VARIABLE}=1 for the details.",
            file=sys.stderr,
        )
        return 1
    return 0


def _run(arguments: list[str]) -> None:
    if arguments[:1] == ["sort"]:
        given = sort_parser().parse_args(arguments[1:])
        from mcda_core.command.sorting import sort

        sort(given)
    else:
        given = app_parser().parse_args(arguments)
        from mcda_core.command.launch import serve

        serve(given.file, given.host, given.port, browser=not given.no_browser)
