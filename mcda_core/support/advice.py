"""Warnings that end in advice. The analyst can act on the advice, and a board that reads the report cannot."""


class _Advised(str):
    finding: str


def advised(finding: str, advice: str) -> str:
    """Both as one text, from which `without_advice` gets the finding back."""
    text = _Advised(f"{finding} {advice}")
    text.finding = finding
    return text


def without_advice(text: str) -> str:
    return text.finding if isinstance(text, _Advised) else text
