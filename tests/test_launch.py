"""The check on the address, which comes before the server starts."""

import runpy
import signal
import socket
import sys

import pytest

from survey_app.launch import launch
from survey_app.model.survey import SurveyError

HERE = "127.0.0.1"


@pytest.fixture(autouse=True)
def no_server(monkeypatch):
    monkeypatch.setattr(runpy, "run_module", lambda *name, **more: None)
    monkeypatch.setattr(signal, "signal", lambda number, handler: None)
    monkeypatch.setattr(sys, "argv", sys.argv)


def test_a_port_in_use_is_refused():
    with socket.create_server((HERE, 0)) as other, pytest.raises(SurveyError, match=r"cannot listen.*--port"):
        launch(HERE, other.getsockname()[1], browser=False)


def test_a_port_that_has_just_served_a_visitor_can_be_used_again():
    with socket.create_server((HERE, 0)) as earlier:
        port = earlier.getsockname()[1]
        with socket.create_connection((HERE, port)):
            earlier.accept()[0].close()
    assert launch(HERE, port, browser=False) == 0


def test_nothing_listens_before_the_server_does(monkeypatch):
    listened = []
    monkeypatch.setattr(socket.socket, "listen", lambda self, *backlog: listened.append(self.getsockname()))
    launch(HERE, None, browser=False)
    assert listened == []
