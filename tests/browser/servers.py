"""Starts a server for a test, and stops it afterwards."""

import os
import re
import socket
import subprocess
import time
from contextlib import contextmanager


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(command, port, log):
    """Gives the address once the server listens. What the server prints goes to the file `log`.

    It keeps surveys in the folder "kept" beside that file, and ends with a kill, which must lose none of them.
    """
    environment = os.environ | {"SURVEY_APP_DATA": str(log.with_name("kept"))}
    with log.open("w") as output:
        server = subprocess.Popen(command, cwd=log.parent, env=environment, stdout=output, stderr=output)
    try:
        while not is_listening(port):
            assert server.poll() is None, log.read_text()
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def printed_address(log):
    """The address with the owner's key. The server listens a moment before it prints that."""
    while "Ctrl+C" not in (printed := log.read_text()):
        assert "Traceback" not in printed
        time.sleep(0.1)
    return re.search(r"survey-app is at (\S+)", printed)[1]
