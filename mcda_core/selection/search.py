"""Provisional search."""

from dataclasses import replace

from mcda_core.problem import Examples
from mcda_core.progress import Progress, silent
from mcda_core.settings import Settings


def choose_settings(examples: Examples, settings: Settings, progress: Progress = silent) -> Settings:
    c = 0.2 if settings.objective == "consistency" else 0.05 / len(examples)
    return replace(
        settings,
        marginal="piecewise" if settings.marginal == "auto" else settings.marginal,
        segments=settings.segments or 4,
        c1=c if settings.c1 is None else settings.c1,
        c2=c / 5 if settings.c2 is None else settings.c2,
        knots="equal" if settings.knots == "auto" else settings.knots,
        sharpen=bool(settings.sharpen),
        assignment=settings.rule,
    )
