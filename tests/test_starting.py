"""Each way to start the app, as a real process on this computer."""

import http.client
import os
import re
import signal
import socket
import subprocess
import sys
import time
import tomllib
from contextlib import contextmanager

import pytest

from survey_app.resources import ENTRY_SCRIPT
from survey_app.ui.kept import folder
from tests.helpers import TALLY, text
from tests.test_project import ROOT

# The server gets these stand-ins before any other code: a request is written down and refused, never made.
MOCKS = """
import sys

def note(what):
    with open({notes!r}, "a") as notes:
        print(what, file=notes)

def refuse(what):
    note(f"asked {{what}}")
    raise OSError("refused by the test")

def audit(event, args):
    if event == "socket.connect" and args[1][0] != "127.0.0.1":
        refuse(args[1])
    if event == "socket.getaddrinfo" and args[0] not in ("127.0.0.1", "localhost"):
        refuse(args[0])

sys.addaudithook(audit)
"""
# These are apart, because a module that they import early could no longer be shadowed.
MORE_MOCKS = """
import requests, streamlit.cli_util

requests.Session.request = lambda self, method, url, **more: refuse(url)
streamlit.cli_util.open_browser = lambda url: note(f"opened {url}")
"""


@pytest.fixture
def home(tmp_path):
    for name in ("user", "bin"):
        (tmp_path / name).mkdir()
    # The same script as pip writes for the command.
    command = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]["survey-app"]
    module, function = command.split(":")
    (tmp_path / "bin" / "start.py").write_text(f"import sys\nfrom {module} import {function}\nsys.exit({function}())\n")
    (tmp_path / "bin" / "sitecustomize.py").write_text(MOCKS.format(notes=str(tmp_path / "notes")))
    (tmp_path / "notes").touch()
    return tmp_path


def python(home, *arguments, **more):
    paths = os.pathsep.join([str(home / "bin"), str(ROOT)])
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    environment |= {"PYTHONPATH": paths, "PYTHONSAFEPATH": "", "STREAMLIT_SERVER_HEADLESS": "false"}
    return subprocess.Popen([sys.executable, *arguments], cwd=home / "user", env=environment, **more)


@contextmanager
def serving(home, way, *flags, browser=False):
    """Ends as a user would end it, with Ctrl+C. What the server printed is then in the file `printed`."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    ours = ["--port", str(port), *flags]
    if not browser:
        ours.append("--no-browser")
    arguments = {
        "command": [str(home / "bin" / "start.py"), *ours],
        "module": ["-m", "survey_app", *ours],
        "streamlit": ["-m", "streamlit", "run", str(ENTRY_SCRIPT), f"--server.port={port}", "--server.headless=true"],
    }
    with (home / "printed").open("w") as printed:
        server = python(home, *arguments[way], stdout=printed, stderr=printed)
    try:
        while True:
            assert server.poll() is None
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield port
    finally:
        server.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
        server.wait()


def handshake(port, origin, host="127.0.0.1"):
    """The status with which the server answers a page from `origin`, which calls the server `host`."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    headers = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13", "Origin": origin}
    headers["Host"] = f"{host}:{port}"
    try:
        connection.request("GET", "/_stcore/stream", headers=headers | {"Sec-WebSocket-Key": "A" * 22 + "=="})
        return connection.getresponse().status
    finally:
        connection.close()


def litter(home):
    for name in (
        "signal",
        "typing",
        "random",
        "streamlit",
        "numpy",
        "pandas",
        "uvicorn",
        "app",
        "argparse",
        "tomllib",
        "secrets",
    ):
        (home / "user" / f"{name}.py").write_text(f"open({str(home / 'notes')!r}, 'a').write('ran {name}')\n1 / 0\n")


@pytest.mark.parametrize("way", ["command", "module"])
def test_the_users_own_scripts_are_not_imported(home, way):
    litter(home)
    with serving(home, way) as port:
        assert handshake(port, f"http://127.0.0.1:{port}") == 101
    assert (home / "notes").read_text() == ""


def test_a_report_among_the_users_scripts(home):
    litter(home)
    (home / "user" / "tally.csv").write_bytes(text(TALLY))
    assert python(home, "-m", "survey_app", "report", "tally.csv", "-o", "out.json").wait() == 0
    assert (home / "notes").read_text() == ""


# Presses Ctrl+C at the moment when the process first imports a module, or opens a file, of this name.
PRESS_CTRL_C = """
import signal

def press(event, args):
    if event in ("import", "open") and str(args[0]) == {name!r}:
        signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.{handler})
sys.addaudithook(press)
"""


def interrupted(home, way, arguments, at, handler="default_int_handler"):
    """The exit status of a command, and all that it printed."""
    (home / "user" / "tally.csv").write_bytes(text(TALLY))
    with (home / "bin" / "sitecustomize.py").open("a") as mocks:
        mocks.write(PRESS_CTRL_C.format(name=at, handler=handler))
    start = {"command": [str(home / "bin" / "start.py")], "module": ["-m", "survey_app"]}[way]
    process = python(home, *start, *arguments.split(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    printed, _ = process.communicate()
    return process.returncode, printed


@pytest.mark.parametrize(
    ("way", "arguments", "at"),
    [
        ("command", "--version", "numpy"),
        ("module", "--version", "numpy"),
        ("command", "simulate", "pandas._libs.lib"),
        ("command", "report tally.csv", "tally.csv"),
        ("module", "template", "xlsxwriter"),
    ],
)
def test_ctrl_c_ends_a_command_quietly(home, way, arguments, at):
    assert interrupted(home, way, arguments, at) == (130, b"")


def test_a_background_job_still_ignores_ctrl_c(home):
    status, printed = interrupted(home, "command", "--version", "numpy", handler="SIG_IGN")
    assert (status, printed.split()[0]) == (0, b"survey-app")


def test_a_program_that_imports_the_package_keeps_its_own_folder(home):
    (home / "user" / "mine").mkdir()
    (home / "user" / "mine" / "__init__.py").write_text("import survey_app\nimport neighbour\n")
    (home / "user" / "mine" / "__main__.py").touch()
    (home / "user" / "neighbour.py").touch()
    assert python(home, "-m", "mine", "survey_app").wait() == 0


@pytest.fixture
def mocked(home):
    with (home / "bin" / "sitecustomize.py").open("a") as mocks:
        mocks.write(MORE_MOCKS)


@pytest.mark.parametrize("way", ["command", "streamlit"])
def test_an_unknown_origin_or_host_name_is_refused_without_asking_anyone(home, mocked, way):
    with serving(home, way) as port:
        assert handshake(port, "http://unknown.invalid") == 403
        assert handshake(port, f"http://unknown.invalid:{port}", host="unknown.invalid") == 403
        assert handshake(port, f"http://localhost:{port}", host="localhost") == 101
    assert (home / "notes").read_text() == ""


def cookie_from(port, path):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    try:
        connection.request("GET", path)
        return connection.getresponse().getheader("Set-Cookie")
    finally:
        connection.close()


def test_the_address_that_a_browser_is_started_with_admits_it_once(home, mocked):
    with serving(home, "command", browser=True) as port:
        assert handshake(port, f"http://127.0.0.1:{port}") == 101
        (opened,) = re.fullmatch(rf"opened http://127.0.0.1:{port}(/open/\w+)\n", (home / "notes").read_text()).groups()
        key = (folder.location() / "key").read_text()
        assert key not in opened
        assert key in cookie_from(port, opened)
        assert cookie_from(port, opened) is None
        assert cookie_from(port, "/open/%C3%A9") is None
        assert "HttpOnly" in cookie_from(port, f"/open/{key}")
    assert (home / "printed").read_text().splitlines() == [
        f"survey-app is at http://127.0.0.1:{port}/open/{key}",
        f"Do not share that address: it opens your surveys, which are kept in {folder.location()}",
        "Press Ctrl+C to stop it.",
    ]


def test_a_host_can_name_its_proxy(home):
    with serving(home, "command", "--allow-host", "survey.invalid") as port:
        for name, status in {"survey.invalid": 101, "127.0.0.1": 101, "unknown.invalid": 403}.items():
            assert handshake(port, f"http://{name}:{port}", host=name) == status
