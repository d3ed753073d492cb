"""What the command and the app must agree on: where the app's files lie, and how a file is handed over."""

from pathlib import Path

OPEN_VARIABLE = "CREDISORT_OPEN"
"""The environment variable that hands the app a table or project to open, as an absolute path."""


def app_root() -> Path:
    """The folder with app.py, pages/ and sample_data/: inside the package in a wheel, else the checkout."""
    package = Path(__file__).resolve().parent.parent
    bundled = package / "_app"
    return bundled if (bundled / "app.py").is_file() else package.parent
