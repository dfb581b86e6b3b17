"""Starting the page with the shipped settings, from any folder."""

import runpy
import socket
import sys
import tomllib
from collections.abc import Iterator
from typing import Any

from survey_app.resources import ENTRY_SCRIPT, STREAMLIT_CONFIG
from survey_app.survey import SurveyError


def _flags(section: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in section.items():
        if isinstance(value, dict):
            yield from _flags(value, f"{prefix}{key}.")
        else:
            yield f"--{prefix}{key}={str(value).lower() if isinstance(value, bool) else value}"


def streamlit_command(host: str, port: int | None, browser: bool) -> list[str]:
    """The settings go as flags, which outrank the user's own Streamlit files and environment."""
    settings = tomllib.loads(STREAMLIT_CONFIG.read_text("utf-8"))
    settings["server"] |= {"address": host, "fileWatcherType": "none"} | ({"port": port} if port else {})
    if not browser:
        settings["server"]["headless"] = True
    settings["browser"]["serverAddress"] = "localhost" if host in ("0.0.0.0", "::") else host
    return ["streamlit", "run", str(ENTRY_SCRIPT), *_flags(settings)]


def launch(host: str, port: int | None, browser: bool) -> int:
    if port is not None and not 0 < port < 65_536:
        raise SurveyError(f"The app cannot listen on port {port}. Choose one from 1 to 65535 (--port).")
    try:
        socket.create_server((host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise SurveyError(
            f"The app cannot listen on {host}, port {port or 'any'}: {error}. Choose another (--port, --host)."
        ) from None
    # In this process, because a new `python -m streamlit` would import from the user's folder.
    sys.argv = streamlit_command(host, port, browser)
    runpy.run_module("streamlit", run_name="__main__")
    return 0
