"""What must be set up before the server takes its first request."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import cli_util, net_util
from streamlit.web.server import server_util


def ask_no_other_host() -> None:
    """Stop Streamlit from looking up this machine's addresses, for which it has no setting.

    It does so to judge a request from an unknown origin. Without them, it refuses the request.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def keep_uploads_off_the_disk() -> None:
    """Streamlit's web framework would pass any upload above 1 MB through a temporary file."""
    MultiPartParser.spool_max_size = 0  # no limit


@asynccontextmanager
async def opening_the_browser(app: st.App) -> AsyncIterator[None]:
    """Streamlit opens the browser for a plain script, but not for an `st.App`."""
    if not st.get_option("server.headless"):
        cli_util.open_browser(server_util.get_url(st.get_option("browser.serverAddress")))
    yield
