import os
import socket
import sys

import pytest

from mcda_core.cli import main
from mcda_core.command import launch


@pytest.fixture
def started(monkeypatch):
    """Streamlit's command line, in place of a running server."""
    arguments = []
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(launch.runpy, "run_module", lambda *_, **__: arguments.extend(sys.argv))
    return arguments


def test_the_app_starts_on_loopback_with_telemetry_off(started):
    assert main([]) == 0
    assert {str(launch.app_root() / "app.py"), "--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} < {
        *started
    }
    assert launch.OPEN_VARIABLE not in os.environ


def test_a_file_is_handed_over_by_its_absolute_path(started, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table.csv").touch()
    assert main(["table.csv", "--no-browser"]) == 0
    assert os.environ[launch.OPEN_VARIABLE] == str((tmp_path / "table.csv").resolve())
    assert "--server.headless=true" in started


def test_a_port_in_use_is_explained(started, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--port", str(taken.getsockname()[1])]) == 2
    assert "cannot listen on 127.0.0.1" in capsys.readouterr().err
    assert not started


def test_listening_on_every_address_looks_up_no_public_one():
    assert "--browser.serverAddress=localhost" in launch.server_arguments("0.0.0.0", None, browser=False)
