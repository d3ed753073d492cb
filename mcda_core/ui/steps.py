"""The steps of the journey. Each has a file of its name in pages/, and that name is its address."""

from dataclasses import dataclass
from pathlib import Path

from mcda_core.support.installation import app_root


@dataclass(frozen=True)
class Step:
    name: str
    title: str
    icon: str

    @property
    def path(self) -> Path:
        return app_root() / "pages" / f"{self.name}.py"


STEPS = {
    step.name: step
    for step in (
        Step("data", "Data", ":material/table:"),
        Step("examples", "Examples", ":material/rule:"),
        Step("model", "Model", ":material/show_chart:"),
        Step("compare", "Compare", ":material/balance:"),
        Step("priorities", "Priorities", ":material/low_priority:"),
        Step("results", "Results", ":material/task_alt:"),
    )
}
