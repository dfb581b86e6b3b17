"""A real server, started as a user would start it, and a real Chromium. The tests of this folder share them."""

import os
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.servers import free_port, serving
from tests.helpers import needed_program

BROWSERS = [
    os.environ.get("CHROME_PATH", "chromium"),
    "chromium-browser",
    "google-chrome",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]
FLAGS = [
    # No request can leave this computer. Stopping requests through Playwright would turn the browser's cache off.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
    # With no graphics card, Chromium would imitate one.
    "--disable-gpu",
]
# A test's tab is too short-lived to repay a process of its own, or the optimising of its scripts.
FLAGS_FOR_SHORT_VISITS = ["--process-per-site", "--js-flags=--no-turbofan --no-maglev"]
TIMEOUT_MS = 60_000

expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="package")
def browser():
    path = needed_program("Chrome or Chromium (set CHROME_PATH to name one)", BROWSERS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=[*FLAGS, *FLAGS_FOR_SHORT_VISITS])
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def server_log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log"


@pytest.fixture(scope="package")
def address(browser, server_log):
    """SURVEY_APP names another installation's command, to test that one."""
    command = [os.environ["SURVEY_APP"]] if "SURVEY_APP" in os.environ else [sys.executable, "-m", "survey_app"]
    port = free_port()
    with serving([*command, "--port", str(port), "--no-browser"], port, server_log) as address:
        yield address
    assert "Traceback" not in server_log.read_text()


def new_profile(browser):
    profile = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    profile.set_default_timeout(TIMEOUT_MS)
    profile.add_init_script(path=Path(__file__).with_name("runs.js"))
    return profile


@pytest.fixture(scope="package")
def shared_profile(browser):
    """Its cache keeps Streamlit's scripts, compiled, from one test to the next."""
    return new_profile(browser)


@pytest.fixture(scope="package")
def idle_tab(shared_profile, address):
    """While one tab of the site is open, its process lives on, and later tabs need not parse the scripts again."""
    tab = shared_profile.new_page()
    tab.goto(f"{address}/_stcore/health")
    return tab


@pytest.fixture
def visit(browser, shared_profile, idle_tab, address):
    """Opens a new tab, which the app takes for a new user. A request for any other address fails the test."""
    own_profiles, requested = [], []

    def note(request):
        requested.append(request.url)

    def visit(url=address, own_profile=False):
        if not own_profile:
            page = shared_profile.new_page()
        else:
            own_profiles.append(new_profile(browser))
            own_profiles[-1].on("request", note)
            page = own_profiles[-1].new_page()
        page.goto(url)
        return page

    shared_profile.on("request", note)
    yield visit
    for opened in [*shared_profile.pages, *own_profiles]:
        if opened is not idle_tab:
            opened.close()
    shared_profile.clear_permissions()
    shared_profile.remove_listener("request", note)
    assert [url for url in requested if not url.startswith((f"{address}/", "file:", "blob:", "data:"))] == []
