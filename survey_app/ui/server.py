"""What must be set up before the server takes its first request."""

import gc
import importlib
import ipaddress
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import cli_util, config, net_util
from streamlit.web.server import server_util

from survey_app.reading.cells import limits
from survey_app.ui.kept import folder, owner

_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")


def ask_no_other_host() -> None:
    """Stop Streamlit from looking up this machine's addresses, for which it has no setting.

    It does so to judge a request from an unknown origin. Without them, it refuses the request.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def keep_uploads_off_the_disk() -> None:
    """Streamlit's web framework would pass any upload above 1 MB through a temporary file."""
    MultiPartParser.spool_max_size = 0  # no limit


def keep_surveys_unless_hosted() -> None:
    """Call this before `refuse_unknown_host_names`, which adds to the names that the host has listed."""
    if st.get_option("server.allowedHosts") or not _is_loopback(st.get_option("server.address") or "0.0.0.0"):
        return
    try:
        owner.load_key()
        folder.delete_abandoned_saves()
    except OSError as error:
        print(f"Surveys cannot be kept in {folder.location()}: {error.strerror}. SURVEY_APP_DATA names another folder.")


def refuse_unknown_host_names() -> None:
    """On loopback, or when the host has listed its names, serve only those names and this computer's own.

    Otherwise a web site could point its own name at 127.0.0.1, and use the app from a visitor's browser.
    """
    address, names = st.get_option("server.address") or "0.0.0.0", st.get_option("server.allowedHosts")
    if names or _is_loopback(address):
        config.set_option("server.allowedHosts", [*names, *_THIS_COMPUTER, address])


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address.lower() == "localhost"


def tell_the_reader_the_upload_limit() -> None:
    """Otherwise it would refuse, by its own limit, a file that the page has just taken."""
    limits.FILE_BYTES = st.get_option("server.maxUploadSize") * 2**20


def load_the_libraries() -> None:
    """Import the large libraries now, and leave their objects out of every later search for garbage.

    Streamlit searches after each click, and going through the libraries takes a tenth of a second each time.
    """
    for module in ("survey_app.public_names", "plotly.graph_objects"):
        importlib.import_module(module)
    gc.freeze()


@asynccontextmanager
async def announce_the_address(app: st.App) -> AsyncIterator[None]:
    """Print it, since Streamlit's welcome is turned off, and open it, which Streamlit does not do for an `st.App`."""
    host = st.get_option("browser.serverAddress")
    url = server_util.get_url(f"[{host}]" if ":" in host else host)
    print(f"survey-app is at {owner.lasting_address(url)}")
    if owner.exists():
        print(f"Do not share that address: it opens your surveys, which are kept in {folder.location()}")
    print("Press Ctrl+C to stop it.", flush=True)
    if not st.get_option("server.headless"):
        cli_util.open_browser(owner.address_for_one_use(url))
    yield
