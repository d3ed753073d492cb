"""The error and the warning that Credisort raises on purpose."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cure, and is fit to show as it is."""


class ConvergenceWarning(UserWarning):
    """A solver stopped at its iteration limit. The message names the setting to change."""
