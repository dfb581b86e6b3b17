"""Starting the page with the shipped settings, from any folder."""

import os
import runpy
import signal
import socket
import sys
import tomllib
from collections.abc import Iterator, Sequence
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.reading.cells import limits
from survey_app.resources import ENTRY_SCRIPT, STREAMLIT_CONFIG

_LAST_PORT = 65_535
# A larger file would be refused anyway, for its size unpacked.
_MOST_UPLOAD_MB = limits.UNPACKED_BYTES // 2**20
_EVERY_ADDRESS = ("0.0.0.0", "::")
# The exit status by which a shell knows that Ctrl+C ended a command.
_INTERRUPTED = 130


def _flags(section: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _flags(value, f"{prefix}{key}.")
        elif isinstance(value, list):
            yield from (f"--{prefix}{key}={entry}" for entry in value)
        elif isinstance(value, bool):
            yield f"--{prefix}{key}={str(value).lower()}"
        else:
            yield f"--{prefix}{key}={value}"


def streamlit_command(
    host: str, port: int | None, browser: bool, max_upload: int | None = None, allowed_hosts: Sequence[str] = ()
) -> list[str]:
    """The settings go as flags, which outrank the user's own Streamlit files and environment."""
    settings = tomllib.loads(STREAMLIT_CONFIG.read_text("utf-8"))
    server = settings["server"]
    server.update(address=host, fileWatcherType="none", allowedHosts=list(allowed_hosts))
    if port:
        server["port"] = port
    if max_upload:
        server["maxUploadSize"] = max_upload
    if not browser:
        server["headless"] = True
    settings["browser"]["serverAddress"] = "localhost" if host in _EVERY_ADDRESS else host
    return ["streamlit", "run", str(ENTRY_SCRIPT), *_flags(settings)]


def _check_address(host: str, port: int | None) -> None:
    if port is not None and not 1 <= port <= _LAST_PORT:
        raise SurveyError(f"The app cannot listen on port {port}. Choose one from 1 to {_LAST_PORT} (--port).")
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            # This allows a port that was given up a moment ago. On Windows it would allow one that is in use too.
            if os.name != "nt":
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            # It does not listen, or whoever waits for the app would be let in and then cut off.
            probe.bind((host, port or 0))
    except OSError as error:
        raise SurveyError(
            f"The app cannot listen on {host}, port {port or 'any'}: {error}. Choose another (--port, --host)."
        ) from None


def launch(
    host: str, port: int | None, browser: bool, max_upload: int | None = None, allowed_hosts: Sequence[str] = ()
) -> int:
    """Serve the page until the process is stopped. `max_upload` is in MB."""
    if max_upload is not None and not 1 <= max_upload <= _MOST_UPLOAD_MB:
        raise SurveyError(
            f"The upload limit cannot be {max_upload} MB. Choose one from 1 to {_MOST_UPLOAD_MB} (--max-upload)."
        )
    for name in allowed_hosts:
        if "/" in name or name.count(":") == 1:  # Streamlit would accept it, and then refuse every visitor
            raise SurveyError(f"{name} is no host name. Give the name alone, as in survey.example.org (--allow-host).")
    _check_address(host, port)
    # The server shuts down on Ctrl+C, and then raises the signal again. Streamlit would answer that with "Aborted!".
    signal.signal(signal.SIGINT, lambda number, frame: sys.exit(_INTERRUPTED))
    # In this process, because a new `python -m streamlit` would import from the user's folder.
    sys.argv = streamlit_command(host, port, browser, max_upload, allowed_hosts)
    runpy.run_module("streamlit", run_name="__main__")
    return 0
