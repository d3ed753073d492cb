"""The sizes above which the two solvers that form every pair refuse to start."""

from mcda_core.errors import InputError

MOST_EXAMPLES = {"cvxpy": 600, "admm": 2000}


def check_pair_limit(solver: str, n_examples: int) -> None:
    """Raise an `InputError` if this solver would need minutes or gigabytes for a single fit."""
    most = MOST_EXAMPLES.get(solver)
    if most is not None and n_examples > most:
        raise InputError(
            f'The solver "{solver}" works pair by pair and takes at most {most:,} examples; found {n_examples:,}, '
            f'which make {n_examples * (n_examples - 1) // 2:,} pairs. Choose the solver "auto", '
            "which finds the same optimum at any size."
        )
