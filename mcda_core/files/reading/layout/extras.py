"""What was found out about the rows that are no plain alternatives."""

from dataclasses import dataclass, field

ON_REQUEST, BELOW_THE_LAST = "you asked", "below the last row"
WEIGHTED = "weighted scores"
ABOUT_THE_CRITERIA, APART, UNFILLED = "about the criteria", "apart from the table", "unfilled"


@dataclass
class Extras:
    """The rows below the headings that are no plain alternatives, by their positions in the grid."""

    left_out: dict[int, str] = field(default_factory=dict)
    """What each is, in words that follow "Left out as"."""
    doubts: dict[int, str] = field(default_factory=dict)
    """What speaks for the other reading, whether the row was left out or kept."""
    unclear: list[int] = field(default_factory=list)
    """Rows that need a question. They are left out until it is answered."""
