"""What the command says on standard error."""

import re
import sys
from dataclasses import dataclass

from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, Reading
from mcda_core.files.reading.options import Choice

_FLAGS = {"replacements": "--replace", "directions": "--min, --max", "random_state": "--seed"}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def flag_of(option: str) -> str:
    return _FLAGS.get(option, "--" + option.replace("_", "-"))


def explain(error: InputError) -> str:
    """The message and, for an ambiguity, the option that settles it each way."""
    choices = error.choices if isinstance(error, AmbiguityError) else ()
    return "\n".join(map(_printable, [str(error), *(f"  {each.label}: {_as_option(each)}" for each in choices)]))


def _as_option(choice: Choice) -> str:
    value = choice.value
    if choice.option == "decimal":
        value = "point" if value == "." else "comma"
    elif choice.option == "replacements":
        value = "=".join(next(iter(value.items())))
    elif isinstance(value, tuple):
        value = value[0]
    # Double quotes are the ones that every shell reads, Windows' included, but most expand a few signs inside them.
    quote = "" if value.isalnum() else "'" if re.search(r'["$`!\\]', value) else '"'
    return f"{flag_of(choice.option)}{'=' if value.startswith('-') else ' '}{quote}{value}{quote}"


def _printable(text: str) -> str:
    """Text from a file must not be able to steer the terminal."""
    return _CONTROL.sub(" ", text)


@dataclass(frozen=True)
class Voice:
    quiet: bool

    def say(self, text: str) -> None:
        if not self.quiet:
            print(_printable(text), file=sys.stderr)

    def warn(self, text: str) -> None:
        print(f"Warning: {_printable(text)}", file=sys.stderr)

    def account_for(self, reading: Reading, filename: str, with_options: bool = True) -> None:
        problem = reading.problem
        examples = f" ({problem.is_example.sum():,} of them examples)" if problem.is_example.any() else ""
        self.say(f'Read "{filename}": {len(problem):,} alternatives{examples} on {len(problem.criteria)} criteria.')
        for assumption in reading.assumptions:
            option = f" [{flag_of(assumption.option)}]" if assumption.option and with_options else ""
            self.say(f"Assumed: {assumption.text}{option}")
        for warning in reading.warnings:
            self.warn(warning)
