"""Start the app's server."""

import os
import runpy
import socket
import sys
from pathlib import Path

from mcda_core.errors import InputError
from mcda_core.support.installation import OPEN_VARIABLE, app_root


def server_arguments(host: str, port: int | None, browser: bool) -> list[str]:
    """Streamlit's command line. Flags outrank every configuration file, so a user's own cannot turn telemetry on."""
    arguments = ["run", str(app_root() / "app.py"), f"--server.address={host}"]
    arguments += ["--browser.gatherUsageStats=false", "--server.showEmailPrompt=false", "--server.fileWatcherType=none"]
    if host in ("0.0.0.0", "::"):
        # With no address to print, Streamlit would ask an outside service for the machine's public one.
        arguments.append("--browser.serverAddress=localhost")
    if port is not None:
        arguments.append(f"--server.port={port}")
    if not browser:
        arguments.append("--server.headless=true")
    return arguments


def serve(file: Path | None, host: str, port: int | None, browser: bool) -> None:
    """Run the app in this process until it is interrupted."""
    if file is not None and not file.is_file():
        raise InputError(f'There is no file "{file}". Check its name, or start without one.')
    _check_address(host, port)
    if file is not None:
        os.environ[OPEN_VARIABLE] = str(file.resolve())
    sys.argv = ["streamlit", *server_arguments(host, port, browser)]
    runpy.run_module("streamlit", run_name="__main__")


def _check_address(host: str, port: int | None) -> None:
    """Streamlit answers an address that it cannot use with a traceback."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port or 0), family=family).close()
    except (OSError, TypeError) as error:
        where = f"{host}, port {port}" if port else host
        reason = str(getattr(error, "strerror", error)).split(" (")[0]
        raise InputError(f"The app cannot listen on {where}: {reason}. Give another --host or --port.") from None
