import os
import signal
import sys
from unittest.mock import Mock

import pytest

import run

pytestmark = pytest.mark.skipif(os.name == "nt", reason="package managers of Linux")


@pytest.fixture
def commands(monkeypatch):
    """A Debian machine without Pango, on which sudo wants a password."""
    ran = []

    def succeeds(*command, quiet=False):
        ran.append(" ".join(map(str, command)))
        return command[0] == "apt-get"

    monkeypatch.setattr(run.sys, "platform", "linux")
    monkeypatch.setattr(run, "succeeds", succeeds)
    monkeypatch.setattr(run, "has_pango", lambda: any("libpango" in command for command in ran))
    monkeypatch.setattr(run.shutil, "which", lambda name: name == "apt-get")
    return ran


def test_pango_is_installed_where_that_is_allowed(commands, monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", Mock(return_value=0))
    run.ensure_pango()
    assert commands[-1].startswith("apt-get install -y libpango")
    assert capsys.readouterr().err == ""


def test_otherwise_the_command_is_printed(commands, monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", Mock(return_value=1000))
    run.ensure_pango()
    assert commands == ["sudo -n true"]
    assert "sudo apt-get install -y libpango" in capsys.readouterr().err


def test_ctrl_c_still_reaches_the_second_program_that_is_run(monkeypatch):
    monkeypatch.setattr(run, "PYTHON", sys.executable)
    before = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    ignored = "import signal, sys; sys.exit(signal.getsignal(signal.SIGINT) == signal.SIG_IGN)"
    try:
        run.hand_over("-c", "")
        assert run.hand_over("-c", ignored) == 0
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
