"""What the command says on standard error."""

import re
import sys
from dataclasses import dataclass

from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, Reading
from mcda_core.files.reading.cells.cells import line_name
from mcda_core.files.reading.options import Choice
from mcda_core.insight.cautions import Caution, Cure
from mcda_core.insight.missing_codes import codes_in
from mcda_core.insight.owners_total import find_total
from mcda_core.problem import Problem
from mcda_core.support.phrases import counted, listed, quoted

_FLAGS = {
    "replacements": "--replace",
    "directions": "--min, --max",
    "random_state": "--seed",
    "matches": "--match",
    "same_rows": "--same",
    "weights": "--weight",
    "scales": "--scale",
    "groups": "--group",
    "ignore_rows": "--ignore-row",
    "use_rows": "--use-row",
    "new_ignore_rows": "--new-ignore-row",
    "new_use_rows": "--new-use-row",
}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def flag_of(option: str) -> str:
    return _FLAGS.get(option, "--" + option.replace("_", "-"))


def explain(error: InputError) -> str:
    """The message and, for each question, the option that settles it each way."""
    if not isinstance(error, AmbiguityError):
        return _printable(str(error))
    questions = error.questions
    lines = [f"There are {len(questions)} questions. Add one option for each."] if len(questions) > 1 else []
    for question in questions:
        lines += [str(question), *(f"  {each.label}: {_as_option(each)}" for each in question.choices)]
    return "\n".join(map(_printable, lines))


def _as_option(choice: Choice) -> str:
    if choice.value is True:
        return flag_of(choice.option)
    if choice.option == "decimal":
        values = ["point" if choice.value == "." else "comma"]
    elif choice.option in ("replacements", "matches", "same_rows"):
        values = list(map("=".join, choice.value.items()))
    else:
        values = list(map(str, choice.value if isinstance(choice.value, tuple) else [choice.value]))
    return " ".join(
        f"{flag_of(choice.option)}{'=' if each.startswith('-') else ' '}{shell_word(each)}" for each in values
    )


def shell_word(text: str) -> str:
    # Double quotes are the ones that every shell reads, Windows' included, but most expand a few signs inside them.
    quote = "" if text.isalnum() else "'" if re.search(r'["$`!\\]', text) else '"'
    return f"{quote}{text}{quote}"


def _option_for(cure: Cure, problem: Problem) -> str:
    """Empty for a cure that has to be made in the table."""
    if cure.action == "confirm":
        return "--min, --max, --peak, --levels"
    if cure.action == "read as gap":
        gaps = {f"{code:.0f}": "" for code in codes_in(problem.scores[:, cure.index])}
        return _as_option(Choice.replacing("", problem.criteria[cure.index].name, gaps))
    if cure.action in ("exclude", "merge"):
        return ""
    if cure.action == "rescale":
        return "--scale"
    criterion = problem.criteria[cure.index]
    if cure.action == "turn" and criterion.levels:
        return "--levels"
    flag = {"leave out": "ignore", "peak": "peak", "turn": "min" if criterion.kind.sign > 0 else "max"}[cure.action]
    return _as_option(Choice("", flag, criterion.name))


def offer_of_a_total(problem: Problem) -> str:
    """What the owner's own total is made of, with the options that start from it. Empty if the table has none."""
    if (total := find_total(problem)) is None:
        return ""
    options = [f"--weight {shell_word(name)} {weight:.10g}" for name, weight in total.weights.items()]
    adopted = total.adopted(problem)
    for was, now in zip(problem.criteria, adopted.criteria, strict=True):
        if now.weight and now.scale and (now.scale != was.scale or now.scale.assumed):
            options.append(f"--scale {shell_word(now.name)} {now.scale.low:.10g} {now.scale.high:.10g}")
        if now.direction != was.direction or (now.weight and was.suggested and not now.levels):
            options.append(f"--{now.direction} {shell_word(now.name)}")
    options += [
        f"--cut-off {shell_word(adopted.classes[each.on])} {100 * each.value:.10g}" for each in adopted.cut_offs
    ]
    return f"{' '.join(total.sentences)} [{' '.join(options)}]"


def _outline(reading: Reading) -> str:
    """A total that was taken for an alternative, or a wrong column of classes, shows here at a glance."""
    layout, problem = reading.layout, reading.problem
    first, last = quoted(problem.names[0]), quoted(problem.names[-1])
    # Only a first table knows where each of its alternatives stands in the sheet.
    if reading.rows:
        first += f" in {line_name(reading.rows[0], layout.criteria_in_rows)}"
        last += f" in {line_name(reading.rows[-1], layout.criteria_in_rows)}"
    span = f"First alternative: {first}. Last: {last}." if len(problem) > 1 else f"The only alternative: {first}."
    columns = [quoted(each.name) for each in layout.columns if each.role in ("class", "credibility")]
    return f"{span} Class column{'s' if len(columns) > 1 else ''}: {listed(columns) or 'none'}."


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

    def caution(self, caution: Caution, problem: Problem, with_option: bool) -> None:
        option = _option_for(caution.cure, problem) if caution.cure and with_option else ""
        option = "--cut-off" if caution.topic == "cut-offs" and with_option else option
        self.warn(f"{caution.text} [{option}]" if option else caution.text)

    def account_for(self, reading: Reading, filename: str, with_options: bool = True) -> None:
        problem = reading.problem
        count, criteria = int(problem.is_example.sum()), counted(len(problem.criteria), "criterion", "criteria")
        examples = f" ({counted(count, 'of them an example', 'of them examples')})" if count else ""
        self.say(f'Read "{filename}": {reading.size}{examples} on {criteria}.')
        self.say(_outline(reading))
        for assumption in reading.assumptions:
            option = f" [{flag_of(assumption.option)}]" if assumption.option and with_options else ""
            self.say(f"Assumed: {assumption.text}{option}")
        for warning in reading.warnings:
            cure = reading.cures.get(warning) if with_options else None
            self.warn(f"{warning} [{flag_of(cure)}]" if cure else warning)
