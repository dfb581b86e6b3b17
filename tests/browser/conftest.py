"""A real server, started as a user would start it, and a real Chromium."""

import os
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.helpers import needed_program

BROWSERS = [
    os.environ.get("CHROME_PATH", "chromium"),
    "chromium-browser",
    "google-chrome",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]

expect.set_options(timeout=60_000)


def pytest_itemcollected(item):
    """On a busy machine a click can land while the page redraws. A second try is reported as a rerun."""
    if item.config.pluginmanager.hasplugin("rerunfailures"):
        item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="module")
def browser():
    path = needed_program("Chrome or Chromium (set CHROME_PATH to name one)", BROWSERS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    """SURVEY_APP names another installation's command, to test that one."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    folder = tmp_path_factory.mktemp("server")
    command = [os.environ["SURVEY_APP"]] if "SURVEY_APP" in os.environ else [sys.executable, "-m", "survey_app"]
    with (folder / "log").open("w") as log:
        server = subprocess.Popen([*command, "--port", str(port), "--no-browser"], cwd=folder, stdout=log, stderr=log)
    try:
        for _ in range(600):
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0 or server.poll() is not None:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait()
    said = (folder / "log").read_text()
    assert "Traceback" not in said
    assert "deprecat" not in said.lower()


@pytest.fixture
def visit(browser, address):
    """Opens a page as a new user. Any request that would leave this machine is stopped, and fails the test."""
    contexts, outside = [], []

    def visit(url=address):
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        contexts.append(context)
        context.route(
            lambda to: not to.startswith((address, "file:")),
            lambda route: outside.append(route.request.url) or route.abort(),
        )
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.goto(url)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert outside == []
