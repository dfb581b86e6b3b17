"""The server's settings, and each name of Streamlit's or starlette's that the app relies on."""

import asyncio
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import streamlit as st
from starlette.formparsers import MultiPartParser
from starlette.requests import Request
from streamlit import config, net_util

from survey_app.cli import main
from survey_app.launch import streamlit_command
from survey_app.model.survey import SurveyError
from survey_app.reading.cells import limits
from survey_app.ui import elements, server
from survey_app.ui.kept import owner
from tests.helpers import read

SIZE = 3_000_000


async def upload():
    opening = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'

    async def receive():
        return {"type": "http.request", "body": opening + b"x" * SIZE + b"\r\n--b--\r\n"}

    headers = [(b"content-type", b"multipart/form-data; boundary=b")]
    async with Request({"type": "http", "headers": headers}, receive).form() as form:
        return len(await form["file"].read())


def test_a_large_upload_makes_no_temporary_file(monkeypatch):
    made, make = [], tempfile.TemporaryFile
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **how: made.append(how) or make(**how))
    monkeypatch.setattr(MultiPartParser, "spool_max_size", MultiPartParser.spool_max_size)
    with ThreadPoolExecutor(1) as thread:  # a browser test may have an event loop running in this one
        assert (thread.submit(asyncio.run, upload()).result(), len(made)) == (SIZE, 1)
        server.keep_uploads_off_the_disk()
        assert (thread.submit(asyncio.run, upload()).result(), len(made)) == (SIZE, 1)


@pytest.fixture
def set_option():
    before = {}

    def set_option(name, value):
        before.setdefault(name, st.get_option(name))
        config.set_option(name, value)

    yield set_option
    for name, value in before.items():
        config.set_option(name, value)


def test_every_lookup_of_an_address_is_replaced(monkeypatch):
    lookups = {name: lookup for name, lookup in vars(net_util).items() if re.fullmatch(r"get_\w+_ip", name)}
    assert set(lookups) == {"get_external_ip", "get_internal_ip"}
    for name, lookup in lookups.items():
        monkeypatch.setattr(net_util, name, lookup)  # so that it is put back
    server.ask_no_other_host()
    assert [name for name, lookup in lookups.items() if getattr(net_util, name) is lookup] == []


def test_streamlit_knows_every_setting_and_shows_no_advert():
    flags = streamlit_command("127.0.0.1", 8501, False, max_upload=5, allowed_hosts=["a", "b"])[3:]
    assert {flag[2:].partition("=")[0] for flag in flags} <= set(config.get_config_options())
    assert {"--logger.hideWelcomeMessage=true", "--server.maxUploadSize=5", "--server.allowedHosts=b"} <= set(flags)


def test_streamlits_page_has_every_name_that_our_styles_and_scripts_look_for():
    ours = "".join(path.read_text("utf-8") for path in elements.ASSETS.iterdir())
    names = {*re.findall(r'data-testid="(\w+)"', ours), *re.findall(r"data-test-[a-z-]+", ours)}
    assert {"stHeader", "data-test-connection-state"} < names
    theirs = b"".join(path.read_bytes() for path in Path(st.__file__).parent.glob("static/**/*.js"))
    names |= {"Download as CSV", "CONNECTED", "st-key-"}
    assert [name for name in names if not re.search(name.encode() + rb"[`\"'$]", theirs)] == []


@pytest.mark.parametrize(
    ("address", "named", "allowed"),
    [
        ("127.0.0.2", [], {"127.0.0.2", "localhost", "127.0.0.1", "::1"}),
        ("localhost", [], {"localhost", "127.0.0.1", "::1"}),
        ("0.0.0.0", [], set()),  # which allows every name
        ("0.0.0.0", ["survey.invalid"], {"survey.invalid", "0.0.0.0", "localhost", "127.0.0.1", "::1"}),
    ],
)
def test_the_host_names_that_are_served(set_option, address, named, allowed):
    set_option("server.address", address)
    set_option("server.allowedHosts", named)
    server.refuse_unknown_host_names()
    assert set(st.get_option("server.allowedHosts")) == allowed


@pytest.mark.parametrize(
    ("address", "named", "written"),
    [
        ("127.0.0.1", [], ["key"]),
        ("::1", [], ["key"]),
        ("127.0.0.1", ["survey.invalid"], []),
        ("0.0.0.0", [], []),
        (None, [], []),  # Streamlit then listens on every address
    ],
)
def test_only_an_app_that_is_not_hosted_has_an_owner(set_option, monkeypatch, tmp_path, address, named, written):
    monkeypatch.setenv("SURVEY_APP_DATA", str(tmp_path))
    monkeypatch.setattr(owner, "_key", "")
    set_option("server.address", address)
    set_option("server.allowedHosts", named)
    server.keep_surveys_unless_hosted()
    assert ([path.name for path in tmp_path.iterdir()], owner.exists()) == (written, bool(written))


def test_the_app_starts_without_a_folder_to_keep_surveys_in(set_option, monkeypatch, tmp_path, capsys):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("SURVEY_APP_DATA", str(tmp_path / "a file"))
    set_option("server.address", "127.0.0.1")
    server.keep_surveys_unless_hosted()
    assert not owner.exists()
    assert "Surveys cannot be kept" in capsys.readouterr().out


def test_the_reader_keeps_to_the_hosts_upload_limit(set_option, monkeypatch):
    assert st.get_option("server.maxUploadSize") * 2**20 == limits.FILE_BYTES
    monkeypatch.setattr(limits, "FILE_BYTES", limits.FILE_BYTES)
    set_option("server.maxUploadSize", 2)
    server.tell_the_reader_the_upload_limit()
    with pytest.raises(SurveyError, match="past the limit of 2 MB a file"):
        read(b"x" * SIZE)


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--max-upload=0", "from 1 to 1024"),
        ("--max-upload=1025", "from 1 to 1024"),
        ("--allow-host=https://survey.invalid", "no host name"),
        ("--allow-host=survey.invalid:80", "no host name"),
    ],
)
def test_a_bad_setting_is_refused(capsys, flag, message):
    assert main([flag]) == 2
    assert message in capsys.readouterr().err
