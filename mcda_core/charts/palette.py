"""The colours of the app, the report and the workbook."""

import numpy as np

# Orange to blue, an axis that every common kind of colour blindness keeps. All show on white and on near-black.
_WORSE = ("#b8480f", "#f2a74b", "#f7d3a0")
_MIDDLE = "#c9c5b9"
_BETTER = ("#2468b4", "#7db8e0", "#bcdcf0")

ACCENT = "#3b7de0"
MUTED = "#8a94a6"
SERIES = (ACCENT, "#cc79a7", "#009e73", "#e69f00", "#8a6fd1", "#56b4e9", "#d55e00", MUTED)
"""For things that have no order, such as models or people."""


def class_colours(n_classes: int) -> list[str]:
    """A colour for each class, from worst to best, as #rrggbb."""
    half, odd = divmod(n_classes, 2)
    middle = [_MIDDLE] if odd else []
    return [*_shades(_WORSE, half), *middle, *reversed(_shades(_BETTER, half))]


def text_colour(background: str) -> str:
    """Black or white, whichever has more contrast with the background."""
    luminance = (np.array(_channels(background)) / 255) ** 2.2 @ (0.2126, 0.7152, 0.0722)
    return "#000000" if luminance > 0.18 else "#ffffff"


def tint(colour: str) -> str:
    """Half-way to white."""
    return "#" + bytes((channel + 255) // 2 for channel in _channels(colour)).hex()


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = _channels(colour)
    return f"rgba({red},{green},{blue},{opacity})"


def _shades(ramp: tuple[str, ...], count: int) -> list[str]:
    """From the darkest on: the ramp's own colours while they suffice, else even steps along it."""
    places = np.linspace(0, min(count, len(ramp)) - 1, count)
    channels = np.array([_channels(colour) for colour in ramp]).T
    mixed = np.column_stack([np.interp(places, np.arange(len(ramp)), channel) for channel in channels])
    return ["#" + bytes(round(channel) for channel in colour).hex() for colour in mixed]


def _channels(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour.removeprefix("#")))
