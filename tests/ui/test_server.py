import asyncio
import tempfile
from concurrent.futures import ThreadPoolExecutor

from starlette.formparsers import MultiPartParser
from starlette.requests import Request

from survey_app.ui import server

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
